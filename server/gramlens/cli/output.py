"""A file's new text, or its change, on standard output."""

import sys
from difflib import unified_diff

from gramlens.cli.terminal import say
from gramlens.files import TextFile


def diff_of(file: TextFile, text: str) -> str:
    old, new = ([line + "\n" for line in version.split("\n")] for version in (file.text, text))
    for lines in (old, new):
        lines[-1:] = [lines[-1] + "\\ No newline at end of file\n"] if lines[-1] != "\n" else []
    return "".join(unified_diff(old, new, file.path, file.path))


def write_text(file: TextFile, text: str) -> None:
    """A file or a pipe gets exactly the bytes that `--write` would write."""
    if sys.stdout.isatty():
        say(text.replace("\r\n", "\n").removesuffix("\n"))
    else:
        sys.stdout.flush()  # or these bytes would overtake the lines that were printed before them
        sys.stdout.buffer.write(file.encoded(text))
