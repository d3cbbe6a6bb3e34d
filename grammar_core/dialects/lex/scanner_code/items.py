"""Cuts the code outside the actions into directives, functions and declarations."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from grammar_core.base.budget import checkpoint
from grammar_core.base.wording import code
from grammar_core.dialects.lex.scanner_code.vocabulary import KEYWORDS
from grammar_core.model.scanner_code import Passage
from grammar_core.syntax.c_tokens import (
    CLOSERS,
    END_OF_DIRECTIVE,
    OPENERS,
    CTokens,
    after_brackets,
    is_directive,
    numbered_tokens,
)

_TYPES = frozenset(("typedef", "enum", "class", "using", "template", "namespace"))


class ItemKind(Enum):
    DIRECTIVE = auto()
    FUNCTION = auto()
    PROTOTYPE = auto()
    VARIABLE = auto()
    OTHER = auto()


class CItem(NamedTuple):
    kind: ItemKind
    tokens: CTokens
    names: tuple[str, ...]
    """The names that the item declares. A class declares the functions in it too."""
    line: int
    path: str

    @property
    def included(self) -> str:
        """For an `#include`, the file's name."""
        return "".join(self.tokens[1:-1]).strip('"<>') if self.tokens[0] == "#include" else ""

    @property
    def passage(self) -> Passage:
        """A header's text is not quoted, since the header could be any file on the machine."""
        feeds = not {"YY_INPUT", "LexerInput"}.isdisjoint(self.names)
        title = "the code" if self.path else self._title
        return Passage(" ".join(self.tokens), title, self.line, self.path, feeds=feeds)

    @property
    def _title(self) -> str:
        if self.included:
            return f"the `#include` of {code(self.included)}"
        if not self.names:
            return f"the {code(self.tokens[0])}" if self.kind is ItemKind.DIRECTIVE else "the code"
        noun = {ItemKind.DIRECTIVE: "macro", ItemKind.FUNCTION: "function"}.get(self.kind, "declaration of")
        return f"the {noun} {code(self.names[0])}"


def items_of(text: str, path: str = "") -> list[CItem]:
    """A directive inside a function is an item too, after that function."""
    numbered = list(numbered_tokens(text))
    tokens, items, start = tuple(token for token, _ in numbered), [], 0
    while start < len(tokens):
        checkpoint()
        end = _end_of_item(tokens, start)
        if not is_directive(tokens[start]):
            items.append(CItem(*_classified(tokens[start:end]), numbered[start][1], path))
        for index in range(start, end):
            if is_directive(tokens[index]):
                directive = tokens[index : tokens.index(END_OF_DIRECTIVE, index) + 1]
                names = directive[1:2] if directive[0] in ("#define", "#undef") else ()
                items.append(CItem(ItemKind.DIRECTIVE, directive, names, numbered[index][1], path))
        start = end
    return items


def _end_of_item(tokens: CTokens, start: int) -> int:
    """The braces of a namespace are items of their own, so that what they hold is found."""
    if is_directive(tokens[start]):
        return tokens.index(END_OF_DIRECTIVE, start) + 1
    index, has_parameters, has_value = start, False, False
    while index < len(tokens):
        token = tokens[index]
        if token == "{" and (tokens[start] == "namespace" or tokens[start:index] == ("extern", '"C"')):
            return index + 1
        if is_directive(token):
            index = tokens.index(END_OF_DIRECTIVE, index)
        index = after_brackets(tokens, index) if token in OPENERS else index + 1
        has_parameters, has_value = has_parameters or token == "(", has_value or token == "="
        if token == ";" and has_parameters and not has_value and _precedes_body(tokens, index - 1):
            continue
        if token == ";" or token in CLOSERS or (token == "{" and has_parameters and not has_value):
            break
    return index


def _precedes_body(tokens: CTokens, semicolon: int) -> bool:
    """Whether the semicolon ends the declaration of a parameter, as in old C: `f(a, b) int a; int b; { … }`."""
    if tokens[semicolon - 1] == ")":
        return False
    end = next((at for at in range(semicolon, len(tokens)) if tokens[at] in ("{", "(", "=", END_OF_DIRECTIVE)), 0)
    return tokens[end - 1 : end + 1] == (";", "{")


def _classified(tokens: CTokens) -> tuple[ItemKind, CTokens, tuple[str, ...]]:
    declared, functions = tuple(_declared(tokens)), tuple(_functions(tokens))
    head = tokens[: tokens.index("=")] if "=" in tokens else tokens
    if tokens[-1] == "}" and declared and "(" in head and _TYPES.isdisjoint(tokens[: tokens.index("(")]):
        return ItemKind.FUNCTION, tokens, tuple(dict.fromkeys((declared[0], *functions)))
    if functions or not declared or tokens[-1] != ";" or "{" in head or not _TYPES.isdisjoint(head):
        return ItemKind.OTHER, tokens, (*functions, *declared)
    if "(" not in head:
        return ItemKind.VARIABLE, tokens, declared
    # `NAME(…)` with no type before it calls a macro. `T name(1)`, with a number or a string, makes an object.
    name = tokens.index("(") - 1
    is_prototype = name > 0 and declared == (tokens[name],) and not any(token[0] in "\"'0123456789" for token in tokens)
    return ItemKind.PROTOTYPE if is_prototype and head is tokens else ItemKind.OTHER, tokens, declared


def _declared(tokens: CTokens) -> Iterator[str]:
    index, in_value = 0, False
    while index < len(tokens) - 1:
        token, following = tokens[index : index + 2]
        if token == "(" and following == "*":  # a pointer to a function
            index += 1
        elif _is_name(token) and not in_value and following in ("=", ",", ";", "[", "(", ")"):
            yield token
        in_value = token == "=" or (in_value and token != ",")
        index = after_brackets(tokens, index) if tokens[index] in OPENERS else index + 1


def _functions(tokens: CTokens) -> Iterator[str]:
    """Finds functions at any depth, since braces that `#if` leaves unbalanced make one item of several functions."""
    opened: list[int] = []
    for index, token in enumerate(tokens):
        if token == "(":
            opened.append(index)
        elif token == ")" and opened:
            name = tokens[opened.pop() - 1]
            following = (token for token in tokens[index + 1 : index + 4] if token not in ("const", "noexcept"))
            if _is_name(name) and next(following, "") == "{":
                yield name


def _is_name(token: str) -> bool:
    return token.isidentifier() and token not in KEYWORDS
