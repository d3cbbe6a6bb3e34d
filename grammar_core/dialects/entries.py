"""The ways into a grammar whose file does not name its start."""

from collections.abc import Sequence

from grammar_core.model.grammar import Rule, symbols_in


def roots_of(rules: Sequence[Rule]) -> list[str]:
    """The rules that no other uses; and the first, unless one of those leads to it."""
    uses: dict[str, set[str]] = {}
    for rule in rules:
        uses.setdefault(rule.name, set()).update(name for _, name in symbols_in(rule.alternatives))
    used = {name for user, names in uses.items() for name in names if name != user}
    roots = [name for name in uses if name not in used]
    reached, pending = set(roots), list(roots)
    for name in pending:
        pending += uses.get(name, set()) - reached
        reached.update(uses.get(name, ()))
    return [rule.name for rule in rules[:1] if rule.name not in reached] + roots
