"""The non-empty part of something nullable: what has to be named before recursion behind it can be reached."""

from dataclasses import replace

from grammar_core.base.lazy import lazy
from grammar_core.base.wording import code
from grammar_core.editing.parts import Action, Bracket, Choice, Refused, Symbol
from grammar_core.editing.stripping import Stripping
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.splice import distinct, embedded, expanded, replaced


class NonEmpty:
    def __init__(self, rewrite: RewriteContext) -> None:
        self.rewrite = rewrite
        self.rules: dict[str, str | None] = {}
        """For a nullable rule, the new one that derives all that it does but ε; None if that leaves nothing."""
        self._empty: dict[str, Choice] = {}

    @lazy
    def _has_code(self) -> bool:
        return self.rewrite.stripping is Stripping.NOTHING and any(True for _ in self.rewrite.source.code_spans())

    def variants(self, name: str, choice: Choice, start: int = 0) -> list[Choice]:
        """Choices that derive what `choice` does with some token from `start` on, and have no nullable symbol there."""
        rewrite = self.rewrite
        result: list[Choice] = []
        pending = [choice]
        while pending:
            rewrite.check_size(len(pending) + len(result))
            choice = pending.pop()
            place = _first_term(choice, start)
            if place is None:
                continue
            part = choice.parts[place]
            if not rewrite.is_nullable(part):
                result.append(choice)
            elif isinstance(part, Symbol):
                result += self._solid(name, choice, place, part)
                pending.append(self._without(name, choice, place, self.empty(part.name)))
            else:
                pending += reversed(expanded(rewrite, name, self._solid_repetition(name, choice, place), place))
        return distinct(result)

    def empty(self, name: str, active: frozenset[str] = frozenset()) -> Choice | None:
        """The code that runs, in its order, when a nullable rule reads nothing. None if that needs an `active` rule."""
        if not self._has_code:
            return Choice(())
        if name not in self._empty and name not in active:
            nullable = (choice for choice in self.rewrite[name] if self.rewrite.is_nullable(*choice.parts))
            emptied = (self.emptied(name, choice, active | {name}) for choice in nullable)
            if found := next(filter(None, emptied), None):
                self._empty[name] = found
        return self._empty.get(name)

    def emptied(self, name: str, choice: Choice, active: frozenset[str] = frozenset()) -> Choice | None:
        """The same, of one nullable choice."""
        if not self._has_code:
            return Choice((), slot=choice.slot)
        while (place := _first_term(choice, 0)) is not None:
            self.rewrite.check_size(len(choice.parts))
            part = choice.parts[place]
            if isinstance(part, Symbol):
                if (inner := self.empty(part.name, active)) is None:
                    return None
                choice = self._without(name, choice, place, inner)
            else:
                ways = [
                    way for way in expanded(self.rewrite, name, choice, place) if self.rewrite.is_nullable(*way.parts)
                ]
                choice = ways[-1]
        return choice

    def _without(self, name: str, choice: Choice, place: int, empty: Choice | None) -> Choice:
        """The choice with the code of `empty` instead of the symbol at `place`."""
        symbol = choice.name_at(place) or ""
        if empty is None:
            raise Refused(f"gramlens cannot tell which code runs when {code(symbol)} is empty")
        parts, value = embedded(self.rewrite, symbol, empty.renewed()) if empty.actions else ((), None)
        return replaced(self.rewrite, name, choice, place, parts, value)

    def _solid_repetition(self, name: str, choice: Choice, place: int) -> Choice:
        """A repetition of something nullable would unfold for ever, so it becomes one of its non-empty part."""
        bracket = choice.parts[place]
        assert isinstance(bracket, Bracket)
        if bracket.most == 1 or not any(self.rewrite.is_nullable(*inner.parts) for inner in bracket.choices):
            return choice
        choices = tuple(solid for inner in bracket.choices for solid in self.variants(name, inner))
        if not choices:
            raise Refused(f"a repetition in {code(name)} can only be empty")
        solid = replace(bracket, choices=choices, least=0, text="")
        return choice.with_parts(*choice.parts[:place], solid, *choice.parts[place + 1 :])

    def _solid(self, name: str, choice: Choice, place: int, symbol: Symbol) -> list[Choice]:
        rewrite = self.rewrite
        solid = [inner for inner in rewrite[symbol.name] if inner.parts or inner.action]
        if (
            len(solid) == 1
            and len(solid[0].parts) == 1
            and not solid[0].action
            and not rewrite.is_nullable(*solid[0].parts)
        ):
            return [
                each
                for each, inner in zip(expanded(rewrite, name, choice, place), rewrite[symbol.name], strict=True)
                if inner.parts
            ]
        rule = self.rule(symbol.name)
        stand_in = Symbol(rule or "")
        return [replaced(rewrite, name, choice, place, (stand_in,), stand_in)] if rule else []

    def rule(self, name: str) -> str | None:
        if name not in self.rules:
            rewrite = self.rewrite
            number = rewrite.sets.cfg.numbers.get(name)
            barren = number is not None and not rewrite.sets.first[number]
            new = self.rules[name] = None if barren else rewrite.add_rule(name, "nonempty", like=name).name
            choices = [each for choice in rewrite[name] for each in self.variants(new or name, choice.renewed())]
            if new:
                rewrite[new] = distinct([replace(choice, slot=None) for choice in choices])
                rewrite.note_step(f"Let {code(new)} be {code(name)} without ε.", new)
        return self.rules[name]


def _first_term(choice: Choice, start: int) -> int | None:
    """The place of the first part from `start` on that is no code."""
    return next(
        (place for place in range(start, len(choice.parts)) if not isinstance(choice.parts[place], Action)), None
    )
