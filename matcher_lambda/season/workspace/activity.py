"""How far a program has come with its applicants, for the council."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from matcher_lambda.season.messages.batches import sent_by
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.visits.bookings import Bookings, bookings_of

LONG_WAIT = timedelta(days=14)


@dataclass(frozen=True)
class Activity:
    """`unanswered` counts the applicants to whom the program has sent no message."""

    bookings: Bookings
    unanswered: int

    @property
    def applicants(self) -> int:
        return len(self.bookings.applications)


def unanswered(season: Season, program_id: str, bookings: Bookings) -> dict[str, datetime]:
    """By handle, since when each waits: from their visit's end, or else from their application."""
    told = sent_by(season, season.program(program_id)).last_told() if bookings.applications else {}
    answered = {season.candidate(id_).handle for id_ in told}
    return {
        handle: day.ends_at if (day := bookings.visit_of(handle)) else own.at
        for handle, own in bookings.applications.items()
        if handle not in answered
    }


def activity_by_program(season: Season) -> dict[str, Activity]:
    def activity(program_id: str) -> Activity:
        bookings = bookings_of(season, program_id)
        return Activity(bookings, len(unanswered(season, program_id, bookings)))

    ids = [listing.id for listing in season.record.programs]
    return dict(zip(ids, in_parallel(activity, ids), strict=True))
