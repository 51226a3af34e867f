"""A program writes in its own words: to a visit day, to some of its applicants, or to its group.

Each audience is made of people whom the program already sees. So nothing here depends on who else
is registered, or on anyone's list.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import AwareDatetime, Field, StrictStr, model_validator

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Id
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import InputError, error
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.jobs.job import start_job
from matcher_lambda.season.messages.announcements import Words
from matcher_lambda.season.notices.notice import ONE_MAILING, Notice, notice, standby
from matcher_lambda.season.notices.outbox import telling
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.seats.directory import standings_of
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import Text, within
from matcher_lambda.season.storage.refusals import ConflictError, TooManyError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.visits.applicants import applicants_of
from matcher_lambda.season.visits.bookings import bookings_of

NoticeAudience = Literal["day", "selection", "group"]

# It sets a notice's id apart from that of a batch of standard messages.
_MARK = "-n"


class NoticeAddressees(Document):
    """`day` is a visit day's id, for those who booked it. `candidates` are a selection's ids.

    An id with no application to this program is left out, whether or not it is registered.
    """

    audience: NoticeAudience
    day: StrictStr | None = None
    candidates: Annotated[tuple[Id, ...], Field(max_length=limits.SELECTED_AT_ONCE)] = ()

    @model_validator(mode="after")
    def _has_one_audience(self) -> Self:
        """Whoever names a few people must never reach the whole group instead."""
        given = (self.day is not None, bool(self.candidates))
        if given != (self.audience == "day", self.audience == "selection"):
            raise InputError(error("notice_audience"))
        return self


class NewNotice(Words, NoticeAddressees):
    text: Annotated[Text, within(limits.NOTICE_LENGTH)]


class FreeNotice(Document):
    """`candidates` are handles. That of someone who is gone is empty, so that the count stays."""

    id: str
    at: AwareDatetime
    # The colleague or council member who sent it, if their link named them.
    author: str | None
    audience: NoticeAudience
    # When the visit day began, or was to begin, as this was sent.
    visit: AwareDatetime | None
    words: Words
    candidates: tuple[str, ...]

    @property
    def readers(self) -> list[str]:
        return list(dict.fromkeys(filter(None, self.candidates)))

    def with_candidate_replaced(self, handle: str, new: str) -> Self:
        return self.copy_with(candidates=tuple(new if h == handle else h for h in self.candidates))

    def with_words(self, words: Words) -> Self:
        return self.copy_with(words=words)


class FreeNotices(Record):
    """One program's, oldest first."""

    notices: tuple[FreeNotice, ...] = ()

    @property
    def notices_left(self) -> int:
        return limits.NOTICES - len(self.notices)

    @property
    def recipients_left(self) -> int:
        return limits.NOTICE_RECIPIENTS - sum(len(own.candidates) for own in self.notices)

    def recent(self, words: Words, now: datetime) -> list[FreeNotice]:
        return [own for own in self.notices if own.words == words and now < own.at + ONE_MAILING]

    def adding(self, new: FreeNotice) -> Self:
        if self.notices_left < 1 or self.recipients_left < len(new.candidates):
            raise TooManyError(
                "too_many_notices", limit=limits.NOTICES, recipients=limits.NOTICE_RECIPIENTS
            )
        return self.copy_with(notices=(*self.notices, new))

    def with_candidate_replaced(self, handle: str, new: str) -> Self:
        return self.copy_with(
            notices=tuple(own.with_candidate_replaced(handle, new) for own in self.notices)
        )


@dataclass(frozen=True)
class Recipients:
    """`names` are by handle. So many ids of a selection were `left_out`."""

    names: Mapping[str, str]
    left_out: int = 0
    visit: datetime | None = None


def is_free_notice(id_: str) -> bool:
    return _MARK in id_


def sender_of(id_: str) -> str:
    """The program's handle."""
    return id_.partition("-")[0]


def notices_by(season: Season, program_handle: str) -> FreeNotices:
    return season.store.get(season.keys.free_notices(program_handle), FreeNotices) or FreeNotices()


def find_notice(season: Season, id_: str) -> FreeNotice | None:
    return next((own for own in notices_by(season, sender_of(id_)).notices if own.id == id_), None)


def recipients_of(program: ProgramAccess, asked: NoticeAddressees) -> Recipients:
    season = program.season
    if asked.audience == "group":
        now = current_seats(season)
        group = standings_of(season, now, now.holders(program.listing.id), with_lists=False)
        return Recipients({own.handle: own.person.name or own.person.id for own in group})
    bookings = bookings_of(season, program.listing.id)
    applicants = applicants_of(season, program.party, bookings)
    names = {handle: own.name or own.id for handle, own in applicants.items()}
    if asked.day is not None:
        day, booked = bookings.require_day(asked.day), set(bookings.booked(asked.day))
        return Recipients({h: name for h, name in names.items() if h in booked}, 0, day.starts_at)
    # By the ids themselves: a handle could show that an id was once an applicant's.
    ids = {season.id_key(season.usual_id(clean(id_))) for id_ in asked.candidates}
    chosen = {h: names[h] for h, own in applicants.items() if season.id_key(own.id) in ids}
    return Recipients(chosen, len(ids) - len(chosen))


def send_notice(program: ProgramAccess, asked: NewNotice) -> tuple[Recipients, int]:
    """Returns also how many had it already: the same words reach nobody twice within minutes."""
    season, handle, by = program.season, program.party.handle, program.listing.id
    recipients, now = recipients_of(program, asked), season.now()
    if not recipients.names:
        raise ConflictError("notice_to_nobody")
    words = Words(subject=asked.subject, text=asked.text)
    fresh: list[str] = []

    def add(sent: FreeNotices) -> FreeNotices:
        told = {reader for own in sent.recent(words, now) for reader in own.candidates}
        fresh[:] = (reader for reader in recipients.names if reader not in told)
        new = FreeNotice(
            id=f"{handle}{_MARK}{len(sent.notices) + 1}",
            at=now,
            author=program.by,
            audience=asked.audience,
            visit=recipients.visit,
            words=words,
            candidates=tuple(fresh),
        )
        return sent.adding(new) if fresh else sent

    def news(_: FreeNotices, new: FreeNotices) -> list[Notice]:
        id_ = new.notices[-1].id
        return [standby(season, notice("group", handle, "free_notice", id=id_, by=by).on(id_))]

    key = season.keys.free_notices(handle)
    sent = season.store.update(key, FreeNotices, telling(season, add, news), FreeNotices())
    if fresh:
        program.log("send_notice", count=len(fresh))
    # Earlier ones too, in case this request repeats one that stopped before this line.
    for own in sent.recent(words, now):
        start_job(season, "free_notice", own.id, by)
    return recipients, len(recipients.names) - len(fresh)
