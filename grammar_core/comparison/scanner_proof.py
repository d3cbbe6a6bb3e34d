"""Proves that two scanners with the same code make the same tokens, whatever that code does.

Unfollowed code does the same in both if it runs for the same matches in the same order. If it can steer the scanner,
the two must also agree from each place where it could leave them: in any start condition, on any text.
"""

from collections.abc import Iterator

from grammar_core.base.step_budget import Progress
from grammar_core.base.wording import code, listed
from grammar_core.comparison.scanner_pair import ScannerPair
from grammar_core.comparison.scanner_walk import Conditions, ScannerWalk, TextWitness
from grammar_core.comparison.written_code import Cited, named, text_at_end
from grammar_core.model.regex import spell_text

DEEPEST_STACK = 4
STACKS_CUT_SHORT = f"Stacks of start conditions were followed {DEEPEST_STACK} deep."


class ScannerProof:
    def __init__(self, pair: ScannerPair, most_nodes: int, progress: Progress | None) -> None:
        self._pair, self._most_nodes, self._progress = pair, most_nodes, progress
        olds, news = pair.old.code, pair.new.code
        self._steering = [*map(Cited, news.steering)] or [Cited(passage, is_old=True) for passage in olds.steering]
        self._refusing = [*map(Cited, news.refusing)] or [Cited(passage, is_old=True) for passage in olds.refusing]

    def doubt(self) -> str | None:
        """Tells the user why the proof fails, or is None if it holds. Raises `LimitExceeded`."""
        return next(self._doubts(), None)

    def _doubts(self) -> Iterator[str]:
        pair = self._pair
        olds, news = ([condition.name for condition in version.spec.conditions] for version in (pair.old, pair.new))
        walk = ScannerWalk(pair, self._most_nodes, self._progress)
        yield from map(self._about, walk.witnesses((olds[0], news[0])))
        if self._refusing:
            yield f"The rules changed, and more than the winning one can matter to {named(self._refusing)}."
        if pair.old.code.numbered != pair.new.code.numbered and self._steering:
            yield f"Tokens or start conditions have other numbers now, which can matter to {named(self._steering)}."
        for name in self._other_starts(walk.entered):
            for at_line_start in (True, False) if self._steering else (True,):
                yield from map(self._about, walk.witnesses((name, name), at_line_start))
        returned_to: set[Conditions] = set()
        unlike: TextWitness | None = None
        while not unlike and (fresh := sorted(walk.covered - returned_to)):
            returned_to.update(fresh)
            starts = ((conditions, at_line_start) for conditions in fresh for at_line_start in (True, False))
            unlike = next((witness for start in starts for witness in walk.witnesses(*start)), None)
        if self._steering and (not walk.is_in_step or any(a != b for a, b in walk.entered)):
            yield f"The scanners enter different start conditions, which can matter to {named(self._steering)}."
        if unlike or not walk.is_in_step:
            walk = ScannerWalk(pair, self._most_nodes, self._progress, DEEPEST_STACK)
            yield from map(self._about, walk.witnesses((olds[0], news[0])))
            yield from [STACKS_CUT_SHORT] if walk.is_cut_short else []
        for old, new in sorted(walk.entered):
            if text_at_end(pair.old, old) != text_at_end(pair.new, new):
                yield f"Where the input ended in {code(old)}, it now ends in {code(new)}, with another action."

    def _other_starts(self, entered: set[Conditions]) -> list[str]:
        """The start conditions of both scanners that code may enter, in the file or in a program that calls it."""
        olds, news = (
            {condition.name for condition in version.spec.conditions if self._steering or condition.entered}
            - (set() if self._steering else {conditions[place] for conditions in entered})
            for place, version in enumerate((self._pair.old, self._pair.new))
        )
        return sorted(olds & news)

    def _about(self, witness: TextWitness) -> str:
        pair, text = self._pair, code(spell_text(witness.text))
        start = witness.conditions[1]
        where = "" if start == pair.new.spec.conditions[0].name else f" once something enters {code(start)}"
        versions = zip((pair.old, pair.new), witness.rules, strict=True)
        rules = [(version, rule) for version, rule in versions if rule is not None]
        passages = ((version.code.actions[rule].unfollowed, version is pair.old) for version, rule in rules)
        if cited := [Cited(passage, is_old) for passage, is_old in passages if passage]:
            return f"They may differ on {text}{where}, which is up to {named(cited)}."
        labels = [*dict.fromkeys(version.spec.rules[rule].label for version, rule in rules)]
        return f"They may differ on {text}{where}{f', at {listed(labels)}' if labels else ''}."
