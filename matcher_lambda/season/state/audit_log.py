"""Reading the season's log, to which entries are only ever added."""

from datetime import datetime

from matcher_lambda.season.state.record import AuditEntry
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.parallel import in_parallel

PAGE = 50


def log_page(season: Season, skip: int) -> tuple[list[AuditEntry], int]:
    """A page of entries, newest first, and how many there are in all."""
    if last := season.record.last_act:
        season.store.create(season.keys.log_entry(last.at, last.id), last)
    listed = sorted(season.store.keys(season.keys.log), reverse=True)
    return _read(season, listed[skip : skip + PAGE]), len(listed)


def entries_since(season: Season, time: datetime) -> list[AuditEntry]:
    first = season.keys.log_entry(time, "")
    return _read(season, [key for key in season.store.keys(season.keys.log) if key >= first])


def _read(season: Season, keys: list[str]) -> list[AuditEntry]:
    return in_parallel(lambda key: season.store.require(key, AuditEntry), keys)
