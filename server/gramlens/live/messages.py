"""What the server and its worker say to each other, over a pair of pipes that nobody else has."""

import pickle
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

from gramlens.access import Access
from gramlens.live.jobs import Job
from grammar_core.base.edits import Edit
from grammar_core.base.file_resolver import Answer, Question
from grammar_core.project.settings import Settings


class Start(NamedTuple):
    number: int
    uri: str
    file_name: str
    change: Edit
    """The edit that turns the text that the worker was last sent for this file into the present one."""
    settings: Settings
    resolver: tuple[str, dict[Question, Answer]] | None
    """The file's path and what it has read of other files. None means the same as in the last message."""
    job: Job[Any]
    access: Access = Access()


class ReadAhead(NamedTuple):
    """A job is likely to come for this text. The server is still reading it, and the worker can do so meanwhile."""

    uri: str
    change: Edit


class Cancel(NamedTuple):
    number: int


class Close(NamedTuple):
    uri: str


class Item(NamedTuple):
    number: int
    value: Any


class End(NamedTuple):
    number: int
    fault: str = ""


def send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    pipe.flush()


def received(pipe: IO[bytes]) -> Iterator[Any]:
    """Yields messages until the other side closes the pipe."""
    while True:
        try:
            yield pickle.load(pipe)
        except (EOFError, OSError, pickle.UnpicklingError):
            return
