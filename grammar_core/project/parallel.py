"""Does the same work on many items of one document, such as its inputs."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from grammar_core.project.document import Document

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def in_parallel(
    work: Callable[[Document, _Item], _Result], document: Document, items: Iterable[_Item]
) -> Iterator[_Result]:
    """The results come in the order of the items. `work`, the items and the results must be fit to pickle."""
    return (work(document, item) for item in items)
