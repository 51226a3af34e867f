"""Who must hear of a change to a program's applications and visit days."""

from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta
from functools import cache

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.notices.budget import take_mail_slot
from matcher_lambda.season.notices.notice import Notice, notice
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.visits.bookings import Bookings, VisitDay, bookings_of


def visit_notice(handle: str, kind: str, program_id: str, /, **facts: object) -> Notice:
    return notice("candidate", handle, kind, program=program_id, **facts).on("visit", program_id)


def news_of_application(
    season: Season, handle: str, program_id: str
) -> Callable[[Bookings, Bookings], Iterator[Notice]]:
    """Someone who keeps changing their mind hears of the last change in the next hour."""
    now = season.now()
    is_free = cache(lambda: take_mail_slot(season, handle, limits.APPLICATION_MAILS_AN_HOUR))

    def news(old: Bookings, new: Bookings) -> Iterator[Notice]:
        before, after = old.applications.get(handle), new.applications.get(handle)
        kind = "application_cancelled" if not after else "visit_rebooked" if before else "applied"
        day, since = (after.day, after.at) if after else (None, old.applications[handle].at)
        left = before.day if before and not day else None
        own = visit_notice(handle, kind, program_id, day=day, left=left, since=since)
        # One with no calendar file must not overtake one that takes a visit out of the calendar.
        own = own if day or left else own.on("application", program_id)
        yield own.not_before(
            None if is_free() else now.replace(minute=0, second=0) + timedelta(hours=1)
        )

    return news


def day_changed(season: Season, program_id: str, day: VisitDay) -> Notice:
    facts = {"program": program_id, "day": day.id, "edition": day.edition}
    return notice("group", season.program(program_id).handle, "visit_day", **facts).on(day.id)


def announce_day(work: Work) -> Sequence[Problem]:
    """Finish a job that version 0.2.0 left."""
    season, (program, day_id, _) = work.season, work.job.subject.split("-")
    id_ = season.listing(program).id
    post(season, day_changed(season, id_, bookings_of(season, id_).days[day_id]))
    return ()
