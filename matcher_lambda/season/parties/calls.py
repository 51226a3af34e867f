"""The council's notes of its calls with each candidate."""

import secrets
from collections.abc import Callable, Iterable
from datetime import timedelta
from typing import Annotated, Self

from pydantic import AwareDatetime, Field, StrictBool, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.copies import Copy, Entry, Fresh, up_to_date
from matcher_lambda.season.state.members import Member
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import name_in
from matcher_lambda.season.storage.refusals import ConflictError, ForbiddenError
from matcher_lambda.season.storage.store import Record

# The same words from the same member within this time are one note, sent again.
_ONE_CALL = timedelta(minutes=1)


class NewCall(Document):
    """A full member's words may speak of risk, so the help desk reads them only if `shared`.

    `name` is the one on the card that the caller has open. It must still be the candidate's.
    """

    text: Annotated[StrictStr, Field(max_length=limits.CALL_LENGTH)] = ""
    shared: StrictBool = False
    name: StrictStr | None = None


class Call(Document):
    id: str
    at: AwareDatetime
    by: str
    text: str
    is_shared: bool

    def may_be_read_by(self, member: Member) -> bool:
        return member.is_full or self.is_shared

    def may_be_removed_by(self, member: Member) -> bool:
        return member.is_full or (self.is_shared and self.by == member.name)

    def repeats(self, other: "Call") -> bool:
        is_alike = (self.by, self.text, self.is_shared) == (other.by, other.text, other.is_shared)
        return is_alike and abs(self.at - other.at) < _ONE_CALL

    def with_text(self, text: str) -> Self:
        return self.copy_with(text=text)


class Calls(Record):
    """Oldest first."""

    calls: tuple[Call, ...] = ()

    def adding(self, call: Call) -> Self:
        if any(map(call.repeats, self.calls)):
            return self
        if len(self.calls) >= limits.CALLS:
            raise ConflictError("too_many_calls", limit=limits.CALLS)
        return self.joined_with([call])

    def joined_with(self, others: Iterable[Call]) -> Self:
        by_id = {call.id: call for call in (*self.calls, *others)}
        return self.copy_with(calls=tuple(sorted(by_id.values(), key=lambda call: call.at)))

    def without(self, call_id: str) -> Self:
        return self.copy_with(calls=tuple(call for call in self.calls if call.id != call_id))

    def reworded(self, change: Callable[[str], str]) -> Self:
        return self.copy_with(calls=tuple(own.with_text(change(own.text)) for own in self.calls))


class LastCall(Document):
    at: AwareDatetime
    by: str


def calls_of(season: Season, handle: str) -> tuple[Call, ...]:
    return (season.store.get(season.keys.calls(handle), Calls) or Calls()).calls


def note_call(season: Season, member: Member, candidate: CandidateRecord, asked: NewCall) -> None:
    handle = season.candidate(candidate.id).handle
    if asked.name is not None and asked.name != candidate.name:
        raise ConflictError("card_changed")
    key, store = season.keys.calls(handle), season.store
    call = Call(
        id=secrets.token_hex(6),
        at=season.now(),
        by=member.name,
        text=asked.text.strip(),
        is_shared=asked.shared or not member.is_full,
    )
    stored = store.update(key, Calls, lambda old: old.adding(call), Calls())
    # An erasure, a merge or a handover may have passed since their record was read.
    now = store.get(season.keys.candidate(handle), CandidateRecord)
    if now is None or (now.name, now.taken_in) != (candidate.name, candidate.taken_in):
        store.update(key, Calls, lambda old: old.without(call.id), Calls())
        raise ConflictError("card_changed")
    if call in stored.calls:
        season.log(member.name, "note_call", candidate=handle)


def remove_call(season: Season, member: Member, handle: str, call_id: str) -> None:
    call = next((own for own in calls_of(season, handle) if own.id == call_id), None)
    if call is None:
        return
    if not call.may_be_removed_by(member):
        raise ForbiddenError("full_members_only")
    season.store.update(season.keys.calls(handle), Calls, lambda old: old.without(call_id), Calls())
    season.log(member.name, "remove_call", candidate=handle)


def merge_calls(season: Season, gone: str, kept: str) -> None:
    if theirs := calls_of(season, gone):
        key = season.keys.calls(kept)
        season.store.update(key, Calls, lambda old: old.joined_with(theirs), Calls())


def last_calls(season: Season) -> Fresh[LastCall]:
    """By handle, for all who have been called. The copy holds none of the notes' words."""
    store, prefix = season.store, season.keys.all_calls

    def last_in(key: str) -> Entry[LastCall | None] | None:
        if (found := store.edition(key, Calls)) is None:
            return None
        last = (LastCall(at=own.at, by=own.by) for own in reversed(found.value.calls))
        return Entry[LastCall | None](edition=found.tag, value=next(last, None))

    def read() -> Fresh[LastCall]:
        fresh = up_to_date(season, "calls", Copy[LastCall | None], store.etags(prefix), last_in)
        return Fresh({name_in(k): own for k, own in fresh.values.items() if own}, fresh.is_whole)

    return store.from_folder(prefix, LastCall, read, lambda fresh: fresh.is_whole)
