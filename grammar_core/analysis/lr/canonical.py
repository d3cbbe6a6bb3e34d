"""The canonical LR(1) automaton (Knuth, 1965): each LR(0) state, once for each set of lookaheads it is reached with."""

from collections.abc import Sequence
from operator import itemgetter

from grammar_core.analysis.lr.automaton import Automaton, Bundle, Fan, Graph, State
from grammar_core.analysis.lr.closure import Closures
from grammar_core.analysis.lr.lr0 import check_size, symbol_order
from grammar_core.analysis.lr.prefixes import Prefix
from grammar_core.base.bits import Bits, members


def lookahead_within(closures: Closures, state: State, of_kernel: Sequence[Bits], prefix: Prefix) -> Bits:
    """The lookaheads of any prefix of a state, given those of its kernel."""
    if state.closure is None or prefix in state.kernel:
        return of_kernel[state.kernel.index(prefix)]
    tokens = closures.spontaneous(state.closure)[prefix.head]
    for caller, inherited in zip(state.kernel, of_kernel, strict=True):
        for called in caller.calls:
            if closures.heirs[called] >> prefix.head & 1:
                rest = caller.next[called]
                tokens |= rest.first | inherited if rest.nullable else rest.first
    return tokens


def copy_of(core: State, entry: Fan | None) -> State:
    """A state with the items of `core` and no moves yet."""
    state = State(core.kernel, entry, core.symbol)
    state.calls, state.closure, state.complete, state.symbols = core.calls, core.closure, core.complete, core.symbols
    return state


def canonical(automaton: Automaton, most_states: int) -> Automaton:
    closures, ranks = automaton.closures, symbol_order(automaton.sets.cfg)
    cores = [automaton.states[0]]
    graph = Graph(copy_of(cores[0], None))
    lookaheads: dict[Fan | None, tuple[Bits, ...]] = {None: (0,)}  # of the kernels that each fan leads to
    fans: dict[tuple[Fan, tuple[Bits, ...]], Fan] = {}
    bundles: dict[tuple[Fan, Bundle], Bundle] = {}
    for number, (state, core) in enumerate(zip(graph.states, cores, strict=True)):
        if not number % 64:
            check_size(len(graph.states), most_states, "canonical LR(1)")
        unmade, own = [], []
        for shared in core.bundles:
            prefixes, of_kernel = shared.fan.prefixes, lookaheads[state.entry]
            carried = tuple([lookahead_within(closures, core, of_kernel, prefix) for prefix in prefixes])
            fan = fans.get((shared.fan, carried))
            if fan is None:
                fan = fans[shared.fan, carried] = Fan(prefixes)
                lookaheads[fan], graph.targets[fan] = carried, {}
            if (fan, shared) not in bundles:
                bundles[fan, shared] = Bundle(fan, shared.symbols)
                new = [symbol for symbol in members(shared.symbols) if symbol not in graph.targets[fan]]
                unmade += [(ranks[symbol], automaton.graph.targets[shared.fan][symbol], fan) for symbol in new]
            own.append(bundles[fan, shared])
            graph.add_move(state, own[-1])
        state.own = own
        for _, target, fan in sorted(unmade, key=itemgetter(0)):
            graph.states.append(copy_of(target, fan))
            graph.targets[fan][target.symbol] = graph.states[-1]
            cores.append(target)
    check_size(len(graph.states), most_states, "canonical LR(1)")

    def lookahead(state: State, prefix: Prefix) -> Bits:
        return lookahead_within(closures, state, lookaheads[state.entry], prefix)

    return Automaton(automaton.sets, closures, graph, lookahead)
