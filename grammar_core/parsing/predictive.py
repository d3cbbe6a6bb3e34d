"""The table-driven LL(1) parser, with panic-mode recovery on FOLLOW sets."""

from functools import cache

from grammar_core.analysis.cfg import END
from grammar_core.analysis.ll1 import Ll1Table
from grammar_core.base.bits import Bits
from grammar_core.base.linked import Linked, items_of
from grammar_core.parsing.repair import Repairer
from grammar_core.parsing.trace import Branch, Trace


class Predictive:
    """The grammar must not be left-recursive. In a conflict, the first alternative that starts with the token wins."""

    def __init__(self, table: Ll1Table) -> None:
        self.sets, self.cfg = table.sets, table.sets.cfg
        self._row = cache(table.row)

    def predicted(self, nonterminal: int, token: int) -> int | None:
        cell, first, bodies = self._row(nonterminal).get(token, ()), self.sets.first, self.cfg.bodies
        return min(cell, key=lambda production: not first.of(bodies[production]) >> token & 1, default=None)

    def start(self) -> Linked[int]:
        return _pushed(None, self.cfg.bodies[0])

    def after(self, stack: Linked[int], token: int) -> Linked[int]:
        while stack and stack[0] > self.cfg.accept:
            production = self.predicted(stack[0], token)
            stack = None if production is None else _pushed(stack[1], self.cfg.bodies[production])
        return (stack[1] or stack) if stack and stack[0] == token else None

    def likely(self, stack: Linked[int]) -> Bits:
        return self.sets.first.of(items_of(stack))

    def run(self, trace: Trace) -> None:
        cfg, position = self.cfg, 0
        trace.trees = [Branch(cfg.bodies[0][0])]
        open_ = [Branch(END), trace.trees[0]]
        stack = sound = self.start()
        is_quiet = False
        while stack:
            top, token, below = stack[0], trace.token(position), items_of(stack)
            production = self.predicted(top, token) if top > cfg.accept else None
            if top == token and not stack[1]:
                trace.accepted = not trace.faults
                trace.step(trace.last_verb, trace.last_verb, position, below)
                return
            if top == token:
                open_.pop().lexeme = trace.leaf(position).lexeme
                trace.step("match", f"match {cfg.names[token]}", position, below)
                stack = sound = stack[1]
                position, is_quiet = trace.past(position), False
            elif production is not None:
                open_ += reversed(open_.pop().expand(cfg, production, len(trace.steps)))
                trace.step("predict", cfg.spell_production(production), position, below)
                stack = _pushed(stack[1], cfg.bodies[production])
            else:
                if not is_quiet:  # Until a token is matched again, further errors only follow from this one.
                    Repairer[Linked[int]](self, trace).report(sound, position)
                    is_quiet = True
                is_last = not stack[1] or not stack[1][1]
                gives_up = stack[1] and (top < cfg.accept or (self.sets.follow[top] >> token & 1 and not is_last))
                if gives_up or token == END:
                    trace.step("error", f"error: pop {cfg.names[top]}", position, below)
                    stack = stack[1]
                    open_.pop()
                else:
                    trace.step("error", f"error: skip {cfg.names[token]}", position, below)
                    position += 1


def _pushed(stack: Linked[int], symbols: tuple[int, ...]) -> Linked[int]:
    """The first of `symbols` ends up on top."""
    for symbol in reversed(symbols):
        stack = (symbol, stack)
    return stack
