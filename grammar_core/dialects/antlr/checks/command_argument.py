"""In ANTLR, a lexer command can also name a mode, a channel or a token that does not exist.

```antlr
lexer grammar G;
OPEN : '"' -> pushMode(STRNG) ;
                       ^^^^^ undefined-symbol
mode STRING;
CLOSE : '"' -> popMode ;
```
"""

from collections.abc import Iterator

from grammar_core.base.wording import code
from grammar_core.checks.source_check import CheckedFile, SourceCheck
from grammar_core.diagnostics.causes import KnownNames, UnknownName
from grammar_core.diagnostics.diagnostic import Diagnostic
from grammar_core.dialects.antlr.blocks import bodies_of
from grammar_core.dialects.antlr.lexer import EOF, lexer_of
from grammar_core.dialects.antlr.reporting import error
from grammar_core.model.codes import Code

_LARGEST_NUMBER = 2**31 - 1


def check(file: CheckedFile) -> Iterator[Diagnostic]:
    lexer = lexer_of(file.source)
    if not lexer.is_sure:
        return
    known = {
        "mode": set(lexer.modes),
        "channel": {"HIDDEN", "DEFAULT_TOKEN_CHANNEL", *lexer.channels},
        "token": {EOF, *lexer.token_names, *(name for name, _ in lexer.units.listed_tokens)},
    }
    known_names = {what: KnownNames(names) for what, names in known.items()}
    kinds = {"mode": "mode", "pushMode": "mode", "channel": "channel", "type": "token"}
    for base, _, body in bodies_of(file.source.tree):
        for command, argument, _, _ in body.commands:
            what = kinds.get(command)
            if what and argument and argument.name not in known[what] and not _is_number(argument.name):
                name = argument.name
                statement, reason = f"There is no {what} {code(name, 30)}.", _reason(file, what, name)
                cause = UnknownName(name, "", statement, reason) if reason else known_names[what].lack(name, statement)
                yield error(CHECK.code, base, argument, cause)


def _is_number(text: str) -> bool:
    return text.isdecimal() and len(text) < 20 and int(text) <= _LARGEST_NUMBER


def _reason(file: CheckedFile, what: str, name: str) -> str:
    if what != "token":
        return ""
    if body := lexer_of(file.source).bodies.get(name):
        return " It is a fragment." if body.fragment else " A rule with `type` or `more` makes no token of its own."
    is_listed = any(token.name == name and token.declared for token in file.grammar.tokens)
    return " The lexer of a combined grammar does not see `tokens { … }`." if is_listed else ""


CHECK = SourceCheck(Code.UNDEFINED_SYMBOL, check)
