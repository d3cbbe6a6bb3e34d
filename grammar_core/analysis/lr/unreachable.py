"""The states that a parser can still reach once precedence has dropped some shifts. `lost` has those, by state."""

from grammar_core.analysis.lr.automaton import Bundle, Graph, State
from grammar_core.base.bits import Bits, members


def reached_without(graph: Graph, lost: dict[State, Bits]) -> set[State]:
    pending = [graph.states[0]]
    reached = set(pending)
    followed: dict[Bundle, Bits] = {}
    for state in pending:
        kept = ~lost.get(state, 0)
        for bundle in state.bundles:
            done = followed.get(bundle, 0)
            if done != bundle.symbols and (new := bundle.symbols & kept & ~done):
                followed[bundle] = done | new
                targets = {graph.targets[bundle.fan][symbol] for symbol in members(new)} - reached
                reached |= targets
                pending += targets
    return reached


def are_spare(graph: Graph, lost: dict[State, Bits]) -> bool:
    """A quick test that nothing is cut off: each lost shift is also made by some state that is plainly reached."""
    missing: dict[Bundle, Bits] = {}
    for state, tokens in lost.items():
        for bundle in state.bundles:
            if common := bundle.symbols & tokens:
                missing[bundle] = missing.get(bundle, 0) | common
    return all(_is_made_elsewhere(graph, lost, bundle, tokens) for bundle, tokens in missing.items())


def _is_made_elsewhere(graph: Graph, lost: dict[State, Bits], bundle: Bundle, tokens: Bits) -> bool:
    for other in graph.entering[bundle.fan]:
        for source in graph.sources[other]:
            for state in graph.states_of(source):
                made = other.symbols & tokens & ~lost.get(state, 0)
                if made and _has_whole_path(graph, lost, state):
                    tokens ^= made
                    if not tokens:
                        return True
    return False


def _has_whole_path(graph: Graph, lost: dict[State, Bits], state: State) -> bool:
    """Whether the moves by which it was first reached are all still made."""
    while parent := graph.parent(state):
        if lost.get(parent, 0) >> state.symbol & 1:
            return False
        state = parent
    return True
