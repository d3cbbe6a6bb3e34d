"""What a parser makes of one sequence of tokens."""

from typing import NamedTuple

from grammar_core.analysis.cfg import END, Cfg
from grammar_core.parsing.trees import ParseTree


class Reduction(NamedTuple):
    production: int
    start: int
    end: int
    """The phrase covers the tokens from `start` up to, but not including, `end`."""


class Attempt(NamedTuple):
    accepted: bool
    stop: int
    """How many tokens the parser took."""
    reductions: tuple[Reduction, ...] = ()
    """The reductions in an LR parser's order, the augmenting rule last. For a runner, they are of any derivation."""
    tree: ParseTree | None = None
    """Only a runner gives a tree. The other parsers give just their reductions."""
    is_only_parse: bool = True
    """False if the parser could have chosen another tree."""
    stops_early: bool = False
    """Whether the parser found no error, but left the tokens from `stop` on unread. The tree omits those tokens."""


def tree_of(cfg: Cfg, attempt: Attempt) -> ParseTree:
    """The tree in the author's rules. The children of a generated rule go to its parent."""
    if attempt.tree:
        return attempt.tree
    finished: list[list[ParseTree]] = []
    for production, _, _ in attempt.reductions:
        head, children = cfg.heads[production], list[ParseTree]()
        for symbol in reversed(cfg.bodies[production]):
            if symbol > cfg.accept:
                children[:0] = finished.pop()
            elif symbol != END and head != cfg.accept:
                children.insert(0, ParseTree(cfg.names[symbol], None, cfg.names[symbol]))
        if head in cfg.written:
            children = [ParseTree(cfg.names[head], children, alternative=cfg.site(production))]
        finished.append(children)
    return finished[0][0]
