"""Pause Python's cycle collector while millions of objects are made, and none is a cycle."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_NEW_OBJECTS = 50_000


@contextmanager
def collector_paused() -> Iterator[None]:
    """It would otherwise walk the whole market again and again, which doubles the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def collect_seldom() -> None:
    """For a process that serves, and keeps a season's objects between requests."""
    gc.freeze()  # or every collection would walk all our modules
    gc.set_threshold(_NEW_OBJECTS)
