"""Runs the tables that Bison wrote into a C or C++ parser, without its actions."""

import re
import subprocess
from functools import cached_property
from pathlib import Path

_ARRAY = re.compile(r"\byy(pact|defact|pgoto|defgoto|table|check|r1|r2)_?\[\] =\s*\{([-\d,\s]*)\}")
_SYMBOL = re.compile(r"^\s*(?:YYSYMBOL|S)_\w+ = (\d+),?\s*(?:/\* (.*?)\s+\*/|// (.*?))\s*$", re.MULTILINE)
_MOST_MOVES = 100_000


class BisonParser:
    def __init__(self, code: str) -> None:
        self.arrays = {name: [int(each) for each in cells.split(",")] for name, cells in _ARRAY.findall(code)}
        self.names = {int(number): in_c or in_cxx for number, in_c, in_cxx in _SYMBOL.findall(code)}
        self.numbers = {name: number for number, name in self.names.items()}
        self.tokens = self.numbers["$accept"]
        self.final = _constant(code, r"(?:YYFINAL|yyfinal_ =)")
        self.no_row = _constant(code, r"(?:YYPACT_NINF|yypact_ninf_ =)")
        self.error = _constant(code, r"(?:YYTABLE_NINF|yytable_ninf_ =)")

    def _cell(self, base: int, key: int) -> int | None:
        check = self.arrays["check"]
        return self.arrays["table"][base + key] if 0 <= base + key < len(check) and check[base + key] == key else None

    def action(self, state: int, token: int) -> int:
        """A state to shift to, a rule to reduce with a minus sign, or 0 for an error."""
        base = self.arrays["pact"][state]
        cell = None if base == self.no_row else self._cell(base, token)
        if cell is None:
            return -self.arrays["defact"][state]
        return 0 if cell == self.error else cell

    def goto(self, state: int, symbol: int) -> int:
        cell = self._cell(self.arrays["pgoto"][symbol - self.tokens], state)
        return self.arrays["defgoto"][symbol - self.tokens] if cell is None else cell

    def rule(self, number: int) -> tuple[str, int]:
        return self.names[self.arrays["r1"][number]], self.arrays["r2"][number]

    def parse(self, names: list[str]) -> list[tuple[str, int, int]] | None:
        """Each reduction's head, length and place; None if the tokens are rejected."""
        if not self.numbers.keys() >= set(names):
            return None
        tokens, stack, position = [*map(self.numbers.__getitem__, names), 0], [0], 0
        reductions: list[tuple[str, int, int]] = []
        for _ in range(_MOST_MOVES):
            if stack[-1] == self.final:
                return reductions
            action = self.action(stack[-1], tokens[position])
            if action == 0:
                break
            if action > 0:
                stack.append(action)
                position = min(position + 1, len(names))
            else:
                head, length = self.rule(-action)
                del stack[len(stack) - length :]
                stack.append(self.goto(stack[-1], self.numbers[head]))
                reductions += [(head, length, position)] if "@" not in head else []
        return None

    def has_table_of(self, other: "BisonParser") -> bool:
        """Up to the numbers of the tokens, which follow the order of their declarations."""
        if self.numbers.keys() != other.numbers.keys():
            return False
        return (self.arrays, self.names) == (other.arrays, other.names) or self._rows == other._rows

    @cached_property
    def _rows(self) -> list[tuple[object, ...]]:
        tokens = [self.numbers[name] for name in sorted(self.numbers) if self.numbers[name] < self.tokens]
        rows = []
        for state in range(len(self.arrays["pact"])):
            actions = (self.action(state, token) for token in tokens)
            rows.append(tuple(self.rule(-each) if each < 0 else each > 0 for each in actions))
        return sorted(rows, key=hash)


def _constant(code: str, name: str) -> int:
    found = re.search(rf"{name}\s+\(?(-?\d+)", code)
    assert found, name
    return int(found[1])


def built(file: Path) -> BisonParser | None:
    """None if Bison refuses the file."""
    folder = file.with_suffix(".out")
    folder.mkdir(exist_ok=True)
    if subprocess.run(["bison", "-Wnone", "-o", "parser.cc", file], cwd=folder, capture_output=True).returncode:
        return None
    return BisonParser(
        "".join(each.read_text("utf-8", "replace") for each in sorted(folder.iterdir()) if each.is_file())
    )
