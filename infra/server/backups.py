"""A server's own backups: one for each of the last days, and today's made anew every hour."""

import re
import sqlite3
from contextlib import closing
from datetime import date, datetime, timedelta
from pathlib import Path

from infra.errors import UsageError
from infra.server.database import Database
from matcher_lambda.season.state.deployment import Backups, utc_now
from matcher_lambda.wording import say

KEPT_DAYS = 7
_NAME = re.compile(r"mechinot-(\d{4}-\d\d-\d\d)(-replaced-\d+)?\.sqlite3")
_PROGRESS = """SELECT (SELECT value FROM facts WHERE name = 'key'),
    (SELECT coalesce(max(seq), 0) FROM sqlite_sequence)"""
# A nightly copy by hand is not late until then.
_OVERDUE = timedelta(hours=26)


def backups_of(database: Database) -> Backups:
    last = datetime.fromisoformat(noted) if (noted := database.fact("last_backup")) else None
    return Backups(
        last_at=last,
        is_overdue=last is None or utc_now() - last > _OVERDUE,
        kept_days=KEPT_DAYS if database.fact("backups") else None,
    )


def note_backup(database: Database) -> None:
    database.remember("last_backup", utc_now().isoformat())


def checked_folder(folder: Path, data: Path) -> Path:
    """Whatever destroys the data folder must not take the backups with it."""
    if (folder := folder.resolve()).is_relative_to(data):
        raise UsageError(say("serve.backups_inside"))
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (probe := folder / ".partial").touch()
        probe.unlink()
    except OSError as failure:
        raise UsageError(say("serve.unwritable", path=folder, reason=failure.strerror)) from None
    return folder


def back_up(database: Database, today: date) -> None:
    """No copy is replaced or deleted until the new one is whole."""
    if not (name := database.fact("backups")):
        return
    partial = (folder := Path(name)) / ".partial"
    try:
        partial.unlink(missing_ok=True)
        database.copy_to(partial)
        partial.replace(folder / f"mechinot-{today}.sqlite3")
    finally:
        partial.unlink(missing_ok=True)
    note_backup(database)
    for path in folder.iterdir():
        if (named := _NAME.fullmatch(path.name)) and named[1] <= str(today - timedelta(KEPT_DAYS)):
            path.unlink()


def require_no_lost_database(path: Path, folder: Path) -> None:
    """A new site would make backups of nothing, and so rotate the real ones away."""
    if not path.exists() and any(_NAME.fullmatch(own.name) for own in folder.iterdir()):
        raise UsageError(say("serve.lost", path=path, backups=folder))


def protect_newest(database: Database, folder: Path, now: datetime) -> None:
    """Refuse another site's folder. After a restore, set aside the backup that holds more."""
    daily = (own for own in folder.iterdir() if (n := _NAME.fullmatch(own.name)) and not n[2])
    if (newest := max(daily, default=None)) is None:
        return
    try:
        with closing(sqlite3.connect(f"{newest.as_uri()}?immutable=1", uri=True)) as copy:
            key, writes = copy.execute(_PROGRESS).fetchone()
    except sqlite3.Error:  # a damaged backup guards nothing
        return
    with database.reading() as connection:
        own_key, own_writes = connection.execute(_PROGRESS).fetchone()
    if key != own_key:
        raise UsageError(say("serve.other_site", path=database.path, backups=folder))
    if writes > own_writes:
        newest.rename(folder / f"mechinot-{now:%Y-%m-%d}-replaced-{now:%H%M%S}.sqlite3")
