"""The lexer and the parser of a grammar. They outlive the edits that cannot change what they do."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

from grammar_core.base.derived import History, derived_for_last
from grammar_core.base.lazy import lazy
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.runner.closure import ConfigClosure
from grammar_core.dialects.antlr.runner.lexer_atn import LexerAtn
from grammar_core.dialects.antlr.runner.lexer_dfa import LexerDfa
from grammar_core.dialects.antlr.runner.lookahead import LookaheadDfa
from grammar_core.dialects.antlr.runner.parser_atn import ParserAtn
from grammar_core.model.inputs import CannotRun
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.source import Source

if TYPE_CHECKING:
    from grammar_core.dialects.antlr.runner.guarded_dfa import GuardedDfa


class Recognizers:
    def __init__(self, source: Source, key: Hashable) -> None:
        """Two `Recognizers` are equal if their runners have the same `key`."""
        self._source, self._lexer, self._key = source, lexer_of(source), key

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Recognizers) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @lazy
    def lexer(self) -> LexerDfa:
        if not self._lexer.rules:
            raise CannotRun("There are no lexer rules to read a text with. Give the input as token names.")
        return LexerDfa(LexerAtn(self._lexer.units.rules(Kind.TOKEN_RULE), self._lexer))

    @lazy
    def sll(self) -> LookaheadDfa:
        atn = ParserAtn(self._lexer.units.rules(Kind.RULE), self._source.grammar)
        return LookaheadDfa(ConfigClosure(atn, is_exact=False))

    @lazy
    def guarded_sll(self) -> "GuardedDfa":
        """For profiles, which alone pay for these imports."""
        from grammar_core.dialects.antlr.runner.guarded_dfa import GuardedDfa
        from grammar_core.dialects.antlr.runner.literal_atn import LiteralAtn

        return GuardedDfa(LiteralAtn(self._lexer.units.rules(Kind.RULE), self._source.grammar))


@derived_for_last(2)
def first_alike(history: History, recognizers: Recognizers) -> Recognizers:
    """The equal recognizers of an earlier version, whose DFAs are already built; or else these."""
    return recognizers
