"""The SQLite file: its tables, its connections, and what its failures mean."""

import secrets
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from queue import Empty, LifoQueue

from infra.errors import UsageError
from matcher_lambda.season.storage.refusals import StorageError, StorageFullError
from matcher_lambda.wording import say

_LAYOUT = 1
_TABLES = (
    # A version with no content marks a deletion, as in S3.
    """CREATE TABLE versions (
        id INTEGER PRIMARY KEY AUTOINCREMENT, bucket TEXT NOT NULL, key TEXT NOT NULL,
        etag TEXT, modified REAL NOT NULL, content BLOB)""",
    "CREATE INDEX by_key ON versions (bucket, key, id, etag, modified)",
    "CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
)
# FULL syncs the log at every commit, so a receipt survives a power cut.
_SETTINGS = ("synchronous = FULL", "fullfsync = ON", "secure_delete = ON")
_PATIENCE_SECONDS = 25
_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)


class Database:
    """Any number of threads and processes may use one file."""

    def __init__(self, path: Path):
        self.path = path
        self._idle: LifoQueue[sqlite3.Connection] = LifoQueue()
        # SQLite makes a second writer sleep and try again. A lock hands over at once.
        self._one_writer = threading.Lock()
        path.touch(mode=0o600)
        with self.reading() as connection:
            connection.execute("PRAGMA journal_mode = WAL")
        with self.writing() as connection:
            [layout] = connection.execute("PRAGMA user_version").fetchone()
            if layout > _LAYOUT:
                raise UsageError(say("serve.newer", path=path))
            if layout == 0:
                for statement in (*_TABLES, f"PRAGMA user_version = {_LAYOUT}"):
                    connection.execute(statement)
                set_fact(connection, "key", secrets.token_hex(32))

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        try:
            connection = self._connection()
            try:
                yield connection
            finally:
                self._idle.put(connection)
        except sqlite3.Error as failure:
            if getattr(failure, "sqlite_errorcode", None) in _NO_ROOM:
                raise StorageFullError("disk_full") from None
            raise StorageError(str(failure)) from None

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction, which is on the disk when this ends."""
        with self._one_writer, self.reading() as connection, connection:
            connection.execute("BEGIN IMMEDIATE")
            yield connection

    def fact(self, name: str) -> str:
        with self.reading() as connection:
            found = connection.execute("SELECT value FROM facts WHERE name = ?", (name,)).fetchone()
        return str(found[0]) if found else ""

    def remember(self, name: str, value: str) -> None:
        with self.writing() as connection:
            set_fact(connection, name, value)

    def rewrite(self) -> None:
        """Write the file anew and empty its log, so that neither holds anything deleted."""
        with self._one_writer, self.reading() as connection:
            connection.execute("VACUUM")
            [is_busy, *_] = connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
        if is_busy:
            raise StorageError("Another program is reading the database.")

    def copy_to(self, path: Path) -> None:
        """The copy is of one moment, also while others write. `path` must not exist yet."""
        path.touch(mode=0o600, exist_ok=False)
        with self.reading() as connection:
            connection.execute("VACUUM INTO ?", (str(path),))

    def is_intact(self) -> bool:
        with self.reading() as connection:
            return connection.execute("PRAGMA quick_check").fetchall() == [("ok",)]

    def close(self) -> None:
        while not self._idle.empty():
            self._idle.get().close()

    def _connection(self) -> sqlite3.Connection:
        try:
            return self._idle.get_nowait()
        except Empty:
            connection = sqlite3.connect(
                self.path, _PATIENCE_SECONDS, isolation_level=None, check_same_thread=False
            )
            for setting in _SETTINGS:
                connection.execute(f"PRAGMA {setting}")
            return connection


def set_fact(connection: sqlite3.Connection, name: str, value: str) -> None:
    connection.execute("REPLACE INTO facts VALUES (?, ?)", (name, value))
