"""The character and string literals that Bison takes as symbols."""

import re

from grammar_core.base.invisible import INVISIBLE, name_of
from grammar_core.base.wording import code
from grammar_core.syntax.escapes import point_of

_UNIT = re.compile(r"\\(?:[0-7]{1,3}|x[0-9a-fA-F]+|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)|.", re.S)
_LARGEST_BYTE = 255


def literal_fault(literal: str) -> str | None:
    units = _UNIT.findall(literal, 1, len(literal) - 1)
    for escape in [unit for unit in units if unit[0] == "\\"]:
        if escape[1] in "\r\n":
            return "A string cannot go on in the next line."
        if len(escape) == 2 and escape[1] not in "01234567abfnrtv\"'?\\":
            return f"{code(escape)} is not an escape. A backslash itself is written `\\\\`."
        if not 0 < point_of(escape) <= _LARGEST_BYTE:
            return f"{code(escape, 20)} is out of range: an escape stands for a byte from 1 to 255."
    if literal[0] == "'" and len(units) > 1:
        return f"{code(literal, 20)} is more than one character. Declare a token with a string alias for it."
    if literal[0] == "'" and not literal.isascii():
        shown = f"This {name_of(literal[1])}" if re.match(INVISIBLE, literal[1]) else code(literal)
        return f"{shown} is more than one byte. Declare a token with a string alias for it."
    return None


def number_of(character: str) -> int | None:
    """The token number of a character literal that Bison takes."""
    return None if literal_fault(character) else point_of(character[1:-1])
