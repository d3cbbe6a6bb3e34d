"""Large inputs, and the table that sets `gramlens parse` on them beside a peer."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from random import Random

from benchmarks.peers import shown, table
from benchmarks.usage import usage_of

TOOLS = Path(sys.executable).parent


def records(size: int) -> str:
    random = Random(1)
    rows = ({"id": n, "name": f"item {n}", "tags": ["a", None, True], "at": random.random()} for n in range(size // 84))
    return json.dumps(list(rows)).replace("e-", "")


def program(size: int) -> str:
    piece = "if (count - {0}) {{ total = (total + {0}) * -scale(count); }} else report(total / 2); /* step */\n"
    return "".join(piece.format(number) for number in range(size // 98))


def compared(
    name: str, grammar: Path, generate: Callable[[int], str], sizes: Iterable[int], peer: list[str | Path]
) -> Iterator[list[str]]:
    """A row for each size. The input's path is added to the peer's command."""
    text = grammar.with_name("input.txt")
    for size in sizes:
        text.write_text(generate(size), "utf-8")
        ours = usage_of(TOOLS / "gramlens", "parse", grammar, "--input", text, "--format=json")
        theirs = usage_of(*peer, text)
        cells = [f"{shown(each.seconds)}, {each.megabytes:.0f} MB" for each in (ours, theirs)]
        yield [name, f"{text.stat().st_size // 1000:,} KB", *cells, f"{ours.seconds / theirs.seconds:.2f}"]


def print_rows(title: str, peer: str, rows: list[list[str]]) -> None:
    table(title, ["Grammar", "Input", "`parse`", peer, "Ratio of times"], rows)
