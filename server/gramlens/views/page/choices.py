"""What a reader of the page can choose, and the grammar under those choices."""

from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode
from weakref import WeakKeyDictionary

from grammar_core.model.grammar import Numbering
from grammar_core.project.document import Document

# These keep an analysis from one request to the next, for as long as its version of the file lives.
_renumbered: WeakKeyDictionary[Document, Document] = WeakKeyDictionary()
_restarted: WeakKeyDictionary[Document, Document] = WeakKeyDictionary()


class Choices(NamedTuple):
    """The query of an address. Where one is empty, or names nothing, the file decides."""

    method: str = ""
    numbering: str = ""
    start: str = ""
    tree: str = ""
    """`diagram` or `outline`."""

    @classmethod
    def of_query(cls, query: str) -> "Choices":
        return cls(**{name: value for name, value in parse_qsl(query) if name in cls._fields})

    @property
    def query(self) -> str:
        made = {name: value for name, value in self._asdict().items() if value}
        return f"?{urlencode(made)}" if made else ""


def renumbered(document: Document, numbering: str) -> Document:
    if numbering not in tuple(Numbering) or numbering == document.grammar.numbering:
        return document
    if document not in _renumbered:
        settings = document.settings._replace(forced_numbering=Numbering(numbering))
        _renumbered[document] = Document(document.text, document.file_name, settings, document, document.resolver)
    return _renumbered[document]


def restarted(document: Document, start: str) -> Document:
    if document not in _restarted or _restarted[document].grammar.starts != (start,):
        _restarted[document] = document.starting_at(start)
    return _restarted[document]
