"""Grows a random sentence from left to right. Where a token will not do, it goes back a few choices and no further."""

from bisect import bisect_right
from collections import Counter
from random import Random
from typing import NamedTuple

from grammar_core.analysis.cfg import END, Symbols
from grammar_core.base.budget import checkpoint
from grammar_core.base.linked import Linked
from grammar_core.generation.odds import LARGEST_ITEM, Odds
from grammar_core.parsing.lr_machine import LrMachine, LrStack

_STEPS_TO_A_TOKEN, _BASIC_STEPS = 60, 300
_LAST_STEPS = 500
"""Once its steps are spent, a sentence is ended in the shortest way, for as many steps again and these."""
_TRIES_AT_ONE_DISTANCE = 3
_LONGEST_LESSON = 4
_ROOM_OF_NESTING = 4
_LOOKS_AT_THE_STACK = 8
"""An LR parser may settle a conflict so that it stacks up a list, so its own stack is measured too."""


class _Bud(NamedTuple):
    """A symbol that is still to be grown."""

    symbol: int
    surplus: int
    room: int
    """What is left of the parser's stack."""
    must_fill: bool
    """Whether the sentence's size depends on it. Such a bud also takes the surplus that earlier ones have left."""


class _GrowthPoint(NamedTuple):
    """All that is needed to grow on from a place in the sentence."""

    length: int
    buds: Linked[_Bud]
    spare: int
    stack: LrStack | None
    has_ended: bool


class Growth:
    def __init__(self, odds: Odds, machine: LrMachine | None, size: int, room: int, random: Random) -> None:
        """The sentence has at most `size` tokens. A `machine` reads each one as it comes, and may refuse it."""
        self._odds, self._machine, self._random, accept = odds, machine, random, odds.cfg.accept
        whole = _Bud(accept, size + odds.ends - odds.least[accept], room, True)
        self._choices = [_GrowthPoint(0, (whole, None), 0, machine.bottom if machine else None, False)]
        self._tokens: list[int] = []
        self._size, self._room, self._is_stack_full = size, room, False
        self._avoided: set[Symbols] = set()
        self._setbacks = Counter[int]()
        self._furthest = self._steps = 0

    @property
    def _allowance(self) -> int:
        """Tokens earn steps, so a sentence that cannot grow ends soon, whatever size was asked for."""
        return _BASIC_STEPS + 4 * len(self._odds.expansions) + _STEPS_TO_A_TOKEN * self._furthest

    def sentence(self) -> Symbols | None:
        """Without end markers. None if every way on is refused."""
        self._steps = 0
        while not self._grow(self._choices[-1]):
            if self._steps > 2 * self._allowance + _LAST_STEPS:
                return None
            self._go_back()
        return tuple(self._tokens)

    def avoid(self, position: int) -> None:
        """Learns that the sentence fails at this token. The next one starts alike, and has no such run of tokens."""
        tokens = [*self._tokens, END][: position + 1]
        for length in range(2, _LONGEST_LESSON + 1):
            *earlier, last = [*zip(*(tokens[start:] for start in range(length)), strict=False)] or [()]
            if last not in earlier:
                self._avoided.add(last)
                break
        del self._choices[max(bisect_right(self._choices, position, key=lambda point: point.length), 1) :]
        del self._tokens[position:]
        self._go_back()

    def _go_back(self) -> None:
        """Goes twice as far after every few failures at one place."""
        distance = 2 ** (self._setbacks[len(self._tokens)] // _TRIES_AT_ONE_DISTANCE) - 1
        self._setbacks[len(self._tokens)] += 1
        if distance >= len(self._choices):
            self._setbacks.clear()
        del self._choices[max(len(self._choices) - distance, 1) :]

    def _grow(self, point: _GrowthPoint) -> bool:
        odds, tokens, (length, buds, spare, stack, has_ended) = self._odds, self._tokens, point
        del tokens[length:]
        while buds:
            self._steps += 1
            if not self._steps % 1000:
                checkpoint()
            (symbol, surplus, room, must_fill), rest = buds
            if symbol == END:
                buds, has_ended = rest, True
            elif 0 < symbol < odds.cfg.accept:
                stack = self._machine.after(stack, symbol) if self._machine and stack else None
                if has_ended or len(tokens) == self._size or (self._machine and not stack) or self._is_avoided(symbol):
                    return False
                tokens.append(symbol)
                self._furthest = max(self._furthest, len(tokens))
                if stack and not len(tokens) % (self._room // _LOOKS_AT_THE_STACK + 1):
                    self._is_stack_full = sum(1 for _ in stack.states()) > self._room
                buds = rest
            else:
                if len(odds.expansions[symbol]) > 1 and buds is not point.buds:
                    self._choices.append(_GrowthPoint(len(tokens), buds, spare, stack, has_ended))
                if must_fill:
                    surplus, spare = surplus + spare, 0
                buds = rest
                for bud in reversed(self._inner_buds(_Bud(symbol, surplus, room, must_fill))):
                    buds = bud, buds
                    surplus -= bud.surplus + odds.least[bud.symbol]
                spare += surplus + odds.least[symbol]
        return not (self._machine and stack and not self._machine.after(stack, END)) and not self._is_avoided(END)

    def _is_avoided(self, token: int) -> bool:
        last = (*self._tokens[1 - _LONGEST_LESSON :], token) if self._avoided else ()
        return any(last[start:] in self._avoided for start in range(len(last)))

    def _inner_buds(self, bud: _Bud) -> list[_Bud]:
        odds, random, (symbol, surplus, room, must_fill) = self._odds, self._random, bud
        if room <= 0 or self._is_stack_full or self._steps > self._allowance:
            shortest = odds.cfg.bodies[odds.shortest.productions[symbol]] if symbol > 0 else ()
            return [_Bud(inner, 0, 0, False) for inner in shortest]
        body, extra, _, _ = odds.choose(symbol, surplus, must_fill, random)
        surplus -= extra
        is_list = body[-1:] == (symbol,)
        is_loop = bool(body) and (body[-1] < 0 or (is_list and symbol >= odds.cfg.first_generated))
        room_of_last = 0 if is_loop else max(len(body) - 1, 1)
        if not surplus:
            shares = [0] * len(body)
        elif is_list:
            # A list that takes room for each item must have its size before that room runs out.
            needed = min(2 * surplus * room_of_last // room, surplus)
            item = max(int(min(surplus + 2, LARGEST_ITEM) ** random.random()) - 1, needed)
            shares = odds.shares(body[:-1], item, False, random) if item else [0] * (len(body) - 1)
            shares.append(surplus - sum(shares))
        else:
            shares = odds.shares(body, surplus, must_fill, random)
        buds, largest = [], max(shares, default=0)
        for at, (inner, share) in enumerate(zip(body, shares, strict=True)):
            is_last = at == len(body) - 1
            fills = (must_fill and (is_last if is_list else 4 * share >= largest)) or share > LARGEST_ITEM
            taken = room_of_last if is_last else at + _ROOM_OF_NESTING
            buds.append(_Bud(inner, min(share, odds.capacity(inner)), room - taken, fills))
        return buds
