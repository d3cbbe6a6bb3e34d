"""Expands the macros that have one sure definition."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grammar_core.dialects.lex.scanner_code.items import CItem, ItemKind
from grammar_core.syntax.c_tokens import PARAMETERS, CTokens, after_brackets, between_commas

_MOST_TOKENS, _DEEPEST = 50_000, 40
"""Past either limit, an action's macros are left unexpanded, and the action counts as code that is not followed."""


class Macro(NamedTuple):
    parameters: CTokens | None
    body: CTokens


class _TooLong(Exception):
    pass


class Macros:
    def __init__(self, before: Sequence[CItem], later: Sequence[CItem]) -> None:
        """Only the macros that are defined `before` the actions are in force in all actions."""
        directives = [item for item in (*before, *later) if item.kind is ItemKind.DIRECTIVE and item.names]
        counts = Counter(item.names[0] for item in directives)
        self.names = {item.names[0] for item in directives if not _is_number(item)}
        """This leaves out a macro that is only a number, since that is the name of a token."""
        self.numbers: dict[str, str] = {}
        self._sure: dict[str, Macro] = {}
        for item in _unconditional(before):
            name, macro = item.names[0], macro_of(item.tokens)
            if counts[name] == 1 and _is_number(item):
                self.numbers[name] = item.tokens[2]
            elif counts[name] == 1 and "..." not in (macro.parameters or ()):
                self._sure[name] = macro
        self._room = 0

    def expanded(self, tokens: CTokens) -> CTokens:
        self._room = _MOST_TOKENS + len(tokens)
        try:
            return self._expanded(tokens, frozenset(), 0)
        except _TooLong:
            return tokens

    def _expanded(self, tokens: CTokens, within: frozenset[str], depth: int) -> CTokens:
        self._room -= len(tokens)
        if self._room < 0 or depth > _DEEPEST:
            raise _TooLong
        result: list[str] = []
        index = 0
        while index < len(tokens):
            name, end, body = tokens[index], index + 1, None
            macro = None if name in within else self._sure.get(name)
            if macro and macro.parameters is None:
                body = macro.body
            elif macro and macro.parameters and tokens[end : end + 1] == ("(",):
                end = after_brackets(tokens, end)
                given = between_commas(tokens[index + 2 : end - 1])
                if len(given) == len(macro.parameters):
                    body = self._substituted(macro, given, within, depth)
            result += tokens[index:end] if body is None else self._expanded(body, within | {name}, depth + 1)
            index = end
        return tuple(result)

    def _substituted(self, macro: Macro, given: list[CTokens], within: frozenset[str], depth: int) -> CTokens:
        arguments = dict(zip(macro.parameters or (), given, strict=True))
        result: list[str] = []
        can_paste = False
        for before, token, after in zip(("", *macro.body), macro.body, (*macro.body[1:], ""), strict=False):
            if token in ("#", "##"):
                continue
            replacement = arguments.get(token, (token,))
            if before == "#":
                replacement = (f'"{" ".join(replacement)}"',)
            elif token in arguments and "##" not in (before, after):
                replacement = self._expanded(replacement, within, depth + 1)
            if before == "##" and can_paste and replacement:
                replacement = (result.pop() + replacement[0], *replacement[1:])
            can_paste = bool(replacement) or (before == "##" and can_paste)
            result += replacement
        return tuple(result)


def macro_of(directive: CTokens) -> Macro:
    if directive[2:3] != (PARAMETERS,):
        return Macro(None, directive[2:-1])
    end = after_brackets(directive, 2)
    return Macro(tuple(map("".join, between_commas(directive[3 : end - 1]))), directive[end:-1])


def _is_number(item: CItem) -> bool:
    return item.tokens[0] == "#define" and len(item.tokens) == 4 and item.tokens[2][0].isdigit()


def _unconditional(items: Sequence[CItem]) -> Iterator[CItem]:
    """The definitions that are under no `#if` but a header's guard."""
    doubts: list[bool] = []
    for item, following in zip(items, (*items[1:], None), strict=False):
        word = item.tokens[0]
        if word.startswith("#if"):
            is_guard = word == "#ifndef" and following and following.tokens == ("#define", *item.tokens[1:])
            doubts.append(not (item.path and is_guard))
        elif word.startswith("#el") and doubts:
            doubts[-1] = True
        elif word == "#endif" and doubts:
            doubts.pop()
        elif word == "#define" and len(item.tokens) > 2 and not any(doubts):
            yield item
