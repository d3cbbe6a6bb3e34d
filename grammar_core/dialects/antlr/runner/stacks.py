"""Sets of call stacks, as graphs that share their parts: the paper's graph-structured stacks."""

from grammar_core.dialects.antlr.runner.atn import AtnState


class Stacks:
    """A `StackTable` makes each set once, so two sets are equal only if they are the same object."""

    __slots__ = ("has_empty", "only_top", "tops")

    def __init__(self, tops: "dict[AtnState, Stacks]", has_empty: bool) -> None:
        self.tops, self.has_empty = tops, has_empty
        """For each state that a rule may return to, what lies below it."""
        self.only_top = next(iter(tops)) if len(tops) == 1 and not has_empty else None


EMPTY = Stacks({}, True)


class StackTable:
    def __init__(self, empty_is_any: bool) -> None:
        self._empty_is_any = empty_is_any
        """Whether the empty stack stands for every stack, as it does where the callers are not known."""
        self._pushed: dict[tuple[AtnState, Stacks], Stacks] = {}
        self._branched: dict[tuple[frozenset[tuple[AtnState, Stacks]], bool], Stacks] = {}
        self._unions: dict[tuple[Stacks, Stacks], Stacks] = {}

    def pushed(self, top: AtnState, below: Stacks) -> Stacks:
        return self._pushed.get((top, below)) or self._pushed.setdefault((top, below), Stacks({top: below}, False))

    def of(self, tops: dict[AtnState, Stacks], has_empty: bool = False) -> Stacks:
        if len(tops) == 1 and not has_empty:
            return self.pushed(*next(iter(tops.items())))
        return self._branched.setdefault((frozenset(tops.items()), has_empty), Stacks(tops, has_empty))

    def union(self, first: Stacks, second: Stacks) -> Stacks:
        """This uses a work list and not recursion, as stacks are as deep as the input nests."""
        pending = [(first, second)]
        while not (whole := self._known(first, second)):
            one, other = pending[-1]
            tops, waiting = one.tops | other.tops, len(pending)
            for top in one.tops.keys() & other.tops.keys():
                if below := self._known(one.tops[top], other.tops[top]):
                    tops[top] = below
                else:
                    pending.append((one.tops[top], other.tops[top]))
            if len(pending) == waiting:
                self._unions[pending.pop()] = self.of(tops, one.has_empty or other.has_empty)
        return whole

    def _known(self, one: Stacks, other: Stacks) -> Stacks | None:
        if one is other:
            return one
        if self._empty_is_any and (one is EMPTY or other is EMPTY):
            return EMPTY
        return self._unions.get((one, other))
