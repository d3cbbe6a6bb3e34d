"""Tables on a terminal."""

import sys

from gramlens.views.plain import printable, width

_MOST_RICH_TEXT = 50_000
"""Characters. Wrapping cells is slow, and a table this large is searched rather than read."""


def print_table(header: list[str], rows: list[list[str]]) -> None:
    rows = [[printable(cell) for cell in row] for row in (header, *rows)]
    if not sys.stdout.isatty() or sum(len(cell) for row in rows for cell in row) > _MOST_RICH_TEXT:
        widths = [min(max(map(width, column)), 60) for column in zip(*rows, strict=True)]
        for row in rows:
            print("  ".join(cell + " " * (most - width(cell)) for cell, most in zip(row, widths, strict=True)).rstrip())
        return
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    table = Table(*(Column(Text(name), overflow="fold") for name in rows[0]), box=box.SIMPLE_HEAD, pad_edge=False)
    for row in rows[1:]:
        table.add_row(*map(Text, row))
    Console().print(table)
