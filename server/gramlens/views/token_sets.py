"""Sets of tokens that stay readable when they have hundreds of members."""

from collections.abc import Callable

from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits
from grammar_core.base.derived import derived

_MOST_SHOWN = 40
_LONG_LIST = 10


def summarised(sets: Sets, tokens: Bits, quote: Callable[[str], str], has_epsilon: bool = False) -> str:
    """Shortens a long set by naming rules that list its tokens, as in "all 400 of keyword"."""
    cfg = sets.cfg
    wholes = []
    if tokens.bit_count() > _MOST_SHOWN:
        remaining = tokens
        for symbol in _token_lists(cfg):
            if not (own := sets.first[symbol]) & ~tokens and (own & remaining).bit_count() >= _LONG_LIST:
                wholes.append(f"all {own.bit_count()} of {quote(cfg.names[symbol])}")
                remaining &= ~own
        tokens = remaining
    names = cfg.spell_tokens(tokens)
    if has_epsilon and (wholes or len(names) >= _MOST_SHOWN):
        wholes.append(quote("ε"))
    elif has_epsilon:
        names.append("ε")
    shown = [" ".join(map(quote, names[:_MOST_SHOWN]))] if names else []
    more = [f"{len(names) - _MOST_SHOWN} more"] if len(names) > _MOST_SHOWN else []
    return ", and ".join([*shown, *more, *wholes]) or "none"


@derived
def _token_lists(cfg: Cfg) -> list[int]:
    """The rules whose many alternatives are each one token, longest first. A table asks for them in every row."""
    lists = []
    for symbol in cfg.written:
        bodies = [cfg.bodies[production] for production in cfg.alternatives[symbol]]
        if len(bodies) >= _LONG_LIST and all(len(body) == 1 and body[0] < cfg.accept for body in bodies):
            lists.append(symbol)
    return sorted(lists, key=lambda symbol: -len(cfg.alternatives[symbol]))
