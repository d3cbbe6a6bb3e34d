"""What lies at an offset of a text."""

from itertools import pairwise

from grammar_core.model.sites import InRule
from grammar_core.syntax.nodes import TERMS, Kind, Node, Placed
from grammar_core.syntax.source import Source


def is_in_comment(source: Source, offset: int) -> bool:
    tree, index = source.tree, source.tree.index_at(max(offset - 1, 0))
    spans = [Placed(tree.starts[index], node).span for node in tree.blocks[index].comments] if index >= 0 else []
    # A cursor at the end of a comment is inside it, unless the comment has a closing delimiter.
    is_closed = source.tree.text.endswith(("*/", "*)"), 0, offset)
    return any(start < offset < end or (offset == end and not is_closed) for start, end in spans)


def nodes_at(source: Source, offset: int) -> list[Placed]:
    """The nodes around `offset`, outermost first. A cursor just after a node counts as on it."""
    for probe in (offset, offset - 1):
        index = source.tree.index_at(probe)
        if index >= 0 and (found := _around(source.tree.starts[index], source.tree.blocks[index].node, offset)):
            return found
    return []


def token_rule_at(source: Source, offset: int) -> int | None:
    around = nodes_at(source, offset)
    found = (number for number, site in enumerate(source.token_sites) if around and site.node is around[0].node)
    return next(found, None) if around and around[0].node.kind is Kind.TOKEN_RULE else None


def site_at(source: Source, offset: int) -> InRule | None:
    """The innermost alternative at `offset`, else the head of the rule there."""
    site = _innermost(source, offset)
    return site and InRule(site.rule, site.path if len(site.path) % 2 else site.path[:-1])


def decision_at(source: Source, offset: int) -> InRule | None:
    """The innermost group at `offset`, else the head of the rule there."""
    site = _innermost(source, offset)
    return site and InRule(site.rule, site.path[:-1] if len(site.path) % 2 else site.path)


def _innermost(source: Source, offset: int) -> InRule | None:
    around = nodes_at(source, offset)
    if not around or around[0].node.kind is not Kind.RULE:
        return None
    index = source.tree.index_at(around[0].base)
    if index not in source.rule_blocks or not source.is_here(InRule(rule := source.rule_blocks.index(index))):
        return None
    path: list[int] = []
    for (_, parent), (_, child) in pairwise(around):
        if child.kind is Kind.ALTERNATIVE and len(path) % 2 == 0:
            path.append(parent.all(Kind.ALTERNATIVE).index(child))
        elif child.kind is Kind.GROUP and len(path) % 2:
            path.append(parent.all(*TERMS).index(child))
        else:
            break
    return InRule(rule, tuple(path))


def _around(base: int, node: Node, offset: int) -> list[Placed]:
    found = []
    at = offset - base
    candidates = [node]
    while touching := [child for child in candidates if child.start <= at <= child.end]:
        named = [child for child in touching if child.kind in (Kind.HEAD, Kind.ALTERNATIVE, *TERMS)]
        node = (named or touching)[-1]
        found.append(Placed(base, node))
        candidates = list(node.children)
    return found
