"""`gramlens check`: the diagnostics of files and folders."""

import os
from argparse import ArgumentParser, Namespace
from collections import Counter
from itertools import chain
from pathlib import Path

from gramlens.cli import loading
from gramlens.cli.checking import INPUT, FileToCheck, checked
from gramlens.cli.progress import with_progress
from gramlens.cli.terminal import FINE, FOUND, UNUSABLE, complain, print_json, say, wants_colour
from gramlens.files import STANDARD_INPUT, Unusable
from gramlens.git import repository_around
from gramlens.views.check_formats import Refusal, Report, as_annotations, as_json, as_sarif
from gramlens.views.messages import message_text
from grammar_core.base.lines import Lines, line_end
from grammar_core.base.wording import counted, joined
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity


def configure(parser: ArgumentParser) -> None:
    loading.add_paths(parser)
    loading.add_options(parser, ("github", "sarif"))
    levels = (*(severity.value for severity in Severity), "never")
    parser.add_argument("--fail-on", choices=levels, default="warning", help="the least severity that fails (warning)")
    parser.add_argument("--hints", action="store_true", help="print hints too, and not just their number")
    parser.add_argument("--allow-empty", action="store_true", help="let an empty file pass even if it is named")
    parser.add_argument("--update-trees", action="store_true", help="rewrite the inputs' .tree files that differ")
    parser.add_argument("--add-trees", action="store_true", help="write a .tree file for each input that has none")
    parser.add_argument("--labels", action="store_true", help="in the added trees, label the alternatives")


def run(arguments: Namespace) -> int:
    if arguments.labels and not arguments.add_trees:
        raise Unusable("--labels goes with --add-trees; a tree file that exists keeps its own labels")
    paths, refusals = loading.paths_of(arguments)
    updates = (arguments.update_trees, arguments.add_trees, arguments.labels)
    named, options = set(arguments.paths), (arguments.method, arguments.dialect, arguments.numbering)
    files = [
        FileToCheck(path, arguments.allow_empty or path not in named, *options, updates, len(paths) == 1)
        for path in paths
    ]
    results = list(chain.from_iterable(with_progress(checked(files), "Checking", len(files))))
    reports = [result for result in results if isinstance(result, Report)]
    refusals += [result for result in results if isinstance(result, Refusal)]
    for refusal in refusals:
        complain(refusal.message)
    if arguments.format == "json":
        trees = {"trees": [tree._asdict() for report in reports for tree in report.trees]} if any(updates) else {}
        print_json({"files": [*map(as_json, reports)], "refused": [refusal._asdict() for refusal in refusals]} | trees)
    elif arguments.format in ("sarif", "github"):
        shown = [_shown(report, arguments)._replace(path=_from_the_root(report.path)) for report in reports]
        refused = [refusal._replace(path=_from_the_root(refusal.path)) for refusal in refusals]
        if arguments.format == "sarif":
            print_json(as_sarif(shown, refused))
        else:
            for annotation in as_annotations(shown, refused):
                print(annotation)
    else:
        for report in reports:
            _print(report, _shown(report, arguments).grouped)
    for remark in _on_trees(reports, arguments) if arguments.format != "json" else ():
        (say if arguments.format == "text" else complain)(remark)
    failing = [*Severity][: [*Severity].index(arguments.fail_on) + 1] if arguments.fail_on != "never" else []
    if refusals:
        return UNUSABLE
    has_failed = any(_fails(diagnostic, failing) for report in reports for diagnostic in report.diagnostics)
    return FOUND if has_failed else FINE


def _on_trees(reports: list[Report], arguments: Namespace) -> list[str]:
    """What was written; or else, for trees that differ, what can be done about them."""
    if arguments.update_trees or arguments.add_trees:
        more = "" if arguments.add_trees else " --add-trees creates those that are missing."
        return [str(tree) for report in reports for tree in report.trees] or [f"No tree file was written.{more}"]
    inputs = (report for report in reports if report.dialect == INPUT and report.is_decided)
    found = {its.severity for report in inputs for its in report.diagnostics if its.code == Code.TREE_MISMATCH}
    advice = ["If the new trees are right, --update-trees saves them."] if found - {Severity.HINT} else []
    if found == {Severity.INFORMATION} and arguments.fail_on in (Severity.ERROR, Severity.WARNING):
        advice.append('For a differing tree to fail, set tree-mismatch = "warning" under [severity] in gramlens.toml.')
    return advice


def _fails(diagnostic: Diagnostic, failing: list[Severity]) -> bool:
    """What was left unchecked may hide an error, so that warning fails even where others pass."""
    if diagnostic.code in (Code.LIMIT_REACHED, Code.CHECK_FAILED) and diagnostic.severity is Severity.WARNING:
        return bool(failing)
    return diagnostic.severity in failing


def _from_the_root(path: str) -> str:
    """GitHub counts a path from the root of the repository, in whichever folder the command ran."""
    if path == STANDARD_INPUT:
        return path
    real = Path(os.path.realpath(Path(path).parent), Path(path).name)
    roots = (repository_around(Path.cwd()), repository_around(real))
    return next((real.relative_to(root).as_posix() for root in roots if root and real.is_relative_to(root)), path)


def _shown(report: Report, arguments: Namespace) -> Report:
    if arguments.hints or arguments.fail_on == Severity.HINT:
        return report
    diagnostics = [diagnostic for diagnostic in report.diagnostics if diagnostic.severity is not Severity.HINT]
    grouped = [diagnostic for diagnostic in report.grouped if diagnostic.severity is not Severity.HINT]
    return report._replace(diagnostics=diagnostics, grouped=grouped)


def _print(report: Report, shown: list[Diagnostic]) -> None:
    ends = [span.end for diagnostic in shown for span in (diagnostic.place, *(span for span, _ in diagnostic.related))]
    # Only the lines up to the last place are indexed, since a large file often has just a note near its top.
    lines, colour = Lines(report.text[: line_end(report.text, max(ends, default=0))]), wants_colour()
    for diagnostic in shown:
        print(message_text(report.path, lines, diagnostic, colour, has_excerpt=not report.is_private))
    if report.dialect == INPUT:
        return
    tally = Counter(diagnostic.severity for diagnostic in report.grouped)
    nouns = {severity: "note" if severity is Severity.INFORMATION else severity for severity in Severity}
    found = [counted(tally[severity], noun) for severity, noun in nouns.items() if tally[severity]]
    hidden = " (see --hints)" if len(shown) < len(report.grouped) else ""
    parts = (report.verdict, joined(found) + hidden)
    say(f"{report.path}: {'; '.join(filter(None, parts)) or 'no problems'}")
