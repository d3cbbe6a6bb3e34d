"""Asks ANTLR for its Unicode properties. `python -m support.antlr_properties`, in `tests`, renews gramlens's table."""

from itertools import pairwise
from pathlib import Path

from support.antlr import jar
from support.java import java_command
from support.tools import ROOT, run

TABLE = ROOT / "grammar_core/dialects/antlr/unicode_properties.txt"


def properties():
    """The bounds of the ranges of each name."""
    driver = Path(__file__).with_name("AntlrProperties.java")
    lines = run(*java_command(driver, jar())).stdout.splitlines()
    return {name: tuple(map(int, bounds.split())) for name, bounds in (line.split("\t") for line in lines)}


def table():
    names = {}
    for name, bounds in properties().items():
        names.setdefault(bounds, []).append(name)
    steps = {bounds: " ".join(f"{high - low:x}" for low, high in pairwise((0, *bounds))) for bounds in names}
    return "".join(f"{';'.join(names[bounds])}\t{steps[bounds]}\n" for bounds in names)


if __name__ == "__main__":
    TABLE.write_text(table(), "utf-8", newline="\n")
