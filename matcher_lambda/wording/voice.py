"""Whose words `say` uses: those of the catalogue, or for a while those of one season."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Literal

Language = Literal["he", "en"]
Direction = Literal["rtl", "ltr"]


@dataclass(frozen=True)
class Tongue:
    """A language that a council has added. What it lacks is said in its `fallback`."""

    code: str
    direction: Direction
    fallback: Language


@dataclass(frozen=True)
class Voice:
    """`text` gives a message with its blanks unfilled. The reader may have an `added` language."""

    text: Callable[[str, Language], str]
    added: Tongue | None = None


_voice: ContextVar[Voice | None] = ContextVar("voice", default=None)


def current_voice() -> Voice | None:
    return _voice.get()


def added_language() -> Tongue | None:
    voice = _voice.get()
    return voice.added if voice else None


def added_code() -> str | None:
    return added.code if (added := added_language()) else None


@contextmanager
def speaking(voice: Voice | None) -> Iterator[None]:
    """None is the catalogue as it is shipped."""
    before = _voice.set(voice)
    try:
        yield
    finally:
        _voice.reset(before)
