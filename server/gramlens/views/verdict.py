"""A file's standing in one line: "LALR(1), 6,518 states, no conflicts"."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import counted, joined
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Severity
from grammar_core.model.method import Method

if TYPE_CHECKING:
    from grammar_core.project.ambiguities import DecisionSurvey


def verdict_line(analysis: Analysis) -> str:
    grammar = analysis.grammar
    parts = [_of_method(method, figures) for method, figures in analysis.counts().items()]
    parts += [f"{method.label}, conflicts not checked (too many states)" for method in analysis.unchecked]
    if grammar.rules and not parts:
        parts.append(counted(len({rule.name for rule in grammar.rules}), "rule"))
        for method in grammar.advised:
            for figures in analysis.judged_by(method).counts().values():
                conflicts = _conflicts(figures)
                parts.append(f"{method.label} would have {conflicts}" if conflicts else f"{method.label} would work")
    if grammar.lexer and not grammar.rules:
        dfa, rules = analysis.token_overlap.dfa, counted(sum(not rule.fragment for rule in grammar.lexer.rules), "rule")
        parts.append(f"{rules}, {counted(len(dfa.sets), 'DFA state')}" if dfa else f"{rules}, not all checked")
        if dfa and analysis.token_overlap.unjudged:
            parts[-1] += f", {counted(len(analysis.token_overlap.unjudged), 'rule')} not checked"
    return "; ".join(parts)


def with_survey(verdict: str, survey: "DecisionSurvey | None") -> str:
    return "; ".join(filter(None, [verdict, survey and survey_line(survey)]))


def survey_line(survey: "DecisionSurvey") -> str:
    """How far the search for ambiguities went. It says "unambiguous" only if every search ended with a proof."""
    if not survey.is_searched:
        return ""
    of_all = f"of {counted(survey.decisions, 'decision')}"
    if survey.ambiguous:
        unfinished = f", {survey.unfinished:,} more not searched to the end" if survey.unfinished else ""
        return f"{survey.ambiguous:,} {of_all} ambiguous{unfinished}"
    if survey.unfinished:
        return f"no ambiguity found, {survey.unfinished:,} {of_all} not searched to the end"
    if survey.has_priorities:
        return "no ambiguity found but what priorities settle"
    if survey.is_of_tokens:
        return "unambiguous over tokens, no ambiguous text found"
    return "unambiguous but for predicates and lazy loops" if survey.has_settled else "unambiguous"


def with_errors(verdict: str, diagnostics: Iterable[Diagnostic]) -> str:
    errors = sum(1 for diagnostic in diagnostics if diagnostic.severity is Severity.ERROR)
    return f"{verdict}; {counted(errors, 'error')}" if errors else verdict


def with_refusal(verdict: str, diagnostics: Iterable[Diagnostic]) -> str:
    """Adds what "no errors" would hide: that one of the tools that the file may be for refuses it."""
    tool = next((diagnostic.refused_by for diagnostic in diagnostics if diagnostic.refused_by), None)
    return "; ".join(filter(None, [verdict, tool and f"{tool} would refuse it"]))


def _of_method(method: Method, figures: dict[str, int]) -> str:
    states = [counted(figures["states"], "state")] if "states" in figures else []
    return ", ".join([method.label, *states, _conflicts(figures) or "no conflicts"])


def _conflicts(figures: dict[str, int]) -> str:
    nouns = {key: "conflict" if key == "conflicts" else f"{key.replace('_', '/')} conflict" for key in figures}
    return joined([counted(count, nouns[key]) for key, count in figures.items() if key != "states" and count])
