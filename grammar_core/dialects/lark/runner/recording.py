"""In the child: lets Lark parse, and notes each shift and reduction in place of the tree that it would build."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any

from lark import Token
from lark.exceptions import UnexpectedCharacters, UnexpectedEOF, UnexpectedInput, UnexpectedToken
from lark.indenter import DedentError
from lark.lexer import BasicLexer, LexerThread

from grammar_core.dialects.lark.runner.building import BuiltParser
from grammar_core.dialects.lark.runner.forest import (
    Derivation,
    Stretch,
    has_rivals,
    is_settled,
    rivals,
    taken_derivation,
)
from grammar_core.dialects.lark.runner.messages import NO_TOKEN, SHIFT, Halt, Recording, Request, Rival, Tokens
from grammar_core.dialects.lark.runner.skipping import skipped_between

_WORD = re.compile(r"\w+|.", re.S)


class Recorder:
    def __init__(self, parser: BuiltParser, request: Request, start: int = 0) -> None:
        self.parser, self.request, self.text, self._start = parser, request, request.text, start
        self.tokens = Tokens([], [], [])
        """The tokens have Lark's names until `run` translates them."""
        self.moves: list[int] = []
        self._stretches: list[Stretch] = []
        self._layout = parser.options.indenter[1:] if parser.options.indenter else ()

    def run(self) -> Recording:
        halt = None
        try:
            self._parse()
        except UnexpectedInput as error:
            halt = self._halt(error)
        except DedentError:
            halt = self._layout_halt("This line is indented like none of the blocks that it could end")
        if halt and self.request.reads_on:
            for column in self.tokens:
                del column[halt.position :]
            self._split(self._offset, len(self.text))
        recording = Recording(self._our_tokens(), self.moves, self.parser.productions, halt)
        if self.request.reads_on:
            return recording
        if self.request.counts:
            is_scanned = not halt and self.request.names is None
            return recording._replace(
                skipped=skipped_between(self.parser, self.tokens, self.text) if is_scanned else ()
            )
        return recording._replace(rivals=[*self._rivals()], is_settled=any(map(is_settled, self._stretches)))

    def _our_tokens(self) -> Tokens:
        names = {kind: self.parser.ours(kind) for kind in set(self.tokens.kinds)}
        return self.tokens._replace(kinds=[names[kind] for kind in self.tokens.kinds])

    @property
    def _offset(self) -> int:
        return self.tokens.ends[-1] if self.tokens.ends else self._start

    def _parse(self) -> None:
        lark, callbacks, names = self.parser.lark, self.parser.callbacks, self.request.names
        source: Any = self.text
        if names is not None:
            source = [Token(self.parser.larks(name.token), name.text, name.start) for name in names]
        if self.parser.options.parser == "lalr":
            callbacks.update({rule: self._reduction(number) for number, rule in enumerate(lark.rules)})
            terminals = {symbol.name for rule in lark.rules for symbol in rule.expansion if symbol.is_term}
            callbacks.update(dict.fromkeys(terminals, self._plain_shift()))
            callbacks.update(dict.fromkeys(self._layout, self._shift))
            lark.parse(source)
        else:
            self._stretches = self._flatten(taken_derivation(lark, source))

    def _reduction(self, number: int) -> Callable[[object], None]:
        note = self.moves.append
        return lambda children: note(number)

    def _plain_shift(self) -> Callable[[Token], None]:
        """`_shift` for a token that has a place of its own, in one call: a large input has a million tokens."""
        note, (kinds, starts, ends) = self.moves.append, self.tokens

        def shift(token: Token) -> None:
            start = token.start_pos or 0
            note(SHIFT)
            kinds.append(token.type)
            starts.append(start)
            ends.append(start + len(token))

        return shift

    def _shift(self, token: Token) -> None:
        self.moves.append(SHIFT)
        self._add(token)

    def _add(self, token: Token) -> None:
        if token.type in self._layout:  # Lark gives an indent the place of the newline before it
            self.tokens.add(token.type, self._offset, self._offset)
        else:
            start = token.start_pos or 0
            self.tokens.add(token.type, start, start + len(token))

    def _flatten(self, root: Derivation | None) -> list[Stretch]:
        """Records the moves and the tokens of a derivation. Returns its parts that have rivals."""
        numbers, productions, moves = self.parser.numbers, self.parser.productions, self.moves
        pending: list[Any] = [root]
        owners, stretches = [0], []
        while pending:
            node = pending.pop()
            if isinstance(node, Token):
                self._shift(node)
            elif isinstance(node, int):
                moves.append(node)
                owners.pop()
            elif isinstance(node, Stretch):
                spans = slice(node.moves.start, len(moves)), slice(node.tokens.start, len(self.tokens.kinds))
                stretches.append(Stretch(node.packed, node.owner, *spans))
            elif node:
                packed, children = node
                number = numbers[packed.rule]
                owner = number if productions[number].head else owners[-1]
                if has_rivals(packed):
                    pending.append(Stretch(packed, owner, slice(len(moves), 0), slice(len(self.tokens.kinds), 0)))
                if not packed.parent.is_intermediate:
                    pending.append(number)
                    owners.append(owner)
                pending += reversed(children)
        return stretches

    def _rivals(self) -> Iterator[Rival]:
        """A forest can have one derivation twice, with ignored text on either side of a node's border."""
        for (_, owner, moves, tokens), derivation in rivals(self._stretches, len(self.text)):
            other = Recorder(self.parser, self.request, self.tokens.ends[tokens.start - 1] if tokens.start else 0)
            other._flatten(derivation)
            if other.moves != self.moves[moves] or [*other.tokens] != [column[tokens] for column in self.tokens]:
                yield Rival(moves, tokens, other.moves, other._our_tokens(), owner)

    def _halt(self, error: UnexpectedInput) -> Halt:
        token = error.token if isinstance(error, UnexpectedToken) and error.token.type != "$END" else None
        offset = len(self.text)
        if token is not None:
            offset = (token.end_pos if token.type in self._layout else token.start_pos) or 0
        elif isinstance(error, UnexpectedCharacters):
            offset = error.pos_in_stream or 0
        if self.parser.options.parser != "lalr":
            self._split(0, offset)  # Earley keeps no tokens of an input that it rejects
        position = len(self.tokens.kinds)
        if token is not None:
            self._add(token)
        elif offset < len(self.text):
            self._split(offset, len(self.text), most=1)
            if self.tokens.starts[position:] != [offset] or self.tokens.kinds[-1] == NO_TOKEN:
                word = _WORD.match(self.text, offset)
                for column in self.tokens:
                    del column[position:]
                self.tokens.add(NO_TOKEN, offset, word.end() if word else offset)
        expected = _expected(error, is_lalr=self.parser.options.parser == "lalr")
        return Halt(position, tuple(sorted({self.parser.ours(name) for name in expected})))

    def _layout_halt(self, fault: str) -> Halt:
        if self.parser.options.parser != "lalr":
            with suppress(DedentError):
                for token in self.parser.lark.lex(self.text):
                    self._add(token)
        return Halt(len(self.tokens.kinds), layout_fault=fault)

    def _split(self, start: int, end: int, most: int | None = None) -> None:
        """Adds the tokens that Lark's basic lexer finds there, which asks no parser what may come next."""
        if self.request.names is not None:
            for lexeme in [name for name in self.request.names if start <= name.start < end][:most]:
                self.tokens.add(self.parser.larks(lexeme.token), *lexeme.span)
            return
        lexer, before = BasicLexer(self.parser.lark.lexer_conf), len(self.tokens.kinds)
        state = LexerThread.from_text(lexer, self.text[:end]).state
        assert state
        state.line_ctr.char_pos = start
        while len(self.tokens.kinds) - before != most:
            try:
                self._add(lexer.next_token(state))
            except EOFError:
                return
            except UnexpectedCharacters:
                offset = state.line_ctr.char_pos
                self.tokens.add(NO_TOKEN, offset, offset + 1)
                state.line_ctr.char_pos += 1


def _expected(error: UnexpectedInput, is_lalr: bool) -> Iterable[str]:
    if is_lalr:
        stopped: Any = error.interactive_parser
        return set(stopped.accepts())
    if isinstance(error, UnexpectedCharacters):
        return error.allowed or ()
    return error.expected if isinstance(error, UnexpectedToken | UnexpectedEOF) else ()
