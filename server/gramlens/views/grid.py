"""A table of text, and its spelling as plain columns, Markdown, CSV and LaTeX."""

import csv
import io
from typing import NamedTuple

from gramlens.views.latex import latex_text
from gramlens.views.plain import code_span, printable, width

_WIDEST_COLUMN = 60
_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


class Grid(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    marked: frozenset[tuple[int, int]] = frozenset()
    """The row and the column of each cell with a conflict."""

    def as_text(self) -> str:
        rows = [[printable(cell) for cell in row] for row in (self.header, *self.rows)]
        widths = [min(max(map(width, column)), _WIDEST_COLUMN) for column in zip(*rows, strict=True)]
        lines = (
            "  ".join(cell + " " * (most - width(cell)) for cell, most in zip(row, widths, strict=True)) for row in rows
        )
        return "\n".join(line.rstrip() for line in lines)

    def as_markdown(self) -> str:
        def cell(text: str, is_marked: bool) -> str:
            spelled = code_span(text).replace("|", "\\|") if text else ""
            return f"**{spelled}**" if is_marked else spelled

        rows = [
            [cell(text, (number, column) in self.marked) for column, text in enumerate(row)]
            for number, row in enumerate((self.header, *self.rows), -1)
        ]
        rows.insert(1, ["---"] * len(self.header))
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    def as_csv(self) -> str:
        def cell(text: str) -> str:
            """An apostrophe in front makes a spreadsheet take the cell for text."""
            return f"'{printable(text)}" if text.lstrip().startswith(_FORMULA_SIGNS) else printable(text)

        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(map(cell, row) for row in (self.header, *self.rows))
        return text.getvalue().removesuffix("\n")

    def as_latex(self) -> str:
        def cell(text: str, is_marked: bool) -> str:
            spelled = latex_text(text)
            return f"\\textbf{{{spelled}}}" if is_marked else spelled

        rows = [
            " & ".join(cell(text, (number, column) in self.marked) for column, text in enumerate(row)) + r" \\"
            for number, row in enumerate((self.header, *self.rows), -1)
        ]
        opening = f"\\begin{{tabular}}{{l|{'l' * (len(self.header) - 1)}}}"
        return "\n".join([opening, rows[0], r"\hline", *rows[1:], r"\end{tabular}"])
