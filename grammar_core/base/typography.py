"""The signs that print puts for those of a keyboard."""

_KEYS = {"'": "′’‘", '"': "“”„", "<": "⟨〈", ">": "⟩〉", "-": "−–", "*": "∗⋆", "|": "∣"}
_TYPED = str.maketrans({sign: key for key, signs in _KEYS.items() for sign in signs})


def as_typed(text: str) -> str:
    """Each character keeps its offset."""
    return text if text.isascii() else text.translate(_TYPED)
