"""The way to other files. The engine opens none: it asks, and notes what it was told.

So a document knows which files it depends on, and another process can read it again from the same answers.
"""

import posixpath
from collections.abc import Callable, Mapping
from enum import Enum
from typing import TypeAlias


class Missing(Enum):
    ABSENT = "is not found"
    NOT_A_FILE = "is not a regular file"
    UNREADABLE = "cannot be read as text"
    ON_THE_NETWORK = "lies on another network share than this file"
    OUTSIDE_THE_WORKSPACE = "lies outside the workspace, which is not trusted"

    @property
    def is_barred(self) -> bool:
        """Whether the file was not even looked for. It may be there, and be fine."""
        return self in (Missing.ON_THE_NETWORK, Missing.OUTSIDE_THE_WORKSPACE)


Answer: TypeAlias = str | tuple[str, ...] | Missing
"""A file's text; or, for a path that ends with a slash, the names in that folder."""


class FileResolver:
    def __init__(self, path: str = "", look: Callable[[str], Answer | None] = lambda path: None) -> None:
        self.path = path
        """The path of the document itself, with forward slashes."""
        self.look = look
        self.seen: dict[str, Answer] = {}

    def with_texts(self, texts: Mapping[str, str]) -> "FileResolver":
        """A resolver that answers as if some files had these texts."""
        return FileResolver(self.path, lambda path: texts[path] if path in texts else self.look(path))

    def beside(self, *names: str) -> str:
        return posixpath.normpath(posixpath.join(posixpath.dirname(self.path), *names))

    def text(self, path: str) -> str | Missing:
        answer = self._ask(path)
        return Missing.NOT_A_FILE if isinstance(answer, tuple) else answer

    def names(self, folder: str = "") -> tuple[str, ...]:
        """The names of the files in a folder, which by default is the document's."""
        answer = self._ask((folder or self.beside()).rstrip("/") + "/")
        return answer if isinstance(answer, tuple) else ()

    def _ask(self, path: str) -> Answer:
        if path not in self.seen:
            answer = self.look(path) if self.path else None
            self.seen[path] = Missing.ABSENT if answer is None else answer
        return self.seen[path]
