"""To Yacc and flex only a line feed ends a line, so a comment or an action goes on after a lone carriage return.

Their readers are given a copy of the text in which such a return is a vertical tab, which these tools treat alike. A
text with no line feed at all comes from a system whose lines end with a return, and is read as it is.
"""

import re
from collections.abc import Hashable

from grammar_core.syntax.tree import Block, BlockReader, Tree


def masked(text: str) -> str:
    """The copy in which each lone carriage return is a vertical tab. Every character keeps its offset."""
    return re.sub(r"\r(?!\n)", "\v", text) if "\r" in text and "\n" in text else text


def unmasking(text: str, read_block: BlockReader) -> BlockReader:
    """Makes a reader of the masked copy give blocks that hold the text itself."""

    def read(start: int, state: Hashable) -> Block:
        block = read_block(start, state)
        return block._replace(text=text[start : start + len(block.text)]) if "\v" in block.text else block

    return read if "\r" in text else read_block


def reusable(previous: Tree | None, text: str) -> Tree | None:
    """The earlier tree, unless the edit added the first line feed or removed the last: that changes every return."""
    return previous if previous and ("\n" in previous.text) == ("\n" in text) else None
