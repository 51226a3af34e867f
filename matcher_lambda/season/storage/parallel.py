"""Many storage calls at once."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

THREADS = 16


def in_parallel(call: Callable[[T], R], items: Sequence[T], threads: int | None = None) -> list[R]:
    context = copy_context()  # so that a call can see the request that it serves
    with ThreadPoolExecutor(threads or THREADS) as pool:
        return list(pool.map(lambda item: context.copy().run(call, item), items))
