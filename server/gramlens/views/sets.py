"""Nullable, FIRST and FOLLOW as a table; why a token is in a set; and a rule's shortest sentences."""

from gramlens.views.grid import Grid
from gramlens.views.token_sets import summarised
from grammar_core.analysis.analysis import Analysis
from grammar_core.analysis.chains import why_begins, why_follows
from grammar_core.analysis.sentences import shortest_sentences
from grammar_core.analysis.sets import Sets
from grammar_core.base.bits import Bits


def spelled_set(sets: Sets, tokens: Bits, has_epsilon: bool = False, whole: bool = True) -> str:
    if whole or not tokens:
        names = sets.cfg.spell_tokens(tokens)
        return " ".join([*names, "ε"] if has_epsilon else names)
    return summarised(sets, tokens, str, has_epsilon)


def sets_grid(sets: Sets, whole: bool = True, epsilon: bool = False) -> Grid:
    """With `epsilon`, FIRST of a nullable rule has ε."""
    rows = [
        [
            sets.cfg.names[each],
            "yes" if each in sets.nullable else "no",
            spelled_set(sets, sets.first[each], epsilon and each in sets.nullable, whole),
            spelled_set(sets, sets.follow[each], whole=whole),
        ]
        for each in sets.cfg.written
    ]
    return Grid("", ["Rule", "Nullable", "FIRST", "FOLLOW"], rows)


def terminals_grid(sets: Sets, whole: bool = True) -> Grid:
    rows = [[sets.cfg.names[each], spelled_set(sets, sets.follow[each], whole=whole)] for each in sets.cfg.input_tokens]
    return Grid("", ["Terminal", "FOLLOW"], rows)


def why(sets: Sets, symbol: int, token: int) -> dict[str, list[str] | None]:
    """The chain for each set, or None if the token is not in it."""
    return {
        "first": why_begins(sets, (symbol,), token) if sets.first[symbol] >> token & 1 else None,
        "follow": why_follows(sets, symbol, token) if sets.follow[symbol] >> token & 1 else None,
    }


def sentences(analysis: Analysis, symbol: int, most: int) -> list[str]:
    cfg = analysis.sets.cfg
    return [cfg.spell(each) for each in shortest_sentences(cfg, symbol, most, analysis.limits.expansion)]
