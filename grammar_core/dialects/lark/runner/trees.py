"""Builds the full tree, or the one that Lark hands to a program, from the moves of Lark's parser."""

from collections.abc import Sequence
from typing import TypeAlias

from grammar_core.analysis.cfg import Cfg
from grammar_core.dialects.lark.runner.messages import SHIFT, LarkProduction, Recording
from grammar_core.dialects.lark.runner.shapes import shape_of
from grammar_core.model.inputs import Lexeme
from grammar_core.model.sites import InRule
from grammar_core.parsing.trees import ParseTree, parent_of

_Piece: TypeAlias = ParseTree | list[ParseTree]
"""A node, or the children of a rule that has no node of its own."""


def full_trees(recording: Recording, lexemes: Sequence[Lexeme], cfg: Cfg) -> list[ParseTree]:
    """The trees have every token and every written rule. A rejected input gives the pieces that were built."""
    used = {move: recording.productions[move] for move in set(recording.moves) - {SHIFT}}
    productions = {move: (made.head, made.length, _alternative(made, cfg)) for move, made in used.items()}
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


def _alternative(production: LarkProduction, cfg: Cfg) -> InRule | None:
    """None if Lark expands the alternative in another way than gramlens, as it does for a count of 50 or more."""

    def meaning(symbol: int) -> str | list[tuple[int, ...]]:
        is_written = symbol < cfg.first_generated
        return cfg.names[symbol] if is_written else [cfg.bodies[inner] for inner in cfg.alternatives[symbol]]

    for ours in cfg.alternatives[cfg.numbers[production.head]] if production.head in cfg.numbers else ():
        if len(cfg.bodies[ours]) == production.length and shape_of(cfg.bodies[ours], meaning) == production.body:
            return cfg.site(ours)
    return None


def shaped_tree(recording: Recording, lexemes: Sequence[Lexeme], start: str) -> ParseTree:
    """With `?rule`, `_rule`, aliases and filtered tokens applied. An absent `[optional]` part is the leaf `None`."""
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
