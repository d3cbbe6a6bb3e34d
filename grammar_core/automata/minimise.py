"""The smallest DFA for a language, by splitting groups of states until no input tells two of a group apart (Moore)."""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from grammar_core.automata.dfa import Dfa, explore
from grammar_core.base.bits import Bits, bits_of, lowest
from grammar_core.base.budget import checkpoint
from grammar_core.base.reachability import reached_from

_MOST_ROUNDS_KEPT = 50


class Minimal(NamedTuple):
    dfa: Dfa
    """Its sets are groups of the given DFA's states."""
    partitions: list[list[list[int]]]
    """The groups after each round: the first rounds, and the last."""
    rounds: int
    """How many rounds split a group."""

    @property
    def numbers(self) -> list[int]:
        """The number of the round that made each partition."""
        return [*range(len(self.partitions) - 1), self.rounds]


def minimise(
    dfa: Dfa, starts: Sequence[int] = (0,), output: Callable[[int], Hashable] | None = None, keeps_dead: bool = False
) -> Minimal:
    """Accepting states that differ in `output`, as a scanner's do in their tokens, are kept apart.

    The states from which nothing is accepted are left out, unless `keeps_dead` makes one state of them.
    """
    live = set(range(len(dfa.sets))) if keeps_dead else _live(dfa)
    moves = [{target: classes for target, classes in targets.items() if target in live} for targets in dfa.moves]
    groups = _first_partition(dfa, sorted(live.union(starts)), output)
    partitions: list[list[list[int]]] = []
    rounds = -1
    while not partitions or len(groups) > len(partitions[-1]):
        checkpoint()
        rounds += 1
        partitions[_MOST_ROUNDS_KEPT:] = []
        partitions.append(groups)
        numbers = {state: number for number, group in enumerate(groups) for state in group}
        groups = [finer for group in groups for finer in (_split(group, moves, numbers) if group[1:] else [group])]
    sets = {state: whole for group in groups for whole in [bits_of(group)] for state in group}

    def edges(group: Bits) -> dict[Bits, Bits]:
        return {classes: sets[target] for target, classes in moves[lowest(group)].items()}

    final = bits_of(state for state in live if dfa.accepts(state))
    smallest = explore(dfa.alphabet, [sets[start] for start in starts], edges, final, len(dfa.sets) + 1)
    return Minimal(smallest, partitions, rounds)


def _first_partition(dfa: Dfa, states: list[int], output: Callable[[int], Hashable] | None) -> list[list[int]]:
    accepting: dict[Hashable, list[int]] = {}
    for state in filter(dfa.accepts, states):
        accepting.setdefault(output(state) if output else None, []).append(state)
    rejecting = [state for state in states if not dfa.accepts(state)]
    return [group for group in (rejecting, *accepting.values()) if group]


def _split(group: list[int], moves: list[dict[int, Bits]], numbers: dict[int, int]) -> list[list[int]]:
    subgroups: dict[frozenset[tuple[int, Bits]], list[int]] = {}
    for state in group:
        ways: dict[int, Bits] = {}
        for target, classes in moves[state].items():
            ways[numbers[target]] = ways.get(numbers[target], 0) | classes
        subgroups.setdefault(frozenset(ways.items()), []).append(state)
    return list(subgroups.values())


def _live(dfa: Dfa) -> set[int]:
    """The states from which some input is accepted. The others are all the dead state."""
    sources: list[list[int]] = [[] for _ in dfa.sets]
    for state, targets in enumerate(dfa.moves):
        for target in targets:
            sources[target].append(state)
    return set(reached_from(filter(dfa.accepts, range(len(dfa.sets))), sources.__getitem__))
