"""The canonical LR(1) automaton (Knuth, 1965): each LR(0) state, once for each set of lookaheads it is reached with."""

from collections.abc import Sequence
from operator import itemgetter

from grammar_core.analysis.lr.automaton import Automaton, Bundle, Fan, State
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


def copy_of(core: State, number: int) -> State:
    """A state with the items of `core` and no moves yet."""
    state = State(number, core.kernel, None, core.symbol)
    state.closure, state.symbols = core.closure, core.symbols
    return state


def canonical(automaton: Automaton, most_states: int) -> Automaton:
    closures, ranks = automaton.closures, symbol_order(automaton.sets.cfg)
    cores = [automaton.states[0]]
    states = [copy_of(cores[0], 0)]
    lookaheads: list[tuple[Bits, ...]] = [(0,)]
    fans: dict[tuple[Fan, tuple[Bits, ...]], Fan] = {}
    for state, core, of_kernel in zip(states, cores, lookaheads, strict=True):
        if not state.number % 64:
            check_size(len(states), most_states, "canonical LR(1)")
        unmade, alone = [], [state]
        for shared in core.bundles:
            prefixes = shared.fan.prefixes
            carried = tuple([lookahead_within(closures, core, of_kernel, prefix) for prefix in prefixes])
            fan = fans.get((shared.fan, carried)) or fans.setdefault((shared.fan, carried), Fan(prefixes))
            if shared.symbols not in fan.bundles:
                fan.bundles[shared.symbols] = Bundle(fan, shared.symbols)
                new = members(shared.symbols & ~fan.made)
                unmade += [(ranks[symbol], shared.fan.targets[symbol], fan, carried) for symbol in new]
                fan.made |= shared.symbols
            state.bundles.append(fan.bundles[shared.symbols])
            state.bundles[-1].sources.append(alone)
        for _, target, fan, carried in sorted(unmade, key=itemgetter(0)):
            fan.targets[target.symbol] = copy_of(target, len(states))
            states.append(fan.targets[target.symbol])
            states[-1].entry = fan
            cores.append(target)
            lookaheads.append(carried)
    check_size(len(states), most_states, "canonical LR(1)")

    def lookahead(state: State, prefix: Prefix) -> Bits:
        return lookahead_within(closures, state, lookaheads[state.number], prefix)

    return Automaton(automaton.sets, closures, states, lookahead)
