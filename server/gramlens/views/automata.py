"""The automata of a pattern, as a course works them out: tables, graphs and JSON."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from gramlens.views.graph import Graph
from gramlens.views.grid import Grid
from grammar_core.automata.dfa import Dfa
from grammar_core.automata.direct import direct
from grammar_core.automata.followpos import Part
from grammar_core.automata.minimise import minimise
from grammar_core.automata.patterns import Pattern
from grammar_core.automata.subsets import subsets
from grammar_core.automata.thompson import Nfa
from grammar_core.base.bits import Bits, members
from grammar_core.base.wording import counted
from grammar_core.model.regex import spell, spell_chars

KINDS = {"nfa": "Thompson's NFA", "dfa": "DFA by subsets", "direct": "DFA by followpos", "minimal": "Minimal DFA"}
_MOST_NODES_LISTED = 200


def state_name(number: int) -> str:
    """A, B, … Z, AA, AB, …"""
    return (state_name(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)


def _braced(names: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, names)) + "}"


def _positions(positions: Bits) -> list[int]:
    return [each + 1 for each in members(positions)]


class Constructions:
    """Raises `LimitExceeded`."""

    def __init__(self, pattern: Pattern, size: int, most: int) -> None:
        self.size, self.positions = size, pattern.positions
        self.nfa = Nfa(pattern.regex, size)
        by_followpos, by_subsets = direct(pattern.positions, size, most), subsets(self.nfa, most)
        self.minimal = minimise(by_subsets)
        self.dfas: dict[str, tuple[Dfa, Callable[[Bits], list[Any]], str]] = {
            "dfa": (by_subsets, members, "NFA states"),
            "direct": (by_followpos, _positions, "Positions"),
            "minimal": (self.minimal.dfa, lambda group: [*map(state_name, members(group))], "Group"),
        }

    def _nfa_moves(self) -> list[tuple[int, str, int]]:
        on_signs = [(state, spell_chars(chars, self.size), to) for state, (chars, to) in self.nfa.moves.items()]
        return sorted(on_signs + [(state, "ε", to) for state, targets in enumerate(self.nfa.empty) for to in targets])

    def _moves(self, dfa: Dfa) -> list[tuple[int, str, int]]:
        return [
            (state, spell_chars(dfa.alphabet.chars(classes), self.size), target)
            for state, targets in enumerate(dfa.moves)
            for target, classes in targets.items()
        ]

    def grids(self, kind: str) -> list[Grid]:
        if kind == "nfa":
            rows = [[str(state), sign, str(target)] for state, sign, target in self._nfa_moves()]
            title = f"{KINDS[kind]}: {counted(len(self.nfa.empty), 'state')}; starts in 0, accepts in {self.nfa.final}"
            return [Grid(title, ["From", "On", "To"], rows)]
        before = {"direct": self._followpos, "minimal": self._partitions}.get(kind, list)
        return [*before(), self._transitions(kind)]

    def _transitions(self, kind: str) -> Grid:
        dfa, contents, heading = self.dfas[kind]
        used = [each for each in members(dfa.alphabet.everything) if any(c >> each & 1 for c in _classes(dfa))]
        rows = [
            [state_name(state), _braced(contents(own)), "yes" * dfa.accepts(state)]
            + [next((state_name(to) for to, on in dfa.moves[state].items() if on >> each & 1), "") for each in used]
            for state, own in enumerate(dfa.sets)
        ]
        signs = [spell_chars(dfa.alphabet.chars(1 << each), self.size) for each in used]
        return Grid(f"{KINDS[kind]}: {counted(len(rows), 'state')}", ["State", heading, "Accepts", *signs], rows)

    def _followpos(self) -> list[Grid]:
        nodes = [
            [spell(part.regex, self.size), "yes" if part.nullable else "no"]
            + [_braced(_positions(each)) for each in (part.firstpos, part.lastpos)]
            for part in list(_bottom_up(self.positions.tree))[-_MOST_NODES_LISTED:]
        ]
        symbols = [spell_chars(chars, self.size) for chars in self.positions.symbols[:-1]] + ["#"]
        follow = enumerate(zip(symbols, self.positions.followpos, strict=True), 1)
        rows = [[str(position), sign, _braced(_positions(after))] for position, (sign, after) in follow]
        return [
            Grid("The nodes of the pattern", ["Node", "nullable", "firstpos", "lastpos"], nodes),
            Grid("followpos", ["Position", "Symbol", "followpos"], rows),
        ]

    def _partitions(self) -> list[Grid]:
        rounds = enumerate(self.minimal.partitions)
        rows = [[str(count), " ".join(_braced(map(state_name, group)) for group in groups)] for count, groups in rounds]
        return [Grid("Partitions of the DFA by subsets", ["Round", "Groups"], rows)]

    def graph(self, kind: str) -> Graph:
        graph = Graph()
        if kind == "nfa":
            states = [(str(state), state == self.nfa.final) for state in range(len(self.nfa.empty))]
            moves = self._nfa_moves()
        else:
            dfa = self.dfas[kind][0]
            states, moves = (
                [(state_name(state), dfa.accepts(state)) for state in range(len(dfa.sets))],
                self._moves(dfa),
            )
        for state, (name, accepts) in enumerate(states):
            graph.node(state, name, shape="doublecircle" if accepts else "circle")
        graph.entry(0)
        for state, sign, target in moves:
            graph.edge(state, target, sign)
        return graph

    def as_json(self) -> dict[str, Any]:
        nfa = self.nfa
        result: dict[str, Any] = {
            "nfa": {"states": len(nfa.empty), "accepting": [nfa.final], "moves": self._nfa_moves()}
        }
        for kind, (dfa, _, _) in self.dfas.items():
            result[kind] = {
                "states": len(dfa.sets),
                "accepting": [state for state in range(len(dfa.sets)) if dfa.accepts(state)],
                "moves": self._moves(dfa),
                "sets": [_positions(each) if kind == "direct" else members(each) for each in dfa.sets],
            }
        result["direct"]["followpos"] = [*map(_positions, self.positions.followpos)]
        result["minimal"]["partitions"] = self.minimal.partitions
        return result


def _classes(dfa: Dfa) -> Iterator[Bits]:
    return (classes for targets in dfa.moves for classes in targets.values())


def _bottom_up(part: Part) -> Iterator[Part]:
    for child in part.children:
        yield from _bottom_up(child)
    yield part
