"""What the worker's jobs send back."""

from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from gramlens.live.suite import ListedTest
from grammar_core.base.edits import Edit, FileEdits, Span
from grammar_core.checks.check import Stage
from grammar_core.diagnostics.causes import LostSentence
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.sites import Site

if TYPE_CHECKING:
    from grammar_core.coverage.report import CoverageReport


class StageDone(NamedTuple):
    stage: Stage
    findings: list[Diagnostic[Site]]
    verdict: str | None
    """Only the last stage has a verdict."""


class Surveyed(NamedTuple):
    """What the searches at the decisions have found."""

    findings: list[Diagnostic[Site]]
    verdict: str
    """What they add to the verdict."""
    rule: str = ""
    """The only rule that has been searched so far. Empty once all have been."""


class Explained(NamedTuple):
    summary: str
    text: str
    lost: LostSentence | None
    fix: str = ""
    """The title of the first entry in its menu, once that is known."""


class ComparisonProgress(NamedTuple):
    title: str
    percent: int


class Question(NamedTuple):
    """Where fixes are wanted."""

    span: Span
    stages: tuple[Stage, ...]
    """The stages that have a diagnostic in the span. The menu need not wait for any other."""


class MenuEntry(NamedTuple):
    name: str
    """The name identifies the entry, whose title changes once its effect has been measured."""
    fix: str
    title: str
    diagnostic: Diagnostic | None
    edits: tuple[Edit, ...] | None
    """The edits are None until the fix has been tried."""
    refusal: str
    is_safe: bool
    note: str
    is_spare: bool = False
    """Whether it is shown only to a user who asks for refactorings."""
    elsewhere: tuple[FileEdits, ...] = ()


class SuiteOutcome(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"
    """There is no verdict, or the user has silenced it."""


class SuiteResult(NamedTuple):
    test: ListedTest
    outcome: SuiteOutcome
    message: str = ""
    span: Span = Span(0, 0)
    text: str = ""
    """The text of the input file, in which the span lies. A comment's span is in the grammar."""
    trees: tuple[str, str] | None = None
    """The expected and the actual subtree."""


class SuiteDone(NamedTuple):
    refusals: list[str]
    report: "CoverageReport | None" = None
    starts: tuple[str, ...] = ()
    """The start rules of the input files."""
