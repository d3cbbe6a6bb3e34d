"""What a rewrite does to the number of conflicts."""

from grammar_core.analysis.analysis import Analysis
from grammar_core.base.derived import derived
from grammar_core.base.wording import counted
from grammar_core.model.method import Method


@derived
def _counts(analysis: Analysis) -> list[tuple[Method, int]]:
    return [(method, sum(counts.values()) - counts.get("states", 0)) for method, counts in analysis.counts().items()]


def effect_of(before: Analysis, after: Analysis) -> tuple[int, str]:
    """How many conflicts are gone under all the methods together, and the change in words."""
    alike = before if _basis(before) == _basis(after) else after
    counts = list(zip(_counts(before), _counts(alike), strict=False))
    phrases = []
    for (_, old), (method, new) in counts:
        noun = f"{method.label} conflict" if len(counts) > 1 else "conflict"
        if new != old:
            phrase = f"removes {counted(old - new, noun)}" if new < old else f"adds {counted(new - old, noun)}"
            phrases.append(phrase + (f", {new:,} left" if 0 < new < old else ""))
        elif new:
            phrases.append(f"{counted(new, noun)} {'remains' if new == 1 else 'remain'}")
    return sum(old - new for (_, old), (_, new) in counts), "; ".join(phrases)


def _basis(analysis: Analysis) -> object:
    """All that conflicts depend on. A token without precedence counts the same whether it is declared or not."""
    grammar = analysis.grammar
    taken = {grammar.tokens[0].name, *grammar.nonterminals, *(rule.name for rule in grammar.rules)}
    tokens = tuple(token for token in grammar.tokens if token.precedence or token.name in taken)
    return analysis.methods, grammar._replace(tokens=tokens)
