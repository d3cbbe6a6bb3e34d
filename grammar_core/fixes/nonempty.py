"""The non-empty part of something nullable: what has to be named before recursion behind it can be reached."""

from dataclasses import replace

from grammar_core.base.wording import code
from grammar_core.editing.parts import Action, Bracket, Choice, Refused, Symbol
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.splice import distinct, expanded, replaced


class NonEmpty:
    def __init__(self, rewrite: RewriteContext) -> None:
        self.rewrite = rewrite
        self.rules: dict[str, str | None] = {}
        """For a nullable rule, the new one that derives all that it does but ε; None if that leaves nothing."""

    def variants(self, name: str, choice: Choice, start: int = 0) -> list[Choice]:
        """Choices that derive what `choice` does with some token from `start` on, and have no nullable part there."""
        rewrite = self.rewrite
        result: list[Choice] = []
        pending = [choice]
        while pending:
            rewrite.check_size(len(pending) + len(result))
            choice = pending.pop()
            part = choice.parts[start] if start < len(choice.parts) else None
            if part is None:
                if choice.action:
                    raise Refused(f"an action of {code(name)} runs where nothing is read, and would be lost")
            elif not rewrite.is_nullable(part):
                result.append(choice)
            elif isinstance(part, Action):
                raise Refused(f"a mid-rule action of {code(name)} runs before anything is read")
            elif isinstance(part, Bracket):
                pending += reversed(expanded(rewrite, name, self._solid_repetition(name, choice, start), start))
            else:
                result += self._solid(name, choice, start, part)
                pending.append(replaced(rewrite, name, choice, start, (), None))
        return distinct(result)

    def _solid_repetition(self, name: str, choice: Choice, place: int) -> Choice:
        """A repetition of something nullable would unfold for ever, so it becomes one of its non-empty part."""
        bracket = choice.parts[place]
        assert isinstance(bracket, Bracket)
        if bracket.most == 1 or not any(self.rewrite.is_nullable(*inner.parts) for inner in bracket.choices):
            return choice
        choices = tuple(solid for inner in bracket.choices for solid in self.variants(name, inner))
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
        return self.rules[name]
