"""The tree of a run in the author's own rules, its condensed form, and its derivations."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grammar_core.analysis.cfg import Cfg
from grammar_core.parsing.trace import Branch, Trace

_PUNCTUATION = re.compile(r"""['"]?[()\[\]{},;]['"]?""")


class ParseTree(NamedTuple):
    symbol: str
    children: "list[ParseTree] | None"
    text: str = ""
    step: int = 0

    def walk(self) -> "Iterator[tuple[int, ParseTree]]":
        """Each node with its depth, parents first."""
        pending = [(0, self)]
        while pending:
            depth, node = pending.pop()
            yield depth, node
            pending += [(depth + 1, child) for child in reversed(node.children or ())]


def trees_of(trace: Trace) -> list[ParseTree]:
    """The rules that stand for brackets, repetitions and mid-rule actions give their children to their parents."""
    cfg = trace.cfg
    trees = [tree for branch in trace.trees for tree in _written(cfg, branch)]
    if trace.accepted and cfg.stand_in is not None and not cfg.alternatives[cfg.stand_in]:
        return [ParseTree(cfg.names[cfg.stand_in], [tree], step=len(trace.steps) - 1) for tree in trees]
    return trees


def _written(cfg: Cfg, root: Branch) -> list[ParseTree]:
    roots: list[ParseTree] = []
    pending = [(root, roots)]
    while pending:
        branch, siblings = pending.pop()
        if branch.symbol < cfg.first_generated:
            siblings.append(
                ParseTree(cfg.names[branch.symbol], None if branch.children is None else [], branch.text, branch.step)
            )
            siblings = children if (children := siblings[-1].children) is not None else siblings
        pending += [(child, siblings) for child in reversed(branch.children or ())]
    return roots


def condensed(root: ParseTree) -> ParseTree:
    """With no empty rule, no brackets, commas or semicolons, and no chain of single children."""
    done: dict[int, ParseTree | None] = {}
    for _, node in reversed(list(root.walk())):
        children = [child for each in node.children or () if (child := done[id(each)])]
        if node.children is None:
            done[id(node)] = None if _PUNCTUATION.fullmatch(node.text or node.symbol) else node
        elif len(children) == 1:
            done[id(node)] = children[0]
        else:
            is_empty = not children and all(each.children is not None for each in node.children)
            done[id(node)] = None if is_empty else node._replace(children=children)
    return done[id(root)] or root._replace(children=[])


def derivation(root: ParseTree, leftmost: bool) -> Iterator[list[str]]:
    """Its sentential forms."""
    way = 1 if leftmost else -1
    passed: list[str] = []
    pending = [root]
    yield [root.symbol]
    while pending:
        node = pending.pop()
        if node.children is None:
            passed.append(node.symbol)
        else:
            pending += node.children[::-way]
            yield [*passed, *(each.symbol for each in reversed(pending))][::way]
