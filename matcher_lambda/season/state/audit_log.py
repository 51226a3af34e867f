"""Reading the season's log, to which entries are only ever added."""

from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property

from matcher_lambda.season.state.audit_entry import AuditEntry
from matcher_lambda.season.state.copies import Patience, copy_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import name_in

# Looks at personal data. Every other entry is a change.
_LOOKS = ("look_up", "check_assigned", "see_link", "act_for", "start_export")

_RULING = "settle_for_claimant"
ALWAYS, _NEVER = datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)


def is_look(entry: AuditEntry) -> bool:
    return entry.what in _LOOKS or entry.what.startswith(("read_", "download_"))


@dataclass(frozen=True)
class Log:
    """The `entries` are newest first. Unless it `is_whole`, reading again brings more."""

    entries: list[AuditEntry]
    is_whole: bool

    @cached_property
    def _turns(self) -> dict[str, list[AuditEntry]]:
        """By handle: the entries after which it may have been another person's."""
        names = {"forget": "candidate", "merge": "other", _RULING: "candidate"}
        turns: dict[str, list[AuditEntry]] = {}
        for entry in self.entries:
            if entry.what in names:
                turns.setdefault(str(entry.details.get(names[entry.what])), []).append(entry)
        return turns

    def held_since(self, handle: str, is_taken_over: bool, until: datetime = _NEVER) -> datetime:
        """When the holder before was erased or merged away, or lost the id by a ruling."""
        for turn in self._turns.get(handle, ()):
            if turn.at < until and (turn.what != _RULING or is_taken_over):
                return turn.at
        return ALWAYS

    def about(self, handle: str, since: datetime) -> list[AuditEntry]:
        """A candidate's entries after `since`, and those of each record merged into theirs."""
        spans = {handle: (since, _NEVER)}
        for merge in (entry for entry in self.entries if entry.what == "merge"):
            kept, gone = (str(merge.details.get(name)) for name in ("candidate", "other"))
            if kept in spans and spans[kept][0] < merge.at <= spans[kept][1]:
                spans.setdefault(gone, (self.held_since(gone, False, merge.at), merge.at))

        def is_theirs(entry: AuditEntry) -> bool:
            own = (spans[handle] for handle in _handles_in(entry) & spans.keys())
            return any(is_after(entry, since) and entry.at <= until for since, until in own)

        return list(filter(is_theirs, self.entries))


def is_after(entry: AuditEntry, since: datetime) -> bool:
    """The ruling that gave someone their id is the first entry about them."""
    return entry.at > since or (entry.at == since and entry.what == _RULING)


def _handles_in(entry: AuditEntry) -> set[str]:
    """Of the candidates whom the entry is about."""
    details = (entry.details.get(name, ()) for name in ("candidate", "candidates", "other"))
    return {h for own in details for h in (own if isinstance(own, tuple) else (str(own),))}


def whole_log(season: Season, patience: Patience | None = None) -> Log:
    keys = season.keys
    listed: dict[str, str | None] = {**season.store.etags(keys.log)}
    if (last := season.record.last_act) and keys.log_entry(last.at, last.id) not in listed:
        listed[keys.log_entry(last.at, last.id)] = None
        season.store.create(keys.log_entry(last.at, last.id), last)
    newest = dict(sorted(listed.items(), reverse=True))
    log = copy_of(season, "log", AuditEntry, newest, patience)
    return Log([log.values[key] for key in newest if key in log.values], log.is_whole)


def entries_since(season: Season, time: datetime) -> list[AuditEntry]:
    first = season.keys.log_entry(time, "")
    since = (key for key in season.store.keys(season.keys.log) if key >= first)
    return season.store.require_all(since, AuditEntry)


def own_log(season: Season, handle: str) -> Log:
    """At least the entries about this candidate alone, and about records merged into theirs."""
    if not season.record.has_history:
        return whole_log(season)
    entries, handles = {}, [handle]
    for own in handles:
        names = map(name_in, season.store.keys(season.history_of(own)))
        keys = [f"{season.keys.log}{name}.json" for name in names]
        for key, entry in zip(keys, season.store.get_all(keys, AuditEntry), strict=True):
            if entry:
                entries[key] = entry
                handles += {str(entry.details.get("other", own))}.difference(handles)
    return Log([entries[key] for key in sorted(entries, reverse=True)], is_whole=True)
