"""A table of text, and its spelling as plain columns, Markdown, CSV and LaTeX."""

import csv
import io
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from gramlens.views.latex import latex_text
from gramlens.views.plain import code_span, printable, width

_WIDEST_COLUMN = 60
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def _padded(column: list[str]) -> Iterator[str]:
    """Each distinct cell is measured once: a large parsing table has a million rows, but only thousands of them."""
    shown = {cell: printable(cell) for cell in set(column)}
    most = min(max(map(width, shown.values())), _WIDEST_COLUMN)
    padded = {cell: text + " " * (most - width(text)) for cell, text in shown.items()}
    return map(padded.__getitem__, column)


class Grid(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    marked: frozenset[tuple[int, int]] = frozenset()
    """The row and the column of each cell with a conflict."""

    def as_text(self) -> str:
        columns = [_padded([name, *(row[place] for row in self.rows)]) for place, name in enumerate(self.header)]
        return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))

    def _spelled(self, spell: Callable[[str], str], bold: str) -> list[list[str]]:
        """The header and the rows. `bold` is the format of a marked cell."""
        spell = cache(spell)
        rows = [[*map(spell, row)] for row in (self.header, *self.rows)]
        for row, column in self.marked:
            rows[row + 1][column] = bold.format(rows[row + 1][column])
        return rows

    def as_markdown(self) -> str:
        rows = self._spelled(lambda text: code_span(text).replace("|", "\\|") if text else "", "**{}**")
        rows.insert(1, ["---"] * len(self.header))
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    def as_csv(self) -> str:
        def cell(text: str) -> str:
            """An apostrophe in front makes a spreadsheet take the cell for text."""
            return f"'{printable(text)}" if text.lstrip().startswith(_FORMULA_STARTS) else printable(text)

        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(self._spelled(cell, "{}"))
        return text.getvalue().removesuffix("\n")

    def as_latex(self) -> str:
        rows = [" & ".join(row) + r" \\" for row in self._spelled(latex_text, r"\textbf{{{}}}")]
        opening = f"\\begin{{tabular}}{{l|{'l' * (len(self.header) - 1)}}}"
        return "\n".join([opening, rows[0], r"\hline", *rows[1:], r"\end{tabular}"])
