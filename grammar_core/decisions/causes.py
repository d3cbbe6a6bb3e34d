"""Puts together the ambiguities that have one cause."""

from collections.abc import Hashable, Iterator, Sequence

from grammar_core.base.budget import checkpoint
from grammar_core.decisions.ambiguity import Ambiguity, AmbiguityKind, spells_its_name
from grammar_core.model.grammar import Grammar
from grammar_core.model.sites import InRule
from grammar_core.parsing.forks import Move

_FEWEST_KEYWORDS = 5
"""A rule with this many alternatives of a single token is taken for a list of the keywords that may serve as names."""


def by_cause(ambiguities: Sequence[Ambiguity], grammar: Grammar) -> list[list[Ambiguity]]:
    """Each has several possible causes. The cause that explains the most is taken first. The order is kept."""
    candidates: dict[Hashable, list[int]] = {}
    for number, ambiguity in enumerate(ambiguities):
        for cause in dict.fromkeys(_causes_of(ambiguity, grammar)):
            candidates.setdefault(cause, []).append(number)
    groups = []
    while candidates:
        checkpoint()
        groups.append(largest := max(candidates.values(), key=len))
        left = ((cause, [number for number in own if number not in largest]) for cause, own in candidates.items())
        candidates = {cause: own for cause, own in left if own}
    return [[ambiguities[number] for number in group] for group in sorted(groups)]


def _causes_of(ambiguity: Ambiguity, grammar: Grammar) -> Iterator[Hashable]:
    token = ambiguity.token and ambiguity.token.symbol
    if ambiguity.kind is AmbiguityKind.SAME_TREE:
        yield "separator", token or (ambiguity.lost.move is Move.REMATCH and ambiguity.lost.site)
        return
    if ambiguity.kind is AmbiguityKind.GROUPING:
        yield from (("operand", ambiguity.operand), ("open end", ambiguity.open_end, False))
        return
    if ambiguity.kind is AmbiguityKind.EMPTY:
        yield "empty", ambiguity.takers[0]
        return
    if ambiguity.kind is AmbiguityKind.CUT:
        yield from (("terminal", name) for name in _widest(ambiguity, grammar))
        return
    if ambiguity.open_end:
        yield "open end", ambiguity.open_end, ambiguity.kind is AmbiguityKind.DANGLING and ambiguity.goes_inward
    if ambiguity.kind in (AmbiguityKind.OPEN_OPERAND, AmbiguityKind.DANGLING):
        return
    if ambiguity.seam:
        yield "seam", ambiguity.seam, ambiguity.takers[0] == ambiguity.takers[1]
    if ambiguity.kind is AmbiguityKind.OVERLAP:
        yield "winner", ambiguity.taken.site
    yield "decision", ambiguity.decision, ambiguity.lost
    one, other = ambiguity.takers
    is_listed = any(taker and is_keyword(taker, grammar) for taker in ambiguity.takers)
    if is_listed and ambiguity.token and not spells_its_name(ambiguity.token):
        return  # a plain name goes through the same lists in ambiguities that have nothing else in common
    if ambiguity.kind is AmbiguityKind.BOUNDARY and other:
        yield "loser", other
    if one and other and one != other:
        yield "takers", frozenset((one, other))
        if ambiguity.token and any(map(str.isalpha, ambiguity.token.text)):  # a list of operators has no one fault
            yield from (("keywords", taker.rule) for taker in (one, other) if is_keyword(taker, grammar))


def _widest(cut: Ambiguity, grammar: Grammar) -> list[str]:
    """The terminals to blame: those with the longest text, and any pattern if that is a string's."""
    strings = {rule.label for rule in grammar.lexer.rules if rule.is_text} if grammar.lexer else set()
    ranks = [((len(leaf.text), leaf.symbol not in strings), leaf.symbol) for leaves in cut.cuts for leaf in leaves]
    top = max(ranks)[0]
    return [name for rank, name in ranks if rank == top or rank[1] > top[1]]


def is_keyword(site: InRule, grammar: Grammar) -> bool:
    """Whether the alternative is one token in a list of them."""
    alternatives, rules = grammar.rules[site.rule].alternatives, {rule.name for rule in grammar.rules}
    lone = [
        len(each.terms) == 1 and isinstance(each.terms[0], str) and each.terms[0] not in rules for each in alternatives
    ]
    return lone[site.path[0]] and sum(lone) >= _FEWEST_KEYWORDS
