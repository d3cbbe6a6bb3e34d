"""The subset construction (Rabin and Scott, 1959)."""

from functools import cache

from grammar_core.automata.dfa import Dfa, explore
from grammar_core.automata.thompson import Nfa
from grammar_core.base.bits import Bits, members


def subsets(nfa: Nfa, most: int) -> Dfa:
    closure = cache(lambda state: nfa.closure(1 << state))

    def edges(states: Bits) -> dict[Bits, Bits]:
        found: dict[Bits, Bits] = {}
        for state in members(states):
            if state in nfa.moves:
                chars, target = nfa.moves[state]
                classes = nfa.alphabet.masks[chars]
                found[classes] = found.get(classes, 0) | closure(target)
        return found

    return explore(nfa.alphabet, [closure(0)], edges, 1 << nfa.final, most)
