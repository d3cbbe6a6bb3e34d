"""What the worker has found of a grammar, and where that is to be shown in one version of its text."""

from collections.abc import Hashable
from itertools import chain
from typing import NamedTuple

from gramlens.live.open_file import Snapshot
from gramlens.live.results import Explained, Surveyed
from grammar_core.base.edits import Span
from grammar_core.checks.check import Stage
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.sites import ConflictId, InLexer, InRule, Site
from grammar_core.project.document import Document
from grammar_core.project.reporter import Reporter


class Running:
    """The state of an analysis whose last stage has not come."""


class Failed(NamedTuple):
    reason: str


class Finished(NamedTuple):
    """The verdict has come. Examples for the conflicts may still follow."""

    verdict: str


class Results:
    """What the worker has found for one structure of the grammar, wherever its rules now are in the text."""

    def __init__(self, document: Document) -> None:
        self.key = (document.grammar, document.methods, document.settings.limits)
        self.examples = document.analysis.examples
        self.findings: dict[Stage, list[Diagnostic[Site]]] = {}
        self.state: Running | Failed | Finished = Running()
        self.placed_in: Snapshot | None = None
        """The most recent snapshot whose grammar has this structure."""
        self.explained: dict[ConflictId, Explained | None] = {}
        self._survey_key = _survey_key(document)
        self.surveyed = None if document.reporter.has_decisions else Surveyed([], "")
        """None until the search at the decisions has something to show."""

    def fit(self, document: Document) -> bool:
        analysis = document.analysis
        is_alike = analysis.is_of(*self.key) and analysis.examples == self.examples
        return is_alike and _survey_key(document) == self._survey_key

    @property
    def is_surveyed(self) -> bool:
        return self.surveyed is not None and not self.surveyed.rule

    @property
    def whole_state(self) -> Running | Failed | Finished:
        """The state with the search at the decisions, which only the verdict waits for."""
        if not isinstance(self.state, Finished):
            return self.state
        if not (self.surveyed and self.is_surveyed):
            return Running()
        return Finished("; ".join(filter(None, [self.state.verdict, self.surveyed.verdict])))


def _survey_key(document: Document) -> Hashable:
    """The search also depends on whether it is turned off, and on what only the tool's parser heeds, as `assoc`."""
    runner = document.dialect.runner
    return (runner(document).key, document.settings.severity) if runner and document.reporter.has_decisions else None


def unfound_imports(document: Document) -> set[Span]:
    """An import that is wrong wherever the file lies is an error. One that is only not found is a warning."""
    imports = (problem for problem in document.source.problems if problem.code == Code.BAD_IMPORT)
    return {problem.place for problem in imports if problem.severity is Severity.WARNING}


def unfinished(document: Document, reason: str) -> list[Diagnostic]:
    message = f"This file is not fully checked: {reason}."
    note = Diagnostic(Code.LIMIT_REACHED, Severity.WARNING, message, verdict_span(document))
    return document.reporter.as_configured([note])


def verdict_span(document: Document) -> Span:
    """Where to say what concerns the whole file: at its first rule."""
    source = document.source
    if source.rule_blocks:
        return source.locate(InRule(0))
    for number, site in enumerate(source.token_sites):
        if site.is_written and not site.imported and not document.analysis.patterns.spec.rules[number].fragment:
            return source.locate(InLexer(number))
    return Span(0, 0)


def squiggles(document: Document, results: Results) -> dict[Stage, list[Diagnostic]]:
    """One squiggle for each cause. If two stages meet a cause, it belongs to the stage of its leader."""
    reporter = document.reporter
    placed = {stage: reporter.place(findings) for stage, findings in results.findings.items()}
    stages = {diagnostic.code: stage for stage, diagnostics in placed.items() for diagnostic in diagnostics}
    found: dict[Stage, list[Diagnostic]] = {stage: [] for stage in placed}
    for shown, _ in reporter.grouped(chain.from_iterable(placed.values())):
        found[stages[shown.code]].append(_with_example(reporter, shown, results))
    return found


def decision_squiggles(document: Document, surveyed: Surveyed, earlier: list[Diagnostic]) -> list[Diagnostic]:
    """The earlier squiggles stay in the rules that have not been searched again yet."""
    kept = [diagnostic for diagnostic in earlier if surveyed.rule not in ("", diagnostic.subject)]
    return kept + document.reporter.place(surveyed.findings)


def _with_example(reporter: Reporter, diagnostic: Diagnostic, results: Results) -> Diagnostic:
    explained = results.explained.get(diagnostic.conflict) if diagnostic.conflict else None
    if not explained:
        return diagnostic
    first, *particulars = diagnostic.message.split("\n")
    diagnostic = diagnostic._replace(wording="\n".join([first, explained.summary, *particulars]))
    return reporter.with_loss(diagnostic, explained.lost) if explained.lost else diagnostic
