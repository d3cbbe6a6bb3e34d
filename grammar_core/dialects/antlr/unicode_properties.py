"""The Unicode properties, scripts and blocks that ANTLR 4.13 takes in `\\p{…}`. Python's own tables have no scripts.

A line of `unicode_properties.txt` has the names of one set, a tab, and the steps from each of its bounds to the next,
in hexadecimal. `tests/support/antlr_properties.py` writes the file from what ANTLR answers.
"""

from functools import cache
from itertools import accumulate

from grammar_core.model.chars import Chars


def of_property(name: str) -> Chars | None:
    steps = _table().get(_normalised(name))
    return Chars(tuple(accumulate(int(step, 16) for step in steps.split()))) if steps else None


def names_like(spelled: str) -> frozenset[str] | None:
    """None if ANTLR knows this property. Otherwise, the names that could replace its last word."""
    name, table = _normalised(spelled), _table()
    if name in table:
        return None
    key = name.rpartition("=")[0]
    if key:
        return frozenset(known.removeprefix(f"{key}=") for known in table if known.startswith(f"{key}="))
    blocks = {f"in{known.removeprefix('block=')}" for known in table if known.startswith("block=")}
    return frozenset(known for known in table if "=" not in known and known not in blocks)


def _normalised(name: str) -> str:
    return name.lower().replace("-", "_")


@cache
def _table() -> dict[str, str]:
    from pkgutil import get_data  # only a grammar with a property pays for the import

    data = get_data(__name__, "unicode_properties.txt")
    assert data
    rows = (line.split("\t") for line in data.decode().splitlines())
    return {name: steps for names, steps in rows for name in names.split(";")}
