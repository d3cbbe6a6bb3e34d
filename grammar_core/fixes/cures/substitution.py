"""Moves that write a nonterminal out where it is used, wholly or in part, so that the parser can decide later."""

from grammar_core.base.wording import code, listed
from grammar_core.editing.terms import Alternatives, DraftAlternative, Refused, Symbol
from grammar_core.fixes.cures.draft import CureDraft, Use
from grammar_core.fixes.cures.markers import with_markers
from grammar_core.fixes.cures.subsumption import drop_if_subsumed, drop_if_users_subsume, includes
from grammar_core.fixes.nonempty import NonEmpty
from grammar_core.fixes.splice import check_inlinable, expanded, keeping_precedence, substituted

_LONGEST_SOLE_CASE = 3
"""If a nullable rule has one other alternative, and that has no more terms than this and no code, it is written out."""


class NotApplicable(Exception):
    """A move does not fit the rules, or is not proved to keep their language."""


def delete(draft: CureDraft, name: str, alternative: DraftAlternative) -> str:
    if not _is_dropped(draft, name, alternative):
        raise NotApplicable
    draft.check_unmodified(name, alternative)
    draft.risk = "another alternative's actions run instead"
    if not alternative.names:
        return f"Delete the empty alternative of {code(name)}"
    return f"Delete the redundant {code(' '.join(alternative.names), 30)} from {code(name)}"


def inline(draft: CureDraft, uses: list[Use]) -> str:
    def ways(use: Use) -> Alternatives:
        return kept_ranks(draft, use, expanded(draft, use.rule, with_markers(draft, use), use.place))

    name, given = uses[0].symbol.name, draft.replace_uses(uses, ways)
    tidy(draft, given)
    loops = [(rule, way) for rule, new in given for way in new if rule != name and name in way.names]
    is_list = any(name in old.names for old in draft[name])
    if is_list and loops and not any(way is other for rule, way in loops for other in draft[rule]):
        draft.risk = f"an action on a whole {code(name)} runs for each element"
        return f"Flatten {code(name)} into {_rules_of(uses)}"
    if uses[0].rule == name and uses[0].alternative.lowered.terms == (name, name):
        draft.risk = "its items are grouped otherwise"
        return f"Make {code(name)} a plain list"
    return f"Inline {code(name)} in {_rules_of(uses)}"


def split_empty(draft: CureDraft, uses: list[Use]) -> str:
    """`a opt b` becomes `a b | a opt_nonempty b`."""
    splitter = EmptySplitter(draft)

    def ways(use: Use) -> Alternatives:
        alternative = with_markers(draft, use)
        empty = splitter.without(use.rule, alternative, use.place, splitter.empty(use.symbol.name))
        return kept_ranks(draft, use, [empty, *splitter.solid(use.rule, alternative, use.place, use.symbol)])

    tidy(draft, draft.replace_uses(uses, ways))
    return f"Write out the empty case of {code(uses[0].symbol.name)} in {_rules_of(uses)}"


def nest(draft: CureDraft, uses: list[Use]) -> str:
    """`a? b? c?` becomes `ε | a | a b c?`, where each can match all that the next one can."""
    splitter = EmptySplitter(draft)

    def ways(use: Use) -> Alternatives:
        alternative, run = with_markers(draft, use), _run_from(draft, use)
        if len(run) < 2:
            raise NotApplicable
        result, filled = [], [alternative]
        for count, symbol in enumerate(run[:-1]):
            for way in filled:
                for absent in reversed(run[count:]):
                    way = splitter.without(use.rule, way, _place_of(way, absent), splitter.empty(absent.name))
                result.append(way)
            filled = [new for way in filled for new in splitter.solid(use.rule, way, _place_of(way, symbol), symbol)]
        return kept_ranks(draft, use, [*result, *filled])

    draft.replace_uses(uses, ways)
    return f"Nest the optional parts of {_rules_of(uses)}"


def _run_from(draft: CureDraft, use: Use) -> list[Symbol]:
    run = [use.symbol]
    for term in use.alternative.terms[use.place + 1 :]:
        is_optional = isinstance(term, Symbol) and draft.is_nullable(term)
        if not (is_optional and isinstance(term, Symbol) and includes(draft, run[-1].name, DraftAlternative((term,)))):
            break
        run.append(term)
    return run


def _place_of(alternative: DraftAlternative, symbol: Symbol) -> int:
    return [term.key for term in alternative.terms].index(symbol.key)


def split_off(draft: CureDraft, uses: list[Use], alternative: DraftAlternative) -> str:
    """Writes one alternative of a rule out at the uses. Its other alternatives move to a new rule."""
    name = uses[0].symbol.name
    others = [other for other in draft[name] if other is not alternative]
    if not others or not alternative.names:
        raise NotApplicable
    check_inlinable(draft, uses[0].symbol)
    is_list = alternative.lowered.terms == (name, name)
    is_nullable = any(draft.is_nullable(*other.terms) for other in others)
    rest = draft.add_part(name, "item" if is_list else "rest", is_nullable)
    staying = [alternative]

    def ways(use: Use) -> Alternatives:
        outer = with_markers(draft, use)
        new = [substituted(draft, use.rule, outer, use.place, alternative), renamed(outer, use.place, rest)]
        new = kept_ranks(draft, use, new)
        staying.extend(new if use.alternative is alternative else ())
        return new

    given = draft.replace_uses(uses, ways)
    stays = {id(way) for way in staying}
    draft[rest] = [way for way in draft[name] if id(way) not in stays]
    draft[name] = [DraftAlternative((Symbol(rest),)), *(way for way in draft[name] if id(way) in stays)]
    tidy(draft, given)
    for written_out, *_ in (ways for rule, ways in given if rule == name):
        if any(way is written_out for way in draft[rest]):  # `rest` is used only where `name` is the other way
            drop_if_subsumed(draft, rest, written_out, whole=name)
    if is_list:
        draft.risk = "its items are grouped otherwise"
        return f"Make {code(name)} a list of {code(rest)}"
    return f"Split {code(' '.join(alternative.names), 30)} off {code(name)}"


def renamed(alternative: DraftAlternative, place: int, name: str) -> DraftAlternative:
    """The alternative with another rule, of the same type, at `place`."""
    symbol = alternative.terms[place]
    assert isinstance(symbol, Symbol)
    return alternative.spliced(place, place + 1, symbol.renamed(name))


def kept_ranks(draft: CureDraft, use: Use, ways: Alternatives) -> Alternatives:
    return [keeping_precedence(draft, use.alternative, way) for way in ways]


def tidy(draft: CureDraft, given: list[tuple[str, Alternatives]]) -> None:
    """Drops each new alternative that others subsume. The parser of today has mostly taken those others."""
    for name, alternatives in given:
        for alternative in alternatives:
            if any(other is alternative for other in draft[name]):
                _is_dropped(draft, name, alternative)


def _is_dropped(draft: CureDraft, name: str, alternative: DraftAlternative) -> bool:
    return drop_if_subsumed(draft, name, alternative) or drop_if_users_subsume(draft, name, alternative)


def _rules_of(uses: list[Use]) -> str:
    return listed([*dict.fromkeys(use.rule for use in uses)], most=2)


class EmptySplitter(NonEmpty):
    """Leaves alone the alternatives that an LR parser has no trouble with."""

    def __init__(self, draft: CureDraft) -> None:
        super().__init__(draft)
        self.draft, self.rules = draft, draft.solid

    def solid(self, name: str, alternative: DraftAlternative, place: int, symbol: Symbol) -> Alternatives:
        draft = self.draft
        check_inlinable(draft, symbol)
        cases = [inner for inner in draft[symbol.name] if inner.terms]
        is_sole = len(cases) == 1 and len(cases[0].terms) <= _LONGEST_SOLE_CASE and symbol.name not in cases[0].names
        if is_sole and not draft.is_nullable(*cases[0].terms) and all(action.is_copy for action in cases[0].actions):
            try:
                return [substituted(draft, name, alternative, place, cases[0])]
            except Refused:
                pass  # a rule of its own carries any action
        rule = self.rule(symbol.name)
        return [renamed(alternative, place, rule)] if rule else []

    def rule(self, name: str) -> str | None:
        draft = self.draft
        if name not in self.rules:
            if all(not alternative.names for alternative in draft[name]):
                return self.rules.setdefault(name, None)
            new = self.rules[name] = draft.add_part(name, "nonempty")
            ways, made = Alternatives(), Alternatives()
            for old in draft[name]:
                is_troubled = draft.is_nullable(*old.terms) or old.name_at(0) == name
                variants = self.variants(new, old) if is_troubled else [old]
                ways += variants
                made += variants[1:]
            if not ways:
                raise NotApplicable
            draft[new] = ways
            for way in made:
                drop_if_subsumed(draft, new, way)
        return self.rules[name]
