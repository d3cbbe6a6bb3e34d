"""The characters that show as a blank or not at all, apart from a keyboard's blank, tab and line ends."""

INVISIBLE = (
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\xa0\xad\u034f\u061c\u1680\u180e\u2000-\u200f\u2028-\u202f\u205f-\u206f\u3000"
    r"\ufe00-\ufe0f\ufeff]"
)
"""A pattern that matches one invisible character."""
MARK = "\ufeff"
_NAMES = {MARK: "byte order mark", "\v": "vertical tab", "\f": "form feed", "\r": "lone carriage return"}


def name_of(character: str) -> str:
    """The character's name for a message, such as "no-break space (U+00A0)"."""
    from unicodedata import name  # only a file with such a character pays for the import

    return f"{_NAMES.get(character) or name(character, 'control character').lower()} (U+{ord(character):04X})"


def look_alike(character: str, newline: str) -> str:
    """What a person takes the character for: a line end, a blank, or nothing."""
    return newline if character == "\r" else " " if character.isspace() else ""
