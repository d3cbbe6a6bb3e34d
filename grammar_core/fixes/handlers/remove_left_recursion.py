"""Rewrites left recursion as a tail, or as a repetition where the notation has one.

```grammar
E → E + T | T
T → id
```

```grammar
E → T E'
E' → + T E' | ε
T → id
```

Recursion through other rules is first made direct, in the order of rules that gives the smallest result. Recursion
behind symbols that can be empty is first brought to the front. In Yacc, the value so far is passed down the tail on the
stack, so `8-3-2` is still 3. In ANTLR, which takes direct left recursion, it stops once the recursion is direct, and
keeps the labels and the order of the alternatives.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

from grammar_core.base.wording import code, listed
from grammar_core.editing.parts import Bracket, Choice, Part, Refused, Symbol, check_plain, either, inside
from grammar_core.fixes.engine.context import RewriteContext
from grammar_core.fixes.engine.proposal import Fix, Proposal, Target
from grammar_core.fixes.nonempty import NonEmpty
from grammar_core.fixes.splice import distinct, embedded, expanded, with_own_value
from grammar_core.model.findings import Code
from grammar_core.project.document import Document

_MOST_PERMUTED = 4


def propose(document: Document, target: Target) -> Iterator[Proposal]:
    analysis = document.analysis
    to_direct = analysis.takes_direct_recursion
    cfg, recursion = analysis.sets.cfg, analysis.indirect_left_recursion if to_direct else analysis.left_recursion
    symbol = cfg.numbers.get(target.name, 0)
    if (target.diagnostic is None or target.has(Code.LEFT_RECURSION)) and symbol in cfg.written and symbol in recursion:
        names = [cfg.names[each] for each in recursion.component(symbol) if each in cfg.written]
        title = "Make the left recursion of {} direct" if to_direct else "Remove left recursion from {}"
        yield Proposal(title.format(listed(names, most=3)), lambda rewrite: remove(rewrite, names, to_direct))


def remove(rewrite: RewriteContext, names: list[str], to_direct: bool = False) -> None:
    """`names` are left-recursive through each other. With `to_direct`, the last in the order stays so, directly."""
    orders = list(permutations(names)) if len(names) <= _MOST_PERMUTED else [tuple(names), tuple(reversed(names))]
    if to_direct and len(names) > _MOST_PERMUTED:
        orders = [(*(name for name in names if name != hub), hub) for hub in names[:20]]
    refusal = Refused("the recursion runs through empty alternatives in a way that gramlens cannot undo")
    for solid in (False, True):
        results = []
        for order in orders:
            attempt = rewrite.copy()
            try:
                if (removal := _Removal(attempt, to_direct)).run(list(order), solid):
                    results.append((removal.undone * to_direct, attempt.growth, attempt))
            except Refused as reason:
                refusal = reason
        if results:
            rewrite.adopt(min(results, key=lambda result: result[:2])[2])
            return
    raise refusal


class _Removal:
    def __init__(self, rewrite: RewriteContext, to_direct: bool) -> None:
        self.rewrite, self.to_direct = rewrite, to_direct
        self.undone = 0
        """How many rules have lost their direct recursion, and with it the precedence that its order gave."""
        self.nonempty = NonEmpty(rewrite)
        self.older = set(rewrite.new)

    def run(self, order: list[str], solid: bool) -> bool:
        """Paull's algorithm. With `solid`, the rules are first made non-empty, which it needs in general."""
        rewrite, own = self.rewrite, set(order)
        self._paull(self._solidified(order) if solid else order)
        for _ in range(20):
            rewrite.drop_orphans()
            analysis = rewrite.analysis()
            cfg = analysis.sets.cfg
            recursion = analysis.indirect_left_recursion if self.to_direct else analysis.left_recursion
            left = [each for each in recursion if cfg.names[cfg.owner(each)] in own | (set(rewrite.new) - self.older)]
            if not left:
                return True
            # The non-empty part of another left-recursive rule is left-recursive too.
            names = [cfg.names[each] for each in recursion.component(left[0]) if each in cfg.written]
            if not names or not set(names) <= set(self.nonempty.rules.values()) | (own if solid else set()):
                return False
            self._paull(names)
        return False

    def _solidified(self, order: list[str]) -> list[str]:
        rewrite = self.rewrite
        nullable = [name for name in order if rewrite.is_nullable(Symbol(name))]
        solids = {name: self.nonempty.rule(name) for name in nullable}
        for name in order:
            if name not in solids:
                rewrite[name] = distinct(
                    [each for choice in rewrite[name] for each in self.nonempty.variants(name, choice)]
                )
        for name, solid in solids.items():
            rewrite[name] = [Choice((Symbol(solid),)), Choice(())] if solid else [Choice(())]
        return [solid for name in order if (solid := solids.get(name, name))]

    def _paull(self, order: list[str]) -> None:
        for index, name in enumerate(order):
            choices = self._exposed(name, set(order), set(order[:index]))
            if choices != self.rewrite[name]:
                self.rewrite[name] = choices
            if not (self.to_direct and name == order[-1] and self._may_stay(name)):
                self._direct(name)

    def _may_stay(self, name: str) -> bool:
        """Whether its direct recursion is of a kind that always reads something."""
        rewrite = self.rewrite
        loops = [choice for choice in rewrite[name] if choice.name_at(0) == name]
        return len(loops) < len(rewrite[name]) and not any(rewrite.is_nullable(*loop.parts[1:]) for loop in loops)

    def _exposed(self, name: str, members: set[str], earlier: set[str]) -> list[Choice]:
        """The choices of `name`, each beginning with a later member or itself, or unable to begin with any member."""
        rewrite, result = self.rewrite, []
        pending = rewrite[name][::-1]
        steps = 0
        while pending:
            rewrite.check_size(steps := steps + 1)
            choice = pending.pop()
            first = choice.name_at(0)
            if first in earlier or (first is None and choice.parts and self._can_begin(choice.parts[:1], members)):
                pending += reversed(expanded(rewrite, name, choice, 0))
            elif first not in members and self._can_begin(choice.parts, members):
                pending += reversed(self.nonempty.variants(name, choice))
                result += [Choice((), slot=choice.slot)] * rewrite.is_nullable(*choice.parts)
            else:
                result.append(choice)
        return distinct(result)

    def _can_begin(self, parts: tuple[Part, ...], members: set[str]) -> bool:
        for part in parts:
            if isinstance(part, Symbol) and part.name in members:
                return True
            if any(self._can_begin(choice.parts, members) for choice in inside(part)):
                return True
            if not self.rewrite.is_nullable(part):
                break
        return False

    def _direct(self, name: str) -> None:
        rewrite = self.rewrite
        bases = [choice for choice in rewrite[name] if choice.name_at(0) != name]
        if len(bases) == len(rewrite[name]):
            return
        if not bases:
            raise Refused(f"the recursion of {code(name)} has no way out")
        loops = []
        self.undone += 1
        for choice in rewrite[name]:
            rewrite.check_no_recovery(name, choice)
            if choice.name_at(0) == name:
                loops += self.nonempty.variants(name, choice, 1) if rewrite.is_nullable(*choice.parts[1:]) else [choice]
        if not loops:
            rewrite[name] = bases
        elif rewrite.writer.has_repetition:
            check_plain(rewrite[name])
            repeated = Bracket(tuple(Choice(loop.parts[1:]) for loop in loops), 0, None)
            rewrite[name] = [bases[0].with_parts(*either(bases), repeated)]
        else:
            self._tail(name, bases, loops)

    def _tail(self, name: str, bases: list[Choice], loops: list[Choice]) -> None:
        rewrite = self.rewrite
        so_far = Symbol(name)
        tail = rewrite.add_rule(name, "tail", like=name, stack=(so_far,), nullable=True).name
        steps = []
        for loop in loops:
            first = loop.parts[0]
            if any(value.sigil == "@" and value.target == first.key for each in loop.actions for value in each.values):
                raise Refused(f"an action uses the location of {code(name)}, which a tail does not have")
            loop = with_own_value(rewrite, name, loop)
            step = loop.with_parts(*loop.parts[1:]).redirected({first.key: so_far.key})
            if step.action:
                step = step.with_action(replace(step.action, sets_value=True))
            steps.append(self._then(name, step, tail))
        end = Choice((), rewrite.writer.copying(so_far.key) if rewrite.has_value(name) else None)
        rewrite[tail] = [*steps, end]
        rewrite[name] = [self._then(name, base, tail) for base in bases]

    def _then(self, name: str, choice: Choice, tail: str) -> Choice:
        """The choice followed by the tail, with its value on top of the stack for the tail to take."""
        rewrite = self.rewrite
        parts, value = embedded(rewrite, name, choice)
        rest = Symbol(tail)
        if not rewrite.has_value(name):
            return choice.with_parts(*parts, rest).with_action(None)
        if value and value is not parts[-1]:
            parts += (replace(rewrite.writer.copying(value.key), type=rewrite.type_of(name)),)
        return choice.with_parts(*parts, rest).with_action(rewrite.writer.copying(rest.key))


FIX = Fix("remove-left-recursion", propose, rank=40)
