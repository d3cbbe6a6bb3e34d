"""Exit statuses, and output that suits the terminal it goes to."""

import codecs
import os
import sys

from gramlens.views.plain import printable

FINE, FOUND, UNUSABLE = 0, 1, 2
_IN_ASCII = {"→": "->", "⇒": "=>", "•": ".", "ε": "eps", "…": "...", "─": "-", "└": "\\", "┘": "/", "│": "|", "·": "-"}
_IN_ASCII |= {"⋖": "<.", "⋗": ".>", "≐": "=.", "├": "|", "‘": "'", "’": "'", "∅": "{}", "␣": "<sp>"}


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    spelled = error.object[error.start : error.end].translate(str.maketrans(_IN_ASCII))
    return spelled.encode("ascii", "backslashreplace").decode(), error.end


codecs.register_error("gramlens", _in_ascii)


def wants_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def columns() -> int:
    """The width of the terminal. A file or a pipe gets 80."""
    return (os.get_terminal_size(sys.stdout.fileno()).columns if sys.stdout.isatty() else 0) or 80


def say(text: str) -> None:
    print(printable(text))


def complain(text: str) -> None:
    print(f"gramlens: {printable(text)}", file=sys.stderr)


def print_json(value: object) -> None:
    import json  # it adds 2 ms to every start

    is_unicode = (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"
    text = json.dumps(value, ensure_ascii=not is_unicode, indent=2 if sys.stdout.isatty() else None)
    print(text if text == printable(text) else json.dumps(value))
