"""The ways into a grammar whose file does not name its start."""

from collections.abc import Iterable


def roots_of(rules: Iterable[tuple[str, Iterable[str]]]) -> list[str]:
    """The rules that no other uses; and the first, unless one of those leads to it. Each comes with what it uses."""
    uses: dict[str, set[str]] = {}
    for name, symbols in rules:
        uses.setdefault(name, set()).update(symbols)
    used = {name for user, names in uses.items() for name in names if name != user}
    roots = [name for name in uses if name not in used]
    reached, pending = set(roots), list(roots)
    for name in pending:
        pending += uses.get(name, set()) - reached
        reached.update(uses.get(name, ()))
    return [first for first in list(uses)[:1] if first not in reached] + roots
