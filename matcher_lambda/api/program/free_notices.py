"""A program's free notices to those who booked a day, to some applicants, or to its group."""

from datetime import datetime
from typing import Self

from flask import Blueprint

from matcher_lambda.api.answers import SentMessages
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import program_only
from matcher_lambda.season.messages.batches import sent_by
from matcher_lambda.season.messages.free_notices import (
    FreeNotice,
    NewNotice,
    NoticeAddressees,
    NoticeAudience,
    notices_by,
    recipients_of,
    send_notice,
)
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import Text
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.visits.applicants import applicants_of
from matcher_lambda.season.visits.bookings import bookings_of

routes = Blueprint("program_notices", __name__, url_prefix="/api/programs/<handle>/notices")


class NoticeReach(Answer):
    """It goes to `count` people. A selection's ids that have not applied are `left_out`."""

    count: int
    left_out: int


class NoticePreview(NoticeReach):
    """The season's limit has so many `notices_left`, to so many `recipients_left` in all."""

    names: list[str]
    notices_left: int
    recipients_left: int


class PostedNotice(NoticeReach):
    """Of them, those who `had_it` in the last ten minutes do not get it again."""

    had_it: int


class SentNotice(Answer):
    """It went to `count` people. `names` are of those among them who are applicants now."""

    at: datetime
    author: str | None
    audience: NoticeAudience
    visit: datetime | None
    subject: Text
    text: Text
    count: int
    names: list[str]


class AllSent(SentMessages):
    """The free `notices` are newest first too."""

    notices: list[SentNotice]

    @classmethod
    def by(cls, season: Season, program: Party) -> Self:
        notices = notices_by(season, program.handle).notices
        bookings = bookings_of(season, season.listing(program.handle).id)
        applicants = applicants_of(season, program, bookings) if notices else {}

        def shown(own: FreeNotice) -> SentNotice:
            named = own.readers if own.audience != "group" else ()
            return SentNotice(
                **own.model_dump(include={"at", "author", "audience", "visit"}),
                **dict(own.words),
                count=len(own.candidates),
                names=[applicants[h].name or applicants[h].id for h in named if h in applicants],
            )

        standard = SentMessages.of(sent_by(season, program))
        return cls(**dict(standard), notices=list(map(shown, reversed(notices))))


@routes.post("/audience")
@program_only
def audience(program: ProgramAccess, body: NoticeAddressees) -> NoticePreview:
    """To whom a notice would go. Nothing is sent."""
    recipients = recipients_of(program, body)
    sent = notices_by(program.season, program.party.handle)
    return NoticePreview(
        count=len(recipients.names),
        left_out=recipients.left_out,
        names=sorted(recipients.names.values()),
        notices_left=sent.notices_left,
        recipients_left=sent.recipients_left,
    )


@routes.post("")
@program_only
def send(program: ProgramAccess, body: NewNotice) -> PostedNotice:
    """Send a notice to their pages and by e-mail. The council can read it."""
    recipients, had_it = send_notice(program, body)
    return PostedNotice(count=len(recipients.names), left_out=recipients.left_out, had_it=had_it)
