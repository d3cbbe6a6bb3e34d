"""`gramlens coverage --keep`: keeps the inputs of some gaps as tests."""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

from gramlens.cli.progress import with_progress
from gramlens.cli.terminal import FINE, FOUND, complain, say
from gramlens.files import STANDARD_INPUT, Unusable, create_file, full_path, read_file
from gramlens.input_files import input_starts, short_name
from gramlens.views.coverage import label, outermost, remarks, summary
from gramlens.views.plain import without_markup
from grammar_core.base.edits import apply_edits
from grammar_core.base.wording import code, counted
from grammar_core.coverage.report import CoverageEntry, CoverageReport
from grammar_core.project.document import Document
from grammar_core.project.samples import Sample


def add_keep(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--keep",
        action="append",
        metavar="LINE",
        help="add a test for each gap that starts on this line; FILE:LINE for a scanner or an import, or all",
    )


def check_keep(arguments: Namespace) -> None:
    """A test is kept for the project, so a gap must be one in the project's own tests, from their own start."""
    if arguments.keep and (arguments.file == STANDARD_INPUT or arguments.inputs or arguments.start or arguments.kind):
        raise Unusable("--keep adds to a grammar's own tests, so it takes no INPUT, --start, --as or standard input")
    if arguments.keep and (arguments.format != "text" or arguments.fail_under is not None):
        raise Unusable("--keep gives no report; for --format or --fail-under, run the command again without it")


def keep(document: Document, report: CoverageReport, arguments: Namespace) -> int:
    from gramlens.keeping import keeping_plan
    from grammar_core.generation.gap_examples import examples_for

    if not document.grammar.rules:
        raise Unusable(f"{arguments.file}: this is a scanner, and its tests belong to a grammar; name that")
    for place, remark in remarks(report):
        complain(without_markup(f"{place}: {remark}"))
    chosen = [gap for place in arguments.keep for gap in _gaps_at(place, report, document)]
    gaps = list(dict.fromkeys(chosen))
    starts = input_starts(document)
    plan = keeping_plan(document, with_progress(examples_for(document, gaps, starts), "Keeping", len(gaps)))
    if plan.edits:
        saved = read_file(arguments.file, document.settings.limits)
        saved._replace(text=document.text).replace(apply_edits(document.text, plan.edits))
    reasons, tests = dict(plan.refusals), []
    for test in plan.tests:
        try:
            if test.path:
                create_file(test.path, test.text.encode())
        except Unusable as fault:
            reasons[test.gap] = str(fault)
        else:
            tests.append(test)
            kept = short_name(test.path, Path.cwd()) if test.path else f"the comment {code('accepts ' + test.text)}"
            say(without_markup(f"{_place(test.gap)}: kept as {kept}"))
    for gap in outermost(list(reasons)):
        complain(without_markup(f"{_place(gap)}: no test was kept for {label(gap)}: {reasons[gap]}"))
    for caveat in dict.fromkeys(caveat for test in tests for caveat in test.measurement.caveats):
        complain(without_markup(caveat))
    after = report.with_runs((Sample(test.path, test.text), test.measurement) for test in tests)
    say(f"Kept {counted(len(tests), 'test')}. Now {summary(after)}.")
    return FOUND if reasons else FINE


def _gaps_at(place: str, report: CoverageReport, document: Document) -> list[CoverageEntry]:
    if place == "all":
        return report.gaps
    if not (parts := re.fullmatch(r"(?:(.+?):)??([0-9]{1,9})(?::([0-9]{1,9}))?", place)):
        raise Unusable(f"--keep takes LINE, FILE:LINE, FILE:LINE:COLUMN or all, and not {code(place)}")
    path, corner = full_path(parts[1] or document.resolver.path), tuple(map(int, filter(None, parts.groups()[1:])))
    if gaps := [gap for gap in report.gaps if gap.path == path and gap.range[: len(corner)] == corner]:
        return gaps
    raise Unusable(f"{short_name(path, Path.cwd())}:{':'.join(map(str, corner))}: no gap starts here")


def _place(gap: CoverageEntry) -> str:
    return f"{short_name(gap.path, Path.cwd())}:{gap.range[0]}:{gap.range[1]}"
