"""Sends documents to another process: as what they were read from, since a tree and its analyses are slow to pickle."""

import io
import pickle
from collections.abc import Callable
from typing import Any, NamedTuple

from grammar_core.base.file_resolver import Answer, FileResolver, Question
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings


class Recipe(NamedTuple):
    text: str
    file_name: str
    settings: Settings
    path: str
    seen: dict[Question, Answer]
    starts: tuple[str, ...]
    partner: "Recipe | None"

    def read(self) -> Document:
        """It raises `KeyError`, now or later, if it needs a file that the original has not read."""
        resolver = FileResolver(self.path, self.seen.__getitem__)
        document = Document(self.text, self.file_name, self.settings, None, resolver)
        if self.partner:
            document = document.with_partner(self.partner.read())
        return document if document.grammar.starts == self.starts else document.starting_at(*self.starts)


def recipe_of(document: Document) -> Recipe:
    resolver, partner = document.resolver, recipe_of(document.given_partner) if document.given_partner else None
    seen, starts = resolver.seen.copy(), document.grammar.starts
    return Recipe(document.text, document.file_name, document.settings, resolver.path, seen, starts, partner)


def packed(value: object) -> bytes:
    """Pickles a value that may hold documents."""

    class RecipePickler(pickle.Pickler):
        def persistent_id(self, part: object) -> Recipe | None:
            return recipe_of(part) if isinstance(part, Document) else None

    RecipePickler(buffer := io.BytesIO()).dump(value)
    return buffer.getvalue()


def unpacked(data: bytes, read: Callable[[Recipe], Document]) -> Any:
    class RecipeUnpickler(pickle.Unpickler):
        def persistent_load(self, recipe: Recipe) -> Document:
            return read(recipe)

    return RecipeUnpickler(io.BytesIO(data)).load()
