"""Ways to compute a value only once."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, Generic, TypeVar
from weakref import WeakKeyDictionary

T = TypeVar("T")
Owner = TypeVar("Owner")


class lazy(Generic[T]):
    """`functools.cached_property` without the lock that Python 3.11 shares among all instances of a class.

    Under that lock, one thread analysing a huge grammar would hold up another analysing a small one.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute = compute
        self.name = compute.__name__
        self.__doc__ = compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        # If two threads race, both go on with the first result.
        value: T = vars(instance).setdefault(self.name, self.compute(instance))
        return value


def remembered(compute: Callable[[Owner], T]) -> Callable[[Owner], T]:
    """Like `lazy`, for a function outside its argument's class. A result that refers to the argument is never freed."""
    results: WeakKeyDictionary[Owner, T] = WeakKeyDictionary()

    @wraps(compute)
    def recall(owner: Owner) -> T:
        return results[owner] if owner in results else results.setdefault(owner, compute(owner))

    return recall


class Keyed(Generic[T]):
    """An argument that a cache knows by a cheap key, where its own hash would walk a whole tree.

    The key may be made of `id`s: the cache keeps the value, and with it those identities, alive.
    """

    __slots__ = ("key", "value")

    def __init__(self, value: T, key: Hashable) -> None:
        self.value, self.key = value, key

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Keyed) and self.key == other.key
