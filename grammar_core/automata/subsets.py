"""The subset construction (Rabin and Scott, 1959)."""

from collections.abc import Iterable
from functools import cache

from grammar_core.automata.dfa import Dfa, explore
from grammar_core.automata.nfa import Nfa
from grammar_core.base.bits import Bits, members


def subsets(nfa: Nfa, most: int, complete_on: Bits = 0, numbered_first: Iterable[Bits] = ()) -> Dfa:
    """Every state gets a move on the classes `complete_on`, if need be to the empty set.

    The sets `numbered_first` become the states after the start, in that order.
    """
    closure = cache(lambda state: nfa.closure(1 << state))

    def edges(states: Bits) -> dict[Bits, Bits]:
        found = {complete_on: 0} if complete_on else {}
        for state in members(states):
            for chars, target in nfa.moves[state]:
                classes = nfa.alphabet.masks[chars]
                found[classes] = found.get(classes, 0) | closure(target)
        return found

    return explore(nfa.alphabet, [nfa.closure(nfa.start), *numbered_first], edges, nfa.final, most)
