"""In the child: has Lark build a parser, and relates Lark's names and productions to gramlens's."""

import posixpath
import re
from collections.abc import Iterator, Sequence
from typing import Any

from lark import Lark, Token, indenter
from lark.exceptions import GrammarError
from lark.grammar import Rule, Symbol, Terminal
from lark.lexer import Lexer, Pattern

from grammar_core.dialects.lark.runner.messages import GIVEN, LarkProduction, ParserOptions
from grammar_core.dialects.lark.runner.shapes import BodyShape, shaper
from grammar_core.model.inputs import Indenter

_END = {"$END": "$", "<END-OF-FILE>": "$"}
_BRACKETS = ('"("', '"["', '"{"'), ('")"', '"]"', '"}"')


class _GivenTokens(Lexer):
    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, tokens: Sequence[Token]) -> Iterator[Token]:  # type: ignore[override] # Lark's form for custom lexers
        return iter(tokens)


class _UsualIndenter(indenter.Indenter):
    NL_type = INDENT_type = DEDENT_type = ""
    OPEN_PAREN_types: list[str] = []  # noqa: RUF012 - these stand in for abstract properties
    CLOSE_PAREN_types: list[str] = []  # noqa: RUF012
    tab_len = 8

    def __init__(self, names: Indenter) -> None:
        super().__init__()
        self.NL_type, self.INDENT_type, self.DEDENT_type = names


class BuiltParser:
    def __init__(self, options: ParserOptions) -> None:
        self.options, self._texts = options, dict(options.texts)
        postlexer = options.indenter and _UsualIndenter(options.indenter)
        self.lark = Lark(
            self._texts[options.path],
            source_path=options.path,
            import_paths=[self._imported],
            start=options.start,
            parser=options.parser,
            lexer=_GivenTokens if options.lexer == GIVEN else options.lexer,
            postlex=postlexer,
        )
        named = {name for name, _ in self.lark.grammar.term_defs if not name.startswith("__IGNORE")}
        self._ours = _END | {_mangled(name): name for name in options.qualified}
        anonymous = (terminal for terminal in self.lark.terminals if terminal.name not in named)
        self._ours |= {terminal.name: _written(terminal.pattern) for terminal in anonymous}
        self._larks = {ours: theirs for theirs, ours in self._ours.items()}
        self._generated: dict[str, list[Sequence[Symbol]]] = {}
        for rule in self.lark.rules:
            if rule.origin.name.startswith("__"):
                self._generated.setdefault(rule.origin.name, []).append(rule.expansion)
        self._shape_of = shaper(self._meaning)
        self.productions = [*map(self._production, self.lark.rules)]
        self.numbers = {rule: number for number, rule in enumerate(self.lark.rules)}
        if postlexer:
            postlexer.OPEN_PAREN_types, postlexer.CLOSE_PAREN_types = (
                [terminal.name for terminal in self.lark.terminals if terminal.pattern.raw in brackets]
                for brackets in _BRACKETS
            )

    @property
    def callbacks(self) -> dict[Any, Any]:
        """What the parser calls to make each node."""
        callbacks: dict[Any, Any] = self.lark.parser.parser_conf.callbacks
        return callbacks

    def ours(self, name: str) -> str:
        if "{" not in name:
            return self._ours.get(name, str(name))
        return re.sub(r"\w+|,", lambda part: ", " if part[0] == "," else self.ours(part[0]), name)

    def larks(self, name: str) -> str:
        return self._larks.get(name, name)

    def _imported(self, folder: str | None, file: str) -> tuple[str, str]:
        """Finds an import in Lark's order. A miss is no `OSError`, since that would make Lark look on the disk."""
        file = file.replace("\\", "/")
        for base in (*self.options.import_paths, "<lark>" if folder is None else folder):
            path = posixpath.normpath(posixpath.join(base, file))
            if path in self._texts:
                return path, self._texts[path]
        raise GrammarError(f"{file} is not found")

    def _meaning(self, symbol: Symbol) -> str | list[Sequence[Symbol]]:
        return self._generated.get(symbol.name) or self.ours(symbol.name)

    def _production(self, rule: Rule) -> LarkProduction:
        name, options = str(rule.origin.name), rule.options
        symbols = iter(enumerate(rule.expansion))
        kept: list[int | None] = []
        for is_absent in options.empty_indices or [False] * len(rule.expansion):
            if is_absent:
                kept.append(None)
                continue
            place, symbol = next(symbols)
            if options.keep_all_tokens or not (isinstance(symbol, Terminal) and symbol.filter_out):
                kept.append(place)
        return LarkProduction(
            head="" if name.startswith("__") else self.ours(name),
            body=() if name.startswith("__") else self._shape_of(rule.expansion),
            length=len(rule.expansion),
            label="" if name.startswith("_") else str(rule.alias or options.template_source or name),
            inlines_only_child=options.expand1 and not rule.alias,
            kept=tuple(kept),
            repetition=self._repetition(rule.origin),
        )

    def _repetition(self, symbol: Symbol) -> frozenset[BodyShape] | None:
        is_list = any(symbol in body[:1] for body in self._generated.get(symbol.name, ()))
        (shape,) = self._shape_of([symbol]) if is_list else ("",)
        return None if isinstance(shape, str) else shape


def _mangled(name: str) -> str:
    """Lark's name for the `_x` of the module `lib` is `_lib__x`."""
    *modules, last = name.split(".")
    return ("_" if last.startswith("_") else "") + "__".join([*modules, last.removeprefix("_")])


def _written(pattern: Pattern) -> str:
    """Lark keeps the text of a string or a pattern, and turns a range into a class."""
    if pattern.raw:
        return str(pattern.raw)
    ends = re.fullmatch(r"\[(.+?)-(.+)\]", pattern.value)
    return f'"{ends[1]}".."{ends[2]}"' if ends else f"/{pattern.value}/"
