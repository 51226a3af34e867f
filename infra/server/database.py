"""The SQLite file: its tables, its connections, and what its failures mean."""

import secrets
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from queue import Empty, LifoQueue

from filelock import FileLock

from infra.errors import UsageError
from matcher_lambda.season.storage.refusals import StorageError, StorageFullError
from matcher_lambda.wording import say

_LAYOUT = 1
_TABLES = (
    # Each key has one row. Version 0.2.0 kept them all, and a row with no content for a deletion.
    """CREATE TABLE versions (
        id INTEGER PRIMARY KEY AUTOINCREMENT, bucket TEXT NOT NULL, key TEXT NOT NULL,
        etag TEXT, modified REAL NOT NULL, content BLOB)""",
    "CREATE INDEX by_key ON versions (bucket, key, id, etag, modified)",
    "CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    f"PRAGMA user_version = {_LAYOUT}",
)
_LIVE = """SELECT id FROM (SELECT max(id) id, etag FROM versions GROUP BY bucket, key)
    WHERE etag NOTNULL"""
# FULL syncs the log at every commit, so a receipt survives a power cut.
_SETTINGS = (
    "synchronous = FULL",
    "fullfsync = ON",
    "secure_delete = ON",
    "journal_size_limit = 4000000",
)
_PATIENCE_SECONDS = 25
_MAGIC = b"SQLite format 3"
_DROPPED_AT_ONCE, _MOST_SLACK = 50, 1.2
# Set together with a deletion that must leave no bytes, so that a crash cannot make us forget.
HAS_DELETED = "has_deleted"
_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)

_opened: set[Path] = set()


class Database:
    """Any number of threads and processes may use one file."""

    def __init__(self, path: Path):
        self.path = path
        self._idle: LifoQueue[sqlite3.Connection] = LifoQueue()
        # SQLite makes a second writer sleep and try again. A lock hands over at once.
        self._in_this_process = threading.Lock()
        self._of_all = FileLock(path.with_name("writer.lock"), thread_local=False)
        with self._one_writer():
            _make_ready(path)
            _opened.add(path.resolve())
            with self.reading() as connection:
                [layout] = connection.execute("PRAGMA user_version").fetchone()
                if layout > _LAYOUT:
                    raise UsageError(say("serve.newer", path=path))
                if layout == 0:
                    raise UsageError(say("serve.emptied", path=path))
                connection.execute("PRAGMA journal_mode = WAL")

    @contextmanager
    def _one_writer(self) -> Iterator[None]:
        """Until 3.51.3, SQLite can lose commits if one connection writes while another checkpoints.

        Its own lock is released before the checkpoint that follows a commit. This one is not.
        """
        with self._in_this_process:
            try:
                self._of_all.acquire(_PATIENCE_SECONDS, poll_interval=0.001)
            except OSError as failure:
                raise StorageError(str(failure)) from None
            try:
                yield
            finally:
                self._of_all.release()

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with _failures_named():
            connection = self._connection()
            try:
                yield connection
            finally:
                self._idle.put(connection)

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction, which is on the disk when this ends."""
        with self._one_writer(), self.reading() as connection, connection:
            connection.execute("BEGIN IMMEDIATE")
            yield connection

    def fact(self, name: str) -> str:
        with self.reading() as connection:
            found = connection.execute("SELECT value FROM facts WHERE name = ?", (name,)).fetchone()
        return str(found[0]) if found else ""

    def remember(self, name: str, value: str) -> None:
        with self.writing() as connection:
            set_fact(connection, name, value)

    def mark_start(self) -> None:
        """Put a new number both in the file and beside it, which ties the log to this very file."""
        number, marks = secrets.randbits(31), _marks_of(self.path)
        with self._one_writer(), self.reading() as connection:
            [old] = connection.execute("PRAGMA application_id").fetchone()
            earlier = marks.read_text() if marks.exists() else ""
            marks.unlink(missing_ok=True)
            connection.execute(f"PRAGMA application_id = {number}")
            [is_busy, *_] = connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
            marks.write_text(f"{earlier} {old} {number}" if is_busy else str(number))

    def rewrite(self) -> None:
        """Write the file anew and empty its log, so that neither holds anything deleted."""
        with self._one_writer(), self.reading() as connection:
            connection.execute("VACUUM")
            [is_busy, *_] = connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
            if not is_busy:
                set_fact(connection, HAS_DELETED, "")
        if is_busy:
            raise StorageError("Another program is reading the database.")

    def shrink(self) -> None:
        """Drop the old versions that 0.2.0 kept, and give back the room of whatever has gone."""
        with self.reading() as connection:
            old = sorted(connection.execute(f"SELECT id FROM versions EXCEPT {_LIVE}"))
        # Oldest first, so that stopping half-way brings nothing back.
        for start in range(0, len(old), _DROPPED_AT_ONCE):
            with self.writing() as connection:
                # Overwriting them would double the work, and the file is about to be written anew.
                connection.execute("PRAGMA secure_delete = FAST")
                try:
                    connection.executemany(
                        "DELETE FROM versions WHERE id = ?", old[start : start + _DROPPED_AT_ONCE]
                    )
                finally:
                    connection.execute("PRAGMA secure_delete = ON")
                set_fact(connection, HAS_DELETED, "yes")
            time.sleep(0.002)  # for a writer in another process
        if (
            self.fact(HAS_DELETED)
            or self.path.stat().st_size > self.used_bytes * _MOST_SLACK + 10**6
        ):
            self.rewrite()

    @property
    def used_bytes(self) -> int:
        with self.reading() as connection:
            query = """SELECT (page_count - freelist_count) * page_size
                FROM pragma_page_count, pragma_freelist_count, pragma_page_size"""
            return int(connection.execute(query).fetchone()[0])

    def copy_to(self, path: Path) -> None:
        """The copy is of one moment, also while others write. `path` must not exist yet."""
        with _failures_named(), closing(_created(path)) as copy, copy:
            copy.execute("ATTACH ? AS live", (str(self.path),))
            copy.execute("BEGIN")
            live = _LIVE.replace("versions", "live.versions")
            copy.execute(f"INSERT INTO versions SELECT * FROM live.versions WHERE id IN ({live})")
            copy.execute("INSERT INTO facts SELECT * FROM live.facts")

    def is_intact(self) -> bool:
        with self.reading() as connection:
            return connection.execute("PRAGMA quick_check").fetchall() == [("ok",)]

    def close(self) -> None:
        """The last connection to close makes a checkpoint."""
        with self._one_writer():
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


@contextmanager
def _failures_named() -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as failure:
        if getattr(failure, "sqlite_errorcode", None) in _NO_ROOM:
            raise StorageFullError("disk_full") from None
        raise StorageError(str(failure)) from None


def _created(path: Path) -> sqlite3.Connection:
    path.touch(mode=0o600, exist_ok=False)
    connection = sqlite3.connect(path, _PATIENCE_SECONDS, isolation_level=None)
    for statement in _TABLES:
        connection.execute(statement)
    return connection


def _make_ready(path: Path) -> None:
    """Create the file, whole or not at all, or refuse one that SQLite would make worse.

    It would take an empty file for a new one, and apply another file's log to a restored copy.
    """
    log = path.with_name(f"{path.name}-wal")
    has_log = log.exists() and log.stat().st_size > 0
    header = _header_of(path) if path.exists() else None
    if has_log if header is None else not header.startswith(_MAGIC):
        raise UsageError(say("serve.emptied", path=path))
    if has_log and header and _is_anothers_log(path, header):
        raise UsageError(say("serve.stale_log", path=path, log=log))
    if not has_log and (header is None or _is_anothers_log(path, header)):
        _marks_of(path).unlink(missing_ok=True)
    if not path.exists():
        (new := path.with_name(f"{path.name}.new")).unlink(missing_ok=True)
        with _failures_named(), closing(_created(new)) as connection:
            set_fact(connection, "key", secrets.token_hex(32))
        new.rename(path)


def _marks_of(path: Path) -> Path:
    return path.with_name(f"{path.name}-start")


def _is_anothers_log(path: Path, header: bytes) -> bool:
    """A backup's header says that it has no log. Any other copy has an earlier start's number."""
    if header == _MAGIC:
        return False
    marks = _marks_of(path).read_text().split() if _marks_of(path).exists() else []
    return header[18:19] == b"\x01" or bool(
        marks and str(int.from_bytes(header[68:72])) not in marks
    )


def _header_of(path: Path) -> bytes:
    # Closing a file drops all of this process's locks on it, so one that is in use is not opened.
    if path.resolve() in _opened and path.stat().st_size:
        return _MAGIC
    with path.open("rb") as file:
        return file.read(72)


def set_fact(connection: sqlite3.Connection, name: str, value: str) -> None:
    connection.execute("REPLACE INTO facts VALUES (?, ?)", (name, value))
