"""Shows the diagnostics that have one cause as one."""

from collections.abc import Iterable
from typing import NamedTuple

from grammar_core.base.edits import Span
from grammar_core.model.findings import Severity
from grammar_core.syntax.diagnostics import TextDiagnostic

_GRAVITY = {severity: number for number, severity in enumerate(Severity)}


class Grouped(NamedTuple):
    shown: TextDiagnostic
    members: list[TextDiagnostic]
    """All that it stands for, with the one that leads first."""


def by_cause(diagnostics: Iterable[TextDiagnostic]) -> list[list[TextDiagnostic]]:
    """Each list begins with its leader: the gravest, and of those the group's own example."""
    found: dict[str | int, list[TextDiagnostic]] = {}
    for number, each in enumerate(diagnostics):
        found.setdefault(each.group.name if each.group else number, []).append(each)
    return [sorted(members, key=_rank) if len(members) > 1 else members for members in found.values()]


def _rank(diagnostic: TextDiagnostic) -> tuple[int, bool, bool]:
    is_example = diagnostic.group is not None and diagnostic.pair == diagnostic.group.example
    return _GRAVITY[diagnostic.severity], not is_example, diagnostic.pair is None


def as_one(members: list[TextDiagnostic], blamed: Span) -> TextDiagnostic:
    """The leader under its group's headline, with a note at each other place that takes part."""
    leader = members[0]
    assert leader.group
    notes: dict[Span, str] = {}
    if leader.pair and leader.related:
        notes.update(leader.related)
    for each in members:
        if each.span != blamed and (each.pair is None or each.span not in notes):
            notes[each.span] = each.message.partition("\n")[0]
    for each in members:
        for span, note in each.related:
            if span != blamed:
                notes.setdefault(span, note)
    message = leader.message
    if leader.pair:
        message = f"{leader.group.headline}\n{message.partition(chr(10))[2] or message}"
    return leader._replace(message=message, span=blamed, related=tuple(notes.items()))
