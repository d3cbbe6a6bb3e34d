"""How the time and memory of `generate`, and of `coverage` on its inputs, grow with the output."""

import shutil
from pathlib import Path

from benchmarks.antlr_inputs import STATEMENTS
from benchmarks.large_inputs import TOOLS
from benchmarks.peers import shown, table
from benchmarks.usage import Usage, usage_of

_EXAMPLES = Path(__file__).parents[1] / "examples"
_COUNTS_AND_SIZES = (((50, 100), (500, 100)), ((1, 5000), (1, 50_000)))


def measure(folder: Path) -> None:
    (folder / "Statements.g4").write_text(STATEMENTS, "utf-8")
    shutil.copy(_EXAMPLES / "calculator.y", folder)
    rows = []
    for grammar in (folder / "calculator.y", folder / "Statements.g4"):
        for shapes in _COUNTS_AND_SIZES:
            smaller = None
            for count, size in shapes:
                usages = _usages(grammar, count, size)
                cells = [_cell(usage, smaller[at] if smaller else None) for at, usage in enumerate(usages)]
                rows.append([grammar.name, f"{count:,}", f"{size:,}", *cells])
                smaller = usages
    table("Random inputs, in processor time", ["Grammar", "Inputs", "Tokens in each", "`generate`", "`coverage`"], rows)


def _usages(grammar: Path, count: int, size: int) -> list[Usage]:
    inputs = grammar.with_name("inputs")
    made = usage_of(TOOLS / "gramlens", "generate", grammar, f"--most={count}", f"--size={size}", "--out", inputs)
    covered = usage_of(TOOLS / "gramlens", "coverage", grammar, *sorted(inputs.iterdir()))
    shutil.rmtree(inputs)
    return [made, covered]


def _cell(usage: Usage, smaller: Usage | None) -> str:
    growth = f" ({usage.seconds / smaller.seconds:.1f}×, {usage.megabytes / smaller.megabytes:.1f}×)" if smaller else ""
    return f"{shown(usage.seconds)}, {usage.megabytes:.0f} MB{growth}"
