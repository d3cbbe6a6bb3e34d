"""Reads the rest of a line that starts with `%option`, `%x` or `%s`. Offsets count from the start of the line."""

import re
from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.diagnostics.causes import unknown_name
from grammar_core.diagnostics.diagnostic import Cause, Diagnostic, problem_at
from grammar_core.dialects.lex.options import OF_OTHER_VERSIONS, SWITCHES, WITH_VALUE, without_no
from grammar_core.dialects.lex.pattern_tokens import NAME
from grammar_core.model.codes import Code
from grammar_core.syntax.nodes import Kind, Node

_TOKEN = re.compile(
    r"""(?P<word>[-+\w]++) | (?P<operator>=) | (?P<literal>"[^"]*+") | (?P<comment>/\*.*|//.*) | (?P<error>\S)""", re.X
)
_BARE_VALUE = re.compile(r"""'[^']*'|"[^"]*$|[^\s"]+""")
"""The value of an option that lacks its double quotes."""


def arguments_in(line: str, start: int) -> list[Node]:
    return [Node(Kind[str(match.lastgroup).upper()], *match.span(), match[0]) for match in _TOKEN.finditer(line, start)]


def faults_of_conditions(keyword: str, arguments: list[Node]) -> Iterator[Diagnostic]:
    for token in arguments:
        if token.kind is Kind.WORD and not re.fullmatch(NAME, token.name):
            yield _fault(token, f"{code(token.name)} cannot name a start condition. Start with a letter or `_`.")
        elif token.kind is not Kind.WORD:
            yield _stray(token)
    if not arguments:
        yield problem_at(0, len(keyword), f"{code(keyword)} needs the name of a start condition.", Code.BAD_DECLARATION)


def faults_of_options(line: str, arguments: list[Node]) -> Iterator[Diagnostic]:
    pending = arguments[::-1]
    while pending:
        token = pending.pop()
        name = without_no(token.name)
        has_value = bool(pending) and pending[-1].name == "="
        if token.kind is not Kind.WORD:
            yield _stray(token)
        elif name in OF_OTHER_VERSIONS:
            yield _fault(token, f"flex 2.6.4 has no option {code(token.name)}: it belongs to another version.")
        elif name in WITH_VALUE and has_value:
            equals = pending.pop()
            yield from _faults_of_value(line, token, equals, pending.pop() if pending else None)
        elif name in WITH_VALUE:
            yield _fault(token, f'{code(token.name)} needs a value, as in `{name}="…"`.')
        elif name and name not in SWITCHES:
            known = [*WITH_VALUE, *SWITCHES, *(f"no{switch}" for switch in SWITCHES)]
            yield _fault(token, unknown_name(token.name, sorted(known), f"{code(token.name)} is not an option."))
        elif has_value:
            yield _fault(token, f"{code(token.name)} takes no value. `{name}` turns it on, and `no{name}` off.")


def _faults_of_value(line: str, option: Node, equals: Node, value: Node | None) -> Iterator[Diagnostic]:
    if value is None:
        yield _fault(equals, f"A value in double quotes must follow {code(option.name + '=')}.")
    elif value.kind is not Kind.LITERAL and (bare := _BARE_VALUE.match(line, value.start)):
        yield _fault(value._replace(end=bare.end()), f"The value of {code(option.name)} must be in double quotes.")
    elif without_no(option.name) == "prefix" and re.search(r"[][]", value.name):
        yield _fault(value, "A prefix starts the names in the scanner, so it cannot have `[` or `]`.")


def _stray(token: Node) -> Diagnostic:
    if token.kind is Kind.COMMENT:
        return _fault(token, "flex takes no comment after a directive. Put it on a line of its own.")
    return _fault(token, f"Unexpected {code(token.name, 30)}. Blanks part the names here.")


def _fault(token: Node, cause: Cause) -> Diagnostic:
    return problem_at(token.start, token.end, cause, Code.BAD_DECLARATION)
