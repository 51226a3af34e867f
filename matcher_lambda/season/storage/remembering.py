"""What a process remembers between requests, so that it works nothing large out twice.

Everyone gets the same object, so nobody may change what is inside it. Nothing here is trusted:
each use names what it was made from, and it is made again if that differs.
"""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import wraps
from operator import is_
from typing import Any, Generic, TypeVar, TypeVarTuple

T = TypeVar("T")
Sources = TypeVarTuple("Sources")

_EDITIONS, _LARGE_BYTES = 32, 100_000


@dataclass(frozen=True, slots=True)
class Edition(Generic[T]):
    """A value, as it was when its source had this `tag`."""

    value: T
    tag: str


_lock = threading.Lock()
# The least recently used come first. The many small ones must not push out a large one.
_small: dict[Hashable, Edition[Any]] = {}
_large: dict[Hashable, Edition[Any]] = {}


def recall(name: Hashable) -> Edition[Any] | None:
    with _lock:
        for shelf in (_small, _large):
            if name in shelf:
                shelf[name] = shelf.pop(name)
                return shelf[name]
    return None


def remember(name: Hashable, edition: Edition[Any], size: int = _LARGE_BYTES) -> None:
    """`size` is that of its source, in bytes."""
    shelf, other = (_small, _large) if size < _LARGE_BYTES else (_large, _small)
    with _lock:
        other.pop(name, None)
        shelf[name] = edition
        if len(shelf) > _EDITIONS:
            del shelf[next(iter(shelf))]


class Last(Generic[T]):
    """The last value, for the very same sources. What they hold is not compared."""

    _known: tuple[tuple[object, ...], T] | None = None

    def made_from(self, sources: tuple[object, ...]) -> T | None:
        known = self._known
        return known[1] if known and all(map(is_, known[0], sources)) else None

    def keep(self, sources: tuple[object, ...], value: T) -> T:
        self._known = sources, value
        return value


def while_same(make: Callable[[*Sources], T]) -> Callable[[*Sources], T]:
    """Give the last answer again for the very same objects."""
    last = Last[T]()

    @wraps(make)
    def remembering(*sources: *Sources) -> T:
        known = last.made_from(sources)
        return last.keep(sources, make(*sources)) if known is None else known

    return remembering
