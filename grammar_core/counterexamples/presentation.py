"""An explanation as people are shown it. Programs get the whole derivations, with the tokens' names."""

from collections.abc import Mapping

from grammar_core.counterexamples.explanation import Explanation, Reading
from grammar_core.parsing.trees import ParseTree, rebuilt


def for_people(explanation: Explanation) -> Explanation:
    """Has the smallest subtrees that differ, and the author's aliases."""
    one, other = explanation.readings
    while inner := _inside(one, other):
        one, other = inner
    aliases = explanation.aliases
    return explanation._replace(
        tokens=tuple(aliases.get(token, token) for token in explanation.tokens),
        readings=(_aliased(one, aliases), _aliased(other, aliases)),
        stack=tuple(aliases.get(symbol, symbol) for symbol in explanation.stack),
    )


def _inside(one: Reading, other: Reading) -> tuple[Reading, Reading] | None:
    """Takes off the root, if both have it and differ only inside the child that has the token in conflict."""
    ours, theirs = one.derivation.children or [], other.derivation.children or []
    if one.derivation.symbol != other.derivation.symbol or _symbols(ours) != _symbols(theirs):
        return None
    differing = [at for at in range(len(ours)) if len(ours) == 1 or _flat(ours[at]) != _flat(theirs[at])]
    if len(differing) != 1:
        return None
    first, second = _child(one, differing[0]), _child(other, differing[0])
    return (first, second) if first and second else None


def _child(reading: Reading, place: int) -> Reading | None:
    children = reading.derivation.children or []
    child, dot = children[place], reading.dot - sum(len(before.leaves) for before in children[:place])
    is_last = not any(after.leaves for after in children[place + 1 :])
    has_token = dot >= 0 and (is_last or dot < len(child.leaves))
    return reading._replace(derivation=child, dot=dot) if has_token and child.children is not None else None


def _symbols(nodes: list[ParseTree]) -> list[str]:
    return [node.symbol for node in nodes]


def _flat(tree: ParseTree) -> list[tuple[int, str, bool]]:
    """A tree can be too deep for `==`."""
    return [(depth, node.symbol, node.children is None) for depth, node in tree.walk()]


def _aliased(reading: Reading, aliases: Mapping[str, str]) -> Reading:
    def renamed(node: ParseTree) -> ParseTree:
        return node._replace(symbol=aliases.get(node.symbol, node.symbol))

    return reading._replace(derivation=rebuilt(reading.derivation, renamed)) if aliases else reading
