"""Lark joins the terms of a terminal as text, so a `|` in one of them splits the whole terminal.

```lark
start: SIZE
SIZE: /[0-9]+/ /px|em/
               ^^^^^^^ doubtful-notation
```

This matches `12px`, or a lone `em`. Write `/(?:px|em)/`. Terms that are each right can also make a pattern that Lark
refuses, as when two have a group of one name.
"""

import re
import warnings
from collections.abc import Iterator
from functools import lru_cache
from re import _parser

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.lark.blocks import LarkDefinition
from grammar_core.dialects.lark.joined_patterns import CannotJoin, JoinedPatterns, TooLargeToJoin, has_bare_bar
from grammar_core.dialects.lark.modules import Module
from grammar_core.model.codes import Code, Severity
from grammar_core.model.grammar import Alternative, Group, symbols_in
from grammar_core.syntax.diagnostics import doubt, error_at
from grammar_core.syntax.nodes import Kind, Placed


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    module, spec = file.source.meaning, file.grammar.lexer
    assert isinstance(module, Module)
    patterns = JoinedPatterns(module)
    compiled = {rule.name for rule in spec.rules if not rule.fragment} if spec else set()
    for base, block in module.tree.placed():
        if block.node.kind is not Kind.TOKEN_RULE or not isinstance(block.meaning, LarkDefinition):
            continue
        terminal, alternatives = Placed(base, block.node), block.meaning.alternatives
        try:
            yield from _bare_bars(terminal, alternatives, patterns)
            if block.node.name in compiled:
                yield from _refusal(terminal, alternatives, patterns)
        except TooLargeToJoin:
            message = "This terminal is too large to be checked as the one pattern that Lark makes of it."
            head = Placed(base, block.node.children[0])
            yield Diagnostic(Code.LIMIT_REACHED, Severity.HINT, message, head.name_span)
        except CannotJoin:
            continue


def _bare_bars(
    terminal: Placed, alternatives: tuple[Alternative, ...], patterns: JoinedPatterns
) -> Iterator[Diagnostic]:
    for name in dict.fromkeys(_joined_names(alternatives)):
        if has_bare_bar(patterns.of_term(name)):
            use = next(node for node in terminal.node.walk() if node.name == name and not node.children)
            message = (
                f"The `|` in {code(name, 30)} also splits what stands beside it here.\n"
                "Lark joins the parts of a terminal with no brackets. Put `(?:…)` round that pattern."
            )
            yield doubt(message, Placed(terminal.base, use).span)


def _joined_names(alternatives: tuple[Alternative, ...]) -> Iterator[str]:
    """The patterns and terminals that have a neighbour and no repetition of their own."""
    for alternative in alternatives:
        for term in alternative.terms:
            if isinstance(term, Group):
                yield from _joined_names(term.alternatives)
            elif isinstance(term, str) and len(alternative.terms) > 1:
                yield term


def _refusal(terminal: Placed, alternatives: tuple[Alternative, ...], patterns: JoinedPatterns) -> Iterator[Diagnostic]:
    name = terminal.node.name
    whole = patterns.of_term(name)
    fault = _fault_in(whole)
    if not fault or any(_fault_in(patterns.of_term(term)) for _, term in symbols_in(alternatives)):
        return
    head = Placed(terminal.base, terminal.node.children[0])
    message = f"Python cannot read {code(name)} once Lark has joined its parts: {fault}."
    if fault.startswith(("global flags", "redefinition")):
        yield doubt(f"{message}\nLark refuses it unless it is given `regex=True`.", head.span)
    else:
        yield error_at(head, Code.SYNTAX_ERROR, message)


@lru_cache(maxsize=1024)
def _fault_in(pattern: str) -> str:
    try:
        with warnings.catch_warnings(action="ignore"):
            _parser.parse(pattern)
    except re.error as error:
        return error.msg
    except (RecursionError, OverflowError):
        raise TooLargeToJoin from None
    return ""


CHECK = SourceCheck(Code.DOUBTFUL_NOTATION, check)
