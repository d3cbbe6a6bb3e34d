"""Lists the findings at the decisions of two versions of a file, in a way that lets them be compared."""

from collections.abc import Iterable, Iterator, Set
from typing import NamedTuple

from grammar_core.checks.check import Stage
from grammar_core.decisions.notes import TwoParses
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.editing.terms import Refused
from grammar_core.model.codes import Code
from grammar_core.model.sites import InRule, Site
from grammar_core.parsing.forks import Way
from grammar_core.project.ambiguities import decisions_of, survey_of
from grammar_core.project.document import Document

_FEW_CONTESTS = 50


class Tallied(NamedTuple):
    """One finding, or one of the ambiguities that a note stands for."""

    code: str
    site: InRule
    rule: str
    lost: Way | None = None


def tallies(
    before: Document, after: Document, finding: Diagnostic, concerned: Set[str]
) -> tuple[set[Tallied], set[Tallied]]:
    """In a large grammar, only the `concerned` rules and those of the finding are searched for ambiguities.

    No other decision can become ambiguous, since no rule gains a sentence. The parser may only come to reach one that
    was so all along.
    """
    decisions = decisions_of(before)
    if not decisions or not before.reporter.has_decisions or len(decisions.contests) <= _FEW_CONTESTS:
        return _in_whole(before), _in_whole(after)
    own = [*_ambiguities(before, finding.cause)]
    rules = {*concerned, *(ambiguity.rule for ambiguity in own)}
    return _in_rules(before, rules).union(own[:1]), _in_rules(after, rules)


def _in_whole(document: Document) -> set[Tallied]:
    reporter = document.reporter
    return {*_listed(document, (*reporter.findings(Stage.RULES), *reporter.findings(Stage.DECISIONS)))}


def _in_rules(document: Document, rules: Set[str]) -> set[Tallied]:
    surveys = filter(None, (survey_of(document, rule) for rule in sorted(rules)))
    searched = _listed(document, (finding for survey in surveys for finding in survey.findings))
    return {
        *_listed(document, document.reporter.findings(Stage.RULES)),
        *(found for found in searched if found.rule in rules),
    }


def _listed(document: Document, findings: Iterable[Diagnostic[Site]]) -> Iterator[Tallied]:
    for kind, _, cause, site, *_ in findings:
        if kind == Code.CHECK_FAILED:
            raise Refused("a check failed, so the effect is not known")
        yield from _ambiguities(document, cause)
        kind = Code.DEAD_ALTERNATIVE if kind == Code.DUPLICATE_ALTERNATIVE else kind
        if isinstance(site, InRule) and kind in (Code.DEAD_ALTERNATIVE, Code.UNBOUNDED_LOOKAHEAD):
            yield Tallied(kind, site, document.grammar.rules[site.rule].name)


def _ambiguities(document: Document, cause: object) -> Iterator[Tallied]:
    for ambiguity in (cause.ambiguity, *cause.echoes) if isinstance(cause, TwoParses) else ():
        rule = document.grammar.rules[ambiguity.decision.rule].name
        yield Tallied(Code.AMBIGUITY, ambiguity.decision, rule, ambiguity.lost)
