"""Finds the scanner that belongs to a grammar, and the other way round: by a setting, an included header, or a name."""

import posixpath
import re
from functools import lru_cache
from typing import NamedTuple

from grammar_core.base.file_resolver import FileResolver, Missing
from grammar_core.base.wording import code, listed
from grammar_core.dialects.registry import DIALECTS, files_of_dialect
from grammar_core.project.settings import Settings
from grammar_core.syntax.host_code import included_by, is_header_of

_ROLE = re.compile(r"(?:lex[eo]r|lex|scanner|scan|tokens|parser|parse|grammar|gram|yacc)")
_REMEMBERED = 1024


class Partner(NamedTuple):
    path: str
    text: str


def partner_of(text: str, dialect: str, settings: Settings, resolver: FileResolver) -> Partner | None:
    if grammar_dialect := DIALECTS[dialect].scanner_for:
        path = next((grammar for grammar, scanner in settings.pairs if scanner == resolver.path), None)
        path = path or _grammar_beside(text, grammar_dialect, resolver)
    else:
        paths = _scanners_of(dialect, settings, resolver)
        path = paths[0] if len(paths) == 1 else None
    theirs = path and resolver.text(path)
    return Partner(path, theirs) if path and isinstance(theirs, str) else None


def why_unpaired(dialect: str, settings: Settings, resolver: FileResolver) -> str:
    """Says why a grammar's scanner is not used. The result is empty if the grammar seems to have none."""
    paths = _scanners_of(dialect, settings, resolver)
    names = [posixpath.basename(path) for path in paths]
    if len(paths) > 1:
        return f"No scanner was used, since {listed(names)} fit equally well. Name one in the setting `scanners`."
    if not paths:
        return ""
    answer = resolver.text(paths[0])
    fault = answer.value if isinstance(answer, Missing) else "has a syntax error, or no pattern"
    return f"No scanner was used, since {code(names[0])} {fault}."


def _scanners_of(dialect: str, settings: Settings, resolver: FileResolver) -> list[str]:
    named = [scanner for grammar, scanner in settings.pairs if grammar == resolver.path]
    return named[:1] or _scanners_beside(dialect, resolver)


def _grammar_beside(text: str, grammar_dialect: str, resolver: FileResolver) -> str | None:
    grammars = files_of_dialect(grammar_dialect, resolver)
    name = _grammar_of(posixpath.basename(resolver.path), included_by(text), grammars)
    return name and resolver.beside(name)


def _scanners_beside(dialect: str, resolver: FileResolver) -> list[str]:
    """The scanners in the folder whose grammar this is."""
    dialects = [name for name, entry in DIALECTS.items() if entry.scanner_for == dialect]
    scanners = [name for scanner_dialect in dialects for name in files_of_dialect(scanner_dialect, resolver)]
    if not scanners:
        return []
    own, grammars = posixpath.basename(resolver.path), files_of_dialect(dialect, resolver)
    texts = {name: resolver.text(resolver.beside(name)) for name in scanners}
    headers = {name: included_by(text) for name, text in texts.items() if isinstance(text, str)}
    candidates = [name for name in headers if _may_serve(name, headers[name], own)]
    return [resolver.beside(name) for name in candidates if _grammar_of(name, headers[name], grammars) == own]


def _may_serve(scanner: str, headers: tuple[str, ...], grammar: str) -> bool:
    """Rules most scanners out without a look at the folder's other grammars, which a large folder makes slow."""
    is_named_alike = _stem(scanner) == _stem(grammar) or _topic(scanner) == _topic(grammar)
    return is_named_alike or any(is_header_of(header, grammar) for header in headers)


@lru_cache(maxsize=_REMEMBERED)
def _grammar_of(scanner: str, headers: tuple[str, ...], grammars: tuple[str, ...]) -> str | None:
    """This is cached, since each grammar of a folder asks about each of its scanners."""
    by_header = [name for name in grammars if any(is_header_of(header, name) for header in headers)]
    for key in (_stem, _topic):
        by_name = [name for name in by_header or grammars if key(name) == key(scanner)]
        if len(by_name) == 1:
            return by_name[0]
    return by_header[0] if len(by_header) == 1 else None


def _stem(name: str) -> str:
    return name.rpartition(".")[0].lower()


@lru_cache(maxsize=_REMEMBERED)
def _topic(name: str) -> str:
    """A file's name without its role: `hex_lexer.l` and `hex_grammar.y` both give `hex`."""
    return re.sub(r"[\W_]", "", _ROLE.sub("", _stem(name), count=1))
