"""Builds the full tree, or the one that Lark hands to a program, from the moves of Lark's parser."""

from collections.abc import Sequence
from typing import TypeAlias

from grammar_core.analysis.cfg import Cfg
from grammar_core.dialects.lark.runner.messages import SHIFT, LarkProduction, Recording
from grammar_core.dialects.lark.runner.shapes import names_in, shaper
from grammar_core.model.grammar import groups_in, symbols_in
from grammar_core.model.inputs import Lexeme
from grammar_core.model.sites import InRule
from grammar_core.parsing.trees import ParseTree, parent_of

_Piece: TypeAlias = ParseTree | list[ParseTree]
"""A node, or the children of a rule that has no node of its own."""


def full_trees(recording: Recording, lexemes: Sequence[Lexeme], cfg: Cfg) -> list[ParseTree]:
    """The trees have every token and every written rule. A rejected input gives the pieces that were built."""
    used = {move: recording.productions[move] for move in set(recording.moves) - {SHIFT}}
    alternatives = Alternatives(cfg)
    productions = {move: (made.head, made.length, alternatives.of(made)) for move, made in used.items()}
    upcoming, offset = iter(lexemes), 0
    nodes: list[ParseTree] = []
    firsts: list[int] = []
    """For each symbol on the parser's stack, where its nodes begin. A repetition has any number of them."""
    make = tuple.__new__  # twice as fast as the constructor, and a large input has a million nodes
    for move in recording.moves:
        if move == SHIFT:
            token, text, start = next(upcoming)
            offset = start + len(text)
            firsts.append(len(nodes))
            nodes.append(make(ParseTree, (token, None, text, 0, start, offset, None)))
            continue
        head, length, alternative = productions[move]
        if length > 1:
            del firsts[1 - length :]
        elif not length:
            firsts.append(len(nodes))
        if head:
            children = nodes[firsts[-1] :]
            if children and (first := children[0]).start < first.end:
                nodes[firsts[-1] :] = [make(ParseTree, (head, children, "", 0, first.start, offset, alternative))]
            else:
                nodes[firsts[-1] :] = [parent_of(head, children, offset, alternative)]
    return nodes


class Alternatives:
    """Finds the written alternative that Lark expanded a production from."""

    def __init__(self, cfg: Cfg) -> None:
        self.cfg, self._shape_of = cfg, shaper(self._meaning)

    def of(self, production: LarkProduction) -> InRule | None:
        cfg = self.cfg
        if production.head not in cfg.numbers:
            return None
        namesakes = cfg.alternatives[cfg.numbers[production.head]]
        for ours in namesakes:
            if len(cfg.bodies[ours]) == production.length and self._shape_of(cfg.bodies[ours]) == production.body:
                return cfg.site(ours)
        # Lark expands a large count in another way than gramlens, so only the symbols tell such alternatives apart.
        symbols = {cfg.numbers.get(name) for name in names_in(production.body)}
        fitting = [site for site in set(map(cfg.site, namesakes)) if self._is_counted_with(site, symbols)]
        return fitting[0] if len(fitting) == 1 else None

    def _is_counted_with(self, site: InRule, symbols: set[int | None]) -> bool:
        written = (self.cfg.grammar.rules[site.rule].alternatives[site.path[0]],)
        has_count = any((group.most or 0) > 1 for _, group in groups_in(written))
        return has_count and symbols <= {self.cfg.numbers.get(name) for _, name in symbols_in(written)}

    def _meaning(self, symbol: int) -> str | list[tuple[int, ...]]:
        """Lark has no rule like an `unwritten` one. Those can nest thousands deep, so they are not entered."""
        cfg = self.cfg
        if symbol < cfg.first_generated or symbol in cfg.unwritten:
            return cfg.names[symbol]
        return [cfg.bodies[inner] for inner in cfg.alternatives[symbol]]


def shaped_tree(recording: Recording, lexemes: Sequence[Lexeme], start: str) -> ParseTree:
    """With `?rule`, `_rule`, aliases and filtered tokens applied. An absent `[optional]` term is the leaf `None`."""
    upcoming, offset = iter(lexemes), 0
    stack: list[_Piece] = []
    for move in recording.moves:
        if move == SHIFT:
            lexeme = next(upcoming)
            offset = lexeme.span.end
            stack.append(ParseTree(lexeme.token, None, lexeme.text, 0, lexeme.start, offset))
            continue
        production = recording.productions[move]
        base = len(stack) - production.length
        children: list[ParseTree] = []
        for place in production.kept:
            piece = ParseTree("None", None, "", 0, offset, offset) if place is None else stack[base + place]
            if not isinstance(piece, list):
                children.append(piece)
            elif children:
                children += piece
            else:
                children = piece  # not copied, or a long repetition would take quadratic time
        if not production.label:
            stack[base:] = [children]
        elif production.inlines_only_child and len(children) == 1:
            stack[base:] = children
        else:
            stack[base:] = [parent_of(production.label, children, offset)]
    return parent_of(start, stack[0], offset) if isinstance(stack[0], list) else stack[0]
