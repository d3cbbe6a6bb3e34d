"""Splits a nullable term into its empty and its non-empty case, so that recursion behind it comes to the front."""

from dataclasses import replace

from grammar_core.base.lazy import lazy
from grammar_core.base.wording import code
from grammar_core.editing.terms import Action, Alternatives, Bracket, DraftAlternative, Refused, Symbol
from grammar_core.fixes.carried_actions import replaced, written_in
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.splice import distinct, expanded


class NonEmpty:
    def __init__(self, rewrite: RewriteContext) -> None:
        self.rewrite = rewrite
        self.rules: dict[str, str | None] = {}
        """For a nullable rule, the new rule that derives its sentences other than ε. None if there are none."""
        self._empty: dict[str, DraftAlternative] = {}

    @lazy
    def _has_code(self) -> bool:
        return self.rewrite.keeps_code and any(True for _ in self.rewrite.source.code_spans())

    def variants(self, name: str, alternative: DraftAlternative, start: int = 0) -> Alternatives:
        """The ways through `alternative` that read a token from `start` on. None has a nullable first term there."""
        rewrite = self.rewrite
        result: Alternatives = []
        pending = [alternative]
        while pending:
            rewrite.check_size(len(pending) + len(result))
            alternative = pending.pop()
            place = _first_term(alternative, start)
            if place is None:
                continue
            term = alternative.terms[place]
            if not rewrite.is_nullable(term):
                result.append(alternative)
            elif isinstance(term, Symbol):
                result += self.solid(name, alternative, place, term)
                pending.append(self.without(name, alternative, place, self.empty(term.name)))
            else:
                pending += reversed(expanded(rewrite, name, self._solid_repetition(name, alternative, place), place))
        return distinct(result)

    def empty(self, name: str, active: frozenset[str] = frozenset()) -> DraftAlternative | None:
        """The code that runs, in its order, when a nullable rule reads nothing. None if that needs an `active` rule."""
        if not self._has_code:
            return DraftAlternative()
        if name not in self._empty and name not in active:
            nullable = self._nullable(self.rewrite[name])
            emptied = (self.emptied(name, alternative, active | {name}) for alternative in nullable)
            if found := next(filter(None, emptied), None):
                self._empty[name] = found
        return self._empty.get(name)

    def emptied(
        self, name: str, alternative: DraftAlternative, active: frozenset[str] = frozenset()
    ) -> DraftAlternative | None:
        """Like `empty`, for one nullable alternative."""
        if not self._has_code:
            return DraftAlternative(slot=alternative.slot)
        while (place := _first_term(alternative, 0)) is not None:
            self.rewrite.check_size(len(alternative.terms))
            term = alternative.terms[place]
            if isinstance(term, Symbol):
                if (inner := self.empty(term.name, active)) is None:
                    return None
                alternative = self.without(name, alternative, place, inner)
            else:
                alternative = self._nullable(expanded(self.rewrite, name, alternative, place))[-1]
        return alternative

    def _nullable(self, alternatives: Alternatives) -> Alternatives:
        return [alternative for alternative in alternatives if self.rewrite.is_nullable(*alternative.terms)]

    def without(
        self, name: str, alternative: DraftAlternative, place: int, empty: DraftAlternative | None
    ) -> DraftAlternative:
        """The alternative with the code of `empty` instead of the symbol at `place`."""
        symbol = alternative.name_at(place) or ""
        if empty is None:
            raise Refused(f"gramlens cannot tell which code runs when {code(symbol)} is empty")
        if empty.actions or self.rewrite.merges_actions:
            return written_in(self.rewrite, name, alternative, place, empty.renewed())
        return replaced(self.rewrite, name, alternative, place, (), None)

    def _solid_repetition(self, name: str, alternative: DraftAlternative, place: int) -> DraftAlternative:
        """A repetition of something nullable would unfold for ever, so only the non-empty cases are repeated."""
        bracket = alternative.terms[place]
        assert isinstance(bracket, Bracket)
        if bracket.most == 1 or not any(self.rewrite.is_nullable(*inner.terms) for inner in bracket.alternatives):
            return alternative
        alternatives = tuple(solid for inner in bracket.alternatives for solid in self.variants(name, inner))
        if not alternatives:
            raise Refused(f"a repetition in {code(name)} can only be empty")
        return alternative.spliced(place, place + 1, replace(bracket, alternatives=alternatives, least=0, text=""))

    def solid(self, name: str, alternative: DraftAlternative, place: int, symbol: Symbol) -> Alternatives:
        """The ways through the alternative in which the symbol at `place` is not empty."""
        rewrite = self.rewrite
        solid = [inner for inner in rewrite[symbol.name] if inner.terms or inner.action]
        is_option = len(solid) == 1 and len(solid[0].terms) == 1 and not solid[0].action
        if is_option and not rewrite.is_nullable(*solid[0].terms):  # `X | ε` needs no new rule
            ways = zip(expanded(rewrite, name, alternative, place), rewrite[symbol.name], strict=True)
            return [way for way, inner in ways if inner.terms]
        rule = self.rule(symbol.name)
        stand_in = Symbol(rule or "")
        return [replaced(rewrite, name, alternative, place, (stand_in,), stand_in)] if rule else []

    def rule(self, name: str) -> str | None:
        if name not in self.rules:
            rewrite = self.rewrite
            number = rewrite.sets.cfg.numbers.get(name)
            barren = number is not None and not rewrite.sets.first[number]
            new = self.rules[name] = None if barren else rewrite.add_rule(name, "nonempty", like=name).name
            alternatives = [way for old in rewrite[name] for way in self.variants(new or name, old.renewed())]
            if new:
                rewrite[new] = distinct([replace(alternative, slot=None) for alternative in alternatives])
                rewrite.note_step(f"Let {code(new)} be {code(name)} without ε.", new)
        return self.rules[name]


def _first_term(alternative: DraftAlternative, start: int) -> int | None:
    """The place of the first term from `start` on that is not an action."""
    terms = enumerate(alternative.terms[start:], start)
    return next((place for place, term in terms if not isinstance(term, Action)), None)
