"""A program sets, changes and calls off its visit days."""

from collections.abc import Callable
from typing import Annotated

from pydantic import Field, StrictInt, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import field_errors, raise_errors
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.jobs.job import start_job
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.state.settings import Moment
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.visits.bookings import Bookings, VisitDay, bookings_of, change_bookings


class DayRequest(Document):
    """With no `id`, a new day. With no `limit`, any number can book it."""

    id: StrictStr | None = None
    starts_at: Moment
    ends_at: Moment
    place: Annotated[StrictStr, Field(max_length=limits.PLACE_LENGTH)]
    limit: Annotated[StrictInt, Field(ge=1, le=limits.APPLICANTS)] | None = None


def save_day(program: ProgramAccess, asked: DayRequest) -> Bookings:
    season, place = program.season, clean(asked.place)
    if not season.record.settings.applications:
        raise ConflictError("no_applications")
    faults = {"place": not place and "needs_place"}
    faults["ends_at"] = asked.ends_at <= asked.starts_at and "visit_ends_early"
    raise_errors(field_errors(faults))
    if asked.starts_at <= season.now():
        raise ConflictError("extension_past")
    # A new day's id comes from what was asked, so that a repeated request adds it once.
    id_ = asked.id or season.handle("day", program.party.handle, asked.model_dump_json())
    day = VisitDay(
        id=id_, starts_at=asked.starts_at, ends_at=asked.ends_at, place=place, limit=asked.limit
    )

    def change(old: Bookings) -> Bookings:
        if asked.id:
            old.require_day(asked.id)
        return old.with_day(day) if asked.id else old.with_new_day(day)

    return _changed(program, id_, "save_day", change)


def cancel_day(program: ProgramAccess, day_id: str) -> Bookings:
    return _changed(
        program, day_id, "cancel_day", lambda old: old.with_day(old.require_day(day_id).cancelled())
    )


def cancel_coming_days(program: ProgramAccess) -> None:
    for day in bookings_of(program.season, program.listing.id).in_order:
        if day.starts_at > program.season.now() and not day.is_cancelled:
            cancel_day(program, day.id)


def _changed(
    program: ProgramAccess, day_id: str, what: str, change: Callable[[Bookings], Bookings]
) -> Bookings:
    """Those who booked the day hear of each edition once, however often the request is repeated."""
    season, id_ = program.season, program.listing.id
    after = change_bookings(season, id_, change)
    program.log(what)
    day = after.days[day_id]
    is_news = day.edition > 1 and day.ends_at > season.now()
    if is_news and season.deployment.send_mail:
        subject = f"{program.party.handle}-{day_id}-{day.edition}"
        start_job(season, "visit", subject, id_)
    return after
