"""The characters that typeset text has in place of a keyboard's, such as curly quotes."""

_KEYS = {"'": "′’‘", '"': "“”„", "<": "⟨〈", ">": "⟩〉", "-": "−–", "*": "∗⋆", "|": "∣"}
_TYPED = str.maketrans({typeset: key for key, forms in _KEYS.items() for typeset in forms})
FULL_WIDTH = dict(zip("（）［］｛｝｜＊＋？", "()[]{}|*+?", strict=True))
"""The operators of patterns, as a Chinese or Japanese keyboard gives them."""


def from_full_width(text: str) -> str:
    return "".join(FULL_WIDTH.get(character, character) for character in text)


def as_typed(text: str) -> str:
    """The text with a keyboard's characters. Each character keeps its offset."""
    return text if text.isascii() else text.translate(_TYPED)
