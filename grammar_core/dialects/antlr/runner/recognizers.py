"""The lexer and the parser of a grammar. They outlive the edits that cannot change what they do."""

from collections.abc import Hashable
from functools import lru_cache

from grammar_core.base.lazy import Keyed, lazy
from grammar_core.dialects.antlr.lexer import lexer_of
from grammar_core.dialects.antlr.runner.lexer_atn import LexerAtn
from grammar_core.dialects.antlr.runner.lexer_dfa import LexerDfa
from grammar_core.dialects.antlr.runner.lookahead import LookaheadDfa
from grammar_core.dialects.antlr.runner.parser_atn import ParserAtn
from grammar_core.model.inputs import CannotRun
from grammar_core.syntax.nodes import Kind
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Block


class Recognizers:
    def __init__(self, source: Source) -> None:
        self._source, self._lexer = source, lexer_of(source)

    @lazy
    def lexer(self) -> LexerDfa:
        if not self._lexer.rules:
            raise CannotRun("There are no lexer rules to read a text with. Give the input as token names.")
        return LexerDfa(LexerAtn(self._blocks(Kind.TOKEN_RULE), self._lexer))

    @lazy
    def sll(self) -> LookaheadDfa:
        return LookaheadDfa(ParserAtn(self._blocks(Kind.RULE), self._source.grammar), is_exact=False)

    def _blocks(self, kind: Kind) -> dict[str, Block]:
        """A rule overrides an imported one of its name."""
        blocks: dict[str, Block] = {}
        for unit in self._lexer.units.all:
            for block in unit.tree.blocks if kind is Kind.TOKEN_RULE or not unit.is_vocabulary else ():
                if block.node.kind is kind:
                    blocks.setdefault(block.node.name, block)
        return blocks


def recognizers_of(source: Source, key: Hashable) -> Recognizers:
    return _recognizers(Keyed(source, key))


@lru_cache(maxsize=2)
def _recognizers(source: Keyed[Source]) -> Recognizers:
    return Recognizers(source.value)
