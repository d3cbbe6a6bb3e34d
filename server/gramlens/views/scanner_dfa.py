"""A scanner's minimal DFA, with numbered states: its table, its graph and its JSON."""

from typing import Any

from gramlens.views.dfas import NamedDfa
from gramlens.views.graph import DotGraph
from gramlens.views.grid import Grid
from grammar_core.automata.scanner_dfa import scanner_dfa
from grammar_core.base.bits import Bits
from grammar_core.base.wording import counted
from grammar_core.model.chars import Chars
from grammar_core.model.regex import spell_chars
from grammar_core.project.document import Document
from grammar_core.project.inputs import patterns_left_out
from grammar_core.project.scanning import rule_name

_MOST_COLUMNS = 16
"""With more columns, a table would be nearly all blanks, so each state's moves are listed."""


def _with_visible_space(chars: Chars, size: int) -> str:
    spelled = spell_chars(chars, size).replace("␣", r"\u{2423}")
    return "␣" if spelled == "\\ " else spelled.replace(" ", "␣")


class MinimalScanner:
    """Raises `LimitExceeded`."""

    def __init__(self, scanner: Document) -> None:
        self._scanner, self._spec = scanner, scanner.analysis.patterns.spec
        self._minimal = scanner_dfa(scanner.analysis.patterns)
        self._dfa = self._minimal.dfa
        self.count = len(self._dfa.sets)
        self._named = NamedDfa(self._dfa, [*map(str, range(self.count))], self._spell)
        self._winners = [[rule_name(scanner, rule) for rule in rules] for rules in self._minimal.winners]

    def _spell(self, classes: Bits) -> str:
        return _with_visible_space(self._dfa.alphabet.chars(classes), self._spec.alphabet)

    @property
    def notes(self) -> list[str]:
        """Notes on what the scanner does beyond running this DFA."""
        patterns = self._scanner.analysis.patterns
        notes = list(patterns_left_out(self._scanner))
        if any(self._spec.rules[rule].trailing for rule in patterns.usable):
            notes.append("The DFA reads trailing context too, which the scanner then puts back.")
        if any(len(rules) > 1 for rules in self._winners):
            notes.append("Where a state accepts several rules, the parser or the scanner's code picks one.")
        return notes

    def _entries(self) -> list[tuple[str, int]]:
        """Each start with its label: its condition if there are several, and `^` if it is for the start of a line."""
        starts, entries = self._minimal.starts, []
        for (condition, at_line_start), state in starts.items():
            name = condition if len(self._spec.conditions) > 1 else ""
            if not at_line_start:
                entries.append((name, state))
            elif state != starts[condition, False]:
                entries.append((f"{name}^", state))
        return entries

    def _columns(self) -> list[Bits]:
        """Classes on which every state moves alike share a column."""
        labels = {classes for targets in self._dfa.moves for classes in targets.values()}
        columns: dict[tuple[bool, ...], Bits] = {}
        for column in self._named.used_columns:
            within = tuple(bool(column & label) for label in labels)
            columns[within] = columns.get(within, 0) | column
        return list(columns.values())

    def grid(self) -> Grid:
        columns, entries, rows = self._columns(), self._entries(), []
        is_wide = len(columns) > _MOST_COLUMNS
        for state, targets in enumerate(self._dfa.moves):
            arrows = "".join(f"{label}→" for label, start in entries if start == state)
            moves = ["  ".join(f"{self._spell(classes)} → {target}" for target, classes in targets.items())]
            cells = moves if is_wide else self._named.targets(state, columns)
            rows.append([f"{arrows}{state}", " ".join(self._winners[state]), *cells])
        title = f"Minimal DFA: {counted(self.count, 'state')}, from {self._minimal.states_before:,} by followpos"
        return Grid(title, ["State", "Accepts", *(["Moves"] if is_wide else map(self._spell, columns))], rows)

    def graph(self) -> DotGraph:
        graph = DotGraph()
        for state, winners in enumerate(self._winners):
            if winners:
                graph.node(state, f"{state}: {' '.join(winners)}", shape="box", peripheries="2", style="rounded")
            else:
                graph.node(state, str(state))
        for label, state in self._entries():
            graph.entry(state, label)
        for state, label, target in self._named.moves:
            graph.edge(state, target, label)
        return graph

    def as_json(self) -> dict[str, Any]:
        """The spelling of a large set is cut short, so each move has its ranges of code points too."""
        moves = [
            [state, self._spell(classes), target, self._dfa.alphabet.chars(classes).ranges]
            for state, targets in enumerate(self._dfa.moves)
            for target, classes in targets.items()
        ]
        starts = [
            {"condition": condition, "line_start": at_line_start, "state": state}
            for (condition, at_line_start), state in self._minimal.starts.items()
        ]
        return self._named.as_json() | {"moves": moves, "rules": self._winners, "starts": starts, "notes": self.notes}
