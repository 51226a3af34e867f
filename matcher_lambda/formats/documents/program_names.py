"""The programs that a roster's choices can mean."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from matcher_lambda.formats.documents.column_types import answer_kind, is_nothing
from matcher_lambda.formats.input.ids import is_numeric, without_zeros
from matcher_lambda.formats.input.nearest import Names
from matcher_lambda.formats.input.text import fold, words_of
from matcher_lambda.formats.input.vocabulary import mark_of, mentions

# Each program's names, by its id.
ProgramNames = Mapping[str, Sequence[str]]

_SEPARATOR = re.compile(r"\s*(?:[;,|>→،]|\s/\s|(?:^|\s)\d{1,2}[.)]\s)\s*")
_LONGEST_NAME = 4  # in pieces, since a name can hold a comma
_LONGEST_HEADING = 20  # in words


class Programs:
    """The programs that a choice can mean. If none are given, any text is one."""

    def __init__(self, programs: ProgramNames | None):
        self.are_known = bool(programs)
        self._ids = (programs or {}).keys()
        self._by_key: dict[str, set[str]] = {}
        for id_, names in (programs or {}).items():
            for name in (id_, *names):
                self._by_key.setdefault(_key(name), set()).add(id_)
        self._names = Names(n for id_, names in (programs or {}).items() for n in (id_, *names))

    @property
    def has_ids_alike(self) -> bool:
        return len(set(map(fold, self._ids))) < len(self._ids)

    def meant_by(self, text: str) -> list[str]:
        return [text] if text in self._ids else sorted(self._by_key.get(_key(text), ()))

    def nearest(self, text: str) -> str | None:
        return self._names.nearest(text)

    def is_name(self, text: str) -> bool:
        """Whether the text names a program. A number or a letter is too weak, even as an id."""
        if self.are_known:
            return len(text) > 2 and not is_numeric(text) and _key(text) in self._by_key
        words = words_of(text)
        return len(words) > 1 and mentions("program", words[0]) and not words[1].isdigit()

    def split(self, text: str, lines: Sequence[str] = ()) -> list[str]:
        """The names in a cell that holds a list."""
        pieces = [piece for line in lines or [text] for piece in _SEPARATOR.split(line) if piece]
        pieces = [part for piece in pieces for part in self._apart(piece)]
        names = []
        while pieces:
            sizes = range(min(len(pieces), _LONGEST_NAME), 1, -1)
            size = next((n for n in sizes if self.meant_by(", ".join(pieces[:n]))), 1)
            names.append(", ".join(pieces[:size]))
            del pieces[:size]
        return names

    def _apart(self, text: str) -> list[str]:
        """Split at dashes and slashes only if every part is a program: a name can hold them."""
        parts = re.split(r"\s[-–]\s|/", text)
        return parts if not self.meant_by(text) and all(map(self.meant_by, parts)) else [text]

    def within(self, label: str) -> str | None:
        """The longest name that a heading holds among its words."""
        words = label.split()[:_LONGEST_HEADING]
        spans = [" ".join(words[a:b]) for a in range(len(words)) for b in range(a, len(words) + 1)]
        return max(filter(self.is_name, spans), key=len, default=None) if self.are_known else None


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    return without_zeros(fold(name))


def is_no_choice(text: str) -> bool:
    is_no = answer_kind(text) in ("no", "x", "cross")
    is_no = is_no or words_of(text)[:1] in (("none",), ("no",), ("אין",), ("ללא",))
    return is_no or is_nothing(text) or mark_of(text) in ("none", "no_program")
