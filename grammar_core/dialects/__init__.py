"""The notations that gramlens reads. Each is a folder whose package has a `DIALECT`, loaded when first needed."""

import re
from importlib import import_module

from grammar_core.dialects.dialect import Dialect

EXTENSIONS = {
    "yacc": (".y", ".yy", ".ypp", ".yxx", ".y++", ".bison"),
    "bnf": (".grammar", ".bnf", ".ebnf"),
    "lex": (".l", ".ll", ".lex", ".lpp", ".lxx", ".l++", ".flex"),
    "lexspec": (".lexspec",),
    "antlr": (".g4",),
    "lark": (".lark",),
}
SCANNERS = {"lex": "yacc", "lexspec": "bnf"}
"""The dialects that are only scanners, each with the dialect of its grammars."""
DIALECT_NAMES = tuple(EXTENSIONS)


def dialect_named(name: str) -> Dialect:
    dialect: Dialect = import_module(f"{__name__}.{name}").DIALECT
    return dialect


def dialect_of_file(file_name: str) -> str | None:
    return next((name for name, endings in EXTENSIONS.items() if file_name.lower().endswith(endings)), None)


def extension_of_language(language_id: str) -> str:
    """For an unsaved text: editors name languages after a dialect or one of its extensions."""
    if (name := language_id.rstrip("0123456789")) in EXTENSIONS:
        return EXTENSIONS[name][0]
    return f".{language_id}" if dialect_of_file(f".{language_id}") else ""


def dialect_of_text(text: str) -> str:
    """A guess, for a text whose name says nothing."""
    if re.search(r"^(?:lexer |parser )?grammar \w+ *;", text, re.M):
        return "antlr"
    if re.search(r"^%(?:import|ignore) ", text, re.M):
        return "lark"
    if re.search(r"^%(?:option|[xs]) ", text, re.M):
        return "lex"
    return "yacc" if re.search(r"^(?:%%|%\{|%union)", text, re.M) else "bnf"
