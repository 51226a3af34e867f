"""Copies of many small objects in one, so that no page needs a read for each.

One rule keeps every copy fresh: its reader lists the sources, and reads those that have changed.
A copy is therefore never trusted, and can be deleted at any time.
"""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, Self, TypeVar

from pydantic import BaseModel, Field, JsonValue

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import name_in
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.store import Record

D = TypeVar("D", bound=BaseModel)
T = TypeVar("T")
V = TypeVar("V")

MOST_READ_IN_A_REQUEST = 2_000
# With fewer changes than this, reading them again costs less than storing the copy.
_WORTH_STORING = 25


class Entry(Document, Generic[V]):
    """What was read from a source when it had this `edition`, which for an object is its ETag."""

    edition: str
    value: V


class Copy(Record, Generic[V]):
    """By the source's key. A new `nonce` fails the write of whoever has read the copy before."""

    is_shared = True

    entries: dict[str, Entry[V]] = Field(default_factory=dict)
    nonce: str = ""

    def with_entries(self, entries: dict[str, Entry[V]]) -> Self:
        return self.copy_with(entries=entries)

    def scrubbed(self, etags: Mapping[str, str], nonce: str) -> Self:
        kept = {key: own for key, own in self.entries.items() if etags.get(key) == own.edition}
        return self.copy_with(entries=kept, nonce=nonce)


@dataclass(frozen=True)
class Fresh(Generic[V]):
    """If it is not whole, a request could not read all that had changed. The next reads more."""

    values: dict[str, V]
    is_whole: bool


class Patience(Protocol):
    """What lets a reader go on until the copy is whole. A job's `Work` is one."""

    def in_parallel(self, call: Callable[[str], T], items: Sequence[str]) -> list[T]: ...

    def stop_if_late(self) -> None: ...


class _ToTheEnd:
    def in_parallel(self, call: Callable[[str], T], items: Sequence[str]) -> list[T]:
        return in_parallel(call, items)

    def stop_if_late(self) -> None:
        pass


# For a request that acts on what it reads, and must not act on a part.
TO_THE_END: Patience = _ToTheEnd()


def up_to_date(
    season: Season,
    name: str,
    model: type[Copy[V]],
    editions: Mapping[str, str | None],
    read: Callable[[str], Entry[V] | None],
    patience: Patience | None = None,
) -> Fresh[V]:
    """`editions` has the sources, the most wanted first, with None for one that never changes."""
    store, key = season.store, season.keys.copy(name)
    found = store.edition(key, model)
    if found is None and len(editions) >= _WORTH_STORING:
        # An erasure must find the copy, so it is there before any source is read.
        store.create(key, model(nonce=secrets.token_hex(8)))
        found = store.edition(key, model)
    stored = found.value if found else model()
    entries = {source: own for source, own in stored.entries.items() if source in editions}
    stale = [
        source
        for source, edition in editions.items()
        if source not in entries or edition not in (None, entries[source].edition)
    ]
    wanted, done = stale if patience else stale[:MOST_READ_IN_A_REQUEST], 0
    reader = patience or TO_THE_END
    try:
        while batch := wanted[done : done + 200]:
            if done:
                reader.stop_if_late()
            for source, entry in zip(batch, reader.in_parallel(read, batch), strict=True):
                entries.pop(source, None)
                entries.update({source: entry} if entry else {})
            done += len(batch)
    finally:
        if found and done >= _WORTH_STORING:
            fresh = stored.with_entries(entries).model_dump_json(exclude_defaults=True)
            store.put(key, fresh.encode(), found.tag)
    return Fresh({source: own.value for source, own in entries.items()}, wanted == stale)


def copy_of(
    season: Season,
    name: str,
    model: type[D],
    etags: Mapping[str, str | None],
    patience: Patience | None = None,
) -> Fresh[D]:
    """Of these stored objects, whole. One that has gone since it was listed is left out."""
    entry, copy = Entry[model], Copy[model]  # type: ignore[valid-type]

    def read(key: str) -> Entry[D] | None:
        found = season.store.edition(key, model)
        return entry(edition=found.tag, value=found.value) if found else None

    return up_to_date(season, name, copy, etags, read, patience)


def copy_of_folder(
    season: Season, name: str, model: type[D], prefix: str, patience: Patience | None = None
) -> Fresh[D]:
    """By the name with which each key ends."""

    def read() -> Fresh[D]:
        newest = sorted(season.store.listing(prefix), key=lambda own: own.modified, reverse=True)
        by_key = copy_of(season, name, model, {own.key: own.etag for own in newest}, patience)
        return Fresh({name_in(key): own for key, own in by_key.values.items()}, by_key.is_whole)

    return season.store.from_folder(prefix, model, read, lambda fresh: fresh.is_whole)


def scrub_copies(season: Season) -> None:
    """Take out of every copy whatever its source no longer holds, with all earlier versions.

    A page that has read a source before it was changed can then no longer store what it read.
    """
    store, etags, nonce = season.store, season.store.etags(season.keys.root), secrets.token_hex(8)
    for key in store.keys(season.keys.copies):
        store.update(key, Copy[JsonValue], lambda copy: copy.scrubbed(etags, nonce))
    store.purge(season.keys.copies, lambda version: not version.is_latest)
    for prefix in season.keys.old_copies:
        store.purge(prefix, lambda _: True)
