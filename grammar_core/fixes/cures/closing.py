"""The textbook cure of a dangling else: before an optional ending may stand only a closed phrase, which can take none.

No sentence goes. Where a tree has an open phrase before an ending, that ending can move into the open phrase, and the
outer alternative does without it. The move needs the inner phrase to take such an ending, so that is proved.
"""

from typing import NamedTuple

from grammar_core.base.reachability import reached_from
from grammar_core.base.wording import code
from grammar_core.editing.terms import Alternatives, DraftAlternative, Symbol
from grammar_core.fixes.cures.draft import CureDraft, Use
from grammar_core.fixes.cures.markers import with_markers
from grammar_core.fixes.cures.substitution import NotApplicable, renamed
from grammar_core.fixes.cures.subsumption import includes
from grammar_core.fixes.splice import check_inlinable

_MOST_RULES_SPLIT = 12
_MOST_NAMES_COPIED = 2


class OptionalEnding(NamedTuple):
    """Two alternatives of a rule, of which the long one is the short one with more after it."""

    rule: str
    short: DraftAlternative
    long: DraftAlternative

    @property
    def use(self) -> Use:
        """The last symbol before the ending."""
        return Use(self.rule, self.long, len(self.short.terms) - 1)

    @property
    def ending(self) -> DraftAlternative:
        return self.long.spliced(0, len(self.short.terms))


def close(draft: CureDraft, pairs: list[OptionalEnding]) -> str:
    spine = _spine(draft, pairs)
    if not 0 < len(spine) <= _MOST_RULES_SPLIT:
        raise NotApplicable
    _check_endings(draft, pairs, spine)
    closed = {
        name: draft.add_rule(name, "closed", like=name, nullable=_is_nullable(draft, name)).name for name in spine
    }
    uses = [pair.use for pair in pairs if pair.use.symbol.name in closed]
    draft.replace_uses(uses, lambda use: [renamed(use.alternative, use.place, closed[use.symbol.name])])
    for name in spine:
        _split(draft, name, closed, [pair.short for pair in pairs])
    return f"Split {code(uses[0].symbol.name)} into open and closed forms"


def _is_nullable(draft: CureDraft, name: str) -> bool:
    return draft.is_nullable(Symbol(name))


def _spine(draft: CureDraft, pairs: list[OptionalEnding]) -> list[str]:
    """The rules that can stand last before an ending, and can themselves end with a short alternative."""

    def ends(name: str) -> list[str]:
        return [last for alternative in draft[name] if (last := alternative.name_at(-1)) and last in draft]

    below = reached_from((pair.use.symbol.name for pair in pairs), ends)
    heads = {pair.rule for pair in pairs}
    return [name for name in below if not heads.isdisjoint(reached_from([name], ends))]


def _check_endings(draft: CureDraft, pairs: list[OptionalEnding], spine: list[str]) -> None:
    for short in {id(pair.short): pair.short for pair in pairs if pair.rule in spine}.values():
        proof = draft.copy()
        taken = proof.add_rule(spine[0], "ending").name
        proof[taken] = [pair.ending for pair in pairs if pair.short is short]
        if not includes(proof, taken, *(pair.ending for pair in pairs)):
            raise NotApplicable


def _split(draft: CureDraft, name: str, closed: dict[str, str], shorts: Alternatives) -> None:
    """The alternatives that are always closed go to a third rule, which both forms use."""
    check_inlinable(draft, Symbol(name))
    own, shut, simple = Alternatives(), Alternatives(), Alternatives()
    for alternative in draft[name]:
        last, place = alternative.name_at(-1), len(alternative.terms) - 1
        if any(alternative is short for short in shorts):
            own.append(alternative)
        elif last in closed and last:
            own.append(shared := with_markers(draft, Use(name, alternative, place)))
            shut.append(renamed(shared, place, closed[last]))
        else:
            simple.append(alternative)
    are_names = all(len(alternative.terms) == 1 and not alternative.actions for alternative in simple)
    if not are_names or len(simple) > _MOST_NAMES_COPIED:
        rule = draft.add_rule(name, "simple", like=name, nullable=_is_nullable(draft, name)).name
        draft[rule], simple = simple, [DraftAlternative((Symbol(rule),))]
        draft[name] = [*simple, *own]
    elif shut:
        ways = iter(own)
        draft[name] = [old if any(old is other for other in simple) else next(ways) for old in draft[name]]
    if not (simple or shut):
        raise NotApplicable
    draft[closed[name]] = [*simple, *shut]
