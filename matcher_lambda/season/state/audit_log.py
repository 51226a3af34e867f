"""Reading the season's log, to which entries are only ever added."""

from collections.abc import Sequence
from datetime import UTC, datetime

from matcher_lambda.season.state.record import AuditEntry
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.store import Record

# Looks at personal data. Every other entry is a change.
_LOOKS = ("look_up", "check_assigned", "see_link", "act_for", "start_export")
_MOST_READ_IN_A_REQUEST = 2_000
_UNINDEXED = 25


class LogIndex(Record):
    """A copy of the entries, by key, so that the log can be searched with few reads."""

    is_shared = True

    entries: dict[str, AuditEntry]


def is_look(entry: AuditEntry) -> bool:
    return entry.what in _LOOKS or entry.what.startswith(("read_", "download_"))


def entries_about(entries: Sequence[AuditEntry], handle: str) -> list[AuditEntry]:
    """Those about a candidate, and about each record until it was merged into theirs."""
    merges = [entry for entry in entries if entry.what == "merge"]
    until = {handle: datetime.max.replace(tzinfo=UTC)}
    for merge in sorted(merges, key=lambda entry: entry.at, reverse=True):
        kept, gone = (str(merge.details.get(name)) for name in ("candidate", "other"))
        if kept in until and merge.at <= until[kept]:
            until.setdefault(gone, merge.at)
    return [e for e in entries if any(e.at <= until[h] for h in _handles_in(e) if h in until)]


def _handles_in(entry: AuditEntry) -> set[str]:
    """Of the candidates whom the entry is about."""
    details = (entry.details.get(name, ()) for name in ("candidate", "candidates", "other"))
    return {h for own in details for h in (own if isinstance(own, tuple) else (str(own),))}


def whole_log(season: Season) -> tuple[list[AuditEntry], bool]:
    """The entries, newest first, and whether that is all. If not, asking again brings more."""
    store, keys = season.store, season.keys
    listed = set(store.keys(keys.log))
    if (last := season.record.last_act) and keys.log_entry(last.at, last.id) not in listed:
        listed.add(keys.log_entry(last.at, last.id))
        store.create(keys.log_entry(last.at, last.id), last)
    index = (store.get(keys.log_index, LogIndex) or LogIndex(entries={})).entries
    unread = sorted(listed - index.keys(), reverse=True)
    wanted = unread[:_MOST_READ_IN_A_REQUEST]
    entries = index | dict(zip(wanted, store.require_all(wanted, AuditEntry), strict=True))
    if len(wanted) >= _UNINDEXED:
        store.write(keys.log_index, LogIndex(entries=entries))
    newest = sorted(listed & entries.keys(), reverse=True)
    return [entries[key] for key in newest], wanted == unread


def entries_since(season: Season, time: datetime) -> list[AuditEntry]:
    first = season.keys.log_entry(time, "")
    since = (key for key in season.store.keys(season.keys.log) if key >= first)
    return season.store.require_all(since, AuditEntry)
