"""The storage interface on SQLite. It keeps no old versions: backups guard against loss."""

import json
import threading
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from hashlib import md5
from itertools import groupby
from typing import Any
from zlib import crc32

from infra.server.database import HAS_DELETED, Database, set_fact
from infra.server.transfers import Signer
from matcher_lambda.season.storage.store import (
    ABSENT,
    Blob,
    D,
    Listed,
    ObjectVersion,
    Store,
    UploadForm,
)

# Every key is ASCII, so this sorts after all keys with the same beginning.
_LAST = "\uffff"
_UNDER = "bucket = ? AND key >= ? AND key < ?"
_NEWEST = "FROM versions WHERE bucket = ? AND key = ? ORDER BY id DESC LIMIT 1"
# With max(), SQLite takes the other columns from the same row: each key's newest version.
_LISTING = f"""SELECT key, etag, modified, max(id) FROM versions WHERE {_UNDER}
    GROUP BY key HAVING etag NOTNULL ORDER BY key"""
_OF_KEY = "FROM versions WHERE bucket = ? AND key = ?"
_TURN_SECONDS = 5
_turns = [threading.RLock() for _ in range(256)]


@dataclass(frozen=True)
class SqliteStore(Store):
    database: Database
    bucket: str
    signer: Signer

    def read(self, key: str, *, at_most: int | None = None) -> Blob | None:
        with self.database.reading() as connection:
            found = connection.execute(
                f"SELECT content, etag {_NEWEST}", (self.bucket, key)
            ).fetchall()
        return Blob(found[0][0][:at_most], found[0][1]) if found and found[0][1] else None

    def is_unchanged(self, key: str, etag: str) -> bool:
        with self.database.reading() as connection:
            found = connection.execute(f"SELECT etag {_NEWEST}", (self.bucket, key)).fetchall()
        return found == [(etag,)]

    def folder_tag(self, prefix: str) -> str:
        """No id is given twice, so a write raises the highest, and a deletion lowers the count."""
        query = f"SELECT count(*), max(id) FROM versions WHERE {_UNDER}"
        with self.database.reading() as connection:
            return str(connection.execute(query, self._under(prefix)).fetchall())

    def update(self, key: str, model: type[D], change: Callable[[D], D], new: D | None = None) -> D:
        """This process's changes of one key take turns. Racing, some would lose again and again."""
        turn = _turns[crc32(key.encode()) % len(_turns)]
        has_turn = turn.acquire(timeout=_TURN_SECONDS)
        try:
            return super().update(key, model, change, new)
        finally:
            if has_turn:
                turn.release()

    def put(self, key: str, content: bytes, expected: str | None = None) -> bool:
        etag = md5(content, usedforsecurity=False).hexdigest()
        with self.database.writing() as connection:
            if expected is not None:
                found = connection.execute(f"SELECT etag {_NEWEST}", (self.bucket, key)).fetchall()
                if expected != ((found and found[0][0]) or ABSENT):
                    return False
            connection.execute(f"DELETE {_OF_KEY}", (self.bucket, key))
            connection.execute(
                "INSERT INTO versions VALUES (NULL, ?, ?, ?, ?, ?)",
                (self.bucket, key, etag, time.time(), content),
            )
        return True

    def delete(self, key: str) -> None:
        with self.database.writing() as connection:
            connection.execute(f"DELETE {_OF_KEY}", (self.bucket, key))

    def discard(self, key: str) -> None:
        self.delete(key)

    def publish(self, key: str, content: bytes, content_type: str, cache_control: str) -> None:
        """The server sets the headers."""
        self.put(key, content)

    def etags_of(self, prefix: str, keys: Collection[str]) -> dict[str, str]:
        query = """SELECT key, etag, max(id) FROM versions WHERE bucket = ?
            AND key IN (SELECT value FROM json_each(?)) GROUP BY key HAVING etag NOTNULL"""
        return dict(self._rows("key, etag", query, (self.bucket, json.dumps(list(keys)))))

    def keys(self, prefix: str) -> Iterator[str]:
        return iter(sorted(key for [key] in self._rows("key", _LISTING, self._under(prefix))))

    def etags(self, prefix: str) -> dict[str, str]:
        return dict(sorted(self._rows("key, etag", _LISTING, self._under(prefix))))

    def listing(self, prefix: str) -> Iterator[Listed]:
        rows = sorted(self._rows("key, etag, modified", _LISTING, self._under(prefix)))
        return (Listed(key, etag, datetime.fromtimestamp(at, UTC)) for key, etag, at in rows)

    def _rows(self, columns: str, query: str, values: Sequence[str]) -> Any:
        """In one piece and in no order. Row by row, we would wait for the interpreter at each."""
        whole = f"SELECT json_group_array(json_array({columns})) FROM ({query})"
        with self.database.reading() as connection:
            [(rows,)] = connection.execute(whole, values).fetchall()
        return json.loads(rows)

    def folders(self, prefix: str) -> Iterator[str]:
        """It steps from folder to folder, since each can hold a whole season."""
        start = prefix
        while True:
            with self.database.reading() as connection:
                found = connection.execute(
                    f"{_LISTING} LIMIT 1", (self.bucket, start, prefix + _LAST)
                ).fetchall()
            if not found:
                return
            name, slash, _ = found[0][0].removeprefix(prefix).partition("/")
            if slash:
                yield f"{prefix}{name}/"
            start = f"{prefix}{name}/{_LAST}" if slash else f"{prefix}{name}\x01"

    def versions(self, prefix: str) -> Iterator[list[ObjectVersion]]:
        query = f"SELECT key, id FROM versions WHERE {_UNDER} ORDER BY key, id DESC"
        with self.database.reading() as connection:
            rows = connection.execute(query, self._under(prefix)).fetchall()
        yield [
            ObjectVersion(key, age == 0, str(id_))
            for key, of_key in groupby(rows, lambda row: row[0])
            for age, (_, id_) in enumerate(of_key)
        ]

    def delete_versions(self, versions: Sequence[ObjectVersion]) -> None:
        with self.database.writing() as connection:
            connection.executemany("DELETE FROM versions WHERE id = ?", [(v.id,) for v in versions])
            set_fact(connection, HAS_DELETED, "yes")

    def mark_for_wiping(self) -> None:
        self.database.remember(HAS_DELETED, "yes")

    def wipe_deleted(self) -> None:
        if self.database.fact(HAS_DELETED):
            self.database.rewrite()

    def expire(self, prefix: str, age: timedelta) -> None:
        """Delete the versions that are older than this, as a bucket's lifecycle rule does."""
        with self.database.writing() as connection:
            connection.execute(
                f"DELETE FROM versions WHERE {_UNDER} AND modified < ?",
                (*self._under(prefix), time.time() - age.total_seconds()),
            )

    def upload_form(self, key: str, max_bytes: int) -> UploadForm:
        return self.signer.upload_form(key, max_bytes)

    def download_url(self, key: str, file_name: str) -> str:
        return self.signer.download_url(key, file_name)

    def _under(self, prefix: str) -> tuple[str, str, str]:
        return self.bucket, prefix, prefix + _LAST
