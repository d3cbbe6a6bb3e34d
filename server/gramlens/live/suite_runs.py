"""The worker's part in running a grammar's tests, and in measuring what they cover."""

from collections.abc import Iterator
from functools import partial
from itertools import tee
from typing import Any

from gramlens.files import Unusable
from gramlens.input_checks import read_test, shown_failure, update_tree
from gramlens.keeping import keeping_plan
from gramlens.live import jobs
from gramlens.live.results import SuiteDone, SuiteOutcome, SuiteResult
from gramlens.live.suite import ListedTest, tests_of
from grammar_core.checks.grammar import failed_example
from grammar_core.coverage.measuring import SampleCoverage, measure, measured
from grammar_core.coverage.report import empty_report
from grammar_core.model.codes import Severity
from grammar_core.parsing.lisp_form import laid_out
from grammar_core.project.document import Document
from grammar_core.project.input_tests import InputTest, InputVerdict, run_test
from grammar_core.project.parallel import in_parallel
from grammar_core.project.samples import Sample, Standing, comment_samples

_Runs = list[tuple[Sample, SampleCoverage]]


def suite_steps(job: jobs.Job[Any], document: Document) -> Iterator[object]:
    match job:
        case jobs.RunTests(ids, measures):
            yield from _run_suite(document, ids, measures)
        case jobs.UpdateTree(file):
            try:
                yield True, update_tree(document, file)
            except Unusable as fault:
                yield False, str(fault)
        case jobs.FindGapInputs(gaps, starts):
            from grammar_core.generation.gap_examples import examples_for

            yield from examples_for(document, gaps, starts)
        case jobs.PlanKeeping(gap):
            yield keeping_plan(document, [gap])


def _run_suite(
    document: Document, ids: frozenset[str] | None, measures: bool
) -> Iterator[int | SuiteResult | SuiteDone]:
    refusals: list[str] = []
    every, runs = tests_of(document, refusals), _Runs()
    tests = [test for test in every if ids is None or test.id in ids]
    yield len(tests)
    yield from _comments(document, [test for test in tests if not test.file])
    yield from _files(document, tests, runs if measures else None)
    if not measures:
        yield SuiteDone(refusals)
        return
    accepted = (test for test in every if test.accepts and not test.file)
    comments = zip(accepted, comment_samples(document), strict=False)
    runs += measured(document, (sample for test, sample in comments if ids is None or test.id in ids))
    starts = tuple(dict.fromkeys(test.file.start for test in every if test.file and test.accepts))
    yield SuiteDone(refusals, empty_report(document, starts).with_runs(runs), starts)


def _comments(document: Document, tests: list[ListedTest]) -> Iterator[SuiteResult]:
    found = document.source.place(failed_example.check(document.analysis)) if tests else []
    failures = {failure.place.start: failure for failure in found}
    for test in tests:
        if failure := failures.get(test.span.start):
            is_failed = failure.severity is Severity.WARNING and document.reporter.as_configured([failure])
            yield SuiteResult(
                test, SuiteOutcome.FAILED if is_failed else SuiteOutcome.SKIPPED, failure.message, test.span
            )
        elif document.grammar.rules and document.analysis.has_sentences:
            yield SuiteResult(test, SuiteOutcome.PASSED)
        else:
            yield SuiteResult(
                test, SuiteOutcome.SKIPPED, "This example was not run: the file has no sentence.", test.span
            )


def _files(document: Document, tests: list[ListedTest], runs: _Runs | None) -> Iterator[SuiteResult]:
    unread: list[SuiteResult] = []

    def read() -> Iterator[tuple[ListedTest, InputTest]]:
        for test in tests:
            try:
                if test.file:
                    yield test, read_test(document, test.file)
            except Unusable as fault:
                unread.append(SuiteResult(test, SuiteOutcome.FAILED, str(fault)))

    ahead, behind = tee(read())
    done = in_parallel(partial(_run, measures=runs is not None), document, (given for _, given in ahead))
    for (verdict, measurement), (test, given) in zip(done, behind, strict=True):
        if runs is not None and measurement:
            runs.append((given.sample, measurement))
        yield _result(document, test, given.sample.text, verdict)
    yield from unread


def _run(document: Document, test: InputTest, measures: bool) -> tuple[InputVerdict, SampleCoverage | None]:
    """An input that counts has passed, and is run again only for its tree or for a doubt."""
    measurement = measure(document, test.sample) if measures and test.accepts else None
    has_passed = measurement and measurement.standing is Standing.COUNTED and not (test.tree or measurement.caveats)
    return InputVerdict() if has_passed else run_test(document, test), measurement


def _result(document: Document, test: ListedTest, text: str, verdict: InputVerdict) -> SuiteResult:
    if not (failure := verdict.diagnostic):
        return SuiteResult(test, SuiteOutcome.PASSED)
    outcome = SuiteOutcome.FAILED if verdict.is_decided and shown_failure(document, verdict) else SuiteOutcome.SKIPPED
    trees = verdict.difference and (laid_out(verdict.difference.expected), laid_out(verdict.difference.actual))
    return SuiteResult(test, outcome, failure.message, failure.place, text, trees)
