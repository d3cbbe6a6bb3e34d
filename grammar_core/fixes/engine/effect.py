"""What a rewrite does to the number of conflicts."""

from weakref import WeakKeyDictionary

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.wording import counted
from grammar_core.model.method import Method

_counted: WeakKeyDictionary[Analysis, list[tuple[Method, int]]] = WeakKeyDictionary()


def conflict_counts(before: Analysis, after: Analysis) -> list[tuple[tuple[Method, int], tuple[Method, int]]]:
    """For each method, the old count and the new."""
    if _only_declares_tokens(before, after):
        _counted[after] = _counts(before)
    return list(zip(_counts(before), _counts(after), strict=False))


def _counts(analysis: Analysis) -> list[tuple[Method, int]]:
    if analysis not in _counted:
        counts = analysis.counts().items()
        _counted[analysis] = [(method, sum(each.values()) - each.get("states", 0)) for method, each in counts]
    return _counted[analysis]


def _only_declares_tokens(before: Analysis, after: Analysis) -> bool:
    """An undefined name already counts as a terminal without precedence, so its declaration changes no table."""
    old, new = before.grammar, after.grammar
    if before.methods != after.methods or new._replace(tokens=old.tokens) != old or not {*old.tokens} < {*new.tokens}:
        return False
    cfg = before.sets.cfg
    undefined = cfg.names[len(old.tokens) : cfg.accept]
    return all(token.name in undefined and not token.precedence for token in {*new.tokens} - {*old.tokens})


def effect_of(counts: list[tuple[tuple[Method, int], tuple[Method, int]]]) -> str:
    phrases = []
    for (_, old), (method, new) in counts:
        noun = f"{method.label} conflict" if len(counts) > 1 else "conflict"
        if new != old:
            phrase = f"removes {counted(old - new, noun)}" if new < old else f"adds {counted(new - old, noun)}"
            phrases.append(phrase + (f", {new:,} left" if 0 < new < old else ""))
        elif new:
            phrases.append(f"{counted(new, noun)} {'remains' if new == 1 else 'remain'}")
    return "; ".join(phrases)
