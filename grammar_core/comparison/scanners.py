"""Compares two scanners by the tokens that they make of each text."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import suppress

from grammar_core.automata.pattern_dfa import PatternDfa
from grammar_core.automata.patterns import Patterns, Unjudged
from grammar_core.base.bits import union
from grammar_core.base.budget import LimitExceeded
from grammar_core.base.lazy import lazy
from grammar_core.base.step_budget import Progress
from grammar_core.base.wording import code, listed
from grammar_core.comparison.backtracking import takes_longest_match
from grammar_core.comparison.results import Comparison, Difference, Equivalence, Response
from grammar_core.comparison.scanner_causes import cause_in_scanner
from grammar_core.comparison.scanner_pair import ScannerPair, ScannerVersion
from grammar_core.comparison.scanner_proof import DEEPEST_STACK, STACKS_CUT_SHORT, ScannerProof
from grammar_core.comparison.scanner_runs import SureRun, kind_of_difference
from grammar_core.comparison.scanner_walk import Conditions, ScannerWalk, TextWitness
from grammar_core.comparison.trusted_code import trust_for
from grammar_core.comparison.written_code import (
    Cited,
    changed_actions,
    changed_surroundings,
    harmless_edits,
    named,
    opaque_texts,
)
from grammar_core.model.scanner_code import Certain, RuleAction, ScannerCode
from grammar_core.project.document import Document

NONE_SURE = "No text was found that the scanners are sure to split differently."
_NODES_TO_A_STATE = 4
"""A walk may visit this many nodes for each state that `limits.scanner_states` allows."""
_SHARE_OF_NODES = 200
"""A walk that only proposes texts proves nothing, so it may stop early."""


def compare_scanners(old: Document, new: Document, progress: Progress | None = None) -> Comparison:
    """Raises `CannotRun`."""
    return ScannerSearch(old, new, progress, {}).result


class ScannerSearch:
    def __init__(
        self,
        old: Document,
        new: Document,
        progress: Progress | None,
        renamed: Mapping[str, str],
        is_brief: bool = False,
    ) -> None:
        """Compares the scanners, with the tokens in `renamed` under their new names. Raises `CannotRun`.

        With `is_brief`, a failed proof is followed by just one short search for texts, from the scanners' start.
        """
        self._is_brief = is_brief
        self.old, self.new, self._progress = old, new, progress
        self._most_nodes = new.settings.limits.scanner_states * _NODES_TO_A_STATE
        self.few_nodes = self._most_nodes // _SHARE_OF_NODES
        opaque = opaque_texts(old), opaque_texts(new)  # first, since reading the code adds to the files that were seen
        codes = _codes(old, new)
        former = {**renamed, **{name: former for former, name in renamed.items()}}
        after = _version(new, codes[1], opaque[1])._replace(former_names=former)
        self._pair = pair = ScannerPair(_version(old, codes[0], opaque[0]), after, for_proof=True)
        olds, news = pair.old.code, pair.new.code
        self._overriding = [*changed_surroundings(olds.overriding, news.overriding)]
        """The code that can change any token, and that differs between the versions."""
        # Two tools have no options or headers in common, so only the code that runs with a match can tell them apart.
        is_one_tool = old.dialect is new.dialect
        around = changed_surroundings(olds.surroundings, news.surroundings) if is_one_tool else self._overriding
        self.changes = [*changed_actions(pair.old, pair.new), *around]
        self._overriding += [citation for citation in self.changes if citation.passage.feeds]
        self.differences: dict[str, Difference] = {}
        """One difference for each `cause_name`."""
        self.calls: set[str] = set()
        """The functions that run on the differences' texts, and that are defined elsewhere."""
        self.trusted = [*map(Cited, news.overriding)]
        """The unchanged code that could undo the differences."""
        self.gaps: list[str] = []
        """Why the search proves less than it might."""
        self._has_vouched = False
        self._has_same_rules = _has_same_rules(pair) and codes[0].numbered == codes[1].numbered
        if not self._has_same_rules and (pair.old.spec.contextual or pair.new.spec.contextual):
            self._by_token(pair)
        elif not self._has_same_rules:
            self._whole(pair)

    @property
    def result(self) -> Comparison:
        differences = tuple(sorted(self.differences.values(), key=lambda difference: len(difference.text or "")))
        changes = [f"Code that is not followed has changed: {named(self.changes)}."] if self.changes else []
        gaps = " ".join(dict.fromkeys([*changes, *self.gaps]))
        notes = tuple(_notes(self._pair, is_same=not differences and not gaps))
        notes += tuple(self._caveats()) if differences or self._has_vouched else ()
        if differences:
            return Comparison(Equivalence.DIFFERENT, gaps, differences, notes)
        if gaps:
            reason = f"{NONE_SURE} {gaps}"
            return Comparison(Equivalence.UNKNOWN, reason, notes=notes)
        if self._has_same_rules:
            return Comparison(Equivalence.SAME, "The scanners have the same rules.", notes=notes)
        return Comparison(Equivalence.SAME, "The scanners' automata make the same tokens of every text.", notes=notes)

    @lazy
    def as_scanned(self) -> ScannerPair:
        """The two scanners with each action taken for what `scan` takes it for, whether or not that is certain."""
        old, new = (
            _version(file, _code_as_scanned(file), version.opaque_texts)._replace(former_names=version.former_names)
            for file, version in ((self.old, self._pair.old), (self.new, self._pair.new))
        )
        return ScannerPair(old, new, for_proof=False)

    def is_sure_of(self, text: str, is_followed: bool) -> bool:
        """Whether a difference on a whole text counts, for all the code that runs on it. The notes name that code."""
        old, new = self._pair.old, self._pair.new
        if old.spec.contextual and new.spec.contextual:
            return True
        if self._overriding or old.lacks_a_rule or new.lacks_a_rule:
            return False
        changed = {citation.passage.text for citation in self.changes}
        if trust := trust_for(text, self._pair, self.as_scanned, changed, is_followed):
            self.calls |= trust.calls
            self.trusted += trust.passages
            self._has_vouched = True
        return trust is not None

    def _caveats(self) -> Iterator[str]:
        if self.trusted:
            yield f"This code was not followed, and could treat the two alike: {named(self.trusted)}."
        if calls := sorted(self.calls):
            yield f"Functions from elsewhere are taken to return, and to leave the scanner alone: {listed(calls)}."

    def _whole(self, pair: ScannerPair) -> None:
        found = len(self.differences)
        try:
            doubt = None if self.changes else ScannerProof(pair, self._most_nodes, self._progress).doubt()
            if doubt or self.changes:
                self._search(ScannerPair(pair.old, pair.new, for_proof=False))
            self.gaps += [doubt] if doubt and len(self.differences) == found else []
        except LimitExceeded as limit:
            self.gaps.append(f"{limit}.")
        self.gaps += pair.old.dfa.gaps + pair.new.dfa.gaps

    def _search(self, pair: ScannerPair) -> None:
        if _has_same_rules(pair):
            return
        if self._overriding:
            self.gaps.append(f"Any token may be changed by {named(self._overriding)}.")
            return
        if pair.old.lacks_a_rule or pair.new.lacks_a_rule:
            return
        firsts = pair.old.first_condition, pair.new.first_condition
        if self._is_brief:
            with suppress(LimitExceeded):
                self._keep(ScannerWalk(pair, self.few_nodes, self._progress), firsts)
            return
        walk = ScannerWalk(pair, self._most_nodes, self._progress)
        self._keep(walk, firsts)
        returns_alike = not any(next(walk.witnesses(conditions), None) for conditions in sorted(walk.covered))
        if not (walk.is_in_step and returns_alike):
            deep = ScannerWalk(pair, self._most_nodes, self._progress, DEEPEST_STACK)
            self._keep(deep, firsts)
            self.gaps += [STACKS_CUT_SHORT] if deep.is_cut_short else []
        for name in _entered_by_code(pair, walk.entered):
            self._keep(walk, (name, name))

    def _by_token(self, pair: ScannerPair) -> None:
        """Where the parser says which tokens to look for, each changed token is compared as if it were alone."""
        olds, news = (
            {rule.label: number for number, rule in enumerate(version.spec.rules) if not rule.fragment}
            for version in (pair.old, pair.new)
        )
        for label in news:
            if label in olds and pair.cause_name(olds[label], news[label]):
                self._compare_alone(label, olds[label], news[label])
        if _rivalry(pair.old) != _rivalry(pair.new):
            self.gaps.append("Tokens came or went, or their priorities or what is ignored changed.")

    def _compare_alone(self, label: str, old: int, new: int) -> None:
        found = len(self.differences)
        self._whole(ScannerPair(_alone(self.old, old), _alone(self.new, new), for_proof=True))
        if len(self.differences) > found:
            return
        if not (_takes_longest(self.old, old) and _takes_longest(self.new, new)):
            self.gaps.append(f"{code(label)} takes the first match that it finds, which may not be the longest.")
        elif _has_rival(self.new, new):
            self.gaps.append(f"{code(label)} starts like another token, and its spelling decides which wins.")

    def _keep(self, walk: ScannerWalk, conditions: Conditions) -> None:
        for witness in walk.witnesses(conditions):
            if difference := self._confirmed(walk.pair, witness):
                walk.settle(witness)
                self.differences.setdefault(walk.pair.cause_name(*witness.rules), difference)

    def _confirmed(self, pair: ScannerPair, witness: TextWitness) -> Difference | None:
        """Confirms a witness by running both scanners on its text."""
        text, conditions, rules = witness
        olds, news = SureRun(pair.old, text, conditions[0]), SureRun(pair.new, text, conditions[1])
        kind = kind_of_difference(pair, olds, news)
        if kind is None:
            return None
        self.calls |= olds.calls | news.calls
        self.trusted += [*map(Cited, news.doubts), *(Cited(passage, is_old=True) for passage in olds.doubts)]
        causes = pair.rules_named(pair.cause_name(*rules)) or rules
        old = Response(lexemes=olds.lexemes, cause=cause_in_scanner(self.old, causes[0]))
        new = Response(lexemes=news.lexemes, cause=cause_in_scanner(self.new, causes[1]))
        tokens = tuple(lexeme.token for lexeme in old.lexemes or new.lexemes or ())
        start = "" if conditions[1] == pair.new.spec.conditions[0].name else conditions[1]
        return Difference(kind, tokens, old, new, text, start)


def _codes(old: Document, new: Document) -> tuple[ScannerCode, ScannerCode]:
    olds, news = _code_of(old), _code_of(new)
    olds, news = _trusting_only_unchanged(olds, news), _trusting_only_unchanged(news, olds)
    if any(action.effect.tokens for action in (*olds.actions, *news.actions)):
        return olds, news
    return _with_actions_as_tokens(olds, news), _with_actions_as_tokens(news, olds)


def _code_of(document: Document) -> ScannerCode:
    read = document.dialect.scanner_code
    return read(document) if read else ScannerCode(tuple(map(RuleAction, document.source.effects)))


def _code_as_scanned(document: Document) -> ScannerCode:
    return ScannerCode(tuple(map(RuleAction, document.actions.effects)), start=document.actions.start)


def _trusting_only_unchanged(ours: ScannerCode, theirs: ScannerCode) -> ScannerCode:
    """Stops trusting the code that was edited, since that edit may make up for a change in the rules."""
    known = {action.doubt.text for action in theirs.actions if action.doubt}
    actions = (
        action._replace(certain=Certain.NOTHING) if action.doubt and action.doubt.text not in known else action
        for action in ours.actions
    )
    return ours._replace(actions=tuple(actions))


def _with_actions_as_tokens(ours: ScannerCode, theirs: ScannerCode) -> ScannerCode:
    """If a scanner returns nothing, each action counts as a token. An edited action might equal any other action."""
    known = {action.written.text for action in theirs.actions if action.written}

    def as_token(action: RuleAction) -> RuleAction:
        if not action.written:
            return action
        effect = action.effect._replace(skipped=False, code=action.written.text)
        certain = action.certain if action.written.text in known else Certain.NOTHING
        return action._replace(effect=effect, certain=certain, unfollowed=action.written)

    return ours._replace(actions=tuple(map(as_token, ours.actions)))


def _version(file: Document, its_code: ScannerCode, opaque: dict[int, Hashable]) -> ScannerVersion:
    patterns = file.analysis.patterns
    runner = file.runner
    own = runner and runner.scanner_dfa()
    dfa = own or PatternDfa(patterns, [action.effect for action in its_code.actions])
    lacks_a_rule = not own and bool(patterns.unusable)
    return ScannerVersion(patterns.spec, its_code, dfa, dict(file.grammar.aliases), opaque, lacks_a_rule)


def _alone(file: Document, number: int) -> ScannerVersion:
    spec, effects = file.analysis.patterns.spec, [effect._replace(skipped=False) for effect in file.source.effects]
    spec = spec._replace(rules=tuple(rule._replace(fragment=index != number) for index, rule in enumerate(spec.rules)))
    patterns = Patterns(spec, file.settings.limits, file.analysis.patterns)
    its_code, dfa = ScannerCode(tuple(map(RuleAction, effects))), PatternDfa(patterns, effects)
    return ScannerVersion(spec, its_code, dfa, {}, opaque_texts(file), bool(patterns.unusable))


def _takes_longest(file: Document, number: int) -> bool:
    """True also for a pattern that cannot be followed at all, since that is reported elsewhere."""
    patterns = file.analysis.patterns
    try:
        return takes_longest_match(patterns.whole(number), patterns.spec.alphabet)
    except Unjudged:
        return True


def _has_rival(file: Document, number: int) -> bool:
    machine, rules = file.analysis.patterns.machine, file.analysis.patterns.spec.rules
    firsts = {rule: union(machine.edges(start)) for rule, start in machine.starts.items()}
    own = firsts.pop(number, 0)
    return any(own & first for rule, first in firsts.items() if not (rules[rule].fragment or rules[rule].is_text))


def _has_same_rules(pair: ScannerPair) -> bool:
    specs = pair.old.spec, pair.new.spec
    old, new = ((spec.conditions[0].name, spec.alphabet, spec.copies_unmatched) for spec in specs)
    return old == new and not any(pair.changed)


def _rivalry(version: ScannerVersion) -> set[tuple[str, int, bool]]:
    """What decides between rival tokens. Plain strings are left out, since the comparison of rules covers them."""
    rules = (rule for rule in version.spec.rules if not rule.fragment and (rule.ignored or not rule.is_text))
    return {(rule.label, rule.priority, rule.ignored) for rule in rules}


def _entered_by_code(pair: ScannerPair, entered: set[Conditions]) -> list[str]:
    """The conditions that the code of both scanners names, and that no text was seen to lead to."""
    olds, news = pair.old.code.entered, pair.new.code.entered
    return sorted((olds - {old for old, _ in entered}) & (news - {new for _, new in entered}))


def _notes(pair: ScannerPair, is_same: bool) -> Iterator[str]:
    if labels := harmless_edits(pair.old, pair.new):
        yield f"The code of {listed(labels)} changed, in a way that cannot change a token."
    if is_same and (unseen := [*dict.fromkeys(pair.old.code.unseen + pair.new.code.unseen)]):
        yield f"What is not beside the scanner is taken to be unchanged: {listed(unseen)}."
    if pair.old.spec.alphabet != pair.new.spec.alphabet:
        yield "The scanners have different alphabets, so they are compared on ASCII."
