"""The council gives someone a seat by hand, or frees theirs."""

from pydantic import StrictBool, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.parties.roster import CandidateRecord, require_taking_part
from matcher_lambda.season.runs.results import require_in_release
from matcher_lambda.season.seats.gate import Taking, leave, take
from matcher_lambda.season.seats.ledger import CurrentSeats
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError


class Placement(Document):
    """With no `program`, the seat is given up. `instead_of` is the seat that the caller saw."""

    program: StrictStr | None
    instead_of: StrictStr | None = None
    beyond_quota: StrictBool = False
    passing_over: StrictBool = False


def place(season: Season, by: str, candidate: CandidateRecord, asked: Placement) -> None:
    """Record a placement that was agreed outside the site. It counts as confirmed."""
    handle, program = season.candidate(candidate.id).handle, asked.program
    require_in_release(season, candidate)
    if program is not None:
        season.listing_of(program)
        require_taking_part(candidate)
        overruled = asked.beyond_quota, asked.passing_over
        taking = Taking(handle, candidate.id, program, "council", asked.instead_of, *overruled)
        passage = take(season, lambda _: [taking])
    else:

        def is_as_seen(now: CurrentSeats, _: str) -> bool:
            if now.seats.get(handle) not in (None, asked.instead_of):
                raise ConflictError("seat_changed")
            return True

        passage = leave(
            season, {handle: candidate.id}, "gave_up", only_if=is_as_seen, by_council=True
        )
    if passage.made:
        where = {"program": program} if program else {}
        season.log(by, "place" if program else "free_seat", candidate=handle, **where)
