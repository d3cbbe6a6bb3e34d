"""The input files that two versions parse differently: in words, as Markdown and as JSON."""

from gramlens.views.plain import code_block, code_span, without_markup
from grammar_core.comparison.results import InputChange, InputChangeKind

_TITLES = {
    InputChangeKind.LOST: "now rejected",
    InputChangeKind.GAINED: "now accepted",
    InputChangeKind.REGROUPED: "regrouped",
    InputChangeKind.RESHAPED: "another tree",
}


def title_of(change: InputChange) -> str:
    return _TITLES[change.kind] if change.is_sure else f"perhaps {_TITLES[change.kind]}"


def place_of(change: InputChange) -> str:
    return "{}:{}:{}".format(change.name, *change.place[:2])


def error_of(change: InputChange) -> str:
    """The error of the version that rejects the input, after that version's age."""
    age = {InputChangeKind.LOST: "new  ", InputChangeKind.GAINED: "old  "}.get(change.kind, "")
    return change.message and age + change.message


def trees_of(change: InputChange) -> list[str]:
    return [f"{age}  {tree}" for age, tree in zip(("old", "new"), change.trees or (), strict=False)]


def paragraph_of(change: InputChange) -> str:
    lines = [*filter(None, [without_markup(error_of(change))]), *trees_of(change)]
    return "\n  ".join([f"{title_of(change)}: {place_of(change)}", *lines])


def markdown_of(change: InputChange) -> str:
    heading = f"**{title_of(change).capitalize()}**: {code_span(place_of(change))}"
    body = paragraph_of(change).split("\n  ")[1:]
    return f"{heading}\n\n" + code_block("\n".join(body)) if body else heading


def json_of(change: InputChange) -> dict[str, object]:
    old, new = change.trees or (None, None)
    place = dict(zip(("line", "column", "end_line", "end_column"), change.place, strict=True))
    fields = {"kind": change.kind.value, "path": change.name, **place, "sure": change.is_sure}
    return fields | {"message": change.message or None, "old": old, "new": new}
