"""`gramlens coverage`: which parts of a grammar some inputs use, and an input for each part that they do not."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from gramlens.cli import keeping, loading
from gramlens.cli.progress import with_progress
from gramlens.cli.samples import add_inputs, samples_of, start_of
from gramlens.cli.terminal import FINE, FOUND, UNUSABLE, columns, complain, print_json, say
from gramlens.files import Unusable
from gramlens.views.coverage import CoverageView, file_names, listed_gaps, percent, remarks
from gramlens.views.coverage_formats import coverage_json, coverage_lcov
from gramlens.views.plain import without_markup
from grammar_core.base.budget import LimitExceeded
from grammar_core.coverage.measuring import measured
from grammar_core.coverage.report import CoverageReport, empty_report
from grammar_core.model.codes import Code
from grammar_core.model.inputs import CannotRun, UnrunnableGrammar
from grammar_core.parsing.methods import Unfit
from grammar_core.project.document import Document
from grammar_core.project.inputs import BadInput
from grammar_core.project.running import run_text
from grammar_core.project.samples import Standing, comment_samples, version_at


def configure(parser: ArgumentParser) -> None:
    loading.add_file(parser)
    add_inputs(parser, "the `inputs` setting and the `accepts` comments")
    parser.add_argument(
        "--fail-under", type=_percentage, metavar="PERCENT", help="fail if fewer of the alternatives are covered"
    )
    parser.add_argument("--as", dest="kind", choices=("names", "text"), help="token names, or text to be scanned")
    parser.add_argument("--most", type=int, default=10, metavar="N", help="how many entries each list has (10)")
    parser.add_argument("--no-examples", action="store_true", help="do not look for an input for each gap")
    keeping.add_keep(parser)
    loading.add_lalr(parser)
    loading.add_options(parser, ("lcov",), method=False)


def _percentage(text: str) -> Fraction:
    """It is exact, so that 57 of 100 is not under 57."""
    try:
        if 0 <= (number := float(text.removesuffix("%"))) <= 100:
            return Fraction(str(number))
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is no number from 0 to 100")


def run(arguments: Namespace) -> int:
    keeping.check_keep(arguments)
    document = loading.load_whole(arguments, needs_rules=False)
    if (scanner := document.scanner) and scanner is not document:
        loading.print_doubts(scanner.base_name, scanner)
    samples, refusals = samples_of(document, arguments)
    samples += () if arguments.inputs else comment_samples(document)
    if refusals and not samples and not arguments.keep and arguments.format != "json":
        return UNUSABLE
    if start := start_of(document, arguments):
        document, samples = version_at(document, start), [replace(sample, start="") for sample in samples]
    runs = with_progress(measured(document, samples, _scans(document, arguments)), "Running", len(samples))
    starts, most = [sample.start for sample in samples], max(arguments.most, 1)
    report = empty_report(document, starts).with_runs(runs)
    if not any(run.standing is Standing.COUNTED for run in report.inputs):
        is_undecided = {run.standing for run in report.inputs} == {Standing.UNDECIDED}
        _check_runs(document, as_text=is_undecided and bool(document.scanner) and arguments.kind != "names")
    if arguments.keep:
        return keeping.keep(document, report, arguments)
    if arguments.format != "lcov" and not arguments.no_examples and report.gaps:
        from gramlens.views.generated import notes_on_names
        from grammar_core.generation.gap_examples import examples_for  # it takes long to load

        shown = [gap for gaps in listed_gaps(report).values() for gap in gaps[:most]]
        gaps = report.gaps if arguments.format == "json" else shown
        report = report.with_examples(
            with_progress(examples_for(document, gaps, starts), "Finding examples", len(gaps))
        )
        if document.grammar.rules and (document.scanner or document.why_no_scanner):
            report = report._replace(caveats=[*dict.fromkeys([*report.caveats, *notes_on_names(document, "examples")])])

    names = file_names(report, document)
    if arguments.format == "lcov":
        for remark in (*report.caveats, *(f"{place}: {remark}" for place, remark in remarks(report))):
            complain(without_markup(remark))
        say(coverage_lcov(report, names))
    elif arguments.format == "json":
        print_json(coverage_json(report, names) | {"refused": refusals})
    else:
        say(CoverageView(report, names, most).text(columns()))
    return max(UNUSABLE if refusals else FINE, _of_inputs(report), _of_threshold(report, arguments.fail_under))


def _scans(document: Document, arguments: Namespace) -> bool | None:
    if arguments.kind == "text" and not document.scanner:
        raise Unusable(f"{arguments.file}: there is no scanner to read text with. {document.why_no_scanner}".rstrip())
    if arguments.kind == "names" and not document.grammar.rules:
        raise Unusable(f"{arguments.file}: this is a scanner, and it reads only text")
    return bool(arguments.kind == "text") if arguments.kind else None


def _check_runs(document: Document, as_text: bool) -> None:
    """Refuses a grammar on which its tool fails, whatever the input. Each input and each gap would repeat the cause."""
    try:
        with suppress(BadInput, Unfit):
            if document.grammar.rules:
                run_text(document, "", scan=False, most=1, needs_steps=False, suggests=False)
            if document.grammar.rules and as_text:
                _build_with_scanner(document)
    except CannotRun as reason:
        imports = [problem.message for problem in document.source.problems if problem.code == Code.BAD_IMPORT]
        causes = " ".join([str(reason), *(message.partition("\n")[0] for message in imports[:1])])
        raise Unusable(f"{document.file_name}: no input can be run. {causes}") from None


def _build_with_scanner(document: Document) -> None:
    """Raises `UnrunnableGrammar`. Any other fault may be the empty text's alone."""
    try:
        run_text(document, "", scan=True, most=1, needs_steps=False, suggests=False)
    except UnrunnableGrammar:
        raise
    except (CannotRun, LimitExceeded):
        pass


def _of_inputs(report: CoverageReport) -> int:
    """As in `check`, an input without a verdict is no failure. But if none has one, there is no result."""
    standings = {run.standing for run in report.inputs}
    if Standing.OVER_LIMIT in standings or standings == {Standing.UNDECIDED}:
        return UNUSABLE
    return FOUND if Standing.REJECTED in standings else FINE


def _of_threshold(report: CoverageReport, least: Fraction | None) -> int:
    covered, total = report.score(report.main_family)
    if least is None or 100 * covered >= least * max(total, 1):
        return FINE
    complain(f"{percent(covered, total)} of the {report.main_family} are covered, which is under {float(least):g}%")
    return FOUND
