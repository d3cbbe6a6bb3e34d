"""Walks the parser's ATN and builds the tree. It keeps its own stack, so an input may nest to any depth."""

from collections.abc import Sequence
from typing import NamedTuple

from grammar_core.base.budget import checkpoint
from grammar_core.dialects.antlr.lexer import EOF
from grammar_core.dialects.antlr.runner.atn import (
    AtnRule,
    AtnState,
    CallState,
    DecisionState,
    PredicateState,
    StopState,
)
from grammar_core.dialects.antlr.runner.parser_atn import PrecedenceState, TokenMatch
from grammar_core.dialects.antlr.runner.prediction import Frame, Predictor
from grammar_core.model.inputs import Lexeme
from grammar_core.parsing.trees import ParseTree, parent_of

_COST_OF_EOF = 100
"""A rule can match `EOF` and call itself for ever, so each match is charged to the budget."""


class ParserSnapshot(NamedTuple):
    """Where the parser was when it had just read a token, and had decided nothing about the next."""

    state: AtnState
    precedence: int
    frame: Frame | None


class Parse(NamedTuple):
    tree: ParseTree
    """After an error, the part of the tree that was built."""
    position: int
    """How many tokens were read."""
    failure: ParserSnapshot | None
    predicates: list[str]
    """The rules in which the parser passed a predicate."""


def parse(start: AtnRule, lexemes: Sequence[Lexeme], predictor: Predictor) -> Parse:
    """It stops at the first error, where ANTLR would recover."""
    tokens, predicates, set_matches = predictor.tokens, dict[str, None](), predictor.set_matches
    state, position, offset, precedence = start.start, 0, 0, 0
    frame: Frame | None = None
    children: list[ParseTree] = []
    alternative = start.alternatives.get(state)
    snapshot: tuple[AtnState, int, Frame | None] = state, precedence, frame
    while True:
        if isinstance(state, DecisionState):
            if (alt := predictor.predict(state, position, precedence, frame)) is None:
                break
            if alt == 0 and state is state.rule.loop:  # what is parsed so far becomes the left operand
                children, alternative = [parent_of(state.rule.name, children, offset, alternative)], None
            if not state.site.path:
                alternative = state.rule.alternatives.get(state.targets[alt], alternative)
            state = state.targets[alt]
        elif isinstance(state, CallState):
            frame = Frame(state, children, alternative, precedence, frame)
            children, precedence, state = [], state.precedence, state.callee.start
            alternative = state.rule.alternatives.get(state)
        elif isinstance(state, StopState):
            alternative = alternative or state.rule.alternatives.get(children[0].symbol)
            node = parent_of(state.rule.name, children, offset, alternative)
            if frame is None:
                return Parse(node, position, None, list(predicates))
            children, alternative = frame.children, frame.alternative
            state, precedence, frame = frame.call.next, frame.precedence, frame.below
            children.append(node)
        elif isinstance(state, TokenMatch):
            if tokens[position] not in state.tokens:
                break
            if set_matches is not None and state.choices:
                set_matches.append((state, tokens[position]))
            state = state.next
            if position == len(lexemes):
                predictor.budget.spend(_COST_OF_EOF)
                children.append(ParseTree(EOF, None, "", 0, offset, offset))
                continue
            token, text, begin = lexemes[position]
            position, offset, snapshot = position + 1, begin + len(text), (state, precedence, frame)
            children.append(ParseTree(token, None, text, 0, begin, offset))
            if not position % 256:
                checkpoint()
        elif isinstance(state, PrecedenceState) and state.precedence < precedence:
            break
        else:
            if isinstance(state, PredicateState):
                predicates[state.rule.name] = None
            state = state.next
    tree = parent_of(state.rule.name, children, offset, alternative)
    while frame:
        tree, frame = parent_of(frame.call.rule.name, [*frame.children, tree], offset, frame.alternative), frame.below
    return Parse(tree, position, ParserSnapshot(*snapshot), list(predicates))
