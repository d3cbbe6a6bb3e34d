"""Derived data is stored on what it derives from, so it lives and dies with that."""

from collections.abc import Callable, Hashable
from copy import copy
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeAlias, TypeVar
from weakref import ref

from grammar_core.base.lazy import lazy

T = TypeVar("T")
Inputs = ParamSpec("Inputs")
AnOwner = TypeVar("AnOwner", bound="Owner")
_Function: TypeAlias = Callable[Concatenate[AnOwner, Inputs], T]


class Owner:
    """Something that `derived` functions store their results on. It must not change once they have seen it."""

    @lazy
    def _results(self) -> dict[object, dict[Hashable, Any]]:
        """For each function, its results by their inputs."""
        return {}

    def __getstate__(self) -> dict[str, object]:
        """The results go neither into a copy, which is made in order to be changed, nor to another process."""
        return {name: value for name, value in vars(self).copy().items() if name != "_results"}


class History(Owner):
    """The owner that all versions of a file share, for results that most edits leave valid.

    It says nothing about the file, so a function that is stored here must depend on its other arguments alone.
    """

    def __init__(self, expects_edits: bool = True) -> None:
        self.expects_edits = expects_edits
        """False if no later version will be read, so that nothing need be prepared for one."""


def derived(compute: _Function[AnOwner, Inputs, T]) -> _Function[AnOwner, Inputs, T]:
    """Stores the results of a function on its first argument, one for each value of the other arguments.

    A result that refers to its owner makes a cycle, which only the garbage collector frees.
    A call that raises, as a cancelled one does, stores nothing.
    """

    @wraps(compute)
    def recall(owner: Any, *inputs: Any) -> Any:
        results = owner._results.get(compute) or owner._results.setdefault(compute, {})
        if (result := results.get(inputs, results)) is not results:
            return result
        # If two threads race, both go on with the first result.
        return results.setdefault(inputs, compute(owner, *inputs))  # type: ignore[call-arg]

    return recall  # type: ignore[return-value]


def derived_for_last(count: int) -> Callable[[_Function[AnOwner, Inputs, T]], _Function[AnOwner, Inputs, T]]:
    """Like `derived`, for inputs that keep changing while the owner lives. The `count` results used last stay."""

    def decorate(compute: Any) -> Any:
        @derived
        def cache_of(owner: Owner) -> Callable[..., Any]:
            weak_owner = ref(owner)  # the owner holds the cache, so a strong reference would make a cycle
            return lru_cache(count)(lambda *inputs: compute(weak_owner(), *inputs))

        return wraps(compute)(lambda owner, *inputs: cache_of(owner)(*inputs))

    return decorate


def bare_copy(original: T) -> T:
    """A copy without the values of its `lazy` attributes either, for a change that would make them wrong."""
    other, kind = copy(original), type(original)
    other.__dict__ = {name: value for name, value in vars(other).items() if type(getattr(kind, name, None)) is not lazy}
    return other
