"""The one list of dialects, and how their files are recognised. A dialect is imported only when a file needs it.

`python3 tasks.py docs` writes the lists of the editors, the hooks and the import contracts from this one.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from importlib import import_module
from typing import NamedTuple

from grammar_core.base.file_resolver import FileResolver
from grammar_core.dialects.dialect import Dialect


class Registration(NamedTuple):
    package: str
    extensions: tuple[str, ...] = ()
    """In small letters, with the dot. A file's extension may be in either case."""
    file_names: tuple[str, ...] = ()
    """Whole names, such as `grammar.js`. A whole name outranks any extension."""
    signature: str = ""
    """A pattern for the start of a line that shows a text to be this dialect's."""
    shared_extensions: tuple[str, ...] = ()
    """Other files have these extensions too, so a file is the dialect's only if its text has the signature."""
    watched_extensions: tuple[str, ...] = ()
    """The dialect reads files with these extensions, though they are not grammars."""
    scanner_for: str = ""
    """For a dialect that is only a scanner, the dialect of its grammars."""
    generators: tuple[str, ...] = ()
    """The values of the `generator` setting, where several tools read the dialect and differ in what they refuse."""

    def has_signature(self, text: str) -> bool:
        return bool(self.signature and re.search(f"^(?:{self.signature})", text, re.M))


DIALECTS = {
    "yacc": Registration(
        "grammar_core.dialects.yacc",
        (".y", ".yy", ".ypp", ".yxx", ".y++", ".bison"),
        signature=r"%%|%\{|%union",
        generators=("bison", "byacc", "goyacc"),
    ),
    "bnf": Registration("grammar_core.dialects.bnf", (".grammar", ".bnf", ".ebnf")),
    "lex": Registration(
        "grammar_core.dialects.lex",
        (".l", ".ll", ".lex", ".lpp", ".lxx", ".l++", ".flex"),
        signature=r"%(?:option|[xs]) ",
        scanner_for="yacc",
    ),
    "lexspec": Registration("grammar_core.dialects.lexspec", (".lexspec",), scanner_for="bnf"),
    "lark": Registration("grammar_core.dialects.lark", (".lark",), signature=r"%(?:import|ignore) "),
    "antlr": Registration(
        "grammar_core.dialects.antlr",
        (".g4",),
        signature=r"(?:lexer |parser )?grammar \w+ *;",
        watched_extensions=(".tokens",),
    ),
}
"""If a text has the signatures of two dialects, the later one wins."""
GENERATORS = tuple(name for entry in DIALECTS.values() for name in entry.generators)
_PLAIN_TEXT = "bnf"


def dialect_named(name: str) -> Dialect:
    dialect: Dialect = import_module(DIALECTS[name].package).DIALECT
    return dialect


def all_extensions() -> list[str]:
    """The shared ones too."""
    return [extension for entry in DIALECTS.values() for extension in entry.extensions + entry.shared_extensions]


def all_file_names() -> list[str]:
    return [name for entry in DIALECTS.values() for name in entry.file_names]


def dialect_of_file(path: str, read: Callable[[str], object] = lambda path: None) -> str | None:
    """By the file's whole name, else by its extension. For a shared extension, `read` is asked for the text."""
    base_name, lowered = path[max(map(path.rfind, "/\\:")) + 1 :], path.lower()
    by_extension = None
    for name, entry in DIALECTS.items():
        if base_name in entry.file_names:
            return name
        if lowered.endswith(entry.extensions):
            by_extension = name
    for name, entry in reversed(DIALECTS.items()):
        text = read(path) if lowered.endswith(entry.shared_extensions) else None
        if isinstance(text, str) and entry.has_signature(text):
            return name
    return by_extension


def dialect_of_text(text: str) -> str:
    """A guess, for a text whose name says nothing."""
    return next((name for name, entry in reversed(DIALECTS.items()) if entry.has_signature(text)), _PLAIN_TEXT)


def files_of_dialect(dialect: str, resolver: FileResolver) -> tuple[str, ...]:
    """The names of the dialect's files in the document's folder."""
    if DIALECTS[dialect].shared_extensions:
        return tuple(
            name for name in resolver.names() if dialect_of_file(resolver.beside(name), resolver.text) == dialect
        )
    return _named_for(dialect, resolver.names())


@lru_cache(maxsize=16)
def _named_for(dialect: str, file_names: tuple[str, ...]) -> tuple[str, ...]:
    """The result is cached, since each file of a folder asks about the same names."""
    return tuple(name for name in file_names if dialect_of_file(name) == dialect)


def ending_of_language(language_id: str) -> str:
    """What to add to the name of an unsaved text so that it is read in the editor's language.

    Editors name a language after a dialect or after one of its extensions.
    """
    if entry := DIALECTS.get(language_id.rstrip("0123456789")):
        return (*entry.extensions, *(f":{name}" for name in entry.file_names), *entry.shared_extensions)[0]
    return f".{language_id}" if dialect_of_file(f".{language_id}") else ""
