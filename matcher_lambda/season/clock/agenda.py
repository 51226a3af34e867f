"""All that the clock will send if nobody acts. The tick and the council's desk both read this."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import pairwise
from typing import Literal
from zoneinfo import ZoneInfo

from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.season.clock.asks import asks_of
from matcher_lambda.season.notices.notice import (
    COUNCIL,
    Channel,
    Notice,
    as_fact,
    notice,
    program_news,
)
from matcher_lambda.season.notices.times import next_morning, time_for_text
from matcher_lambda.season.parties.texting import number_to_text
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.seats.standing import Standing
from matcher_lambda.season.state.copies import Patience
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import ALL_PROGRAMS, Party
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.submissions.revisions import (
    missing_programs,
    versions_in_force,
)
from matcher_lambda.season.visits.bookings import Bookings, VisitDay, bookings_of
from matcher_lambda.season.workspace.activity import LONG_WAIT, unanswered

Purpose = Literal["rank", "report", "confirm", "visit", "applied", "unanswered", "ask"]

_DAY, _WEEK = timedelta(hours=24), timedelta(weeks=1)
_SUNDAY = 6


@dataclass(frozen=True)
class Due:
    """A late tick still sends it `until` then. Most are only counted, and so are never written."""

    purpose: Purpose
    at: datetime
    until: datetime
    write: Callable[[], Notice]
    channel: Channel = "mail"

    @property
    def notice(self) -> Notice:
        own = self.write().from_clock()
        return own.as_text() if self.channel == "text" else own


def agenda_of(season: Season, patience: Patience | None = None) -> list[Due]:
    if not season.record.settings.remind_days or season.record.condition != "live":
        return []
    now, deployment = season.now(), season.deployment
    can_send = {"mail": deployment.send_mail, "text": deployment.send_text}
    everything = [
        *_to_submit(season, patience),
        *_to_confirm(season, patience),
        *_about_visits(season),
        *_to_council(season, patience),
    ]
    return [own for own in everything if max(own.at, now) < own.until and can_send[own.channel]]


def _reminders(
    season: Season,
    purpose: Purpose,
    date: datetime,
    write: Callable[[], Notice],
    person: Standing | None = None,
) -> Iterator[Due]:
    """Each is overtaken by the next.

    One that was due before its reader was told of a new date would only repeat that. Nor does a
    text that was already due follow a registration, or a release and so show who has a seat.
    """
    settings = season.record.settings
    days = sorted(set(settings.remind_days or ()), reverse=True)
    times = [date.astimezone(UTC) - count * _DAY for count in days]

    def written(count: int) -> Notice:
        return write().with_facts(date=date, days=count)

    def series(moments: Sequence[datetime], channel: Channel) -> Iterator[Due]:
        for count, (at, until) in zip(days, pairwise([*moments, date]), strict=True):
            yield Due(purpose, at, until, partial(written, count), channel)

    told = [person.later_seat_since, person.answer.extended_at] if person else []

    def after(moments: Sequence[datetime | None], dues: Iterator[Due]) -> Iterator[Due]:
        return (due for due in dues if all(moment < due.at for moment in moments if moment))

    yield from after(told, series(times, "mail"))
    if person and season.deployment.send_text and number_to_text(season, person.person):
        release = season.record.release
        told += [
            person.person.registered_at,
            person.person.corrected_at.get("phone"),
            release.at if release else None,
        ]
        by_phone = series([time_for_text(settings, at, date) for at in times], "text")
        yield from after(told, by_phone)


def _to_submit(season: Season, patience: Patience | None) -> Iterator[Due]:
    record, now = season.record, season.now()
    if (
        record.release
        or record.sealed
        or max([record.settings.deadline, *record.extensions.values()]) <= now
    ):
        return
    for own in directory_of(season, patience).everyone.values():
        party = Party("candidate", own.handle)
        if own.list_standing == "missing" and season.phase_for(party, now) == "open":
            reminder = partial(notice, "candidate", own.handle, "reminder")
            yield from _reminders(season, "rank", season.deadline_for(party), reminder, own)
    missing = missing_programs(season, versions_in_force(season, ALL_PROGRAMS))
    late = {
        (season.staff_of(id_).handle, season.deadline_for(season.program(id_)))
        for id_ in set(missing) - season.withdrawn_programs
        if season.phase_for(season.program(id_), now) == "open"
    }
    for handle, date in sorted(late):
        reminder = partial(notice("staff", handle, "reminder").on, "reminder", as_fact(date))
        yield from _reminders(season, "report", date, reminder)


def _to_confirm(season: Season, patience: Patience | None) -> Iterator[Due]:
    if season.phase == "released" and season.record.settings.confirm_by:
        for own in directory_of(season, patience, as_released=True).everyone.values():
            if own.confirm_by:
                reminder = partial(notice, "candidate", own.handle, "confirm_seat")
                yield from _reminders(season, "confirm", own.confirm_by, reminder, own)


def _about_visits(season: Season) -> Iterator[Due]:
    settings = season.record.settings
    ids = [own.id for own in season.record.programs if settings.applications and not own.withdrawn]

    def of_program(id_: str) -> list[Due]:
        bookings = bookings_of(season, id_)
        return [
            *_before_visits(id_, bookings),
            *_new_applicants(season, id_, bookings),
            *(_unanswered(season, id_, bookings) if season.phase == "open" else ()),
        ]

    return (due for dues in in_parallel(of_program, ids) for due in dues)


def _before_visits(id_: str, bookings: Bookings) -> Iterator[Due]:
    """Whoever booked within the last day has just had a mail about it."""

    def soon(handle: str, day: VisitDay) -> Notice:
        own = notice("candidate", handle, "visit_soon", program=id_, day=day.id, date=day.starts_at)
        return own.on("visit", id_)

    for handle, own in bookings.applications.items():
        if (day := bookings.visit_of(handle)) and (own.booked_at or own.at) < (
            at := day.starts_at - _DAY
        ):
            yield Due("visit", at, day.starts_at, partial(soon, handle, day))


def _new_applicants(season: Season, id_: str, bookings: Bookings) -> Iterator[Due]:
    settings = season.record.settings
    for at in {next_morning(settings, own.at) for own in bookings.applications.values()}:
        line = program_news(season, id_, "applied", morning=at)
        yield Due("applied", at, at + _DAY, partial(line.on, "applied", id_, as_fact(at)))


def _unanswered(season: Season, id_: str, bookings: Bookings) -> Iterator[Due]:
    """On each Sunday morning by which another applicant has come to wait long."""
    settings = season.record.settings

    def sunday_after(moment: datetime) -> datetime:
        at = next_morning(settings, moment)
        while at.astimezone(ZoneInfo(settings.time_zone)).weekday() != _SUNDAY:
            at = next_morning(settings, at)
        return at

    times = set(unanswered(season, id_, bookings).values())
    for at in {sunday_after(since + LONG_WAIT) for since in times}:
        line = partial(program_news, season, id_, "unanswered", week=at)
        yield Due("unanswered", at, min(at + _WEEK, settings.deadline), line)


def _to_council(season: Season, patience: Patience | None) -> Iterator[Due]:
    """Once for each day on which a date has passed."""
    for own in asks_of(season, patience) if is_address(season.record.settings.contact) else ():
        asked = notice("other", COUNCIL, "ask", ask=own.what, day=own.since.date())
        yield Due("ask", own.since, season.now() + _WEEK, partial(asked.on, "ask", own.what))
