"""What a course works out for a transition table: ε-closures, subsets, the minimal DFA and runs, step by step."""

from typing import Any, NamedTuple

from gramlens.views.dfas import NamedDfa, braced, state_graph, state_name
from gramlens.views.graph import DotGraph
from gramlens.views.grid import Grid
from gramlens.views.plain import without_markup
from grammar_core.automata.minimise import Minimal, minimise
from grammar_core.automata.subsets import subsets
from grammar_core.automata.transition_table import TransitionTable, character_of
from grammar_core.base.bits import Bits, lowest, members
from grammar_core.base.lazy import lazy
from grammar_core.base.wording import code, counted, joined

KINDS = ("table", "dfa", "minimal")
_INPUT_SHOWN = 20


class SubsetStep(NamedTuple):
    """One move of the subset construction. The first has no source, and gives the start."""

    source: int | None
    symbol: str | None
    moved: Bits
    closure: Bits
    target: int | None
    is_new: bool


class TableAutomata:
    """The DFAs are built on demand, and may raise `LimitExceeded`. With `complete`, they have a state for ∅."""

    def __init__(self, table: TransitionTable, most: int, complete: bool = False) -> None:
        self.table, self.nfa, self._most, self._complete = table, table.as_nfa(), most, complete
        self._classes = [self.nfa.alphabet.class_of(character_of(column)) for column in range(len(table.columns))]

    @lazy
    def dfa(self) -> NamedDfa:
        """A table that is deterministic already keeps the names and the order of its states."""
        complete_on = sum(self._classes) if self._complete else 0
        dfa = subsets(self.nfa, self._most, complete_on)
        if not self.table.is_deterministic:
            return NamedDfa(dfa, self._fresh_names(len(dfa.sets)), self._spell)
        dfa = subsets(self.nfa, self._most, complete_on, sorted(filter(None, dfa.sets)))
        return NamedDfa(dfa, [self.table.states[lowest(own)] if own else "∅" for own in dfa.sets], self._spell)

    @lazy
    def _minimisation(self) -> Minimal:
        """A complete DFA stays complete, as the books that draw a trap state expect."""
        dfa, everything = self.dfa.dfa, sum(self._classes)
        return minimise(dfa, keeps_dead=all(sum(targets.values()) == everything for targets in dfa.moves))

    @lazy
    def minimal(self) -> NamedDfa:
        """Each group is named after its first state, as in the Dragon Book."""
        dfa = self._minimisation.dfa
        return NamedDfa(dfa, [self.dfa.names[lowest(group)] for group in dfa.sets], self._spell)

    def _fresh_names(self, count: int) -> list[str]:
        """Names the states by letters, unless the table uses some of those names already."""
        names, prefix = [*map(state_name, range(count))], ""
        while not set(names).isdisjoint(self.table.states):
            prefix += "d"
            names = [f"{prefix}{number}" for number in range(count)]
        return names

    def _spell(self, classes: Bits) -> str:
        return ", ".join(name for name, own in zip(self.table.columns, self._classes, strict=True) if own & classes)

    def _names(self, states: Bits) -> list[str]:
        return [self.table.states[state] for state in members(states)]

    def _set(self, states: Bits) -> str:
        return braced(self._names(states)) if states else "∅"

    def _cell(self, states: Bits) -> str:
        return ("".join(self._names(states)) or "-") if self.table.is_deterministic else self._set(states)

    @property
    def _kind(self) -> str:
        if self.table.is_deterministic:
            return "DFA"
        return "NFA with ε-moves" if any(self.table.empty) else "NFA"

    def grids(self, kind: str) -> list[Grid]:
        if kind == "table":
            return [self._table_grid()]
        if kind == "minimal":
            groups = [self.dfa.group(members(group)) for group in self.minimal.dfa.sets]
            return [self._partitions_grid(), self._dfa_grid("Minimal DFA", self.minimal, "Group", groups)]
        sets = [*map(self._set, self.dfa.dfa.sets)]
        return [self._subsets_grid(), self._dfa_grid("DFA by subsets", self.dfa, "Set", sets)]

    def _table_grid(self) -> Grid:
        table, rows = self.table, []
        for state, name in enumerate(table.states):
            row = [_marked(name, bool(table.start >> state & 1), bool(table.final >> state & 1))]
            row += map(self._cell, table.cells[state])
            if any(table.empty):
                row += [self._set(table.empty[state]), self._set(self.nfa.closure(1 << state))]
            rows.append(row)
        header = ["State", *table.columns, *(["ε", "ε-closure"] if any(table.empty) else [])]
        return Grid(f"{self._kind}, as it was read: {counted(len(rows), 'state')}", header, rows)

    def _dfa_grid(self, title: str, named: NamedDfa, heading: str, contents: list[str]) -> Grid:
        rows = [
            [_marked(name, not state, named.dfa.accepts(state)), own, *named.targets(state, self._classes, "-")]
            for state, (name, own) in enumerate(zip(named.names, contents, strict=True))
        ]
        return Grid(f"{title}: {counted(len(rows), 'state')}", ["State", heading, *self.table.columns], rows)

    def _subset_steps(self) -> list[SubsetStep]:
        dfa, seen = self.dfa.dfa, {0}
        steps = [SubsetStep(None, None, self.nfa.start, dfa.sets[0], 0, True)]
        for state, own in enumerate(dfa.sets):
            for column, classes in enumerate(self._classes):
                target, moved = dfa.target(state, classes), self.nfa.move(own, character_of(column))
                closure, is_new = (0, False) if target is None else (dfa.sets[target], target not in seen)
                steps.append(SubsetStep(state, self.table.columns[column], moved, closure, target, is_new))
                seen.add(target or 0)
        return steps

    def _subsets_grid(self) -> Grid:
        names, rows = self.dfa.names, []
        for source, symbol, moved, closure, target, is_new in self._subset_steps():
            sets = [moved, closure] if any(self.table.empty) else [moved]
            reached = "-" if target is None else names[target] + (" (new)" if is_new else "")
            rows.append(["start" if source is None else names[source], symbol or "", *map(self._set, sets), reached])
        headings = ["move", "ε-closure"] if any(self.table.empty) else ["move"]
        return Grid("Subset construction", ["From", "On", *headings, "To"], rows)

    @property
    def _unreachable(self) -> list[str]:
        """Only a deterministic table has its own states minimised, so only such a table can lose any."""
        reached = sum(self.dfa.dfa.sets)
        return self._names((1 << len(self.table.states)) - 1 & ~reached) if self.table.is_deterministic else []

    @property
    def _dead(self) -> list[str]:
        kept = sum(self.minimal.dfa.sets)
        return [name for state, name in enumerate(self.dfa.names) if not kept >> state & 1]

    def _partitions_grid(self) -> Grid:
        title = "Partitions"
        if self._unreachable:
            title += f"; no input reaches {joined(self._unreachable)}"
        if self._dead:
            title += f"; nothing is accepted from {joined(self._dead)}"
        grid = self.dfa.partitions_grid(title, self._minimisation)
        rows = []
        for row, reasons in zip(grid.rows, self.dfa.splits(self._minimisation), strict=True):
            rows += [[*row, "".join(reasons[:1])], *(["", "", reason] for reason in reasons[1:])]
        return Grid(grid.title, [*grid.header, "Told apart by"], rows)

    def accepts(self, symbols: list[str]) -> bool:
        return self.nfa.matches(self._characters(symbols))

    def _characters(self, symbols: list[str]) -> str:
        return "".join(character_of(self.table.symbols[symbol]) for symbol in symbols)

    def _path(self, kind: str, symbols: list[str]) -> list[list[str]]:
        """The states at first and after each symbol, until none is left."""
        if kind != "table":
            named = self.dfa if kind == "dfa" else self.minimal
            path = [[named.names[state]] for state in named.dfa.run(self._characters(symbols))]
        else:
            path = [self._names(states) for states in self.nfa.run(self._characters(symbols)) if states]
        return path if len(path) > len(symbols) else [*path, []]

    def run_grid(self, kind: str, symbols: list[str]) -> Grid:
        gap = " " if any(len(symbol) > 1 for symbol in self.table.symbols) else ""
        has_sets = kind == "table" and not self.table.is_deterministic
        rows = []
        for step, states in enumerate(self._path(kind, symbols)):
            rest = gap.join(symbols[step : step + _INPUT_SHOWN]) + ("…" if step + _INPUT_SHOWN < len(symbols) else "")
            shown = (braced(states) if has_sets else states[0]) if states else "∅ (stuck)"
            rows.append([str(step), symbols[step - 1] if step else "", shown, rest])
        title = f"{code(gap.join(symbols) or 'ε')} is {'accepted' if self.accepts(symbols) else 'rejected'}"
        return Grid(without_markup(title), ["Step", "Read", "States" if has_sets else "State", "Input"], rows)

    def run_json(self, kind: str, symbols: list[str]) -> dict[str, Any]:
        return {"symbols": symbols, "matches": self.accepts(symbols), "path": self._path(kind, symbols)}

    def _table_moves(self) -> list[tuple[int, str, int]]:
        labels: dict[tuple[int, int], list[str]] = {}
        for state, row in enumerate(self.table.cells):
            for heading, cell in zip([*self.table.columns, "ε"], [*row, self.table.empty[state]], strict=True):
                for target in members(cell):
                    labels.setdefault((state, target), []).append(heading)
        return [(state, ", ".join(headings), target) for (state, target), headings in labels.items()]

    def graph(self, kind: str) -> DotGraph:
        if kind != "table":
            return (self.dfa if kind == "dfa" else self.minimal).graph()
        states = [(name, bool(self.table.final >> state & 1)) for state, name in enumerate(self.table.states)]
        return state_graph(states, members(self.table.start), self._table_moves())

    def as_json(self, kind: str) -> dict[str, Any]:
        """States are given by their numbers, which `names` translates."""
        table = self.table
        if kind == "table":
            return {
                "states": len(table.states),
                "names": table.states,
                "symbols": table.columns,
                "deterministic": table.is_deterministic,
                "starts": members(table.start),
                "accepting": members(table.final),
                "moves": self._table_moves(),
                "closures": [members(self.nfa.closure(1 << state)) for state in range(len(table.states))],
            }
        named = self.dfa if kind == "dfa" else self.minimal
        result = named.as_json() | {"names": named.names, "sets": [*map(members, named.dfa.sets)]}
        if kind == "minimal":
            minimal = self._minimisation
            splits = self.dfa.splits(minimal)
            return result | {"partitions": minimal.partitions, "rounds": minimal.numbers, "splits": splits}
        steps = [
            {"from": source, "on": symbol, "move": members(moved), "to": target, "new": is_new}
            for source, symbol, moved, _, target, is_new in self._subset_steps()
        ]
        return result | {"steps": steps}


def _marked(name: str, is_start: bool, accepts: bool) -> str:
    return f"{'→' if is_start else ''}{'*' if accepts else ''}{name}"
