"""Tables on a terminal, or in a format to be pasted elsewhere."""

import sys
from collections.abc import Iterable

from gramlens.cli.terminal import say
from gramlens.views.grid import Grid
from gramlens.views.plain import printable, width

FORMATS = {"markdown": Grid.as_markdown, "csv": Grid.as_csv, "latex": Grid.as_latex}
_MOST_RICH_TEXT = 50_000
"""A table with more characters is printed plainly: wrapping cells is slow, and it is searched rather than read."""
_LEAST_COLUMN = 12


def print_grids(grids: Iterable[Grid], format_: str = "text") -> None:
    for number, grid in enumerate(grids):
        if number:
            print()
        if format_ in FORMATS:
            print(FORMATS[format_](grid))
        else:
            if grid.title:
                say(grid.title)
            _print(grid)


def _print(grid: Grid) -> None:
    if not sys.stdout.isatty() or sum(len(cell) for row in grid.rows for cell in row) > _MOST_RICH_TEXT:
        print(grid.as_text())
        return
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    columns = zip(grid.header, *grid.rows, strict=True)
    if sum(min(max(map(width, column)), _LEAST_COLUMN) + 3 for column in columns) > Console().width:
        print(grid.as_text())  # squeezing so many columns would leave nothing to read
        return
    header = (Column(Text(printable(name)), overflow="fold") for name in grid.header)
    table = Table(*header, box=box.SIMPLE_HEAD, pad_edge=False)
    for number, row in enumerate(grid.rows):
        cells = enumerate(map(printable, row))
        table.add_row(*(Text(cell, "bold red" if (number, column) in grid.marked else "") for column, cell in cells))
    Console().print(table)
