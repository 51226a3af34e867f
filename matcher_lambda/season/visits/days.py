"""A program sets, changes and calls off its visit days."""

from collections.abc import Callable, Iterator
from typing import Annotated

from pydantic import Field, StrictInt, StrictStr

from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import field_errors, raise_errors, warning
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.notices.notice import Notice
from matcher_lambda.season.notices.outbox import telling
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.state.seen import Command, from_fields
from matcher_lambda.season.state.settings import Moment
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.visits.bookings import Bookings, VisitDay, bookings_of, change_bookings
from matcher_lambda.season.visits.news import day_changed


class DayRequest(Command):
    """With no `id`, a new day. With no `limit`, any number can book it."""

    id: StrictStr | None = None
    starts_at: Moment
    ends_at: Moment
    place: Annotated[StrictStr, Field(max_length=limits.PLACE_LENGTH)]
    limit: Annotated[StrictInt, Field(ge=1, le=limits.APPLICANTS)] | None = None


def save_day(program: ProgramAccess, asked: DayRequest) -> Reading[Bookings]:
    season, place = program.season, clean(asked.place)
    if not season.record.settings.applications:
        raise ConflictError("no_applications")
    faults = {"place": not place and "needs_place"}
    faults["ends_at"] = asked.ends_at <= asked.starts_at and "visit_ends_early"
    raise_errors(field_errors(faults))
    if asked.starts_at <= season.now():
        raise ConflictError("extension_past")
    # A new day's id comes from what was asked, so that a repeated request adds it once.
    id_ = asked.id or season.handle(
        "day", program.party.handle, asked.model_dump_json(exclude={"seen"})
    )
    day = VisitDay(
        id=id_, starts_at=asked.starts_at, ends_at=asked.ends_at, place=place, limit=asked.limit
    )

    def change(old: Bookings) -> Bookings:
        if not asked.id:
            return old.with_new_day(day)
        present = old.require_day(asked.id)
        if present.is_cancelled and asked.seen and not asked.seen.get("is_cancelled"):
            raise ConflictError("day_was_cancelled")
        wanted = asked.applied_to(dict(present), day.model_dump(exclude={"edition"}))
        return old.with_day(from_fields(wanted, VisitDay))

    return _changed(program, id_, "save_day", change)


def cancel_day(program: ProgramAccess, day_id: str) -> Reading[Bookings]:
    return _changed(
        program, day_id, "cancel_day", lambda old: old.with_day(old.require_day(day_id).cancelled())
    )


def cancel_coming_days(program: ProgramAccess) -> None:
    for day in bookings_of(program.season, program.listing.id).to_come(program.season.now()):
        cancel_day(program, day.id)


def _changed(
    program: ProgramAccess, day_id: str, what: str, change: Callable[[Bookings], Bookings]
) -> Reading[Bookings]:
    """Those who booked the day hear of each edition once, however often the request is repeated.

    A day that is over is history, and stays as it is.
    """
    season, id_ = program.season, program.listing.id

    def is_history(bookings: Bookings) -> bool:
        day = bookings.days.get(day_id)
        return bool(day and not day.is_cancelled and day.ends_at <= season.now())

    def news(old: Bookings, new: Bookings) -> Iterator[Notice]:
        before, day = old.days.get(day_id), new.days[day_id]
        if before and before.edition != day.edition and new.booked(day_id):
            yield day_changed(season, id_, day)

    def unless_history(old: Bookings) -> Bookings:
        return old if is_history(old) else change(old)

    after = change_bookings(season, id_, telling(season, unless_history, news))
    if is_history(after):
        return Reading(after, (warning("day_is_history"),))
    program.log(what)
    return Reading(after)
