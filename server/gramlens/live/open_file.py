"""The text of a file that the editor has open. The server's copy is the only one that it trusts."""

import asyncio
from copy import copy
from pathlib import Path
from typing import NamedTuple

from gramlens.files import full_path
from gramlens.views.compared import Compared
from grammar_core.base.edits import Edit
from grammar_core.base.file_resolver import Answer, FileResolver, Look, Question
from grammar_core.base.lines import Encoding, Lines
from grammar_core.model.method import Method
from grammar_core.project.document import Document
from grammar_core.project.settings import Settings


class Snapshot(NamedTuple):
    """Immutable, so a feature can work on it in a thread while the user types on."""

    version: int
    lines: Lines
    document: Document
    is_too_large: bool = False
    """If so, the text was not read, and the document is that of an empty text."""


class OpenFile:
    def __init__(self, uri: str, path: Path | None, name: str, text: str, version: int, look: Look) -> None:
        self.uri = uri
        self.path = path
        self.name = name
        self.lines = Lines(text)
        self.version = version
        self.settings = Settings()
        self.full_path = full_path(path) if path else ""
        self._look = look
        self.method: tuple[Method, ...] = ()
        """The methods that the user picked, which hold for as long as the file is open."""
        self.last_edit = 0
        self.has_watched_views = False
        self.turn = asyncio.Lock()
        """A hover and the quick checks take turns by this lock. Run together, they would both end late."""
        self.compared: Compared | None = None
        """The last comparison that was asked for. While it runs, `comparing` is its task."""
        self.comparing: asyncio.Task[Compared] | None = None
        self._snapshot: Snapshot | None = None
        self._reading: asyncio.Future[None] | None = None

    def edit(self, edit: Edit) -> None:
        self.lines = self.lines.edited(edit)
        self.last_edit = edit.start

    @property
    def is_too_large(self) -> bool:
        return is_over(self.lines.text, self.settings.limits.file_size)

    @property
    def is_scanner(self) -> bool:
        """Whether it had a scanner and no grammar when it was last read."""
        grammar = self._snapshot and self._snapshot.document.grammar
        return bool(grammar and grammar.lexer and not grammar.rules)

    def depends_on(self, path: str) -> bool:
        return self._snapshot is not None and path in self._snapshot.document.resolver.seen

    def dependencies(self) -> dict[Question, Answer]:
        """What other files and folders held when this one was last read."""
        return self._snapshot.document.resolver.seen.copy() if self._snapshot else {}

    def reread(self) -> None:
        """Makes the last snapshot out of date, for when a file that this one depends on has changed."""
        self.lines = copy(self.lines)

    def is_current(self, snapshot: Snapshot) -> bool:
        read_from = (snapshot.lines, snapshot.version, snapshot.document.settings)
        return read_from == (self.lines, self.version, self.settings)

    async def snapshot(self) -> Snapshot:
        """A snapshot of the text as it is when this returns. Edits made during a reading are read together next."""
        while not (self._snapshot and self.is_current(self._snapshot)):
            if self._reading is None or self._reading.done():
                self._reading = asyncio.ensure_future(self._read())
            await asyncio.shield(self._reading)
        return self._snapshot

    async def _read(self) -> None:
        version, lines, settings = self.version, self.lines, self.settings
        previous = self._snapshot.document if self._snapshot else None

        def read() -> Snapshot:
            if is_over(lines.text, settings.limits.file_size):
                return Snapshot(version, lines, Document("", self.name, settings), is_too_large=True)
            resolver = FileResolver(self.full_path, self._look)
            return Snapshot(version, lines, Document(lines.text, self.name, settings, previous, resolver))

        self._snapshot = await asyncio.to_thread(read)


def is_over(text: str, size: int) -> bool:
    """Whether a text takes more than `size` bytes in UTF-8. It is encoded only if its length leaves that open."""
    return len(text) > size or (4 * len(text) > size and Encoding.UTF8.width(text) > size)
