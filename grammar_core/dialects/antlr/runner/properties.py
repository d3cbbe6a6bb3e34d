"""The Unicode properties, scripts and blocks that ANTLR knows. Python's own tables have no scripts.

A line of `properties.txt` has the names of one set, a tab, and the steps from each of its bounds to the next, in
hexadecimal. `tests/support/antlr_properties.py` writes the file from what ANTLR answers.
"""

from functools import cache
from importlib.resources import files
from itertools import accumulate

from grammar_core.model.chars import Chars


def of_property(name: str) -> Chars | None:
    steps = _table().get(name.lower().replace("-", "_"))
    return Chars(tuple(accumulate(int(step, 16) for step in steps.split()))) if steps else None


@cache
def _table() -> dict[str, str]:
    text = files("grammar_core.dialects.antlr.runner").joinpath("properties.txt").read_text("utf-8")
    rows = (line.split("\t") for line in text.splitlines())
    return {name: steps for names, steps in rows for name in names.split(";")}
