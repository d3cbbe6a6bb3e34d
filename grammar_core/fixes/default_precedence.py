"""How operators usually bind, for a grammar that does not say."""

from grammar_core.model.grammar import Associativity, Token

_LEFT, _RIGHT = Associativity.LEFT, Associativity.RIGHT
_USUAL = (
    (_LEFT, ", comma"),
    (_RIGHT, "= := += -= *= /= assign"),
    (_LEFT, "<-> <=> ↔ ⇔ ⟺ ≡ iff"),
    (_RIGHT, "? -> → ⟶ => ⇒ ⟹ ⊃ implies arrow"),
    (_LEFT, "|| ∨ ∪ or"),
    (_LEFT, "&& ∧ ∩ and"),
    (_LEFT, "|"),
    (_LEFT, "&"),
    (_LEFT, "== != <> eq ne neq"),
    (_LEFT, "< > <= >= ≤ ≥ lt gt le ge relop"),
    (_LEFT, "<< >> shl shr"),
    (_LEFT, "+ - − plus minus add sub addop"),
    (_LEFT, "* ∗ · / % × ÷ times mul mult star divide div slash mod mulop"),
    (_RIGHT, "^ ** ↑ pow power"),
)
_RANKS = {sign: (rank, kind) for rank, (kind, signs) in enumerate(_USUAL) for sign in signs.split()}


def usual_binding(token: Token, place: int) -> tuple[int, Associativity]:
    """A rank, higher for tighter. Unknown operators group to the left, and bind tighter the later their `place`."""
    for spelling in (token.alias or "", token.name):
        sign = spelling.strip("'\"").lower()
        for key in (sign, sign.removeprefix("t_").removeprefix("tok_").removeprefix("op_")):
            if key in _RANKS:
                return _RANKS[key]
    return len(_USUAL) + place, _LEFT
