"""Finds the scanner that belongs to a grammar, and the other way round: by a setting, an included header, or a name."""

import posixpath
import re
from functools import lru_cache
from typing import NamedTuple, Protocol

from grammar_core.analysis.analysis import Analysis
from grammar_core.dialects import SCANNERS, dialect_of_file
from grammar_core.model.grammar import Grammar
from grammar_core.neighbours import Neighbours
from grammar_core.settings import Settings
from grammar_core.syntax.source import Source

_ROLE = re.compile(r"(?:lex[eo]r|lex|scanner|scan|tokens|parser|parse|grammar|gram|yacc)")
_MOST_CANDIDATES = 12


class Partner(NamedTuple):
    path: str
    text: str


class Side(Protocol):
    """A grammar or its scanner, read and ready for analysis."""

    text: str
    neighbours: Neighbours
    source: Source
    grammar: Grammar
    analysis: Analysis

    @property
    def base_name(self) -> str: ...

    @property
    def is_whole(self) -> bool: ...


def partner_of(text: str, dialect: str, settings: Settings, neighbours: Neighbours) -> Partner | None:
    is_scanner, own = dialect in SCANNERS, posixpath.basename(neighbours.path)
    path = next((pair[not is_scanner] for pair in settings.pairs if pair[is_scanner] == neighbours.path), None)
    if path is None:
        kinds = next((pair for pair in SCANNERS.items() if dialect in pair), ())
        names = [[name for name in neighbours.names() if dialect_of_file(name) == kind] for kind in kinds]
        if not names or len(names[0]) > _MOST_CANDIDATES:
            return None
        scanners, grammars = names
        if is_scanner:
            found = [name] if (name := _grammar_of(own, text, grammars)) else []
        else:
            texts = {name: neighbours.text(neighbours.beside(name)) for name in scanners}
            found = [
                name for name, its in texts.items() if isinstance(its, str) and _grammar_of(name, its, grammars) == own
            ]
        path = neighbours.beside(found[0]) if len(found) == 1 else None
    theirs = path and neighbours.text(path)
    return Partner(path, theirs) if path and isinstance(theirs, str) else None


@lru_cache(maxsize=32)
def included_by(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r'#[ \t]*include[ \t]*"([^"\r\n]+)"', text))


def is_header_of(header: str, grammar: str) -> bool:
    stem = re.sub(r"(?:[-_.]tab|\.yy?)?\.h\w*$", "", posixpath.basename(header))
    return stem in ("y", grammar.rpartition(".")[0])


def _grammar_of(scanner: str, text: str, grammars: list[str]) -> str | None:
    by_header = [name for name in grammars if any(is_header_of(header, name) for header in included_by(text))]
    for key in (_stem, _topic):
        by_name = [name for name in by_header or grammars if key(name) == key(scanner)]
        if len(by_name) == 1:
            return by_name[0]
    return by_header[0] if len(by_header) == 1 else None


def _stem(name: str) -> str:
    return name.rpartition(".")[0].lower()


def _topic(name: str) -> str:
    """`hex_lexer.l` and `hex_grammar.y` have the same, and so have `scan.l` and `gram.y`."""
    return re.sub(r"[\W_]", "", _ROLE.sub("", _stem(name), count=1))
