"""Puts generated text into a file that is otherwise written by hand."""

import re

NOTICE = "Written by `python3 tasks.py docs`."


def spliced(text: str, pattern: str, new: str) -> str:
    """Replaces each match of `pattern`. A file with no match would silently go stale, so that is an error."""
    result, count = re.subn(pattern, lambda _: new, text, flags=re.M)
    if not count:
        raise LookupError(f"The place of a generated list is not found: {pattern}")
    return result
