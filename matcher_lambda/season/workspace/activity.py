"""How far a program has come with its applicants, for the council."""

from dataclasses import dataclass

from matcher_lambda.season.messages.batches import sent_by
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.visits.bookings import Bookings, bookings_of


@dataclass(frozen=True)
class Activity:
    """`unanswered` counts the applicants to whom the program has sent no message."""

    bookings: Bookings
    unanswered: int

    @property
    def applicants(self) -> int:
        return len(self.bookings.applications)


def activity_by_program(season: Season) -> dict[str, Activity]:
    def activity(program_id: str) -> Activity:
        bookings = bookings_of(season, program_id)
        told = sent_by(season, season.program(program_id)).last_told()
        answered = {season.candidate(id_).handle for id_ in told}
        return Activity(bookings, len(bookings.applications.keys() - answered))

    ids = [listing.id for listing in season.record.programs]
    return dict(zip(ids, in_parallel(activity, ids), strict=True))
