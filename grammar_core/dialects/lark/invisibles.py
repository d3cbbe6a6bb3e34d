"""Finds the invisible characters that Lark refuses in a statement. The reader passes over them as over blanks."""

import re

from grammar_core.base.invisible import INVISIBLE
from grammar_core.dialects.lark.literals import STRING
from grammar_core.syntax.nodes import Kind, Node
from grammar_core.syntax.tree import Invisible

_ANY = re.compile(INVISIBLE)
_TAKEN_OR_REFUSED = re.compile(rf"[\r\n]\s*+|(?<!\s)\s++(?=#)|(?P<refused>{INVISIBLE})")
"""Lark takes any kind of blank after a line end and before a comment, and elsewhere only a space or a tab."""


def invisibles_in(text: str, tokens: list[Node]) -> tuple[Invisible, ...]:
    """`text` is the block's, and `tokens` has its comments too."""
    if not _ANY.search(text):
        return ()
    bare = list(text)
    for token in tokens:
        bare[token.start : token.end] = _filled(token)
    return tuple(Invisible(found.start()) for found in _TAKEN_OR_REFUSED.finditer("".join(bare)) if found["refused"])


def _filled(token: Node) -> str:
    """The token's text, with letters wherever any character is allowed. A range and a count have gaps inside."""
    if token.kind is Kind.NUMBER or (token.kind is Kind.LITERAL and token.name[0] == '"'):
        return re.sub(STRING, lambda found: "x" * len(found[0]), token.name)
    return ("#" if token.kind is Kind.COMMENT else "x") * len(token.name)
