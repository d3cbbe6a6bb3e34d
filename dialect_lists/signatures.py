"""Translates a dialect's signature from Python's regular expressions into those of Vim and Emacs.

A signature may have groups, `|`, `*`, `+`, `?`, `.`, `$`, sets without escapes, `\\w`, `\\d`, and escaped punctuation.
JavaScript reads those as Python does.
"""

import re
from collections.abc import Callable, Mapping

_PIECE = re.compile(r"\(\?:|\(\?|[*+?][*+?]|\\.|\[\^?[^]\\[]+\]|.")
_SAME = {operator: operator for operator in "*+?.$"} | {r"\d": "[0-9]"}
_VIM = _SAME | {"(": "%(", "(?:": "%(", ")": ")", "|": "|", r"\w": r"\w"}
_EMACS = _SAME | {"(": r"\(?:", "(?:": r"\(?:", ")": r"\)", "|": r"\|", r"\w": "[[:alnum:]_]"}


def for_vim(signature: str) -> str:
    def literal(character: str) -> str:
        return character if character.isalnum() or character in "_ " else f"\\{character}"

    return rf"\v\C^%({_translated(signature, _VIM, literal)})"


def for_emacs(signature: str) -> str:
    def literal(character: str) -> str:
        return f"\\{character}" if character in "*+?.$^[\\" else character

    return rf"^\(?:{_translated(signature, _EMACS, literal)}\)"


def _translated(signature: str, operators: Mapping[str, str], literal: Callable[[str], str]) -> str:
    pieces = []
    for piece in _PIECE.findall(signature):
        if piece in operators:
            pieces.append(operators[piece])
        elif re.fullmatch(r"\[.+\]", piece):
            pieces.append(piece)
        elif re.fullmatch(r"\\\W|[^[{^]", piece):
            pieces.append(literal(piece[-1]))
        else:
            raise ValueError(f"`{piece}` in the signature `{signature}` cannot be translated for the editors")
    return "".join(pieces)
