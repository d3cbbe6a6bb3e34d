"""Messages as lines that fit a terminal."""

from gramlens.views.fitted_trees import wrapped
from gramlens.views.plain import printable, without_markup


def prose(text: str, room: int, opening: str = "") -> list[str]:
    return wrapped(printable(without_markup(text)).split(), room, opening)


def led_by(place: str, text: str, room: int) -> list[str]:
    """A place is never broken, so that it can be followed."""
    first, *others = wrapped([printable(f"{place}:"), *printable(without_markup(text)).split()], room - 2)
    return [first, *(f"  {line}" for line in others)]
