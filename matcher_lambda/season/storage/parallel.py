"""Many storage calls at once."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

THREADS = 16

_has_network = True


def in_parallel(call: Callable[[T], R], items: Sequence[T], threads: int | None = None) -> list[R]:
    """`threads` are for calls that go to another service than the storage."""
    if len(items) < 2 or not (threads or _has_network):
        return list(map(call, items))
    context = copy_context()  # so that a call can see the request that it serves
    with ThreadPoolExecutor(threads or THREADS) as pool:
        return list(pool.map(lambda item: context.copy().run(call, item), items))


@contextmanager
def storage_on_this_machine() -> Iterator[None]:
    """For a whole process. No call waits for a network, so threads would only hinder each other."""
    global _has_network
    had_network, _has_network = _has_network, False
    try:
        yield
    finally:
        _has_network = had_network
