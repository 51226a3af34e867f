"""A candidate applies to a program. That is their consent to show it their details."""

from collections.abc import Callable, Iterable
from typing import Self

from matcher_lambda.season.notices.outbox import post, telling
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.parties.roster import require_taking_part
from matcher_lambda.season.state.questions import NewAnswers
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.visits.bookings import Bookings, bookings_of, change_bookings
from matcher_lambda.season.visits.forms import fill_form, merge_form
from matcher_lambda.season.visits.news import news_of_application, visit_notice
from matcher_lambda.wording import Language

_NONE = NewAnswers()


class Applied(Record):
    """The programs whose bookings or forms may name a candidate. It is written before they do."""

    programs: tuple[str, ...] = ()

    def adding(self, programs: Iterable[str]) -> Self:
        return self.copy_with(programs=tuple(dict.fromkeys([*self.programs, *programs])))


def apply_to(
    me: CandidateAccess,
    program_id: str,
    day_id: str | None,
    answers: NewAnswers = _NONE,
    language: Language = "en",
) -> Bookings:
    """Apply, or change an application. A full day or a wrong answer leaves all as it was.

    Whoever has applied can change the day alone, whatever has been asked since.
    """
    season, handle = me.season, me.party.handle
    listing = season.listing_of(program_id)
    if not season.record.settings.applications:
        raise ConflictError("no_applications")
    if season.phase_for(me.party, season.now()) != "open":
        raise ConflictError("applications_closed")
    if listing.withdrawn:
        raise ConflictError("program_has_withdrawn")
    require_taking_part(me.candidate)

    def book(old: Bookings) -> Bookings:
        return old.with_application(handle, day_id, season.now())

    book(before := bookings_of(season, program_id))
    _note(season, handle, [program_id])
    if answers.answers is not None or handle not in before.applications:
        fill_form(season, season.program(program_id), handle, answers, language)
    return _change(me, program_id, book)


def cancel_application(me: CandidateAccess, program_id: str) -> Bookings:
    me.season.listing_of(program_id)
    return _change(me, program_id, lambda old: old.without([me.party.handle]))


def _change(
    me: CandidateAccess, program_id: str, change: Callable[[Bookings], Bookings]
) -> Bookings:
    season, handle = me.season, me.party.handle
    news = news_of_application(season, handle, program_id)
    after = change_bookings(season, program_id, telling(season, change, news))
    if season.acting:
        season.log(season.acting, "apply_for", candidate=handle)
    return after


def ever_applied(season: Season, handle: str) -> tuple[str, ...]:
    return (season.store.get(season.keys.applied(handle), Applied) or Applied()).programs


def applications_of(season: Season, handle: str) -> dict[str, Bookings]:
    """The bookings of each program that has the candidate's application, by its id."""
    applied = ever_applied(season, handle)
    read = zip(applied, in_parallel(lambda id_: bookings_of(season, id_), applied), strict=True)
    return {id_: bookings for id_, bookings in read if handle in bookings.applications}


def drop_applications(season: Season, handle: str) -> None:
    """For someone who has withdrawn, or whose id has gone to another person."""
    for program_id, bookings in applications_of(season, handle).items():
        if (day := bookings.visit_of(handle)) and day.ends_at > season.now():
            post(
                season, visit_notice(handle, "application_dropped", program_id, left=day.id).ahead()
            )
        change_bookings(season, program_id, lambda old: old.without([handle]))


def merge_applications(season: Season, gone: str, kept: str) -> None:
    if programs := ever_applied(season, gone):
        _note(season, kept, programs)
    for program_id in programs:
        merge_form(season, season.program(program_id), gone, kept)
    for program_id in applications_of(season, gone):
        change_bookings(season, program_id, lambda old: old.merging(gone, kept))


def _note(season: Season, handle: str, programs: Iterable[str]) -> None:
    key = season.keys.applied(handle)
    season.store.update(key, Applied, lambda applied: applied.adding(programs), Applied())
