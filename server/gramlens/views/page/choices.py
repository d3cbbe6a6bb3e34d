"""What a reader of the page can choose, and the grammar under those choices."""

from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

from grammar_core.base.derived import derived, derived_for_last
from grammar_core.model.grammar import Numbering
from grammar_core.project.document import Document


class Choices(NamedTuple):
    """The query of an address. Where a field is empty, or names nothing known, the file decides."""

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
    return _numbered(document, Numbering(numbering))


@derived
def _numbered(document: Document, numbering: Numbering) -> Document:
    settings = document.settings._replace(forced_numbering=numbering)
    return Document(document.text, document.file_name, settings, document, document.resolver)


@derived_for_last(1)
def restarted(document: Document, start: str) -> Document:
    """The document is stored, so that its analysis lasts from one request to the next."""
    return document.starting_at(start)
