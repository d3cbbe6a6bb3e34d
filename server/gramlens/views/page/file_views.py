"""What the views of any file, and of its scanner, show. Each function gives the values for the template of its name."""

from typing import Any

from gramlens.views.automata import KINDS, Constructions
from gramlens.views.graph import DotGraph
from gramlens.views.other_files import scanner_fault
from gramlens.views.page import graphs
from gramlens.views.page.subject import NotThere, Subject
from gramlens.views.scanner_dfa import MinimalScanner
from gramlens.views.verdict import verdict_line, with_errors, with_refusal, with_survey
from grammar_core.automata.patterns import Unjudged
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Grammar, show
from grammar_core.model.regex import spell
from grammar_core.model.sites import InLexer
from grammar_core.project.document import Document

_MOST_FINDINGS = 100
_MOST_RULES = 500
_MOST_STATES_LISTED = 300


def overview(subject: Subject) -> dict[str, Any]:
    grouped = subject.document.reporter.grouped(subject.document.diagnostics())
    loud = [group.shown for group in grouped if group.shown.severity is not Severity.HINT]
    doubts = [finding for finding in loud if finding.code in (Code.DOUBTFUL_NOTATION, Code.TERMINALS_READ)]
    reading = _reading(subject.document.grammar)
    others = [finding for finding in loud if not reading or finding not in doubts]
    verdict = with_survey(verdict_line(subject.analysis), subject.document.reporter.survey)
    return {
        "verdict": with_refusal(with_errors(verdict, loud), loud),
        "findings": _with_lines(subject, others[:_MOST_FINDINGS]),
        "more": len(others[_MOST_FINDINGS:]),
        "reading": reading,
        "doubts": _with_lines(subject, doubts[:_MOST_FINDINGS]) if reading else [],
    }


def _with_lines(subject: Subject, diagnostics: list[Diagnostic]) -> list[tuple[int, Diagnostic]]:
    return [(subject.document.lines.position(finding.place.start)[0] + 1, finding) for finding in diagnostics]


def _reading(grammar: Grammar) -> dict[str, Any] | None:
    """The rules as gramlens understood them, with each symbol apart."""
    if not 0 < len(grammar.rules) <= _MOST_RULES:
        return None
    heads = {rule.name for rule in grammar.rules}
    return {
        "rules": [(rule.name, [[*map(show, option.terms)] for option in rule.alternatives]) for rule in grammar.rules],
        "start": grammar.starts[0] if grammar.starts else "",
        "terminals": {token.name for token in grammar.tokens}.union(grammar.aliases) - heads,
    }


def source(subject: Subject, line: str = "") -> dict[str, Any]:
    return {"lines": [subject.document.lines.line(number) for number in range(subject.document.lines.count)]}


def _scanner_of(subject: Subject) -> Document:
    if subject.scanner is None:
        raise NotThere(scanner_fault(subject.document) or "This grammar has no scanner.")
    return subject.scanner


def scanner(subject: Subject) -> dict[str, Any]:
    owner = _scanner_of(subject)
    token_overlap = owner.analysis.token_overlap
    count = len(token_overlap.dfa.sets) if token_overlap.dfa else None
    minimal = MinimalScanner(owner) if count and count <= _MOST_STATES_LISTED else None
    graph = minimal.graph() if minimal and minimal.count <= graphs.MOST_NODES else None
    return {
        "rules": [(number, rule.label) for number, rule in enumerate(token_overlap.spec.rules) if not rule.fragment],
        "count": minimal.count if minimal else count,
        "minimal": minimal,
        "graph": graph if graph and graphs.is_small(graph) else None,
    }


def pattern(subject: Subject, number: str) -> dict[str, Any]:
    owner = _scanner_of(subject)
    if int(number) >= len(owner.analysis.patterns.spec.rules):
        raise NotThere("There is no such pattern.")
    patterns, index = owner.analysis.patterns, int(number)
    try:
        whole = patterns.whole(index)
        patterns.check_size(whole)
    except Unjudged as reason:
        raise NotThere(f"`{patterns.spec.rules[index].label}` has no automaton: {reason}.") from None
    is_small = len(whole.positions.symbols) <= graphs.MOST_NODES
    automata = Constructions(whole, patterns.spec.alphabet, patterns.most_states * 2) if is_small else None
    drawn = {"nfa": 0} | {kind: len(dfa.sets) for kind, (dfa, _, _) in automata.dfas.items()} if automata else {}
    return {
        "label": patterns.spec.rules[index].label,
        "line": subject.line(InLexer(index)) if owner is subject.document else None,
        "expansion": spell(whole.regex, patterns.spec.alphabet),
        "too_large": [KINDS[kind] for kind, count in drawn.items() if count > graphs.MOST_NODES],
        "automata": [
            (KINDS[kind], _if_drawn(automata.graph(kind), kind), automata.grids(kind) if kind != "nfa" else [])
            for kind, count in drawn.items()
            if automata and count <= graphs.MOST_NODES
        ],
    }


def _if_drawn(graph: DotGraph, kind: str) -> DotGraph | None:
    """Thompson's NFA has many states, but at most two edges from each, which are quick to lay out."""
    return graph if kind == "nfa" or graphs.is_small(graph) else None
