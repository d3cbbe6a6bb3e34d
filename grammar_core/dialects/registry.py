"""The one list of dialects. Each is imported only when a file needs it."""

import re
from functools import lru_cache
from importlib import import_module
from typing import NamedTuple

from grammar_core.dialects.dialect import Dialect


class Registration(NamedTuple):
    package: str
    extensions: tuple[str, ...]
    signature: str = ""
    """A pattern for a line that gives a text away as this dialect's, where its name says nothing."""
    scanner_for: str = ""
    """For a dialect that is only a scanner, the dialect of its grammars."""
    generators: tuple[str, ...] = ()
    """The values of the `generator` setting, where several tools read the dialect and differ in what they refuse."""


DIALECTS = {
    "yacc": Registration(
        "grammar_core.dialects.yacc",
        (".y", ".yy", ".ypp", ".yxx", ".y++", ".bison"),
        r"%%|%\{|%union",
        generators=("bison", "byacc", "goyacc"),
    ),
    "bnf": Registration("grammar_core.dialects.bnf", (".grammar", ".bnf", ".ebnf")),
    "lex": Registration(
        "grammar_core.dialects.lex",
        (".l", ".ll", ".lex", ".lpp", ".lxx", ".l++", ".flex"),
        r"%(?:option|[xs]) ",
        "yacc",
    ),
    "lexspec": Registration("grammar_core.dialects.lexspec", (".lexspec",), scanner_for="bnf"),
    "lark": Registration("grammar_core.dialects.lark", (".lark",), r"%(?:import|ignore) "),
    "antlr": Registration("grammar_core.dialects.antlr", (".g4",), r"(?:lexer |parser )?grammar \w+ *;"),
}
"""Of two whose signatures a text has, the later wins."""
GENERATORS = tuple(name for each in DIALECTS.values() for name in each.generators)
_PLAIN_TEXT = "bnf"


def dialect_named(name: str) -> Dialect:
    dialect: Dialect = import_module(DIALECTS[name].package).DIALECT
    return dialect


def all_extensions() -> list[str]:
    return [extension for each in DIALECTS.values() for extension in each.extensions]


def dialect_of_file(file_name: str) -> str | None:
    return next((name for name, each in DIALECTS.items() if file_name.lower().endswith(each.extensions)), None)


@lru_cache(maxsize=16)
def files_of_dialect(dialect: str, file_names: tuple[str, ...]) -> tuple[str, ...]:
    """Remembered, since each file of a folder asks about the same names."""
    return tuple(name for name in file_names if dialect_of_file(name) == dialect)


def extension_of_language(language_id: str) -> str:
    """For an unsaved text: editors name languages after a dialect or one of its extensions."""
    if (name := language_id.rstrip("0123456789")) in DIALECTS:
        return DIALECTS[name].extensions[0]
    return f".{language_id}" if dialect_of_file(f".{language_id}") else ""


def dialect_of_text(text: str) -> str:
    """A guess, for a text whose name says nothing."""
    for name, each in reversed(DIALECTS.items()):
        if each.signature and re.search(f"^(?:{each.signature})", text, re.M):
            return name
    return _PLAIN_TEXT
