"""What a process remembers between requests, so that it works nothing large out twice.

Everyone gets the same object, so nobody may change what is inside it. Nothing here is trusted:
each use names what it was made from, and it is made again if that differs.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache, wraps
from operator import is_
from typing import Any, Generic, TypeVar, TypeVarTuple

T = TypeVar("T")
Sources = TypeVarTuple("Sources")

_SHELVES = 32


@dataclass(frozen=True, slots=True)
class Edition(Generic[T]):
    """A value, as it was when its source had this `tag`."""

    value: T
    tag: str


@dataclass
class Shelf:
    last: Edition[Any] | None = None


@lru_cache(maxsize=_SHELVES)
def shelf_for(*_name: Hashable) -> Shelf:
    return Shelf()


def while_same(make: Callable[[*Sources], T]) -> Callable[[*Sources], T]:
    """Give the last answer again for the very same objects, without comparing what they hold."""
    last: tuple[tuple[object, ...], T] | None = None

    @wraps(make)
    def remembering(*sources: *Sources) -> T:
        nonlocal last
        if (known := last) is None or not all(map(is_, known[0], sources)):
            known = last = sources, make(*sources)
        return known[1]

    return remembering
