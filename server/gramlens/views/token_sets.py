"""Sets of tokens that stay readable when they have hundreds of members."""

from collections.abc import Callable

from grammar_core.analysis.cfg import Cfg
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits
from grammar_core.base.derived import derived

_MOST_SHOWN = 40
_LONG_LIST = 10


def summarised(sets: Sets, tokens: Bits, quote: Callable[[str], str], has_epsilon: bool = False) -> str:
    """A long set is told by the rules that list its tokens, such as a rule for keywords."""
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
    lists = [
        symbol
        for symbol in cfg.written
        if len(cfg.alternatives[symbol]) >= _LONG_LIST
        and all(len(cfg.bodies[each]) == 1 and cfg.bodies[each][0] < cfg.accept for each in cfg.alternatives[symbol])
    ]
    return sorted(lists, key=lambda symbol: -len(cfg.alternatives[symbol]))
