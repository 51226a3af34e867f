"""Reading the season's log, to which entries are only ever added."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from matcher_lambda.season.state.copies import Patience, copy_of
from matcher_lambda.season.state.record import AuditEntry
from matcher_lambda.season.state.season import Season

# Looks at personal data. Every other entry is a change.
_LOOKS = ("look_up", "check_assigned", "see_link", "act_for", "start_export")

ALWAYS = datetime.min.replace(tzinfo=UTC)


def is_look(entry: AuditEntry) -> bool:
    return entry.what in _LOOKS or entry.what.startswith(("read_", "download_"))


def handed_on(entries: Sequence[AuditEntry], handle: str, is_taken_over: bool) -> list[datetime]:
    """When the handle's holders were erased or merged away, or lost it to one who took it over."""
    ends = {("forget", "candidate"), ("merge", "other")}
    times = [
        e.at for e in entries for what, n in ends if (e.what, e.details.get(n)) == (what, handle)
    ]
    about = (e for e in entries if e.details.get("candidate") == handle and is_taken_over)
    return [
        *times,
        *(e.at - timedelta.resolution for e in about if e.what == "settle_for_claimant"),
    ]


def entries_about(entries: Sequence[AuditEntry], handle: str, since: datetime) -> list[AuditEntry]:
    """Those about a candidate after `since`, and about each record that was merged into theirs."""
    spans = {handle: (since, datetime.max.replace(tzinfo=UTC))}
    for merge in sorted((e for e in entries if e.what == "merge"), key=lambda e: e.at)[::-1]:
        kept, gone = (str(merge.details.get(name)) for name in ("candidate", "other"))
        if kept in spans and spans[kept][0] < merge.at <= spans[kept][1]:
            before = (at for at in handed_on(entries, gone, False) if at < merge.at)
            spans.setdefault(gone, (max(before, default=ALWAYS), merge.at))
    return [
        e
        for e in entries
        if any(spans[h][0] < e.at <= spans[h][1] for h in _handles_in(e) & spans.keys())
    ]


def _handles_in(entry: AuditEntry) -> set[str]:
    """Of the candidates whom the entry is about."""
    details = (entry.details.get(name, ()) for name in ("candidate", "candidates", "other"))
    return {h for own in details for h in (own if isinstance(own, tuple) else (str(own),))}


def whole_log(season: Season, patience: Patience | None = None) -> tuple[list[AuditEntry], bool]:
    """The entries, newest first, and whether that is all. If not, asking again brings more."""
    keys = season.keys
    listed: dict[str, str | None] = {**season.store.etags(keys.log)}
    if (last := season.record.last_act) and keys.log_entry(last.at, last.id) not in listed:
        listed[keys.log_entry(last.at, last.id)] = None
        season.store.create(keys.log_entry(last.at, last.id), last)
    newest = dict(sorted(listed.items(), reverse=True))
    log = copy_of(season, "log", AuditEntry, newest, patience)
    return [log.values[key] for key in newest if key in log.values], log.is_whole


def entries_since(season: Season, time: datetime) -> list[AuditEntry]:
    first = season.keys.log_entry(time, "")
    since = (key for key in season.store.keys(season.keys.log) if key >= first)
    return season.store.require_all(since, AuditEntry)
