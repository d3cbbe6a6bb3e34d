"""FIRST and FOLLOW round by round, as tables and as JSON."""

from typing import Any

from gramlens.views.grid import Grid
from gramlens.views.sets import spelled_set
from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.rounds import Round, first_rounds, follow_rounds


class SetRounds:
    """Raises `LimitExceeded`."""

    def __init__(self, analysis: Analysis, with_terminals: bool = False) -> None:
        self.sets, self.cfg = analysis.sets, analysis.sets.cfg
        self.first = first_rounds(self.sets, analysis.limits.parse_steps)
        self.follow = follow_rounds(self.sets, analysis.limits.parse_steps, with_terminals)
        self.terminals = self.cfg.input_tokens if with_terminals else []

    def grids(self, whole: bool = True) -> list[Grid]:
        """They have the rules that stand for brackets too, and ε in FIRST: a round may change nothing else."""
        rules = [each for each in self.cfg.nonterminals[1:] if each not in self.cfg.mid_rules]
        return [
            self._grid("FIRST", self.first, rules, whole),
            self._grid("FOLLOW", self.follow, [*rules, *self.terminals], whole),
        ]

    def _grid(self, name: str, rounds: list[Round], symbols: list[int], whole: bool) -> Grid:
        rows = []
        for symbol in symbols:
            cells = [spelled_set(self.sets, tokens[symbol], symbol in nullable, whole) for tokens, nullable in rounds]
            rows.append([self.cfg.names[symbol], *(cell or "∅" for cell in cells)])
        header = [name, "At first", *(f"Round {number}" for number in range(1, len(rounds)))]
        return Grid(f"{name}, round by round; round {len(rounds)} adds nothing", header, rows)

    def as_json(self, epsilon: bool) -> dict[str, Any]:
        cfg = self.cfg

        def named(round_: Round, symbols: list[int]) -> dict[str, list[str]]:
            sets = {symbol: cfg.spell_tokens(round_.tokens[symbol]) for symbol in symbols}
            return {
                cfg.names[symbol]: [*names, "ε"] if epsilon and symbol in round_.nullable else names
                for symbol, names in sets.items()
            }

        return {
            "nullable": [[cfg.names[rule] for rule in cfg.written if rule in each.nullable] for each in self.first],
            "first": [named(each, [*cfg.written]) for each in self.first],
            "follow": [named(each, [*cfg.written, *self.terminals]) for each in self.follow],
        }
