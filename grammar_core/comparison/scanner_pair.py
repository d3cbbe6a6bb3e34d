"""Two versions of a scanner: which of their rules changed, and when two of their tokens count as one."""

from collections.abc import Container, Hashable, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from grammar_core.base.bits import Bits, bits_of
from grammar_core.base.lazy import lazy
from grammar_core.model.lexspec import FIRST_CHARACTER, Effect, LexSpec
from grammar_core.model.scanner_dfa import LOOPING, ScannerDfa, Winner
from grammar_core.syntax.escapes import unescaped


class ScannerVersion(NamedTuple):
    spec: LexSpec
    effects: Sequence[Effect]
    dfa: ScannerDfa
    aliases: dict[str, str]
    """The token that each string in the parser's rules stands for."""
    opaque_texts: dict[int, Hashable]
    """What is written for each rule that has a part which its pattern leaves out."""

    def token(self, winner: Winner, text: str) -> str:
        """A rule whose action does not say which token it makes goes by its pattern."""
        if winner.rule is None:
            return "(default rule)"
        if winner.effect.tokens == (FIRST_CHARACTER,):
            return repr(text[:1])
        if winner.effect.code or not winner.effect.tokens:
            return self.spec.rules[winner.rule].label
        return " or ".join(winner.effect.tokens)

    def fails(self, winner: Winner) -> bool:
        return winner is LOOPING or (winner.rule is None and not self.spec.copies_unmatched)


class ScannerPair:
    def __init__(self, old: ScannerVersion, new: ScannerVersion) -> None:
        self.old, self.new = old, new

    def are_alike(self, old: Winner, new: Winner, character: str) -> bool:
        """`character` is the text of the two tokens, if that is a single character."""
        if old.rule is None or new.rule is None:
            return old.rule == new.rule and self.old.fails(old) == self.new.fails(new)
        olds, news = _returned(old.effect, character, self.new), _returned(new.effect, character, self.old)
        if olds != news and _returned(old.effect, character) != news and olds != _returned(new.effect, character):
            return False
        has_same_pattern = self.old.spec.rules[old.rule].label == self.new.spec.rules[new.rule].label
        return old.effect.code == new.effect.code or has_same_pattern

    @lazy
    def changed(self) -> tuple[set[int], set[int]]:
        """The rules of each version that the other does not have, or has elsewhere."""
        olds, news = _outlines(self.old), _outlines(self.new)
        changed = set(range(len(olds))), set(range(len(news)))
        for old, new, size in SequenceMatcher(None, olds, news, autojunk=False).get_matching_blocks():
            changed[0].difference_update(range(old, old + size))
            changed[1].difference_update(range(new, new + size))
        return changed

    @lazy
    def culprits(self) -> tuple[dict[int | None, int], dict[int | None, int]]:
        """For each rule of each version that a change reaches: the rule itself, or a changed one that it uses."""
        return _culprits(self.old.spec, self.changed[0]), _culprits(self.new.spec, self.changed[1])

    def telling_rules(self, settled: Container[str]) -> tuple[Bits, Bits]:
        """Those of each version that lead to another condition, or that a change reaches which is not yet `settled`."""
        olds = (rule for rule in self.culprits[0] if rule is not None and self.cause(rule, None) not in settled)
        news = (rule for rule in self.culprits[1] if rule is not None and self.cause(None, rule) not in settled)
        return bits_of(olds) | _switching(self.old), bits_of(news) | _switching(self.new)

    def blamed(self, cause: str) -> tuple[int | None, int | None] | None:
        """The changed rule of each version that has this name."""
        old = min((rule for rule in self.changed[0] if self.cause(rule, None) == cause), default=None)
        new = min((rule for rule in self.changed[1] if self.cause(None, rule) == cause), default=None)
        return (old, new) if cause else None

    def cause(self, old: int | None, new: int | None) -> str:
        """A name for the change that reaches one of two rules, the same in both versions if it can be. Else empty."""
        for version, culprits, rule in ((self.new, self.culprits[1], new), (self.old, self.culprits[0], old)):
            if rule in culprits:
                culprit, effect = version.spec.rules[culprits[rule]], version.effects[culprits[rule]]
                return culprit.name or " ".join(effect.tokens) or effect.code or culprit.label
        return ""


def _returned(effect: Effect, character: str, other: ScannerVersion | None = None) -> set[str]:
    """A quoted character is written one way, and a string gets the name that the `other` version has for it."""
    names = set()
    for token in effect.tokens:
        if other and token in other.aliases:
            names.add(other.aliases[token])
        elif token == FIRST_CHARACTER and character:
            names.add(f"'{character}'")
        else:
            names.add(f"'{unescaped(token[1:-1])}'" if token[0] == "'" else token)
    return names


def _switching(version: ScannerVersion) -> Bits:
    return bits_of(rule for rule, effect in enumerate(version.effects) if effect.switches or effect.more)


def _outlines(version: ScannerVersion) -> list[Hashable]:
    """All of each rule that decides what it matches, and what comes of that."""
    return [
        (
            rule.label,
            rule.pattern,
            rule.trailing,
            rule.at_line_start,
            rule.conditions,
            rule.fragment,
            rule.priority,
            effect._replace(code=""),
            version.opaque_texts.get(number),
        )
        for number, (rule, effect) in enumerate(zip(version.spec.rules, version.effects, strict=True))
    ]


def _culprits(spec: LexSpec, changed: set[int]) -> dict[int | None, int]:
    culprits: dict[int | None, int] = {number: number for number in changed}
    pending = sorted(changed)
    for used in pending:
        for number, rule in enumerate(spec.rules):
            if number not in culprits and spec.rules[used].name in rule.uses:
                culprits[number] = culprits[used]
                pending.append(number)
    return culprits
