"""A notice: who is to be told what. It holds handles, and no name, id or address."""

import secrets
from datetime import datetime, timedelta
from typing import Literal, Self

from pydantic import AwareDatetime, Field

from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.store import Record

# A `digest` is a line in a program's next summary. `other` has no link yet, or none any more.
# A `group` notice is sent to nobody: it becomes the notices of all whom a change concerns.
Reader = Literal["candidate", "staff", "digest", "other", "group"]
Channel = Literal["mail", "text"]
# Whom a failed notice did not reach: its reader, `some` of their addresses, or only the `parent`.
Missed = Literal["reader", "some", "parent"]

COUNCIL, EVERYONE = "council", "everyone"
# A mailing that is asked for again within this time reaches nobody twice.
ONE_MAILING = timedelta(minutes=10)


class Notice(Record):
    """Its words are written when it is sent, from the season as it is then.

    Of one reader's notices on one `topic`, only the newest that is still true is sent, and never
    the same twice in a row. One that `is_ahead` was stored just before its change, which may fail.
    """

    reader: Reader
    to: str
    kind: str
    topic: str
    # The candidate whom it concerns, if that is not its reader. It goes with their erasure.
    about: str = ""
    facts: dict[str, str] = Field(default_factory=dict)
    channel: Channel = "mail"
    has_text: bool = False
    is_ahead: bool = False
    is_mailing: bool = False
    by_clock: bool = False
    at: AwareDatetime | None = None
    due: AwareDatetime | None = None
    tries: int = 0
    cause: str | None = None
    # By the handle of each address that has turned it down for good, the cause.
    refusals: dict[str, str] = Field(default_factory=dict)
    missed: Missed = "reader"
    # The service's mark of having worked, as it was when this last met an error of the account.
    worked: str | None = None

    def on(self, *topic: str) -> Self:
        return self.copy_with(topic=" ".join(topic))

    def concerning(self, handle: str) -> Self:
        return self.copy_with(about=handle)

    def with_facts(self, **facts: object) -> Self:
        """A fact that is None is left out."""
        texts = {name: as_fact(fact) for name, fact in facts.items() if fact is not None}
        return self.copy_with(facts=self.facts | texts)

    def with_text(self, has_text: bool = True) -> Self:
        return self.copy_with(has_text=has_text)

    def as_text(self) -> Self:
        return self.copy_with(channel="text", has_text=False)

    def anew(self) -> Self:
        """It is sent even if its reader has just had the same."""
        return self.with_facts(occasion=secrets.token_hex(4))

    def ahead(self) -> Self:
        return self.copy_with(is_ahead=True)

    def in_mailing(self) -> Self:
        return self.copy_with(is_mailing=True)

    def from_clock(self) -> Self:
        return self.copy_with(by_clock=True, topic=f"clock {self.topic}")

    def not_before(self, due: datetime | None) -> Self:
        return self.copy_with(due=due)

    def posted(self, now: datetime) -> Self:
        return self.copy_with(at=now, due=self.due or now)

    def deferred(self, due: datetime, cause: str) -> Self:
        return self.copy_with(due=due, cause=cause, tries=self.tries + 1)

    def held_up(self, due: datetime, cause: str, worked: str) -> Self:
        """By an error that is not its own, and so counts as no try."""
        return self.copy_with(due=due, cause=cause, worked=worked)

    def with_refusals(self, refusals: dict[str, str]) -> Self:
        return self.copy_with(refusals=self.refusals | refusals)

    def failed(self, now: datetime, cause: str, missed: Missed = "reader") -> Self:
        return self.copy_with(due=now, cause=cause, missed=missed)

    def again(self, now: datetime) -> Self:
        return self.copy_with(due=now, tries=0, refusals={}, missed="reader", worked=None)


def notice(reader: Reader, to: str, kind: str, /, **facts: object) -> Notice:
    return Notice(reader=reader, to=to, kind=kind, topic=kind).with_facts(**facts)


def program_news(season: Season, program_id: str, kind: str, /, **facts: object) -> Notice:
    """A line in the digest of this program's staff."""
    line = notice("digest", season.staff_of(program_id).handle, kind, program=program_id, **facts)
    return line.on(kind, program_id)


def party_notice(season: Season, party: Party, kind: str, /, **facts: object) -> Notice:
    """To a candidate, or to a program's staff about that program."""
    if party.side == "candidate":
        return notice("candidate", party.handle, kind, **facts)
    id_ = season.listing(party.handle).id
    return notice("staff", season.staff_of(id_).handle, kind, program=id_, **facts).on(kind, id_)


def as_fact(fact: object) -> str:
    """A time is the same fact in every time zone."""
    return repr(fact.timestamp()) if isinstance(fact, datetime) else str(fact)


def standby(season: Season, own: Notice) -> Notice:
    """It starts a job, and is needed only if whoever is about to start that job dies first."""
    return own.ahead().not_before(season.now() + timedelta(seconds=45))
