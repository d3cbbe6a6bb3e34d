"""Says what a rewrite takes from the classes that the tool generates, or changes in them."""

from collections.abc import Iterator

from grammar_core.base.wording import listed
from grammar_core.fixes.engine.context import RewriteContext

_MOST_NAMES = 3


def changed_names(rewrite: RewriteContext) -> Iterator[str]:
    """A phrase for each kind of change that may break a program. A new class or member breaks none."""
    old: dict[tuple[str, str], bool] = {}
    new: dict[tuple[str, str], bool] = {}
    for name in sorted(rewrite.changed):
        old |= rewrite.writer.generated_names(name, rewrite.written(name))
        new |= rewrite.writer.generated_names(name, rewrite[name])
    classes = [owner for owner, member in old if not member and (owner, member) not in new]
    members = [key for key in old if key[0] not in classes]
    changes = {
        ("goes", "go"): [*classes, *(".".join(key) for key in members if key not in new)],
        ("is no list then", "are no lists then"): [".".join(key) for key in members if old[key] > new.get(key, True)],
        ("is a list then", "are lists then"): [".".join(key) for key in members if old[key] < new.get(key, False)],
    }
    for verbs, names in changes.items():
        if names:
            yield f"{listed(names, most=_MOST_NAMES)} {verbs[len(names) > 1]}"
