"""Proves that grammar B has every sentence of A: B's rules must derive each alternative that only A has.

The claim follows by induction on a derivation. This proof finds a redundant alternative, however ambiguous the grammar.
"""

from grammar_core.analysis.cfg import Symbols
from grammar_core.comparison.changes import Changes

_MOST_CASES = 2
_MOST_INLINED = 12


def is_simulated(changes: Changes) -> bool:
    """Whether the other version has every sentence of this one."""
    theirs = changes.other.cfg.alternatives
    added = (changes.keys[production] for production in sorted(changes.added))
    return all(_holds(changes, head, body, _MOST_CASES, _MOST_INLINED) for head, body in added if theirs[head])


def _holds(changes: Changes, head: int, form: Symbols, cases: int, inlined: int) -> bool:
    """Whether the other version derives `form` from `head`, at once or for each expansion of a nonterminal in it."""
    cfg, other = changes.version.cfg, changes.other
    places = [place for place, symbol in enumerate(form) if symbol > cfg.accept]
    if own := [place for place in places if not other.cfg.alternatives[form[place]]]:
        places, inlined = own[:1], inlined - 1
    elif other.chart.derives(head, form):
        return True
    else:
        cases -= 1
    return min(cases, inlined) >= 0 and any(
        all(
            _holds(changes, head, form[:place] + changes.keys[production][1] + form[place + 1 :], cases, inlined)
            for production in cfg.alternatives[form[place]]
        )
        for place in places
    )
