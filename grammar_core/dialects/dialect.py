"""What the rest of gramlens asks of a notation."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

from grammar_core.budget import Limits
from grammar_core.neighbours import Neighbours
from grammar_core.syntax.source import Source
from grammar_core.syntax.tree import Tree

if TYPE_CHECKING:
    from grammar_core.editing.guide import Guide
    from grammar_core.editing.writer import Writer


class Reading(NamedTuple):
    """What a reader may know beside the text."""

    file_name: str
    limits: Limits
    neighbours: Neighbours
    import_paths: tuple[str, ...] = ()


class Dialect(ABC):
    name: str
    imports = False
    """Whether its files can import each other."""

    @abstractmethod
    def read(self, text: str, reading: Reading, previous: Tree | None) -> Source:
        """Never fails. `previous` is the tree of an earlier text in this dialect; it changes only the speed."""

    @abstractmethod
    def writer(self, source: Source) -> "Writer":
        """Imports its writer only now: `gramlens check` has no use for one."""

    @abstractmethod
    def guide(self, source: Source) -> "Guide": ...
