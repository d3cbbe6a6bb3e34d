"""The operator precedence parser.

The textbook's parser does not tell nonterminals apart, and so accepts too much. For each reduction, this parser keeps
every nonterminal that the handle can be. So it accepts just the grammar's sentences, and gives their real trees.
"""

from collections.abc import Iterator

from grammar_core.analysis.cfg import END
from grammar_core.analysis.operator import OperatorTable, Relation
from grammar_core.base.bits import bits_of
from grammar_core.parsing.trace import Branch, Trace

_Entry = dict[int, Branch]
"""One entry of the stack: a terminal, or every nonterminal that a reduced phrase can be, each with its tree."""


def run_operator(table: OperatorTable, trace: Trace) -> None:
    cfg, position = table.cfg, 0
    stack: list[_Entry] = [{END: Branch(END)}]
    terminals = [0]

    def symbols() -> Iterator[int]:
        return (next(iter(entry)) for entry in reversed(stack))

    def relation(place: int, token: int) -> Relation | None:
        return next(iter(table.relations.get((next(iter(stack[place])), token), ())), None)

    while True:
        top, token = next(iter(stack[terminals[-1]])), trace.token(position)
        related, start = relation(terminals[-1], token), cfg.bodies[0][0]
        if top == token == END and start in stack[-1]:
            trace.step("accept", "accept", position, symbols())
            trace.accepted, trace.trees = True, [stack[-1][start]]
            return
        compared = f"{cfg.names[top]} {related} {cfg.names[token]}"
        if related in (Relation.YIELDS, Relation.EQUALS) and token != END:
            leaf = trace.leaf(position)
            trace.step("shift", f"{compared}: shift", position, symbols())
            terminals.append(len(stack))
            stack.append({token: leaf})
            position += 1
            continue
        kept = len(terminals) - 1
        while kept > 1 and relation(terminals[kept - 1], next(iter(stack[terminals[kept]]))) is Relation.EQUALS:
            kept -= 1
        handle = stack[terminals[kept - 1] + 1 :]
        production, entry = _reduced(table, handle, len(trace.steps)) if related and kept else (None, {})
        if production is None:
            unrelated = f"{cfg.names[top]} and {cfg.names[token]} have no relation"
            why = f"{compared}, but no alternative fits" if related else unrelated
            trace.step("error", f"error: {why}", position, symbols())
            trace.fail(position, bits_of(right for left, right in table.relations if left == top and right != token))
            trace.trees = [next(iter(entry.values())) for entry in stack[1:]]
            return
        names = tuple(cfg.names[symbol] for symbol in cfg.bodies[production])
        action = f"{compared}: reduce {cfg.spell_production(production)}"
        trace.step("reduce", action, position, symbols(), handle=names)
        stack[terminals[kept - 1] + 1 :] = [entry]
        del terminals[kept:]


def _reduced(table: OperatorTable, handle: list[_Entry], step: int) -> tuple[int | None, _Entry]:
    cfg, first, entry = table.cfg, None, _Entry()
    for production in cfg.productions:
        body, head = cfg.bodies[production], cfg.heads[production]
        if len(body) == len(handle) and head != cfg.accept and all(map(dict.__contains__, handle, body)):
            entry.setdefault(head, Branch(head, step, production, [*map(dict.__getitem__, handle, body)]))
            first = production if first is None else first
    for symbol in (pending := list(entry)):
        for use in cfg.uses[symbol]:
            if len(cfg.bodies[use]) == 1 and (head := cfg.heads[use]) not in entry:
                entry[head] = Branch(head, step, use, [entry[symbol]])
                pending.append(head)
    return first, entry
