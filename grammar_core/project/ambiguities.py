"""The ambiguities of a file whose tool takes one parse in silence. Each is proposed by a search, and then run."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.budget import LimitExceeded
from grammar_core.base.derived import derived
from grammar_core.checks.check import Stage
from grammar_core.checks.running import logged_fault
from grammar_core.decisions.ambiguity import Ambiguity, Example, ambiguity_of
from grammar_core.decisions.causes import by_cause
from grammar_core.decisions.decisions import Contest, Decisions, SearchEnd, Sentence
from grammar_core.decisions.lookahead_words import unbounded_hints
from grammar_core.decisions.notes import note_of
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Grammar, alternative_at, group_at, groups_in
from grammar_core.model.inputs import CannotRun, Lexeme
from grammar_core.model.sites import InRule, Site
from grammar_core.parsing.outcome import Outcome
from grammar_core.project.document import Document
from grammar_core.project.token_texts import text_of, tokens_without_text

_SAY_IT_ALREADY = (Code.DEAD_ALTERNATIVE, Code.DUPLICATE_ALTERNATIVE)
_MOST_RUNS = 3
"""For one contest. The parser may never get to the decision, because it has gone another way at an earlier one."""


class Survey(NamedTuple):
    findings: list[Diagnostic[Site]]
    decisions: int = 0
    ambiguous: int = 0
    unfinished: int = 0
    """The decisions at which the search found no ambiguity, and did not prove that there is none."""
    has_settled: bool = False
    """Whether predicates or lazy loops may settle some decision. The search leaves those aside."""
    is_searched: bool = True
    """False if the user has turned `ambiguity` off, or the search failed."""


class _Trial(NamedTuple):
    """What came of one contest."""

    ambiguities: list[Ambiguity]
    is_finished: bool


@derived
def survey_of(document: Document, rule: str = "") -> Survey | None:
    """Of all decisions, or of those in one rule. None if there is nothing to search."""
    severities = dict(document.settings.severity)
    is_searched = severities.get(Code.AMBIGUITY, True) is not None
    if not is_searched and severities.get(Code.UNBOUNDED_LOOKAHEAD, True) is None:
        return None
    try:
        decisions = decisions_of(document)
        if decisions is None:
            return None
        grammar = document.grammar
        contests = [each for each in decisions.contests if rule in ("", grammar.rules[each.decision.rule].name)]
        return _Surveyor(document, decisions).survey(contests, is_searched)
    except Exception:
        fault = Diagnostic[Site](Code.CHECK_FAILED, Severity.WARNING, logged_fault(Code.AMBIGUITY), InRule(0))
        return Survey([fault], is_searched=False)


def decisions_of(document: Document) -> Decisions | None:
    """None for a file that its tool would refuse, or that has no sentence."""
    findings = (found for stage in (Stage.NAMES, Stage.RULES) for found in document.reporter.findings(stage))
    if not document.analysis.has_sentences or any(found.severity is Severity.ERROR for found in findings):
        return None
    return _decisions(document.analysis, tokens_without_text(document))


@derived
def _decisions(analysis: Analysis, rare: frozenset[str]) -> Decisions:
    return Decisions(analysis, rare)


@derived
def _trials(analysis: Analysis, runner: Hashable) -> dict[Contest, _Trial]:
    """They last while only comments, code and layout change."""
    return {}


class _Surveyor:
    def __init__(self, document: Document, decisions: Decisions) -> None:
        assert document.dialect.runner
        self.document, self.grammar, self.decisions = document, document.grammar, decisions
        self.runner, self.rare = document.dialect.runner(document), tokens_without_text(document)
        self.trials = _trials(document.analysis, self.runner.key)
        findings = document.reporter.findings(Stage.RULES)
        self.dead = {found.place for found in findings if found.code in _SAY_IT_ALREADY}

    def survey(self, contests: Sequence[Contest], is_searched: bool) -> Survey:
        decisions, shortest, unfinished = self.decisions, dict[Hashable, Ambiguity](), set[InRule]()
        ambiguous = {contest.decision for contest in contests if decisions.cfg.site(contest.production) in self.dead}
        for contest in contests if is_searched else ():
            if contest not in self.trials:
                self.trials[contest] = self._trial(contest)
            if not self.trials[contest].is_finished:
                unfinished.add(contest.decision)
            for found in self.trials[contest].ambiguities:
                key = found.decision, found.lost
                shortest[key] = min(shortest.get(key, found), found, key=_size)
                ambiguous.add(found.decision)
        groups = by_cause(sorted(shortest.values(), key=_size), self.grammar)
        findings = [note_of(group, self.grammar) for group in groups]
        if self.grammar.conventions.allows_direct_left_recursion:  # only a top-down parser looks ahead
            findings += unbounded_hints(decisions, (each for each in contests if each.decision not in ambiguous))
        counts = len(decisions.sites | ambiguous), len(ambiguous), len(unfinished - ambiguous)
        has_settled = any(decisions.cfg.guarded or decisions.is_settled(contest) for contest in contests)
        return Survey(findings, *counts, has_settled, is_searched)

    def _trial(self, contest: Contest) -> _Trial:
        found: list[Ambiguity] = []
        if self.decisions.cfg.site(contest.production) in self.dead:
            return _Trial(found, is_finished=True)
        for count, sentence in enumerate(islice(self.decisions.sentences(contest), _MOST_RUNS)):
            if isinstance(sentence, SearchEnd):
                return _Trial(found, sentence.is_exhausted and not count)
            found += self._ambiguities_in(sentence)
            if any(ambiguity.decision == contest.decision for ambiguity in found):
                return _Trial(found, is_finished=True)
        return _Trial(found, is_finished=False)

    def _ambiguities_in(self, sentence: Sentence) -> Iterator[Ambiguity]:
        try:
            if run := self._run(sentence):
                example, outcome = run
                for fork in outcome.forks:
                    if fork.lost.site not in self.dead and (other := fork.other_tree()):
                        ambiguity = ambiguity_of(example, fork, outcome.trees[0], other)
                        if not _is_on_purpose(ambiguity, self.grammar):
                            yield ambiguity
        except (CannotRun, LimitExceeded):
            return

    def _run(self, sentence: Sentence) -> tuple[Example, Outcome] | None:
        start, tokens = sentence
        names = None
        if self.rare.isdisjoint(tokens):
            text = text_of(self.document, tokens, varies_names=True)
        else:
            text, names = " ".join(tokens), list(_named(tokens))
        if text is None:
            return None
        outcome = self.runner.parse(text, start, None, names)
        example = Example(text, start, names is None, len(outcome.lexemes), tuple(outcome.caveats))
        return (example, outcome) if outcome.is_sentence else None


def _named(tokens: Iterable[str]) -> Iterator[Lexeme]:
    offset = 0
    for token in tokens:
        yield Lexeme(token, token, offset)
        offset += len(token) + 1


def _size(ambiguity: Ambiguity) -> tuple[bool, int, int]:
    return not ambiguity.example.is_text, ambiguity.example.length, len(ambiguity.trees[0].leaves)


def _is_on_purpose(ambiguity: Ambiguity, grammar: Grammar) -> bool:
    """Whether the decision is a lazy loop's, or a predicate stands in what the two parses differ in."""
    group = group_at(grammar, ambiguity.decision)
    used = {node.alternative for tree in ambiguity.trees for _, node in tree.walk() if node.alternative}
    outer = tuple(alternative_at(grammar, site) for site in used)
    inner = (alternative for _, nested in groups_in(outer) for alternative in nested.alternatives)
    return bool(group and group.is_lazy) or any(alternative.guarded for alternative in (*outer, *inner))
