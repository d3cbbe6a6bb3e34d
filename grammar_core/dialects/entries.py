"""The ways into a grammar whose file does not name its start."""

from collections.abc import Iterable

from grammar_core.base.reachability import reached_from


def roots_of(rules: Iterable[tuple[str, Iterable[str]]]) -> list[str]:
    """The rules that no other uses, and the first rule if none of them leads to it. `rules` has names and uses."""
    uses: dict[str, set[str]] = {}
    for name, symbols in rules:
        uses.setdefault(name, set()).update(symbols)
    used = {name for user, names in uses.items() for name in names if name != user}
    roots = [name for name in uses if name not in used]
    reached = reached_from(roots, lambda name: uses.get(name, ()))
    return [first for first in list(uses)[:1] if first not in reached] + roots
