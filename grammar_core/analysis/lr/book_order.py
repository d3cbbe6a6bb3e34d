"""The order in which textbooks number the states of an LR automaton."""

from collections.abc import Callable

from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.lr.automaton import Automaton, State
from grammar_core.base.bits import Bits
from grammar_core.base.budget import checkpoint


def book_order(automaton: Automaton, shifts: Callable[[State], Bits]) -> list[State]:
    """Breadth first. A state's nonterminals come as its items call them, and then its terminals as in the file."""
    cfg, graph = automaton.sets.cfg, automaton.graph
    states, seen = [graph.states[0]], {graph.states[0]}
    for state in states:
        checkpoint()
        new = {symbol: target for symbol, target in graph.moves(state, shifts(state)) if target not in seen}
        terminals = sorted(symbol for symbol in new if symbol < cfg.accept)
        called = _called(state, cfg) if len(terminals) < len(new) else []
        states += [new[symbol] for symbol in (*called, *terminals) if symbol in new]
        seen.update(new.values())
    return states


def _called(state: State, cfg: Cfg) -> list[int]:
    """The nonterminals after a dot, in the order in which the closure is written out by hand."""
    kernel = sorted((-prefix.dot, production) for prefix in state.kernel for production in prefix.productions(cfg))
    items = [(production, -dot) for dot, production in kernel]
    called: dict[int, None] = {}
    for production, dot in items:
        body = cfg.bodies[production]
        if dot < len(body) and body[dot] > cfg.accept and body[dot] not in called:
            called[body[dot]] = None
            items += [(alternative, 0) for alternative in cfg.alternatives[body[dot]]]
    return list(called)
