"""The signs that print puts for those of a keyboard."""

_KEYS = {"'": "′’‘", '"': "“”„", "<": "⟨〈", ">": "⟩〉", "-": "−–", "*": "∗⋆", "|": "∣"}
_TYPED = str.maketrans({sign: key for key, signs in _KEYS.items() for sign in signs})
FULL_WIDTH = dict(zip("（）［］｛｝｜＊＋？", "()[]{}|*+?", strict=True))
"""The operators of patterns, as a Chinese or Japanese keyboard gives them."""


def from_full_width(text: str) -> str:
    return "".join(FULL_WIDTH.get(sign, sign) for sign in text)


def as_typed(text: str) -> str:
    """Each character keeps its offset."""
    return text if text.isascii() else text.translate(_TYPED)
