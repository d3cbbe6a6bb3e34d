"""Compares two scanners by the tokens that they make of each text."""

from collections.abc import Iterator
from functools import reduce
from itertools import zip_longest
from operator import or_

from grammar_core.automata.pattern_dfa import PatternDfa
from grammar_core.automata.patterns import Patterns, Unjudged
from grammar_core.base.budget import LimitExceeded
from grammar_core.base.wording import code, listed
from grammar_core.comparison.backtracking import takes_longest_match
from grammar_core.comparison.results import (
    Comparison,
    Culprit,
    Difference,
    DifferenceKind,
    Equivalence,
    Progress,
    Response,
)
from grammar_core.comparison.scanner_pair import ScannerPair, ScannerVersion
from grammar_core.comparison.scanner_walk import Conditions, ScannerWalk, TextWitness
from grammar_core.comparison.written_code import RuleCode, changed_code, opaque_texts
from grammar_core.model.findings import InLexer
from grammar_core.model.inputs import Lexeme
from grammar_core.model.scanner_dfa import Piece
from grammar_core.project.document import Document

_DEEPEST_STACK = 4
_NODES_TO_A_STATE = 4
"""A walk may visit this many times `limits.scanner_states`."""


def compare_scanners(old: Document, new: Document, progress: Progress | None = None) -> Comparison:
    """Raises `CannotRun`."""
    pair = ScannerPair(_version(old), _version(new))
    actions = changed_code(old, new)
    notes = tuple(_notes(pair, actions))
    search = _ScannerSearch(old, new, progress)
    has_same_rules = not any(pair.changed) and _settings(pair.old) == _settings(pair.new)
    if not has_same_rules and (pair.old.spec.contextual or pair.new.spec.contextual):
        search.by_token(pair)
    elif not has_same_rules:
        search.whole(pair)
    differences = tuple(sorted(search.differences.values(), key=lambda each: len(each.text or "")))
    if not differences and (unfollowed := _unfollowed(pair, actions)):
        search.gaps.append(f"What {listed(unfollowed)} did or does hangs on code that changed, and that is not run.")
    gaps = " ".join(dict.fromkeys(search.gaps))
    if differences:
        return Comparison(Equivalence.DIFFERENT, gaps, differences, notes)
    if gaps:
        return Comparison(
            Equivalence.UNKNOWN, f"No text was found that the scanners split differently. {gaps}", (), notes
        )
    if has_same_rules:
        return Comparison(Equivalence.SAME, "The scanners have the same rules.", notes=notes)
    return Comparison(Equivalence.SAME, "The scanners' automata make the same tokens of every text.", notes=notes)


class _ScannerSearch:
    def __init__(self, old: Document, new: Document, progress: Progress | None) -> None:
        self.old, self.new, self._progress = old, new, progress
        self.differences: dict[str, Difference] = {}
        """By their causes."""
        self.gaps: list[str] = []
        """Why the search proves less than it might."""

    def whole(self, pair: ScannerPair) -> None:
        most_nodes = self.new.settings.limits.scanner_states * _NODES_TO_A_STATE
        firsts = (pair.old.spec.conditions[0].name, pair.new.spec.conditions[0].name)
        try:
            walk = ScannerWalk(pair, most_nodes, self._progress)
            self._keep(walk, firsts)
            returns_alike = not any(next(walk.witnesses(each), None) for each in sorted(walk.covered))
            if not (walk.is_in_step and returns_alike):
                deep = ScannerWalk(pair, most_nodes, self._progress, _DEEPEST_STACK)
                self._keep(deep, firsts)
                if deep.is_cut_short:
                    self.gaps.append(f"Stacks of start conditions were followed {_DEEPEST_STACK} deep.")
            for name in _entered_by_code(pair, walk.entered):
                self._keep(walk, (name, name))
        except LimitExceeded as limit:
            self.gaps.append(f"{limit}.")
        self.gaps += pair.old.dfa.gaps + pair.new.dfa.gaps

    def by_token(self, pair: ScannerPair) -> None:
        """Where the parser says which tokens to look for, each changed one is compared as if it were alone."""
        olds, news = (
            {rule.label: number for number, rule in enumerate(each.spec.rules) if not rule.fragment}
            for each in (pair.old, pair.new)
        )
        for label in news:
            if label in olds and pair.cause(olds[label], news[label]):
                found = len(self.differences)
                self.whole(ScannerPair(_alone(self.old, olds[label]), _alone(self.new, news[label])))
                if len(self.differences) > found:
                    continue
                if not (_takes_longest(self.old, olds[label]) and _takes_longest(self.new, news[label])):
                    self.gaps.append(
                        f"{code(label)} takes the first match that it finds, which may not be the longest."
                    )
                elif _has_rival(self.new, news[label]):
                    self.gaps.append(f"{code(label)} starts like another token, and its spelling decides which wins.")
        if _rivalry(pair.old) != _rivalry(pair.new):
            self.gaps.append("Tokens came or went, or their priorities or what is ignored changed.")

    def _keep(self, walk: ScannerWalk, conditions: Conditions) -> None:
        for witness in walk.witnesses(conditions):
            if difference := self._confirmed(walk.pair, witness):
                walk.settle(witness)
                self.differences.setdefault(walk.pair.cause(*witness.rules), difference)

    def _confirmed(self, pair: ScannerPair, witness: TextWitness) -> Difference | None:
        """By a run of each scanner."""
        text, conditions, rules = witness
        olds, news = _tokens(pair.old, text, conditions[0]), _tokens(pair.new, text, conditions[1])
        kind = _kind(pair, text, olds, news)
        if kind is None:
            return None
        culprits = pair.blamed(pair.cause(*rules)) or rules
        old = Response(lexemes=_lexemes(pair.old, text, olds), culprit=_culprit(self.old, culprits[0]))
        new = Response(lexemes=_lexemes(pair.new, text, news), culprit=_culprit(self.new, culprits[1]))
        tokens = tuple(lexeme.token for lexeme in old.lexemes or new.lexemes or ())
        start = "" if conditions[1] == pair.new.spec.conditions[0].name else conditions[1]
        return Difference(kind, tokens, old, new, text, start)


def _version(file: Document) -> ScannerVersion:
    patterns, effects = file.analysis.patterns, file.source.effects
    runner = file.dialect.runner and file.dialect.runner(file)
    dfa = (runner and runner.scanner_dfa()) or PatternDfa(patterns, effects)
    return ScannerVersion(patterns.spec, effects, dfa, dict(file.grammar.aliases), opaque_texts(file))


def _alone(file: Document, number: int) -> ScannerVersion:
    spec, effects = file.analysis.patterns.spec, [each._replace(skipped=False) for each in file.source.effects]
    spec = spec._replace(rules=tuple(rule._replace(fragment=each != number) for each, rule in enumerate(spec.rules)))
    return ScannerVersion(
        spec, effects, PatternDfa(Patterns(spec, file.settings.limits), effects), {}, opaque_texts(file)
    )


def _takes_longest(file: Document, number: int) -> bool:
    """A pattern that cannot be followed at all is reported as that."""
    patterns = file.analysis.patterns
    try:
        return takes_longest_match(patterns.whole(number), patterns.spec.alphabet)
    except Unjudged:
        return True


def _has_rival(file: Document, number: int) -> bool:
    machine, rules = file.analysis.patterns.machine, file.analysis.patterns.spec.rules
    firsts = {rule: reduce(or_, machine.edges(start), 0) for rule, start in machine.starts.items()}
    own = firsts.pop(number, 0)
    return any(own & first for rule, first in firsts.items() if not (rules[rule].fragment or rules[rule].is_text))


def _settings(version: ScannerVersion) -> tuple[str, int, bool]:
    return version.spec.conditions[0].name, version.spec.alphabet, version.spec.copies_unmatched


def _rivalry(version: ScannerVersion) -> set[tuple[str, int, bool]]:
    """A string loses only where another token matches it too, and its place in the parser's rules tells the rest."""
    rules = (rule for rule in version.spec.rules if not rule.fragment and (rule.ignored or not rule.is_text))
    return {(rule.label, rule.priority, rule.ignored) for rule in rules}


def _entered_by_code(pair: ScannerPair, entered: set[Conditions]) -> list[str]:
    """The conditions of both scanners that no text was seen to lead to."""
    olds = {each.name for each in pair.old.spec.conditions if each.entered} - {old for old, _ in entered}
    news = {each.name for each in pair.new.spec.conditions if each.entered} - {new for _, new in entered}
    return sorted(olds & news)


def _unfollowed(pair: ScannerPair, actions: list[RuleCode]) -> list[str]:
    """The changed rules whose token, or whose match, is up to their code."""
    versions = zip((pair.old, pair.new), pair.changed, strict=True)
    changed = [version.spec.rules[number] for version, numbers in versions for number in sorted(numbers)]
    deciding = [each.label for each in actions if each.decides_token]
    return [*dict.fromkeys([*deciding, *(rule.label for rule in changed if rule.guarded)])]


def _notes(pair: ScannerPair, actions: list[RuleCode]) -> Iterator[str]:
    if labels := [*dict.fromkeys(each.label for each in actions)]:
        counted = "Only the tokens that it returns and the conditions that it enters count."
        yield f"The code of {listed(labels)} changed. {counted}"
    if pair.old.spec.alphabet != pair.new.spec.alphabet:
        yield "The scanners have different alphabets, so they are compared on ASCII."


def _tokens(version: ScannerVersion, text: str, condition: str) -> list[Piece]:
    """Up to the first place where the scanner fails, and with that."""
    tokens = []
    for piece in version.dfa.pieces(text, condition):
        if not piece.winner.effect.skipped:
            tokens.append(piece)
        if version.fails(piece.winner):
            break
    return tokens


def _kind(pair: ScannerPair, text: str, olds: list[Piece], news: list[Piece]) -> DifferenceKind | None:
    old_fails = bool(olds) and pair.old.fails(olds[-1].winner)
    new_fails = bool(news) and pair.new.fails(news[-1].winner)
    if old_fails != new_fails:
        return DifferenceKind.GAINED if old_fails else DifferenceKind.LOST
    for old, new in zip_longest(olds[:-1] if old_fails else olds, news[:-1] if new_fails else news):
        if old is None or new is None or (old.start, old.end) != (new.start, new.end):
            return DifferenceKind.SPLIT
        if not pair.are_alike(old.winner, new.winner, text[old.start] if old.end == old.start + 1 else ""):
            return DifferenceKind.RENAMED
    return DifferenceKind.SPLIT if old_fails and olds[-1].start != news[-1].start else None


def _lexemes(version: ScannerVersion, text: str, pieces: list[Piece]) -> tuple[Lexeme, ...] | None:
    if pieces and version.fails(pieces[-1].winner):
        return None
    return tuple(
        Lexeme(version.token(winner, text[start:end]), text[start:end], start) for winner, start, end in pieces
    )


def _culprit(file: Document, rule: int | None) -> Culprit | None:
    if rule is None:
        return None
    return Culprit(file.source.locate(InLexer(rule)), file.analysis.patterns.spec.rules[rule].label)
