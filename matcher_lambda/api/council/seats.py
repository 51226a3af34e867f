"""After the release: one candidate's seat, and the programs' seats."""

from datetime import datetime

from pydantic import StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import Done, Saved, SeatStanding
from matcher_lambda.api.bodies import SeatAnswerRequest
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.season.aftermarket.capacities import Allowances, allow
from matcher_lambda.season.aftermarket.confirming import answer_for_seat, extend_confirmation
from matcher_lambda.season.aftermarket.placing import Placement, place
from matcher_lambda.season.aftermarket.reasons import why_not_now
from matcher_lambda.season.enrolment.candidates import require_candidate
from matcher_lambda.season.rounds.lapses import free_closed_seats
from matcher_lambda.season.runs.results import require_in_release
from matcher_lambda.season.seats.directory import standing_of
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.seats.standing import Confirmer, Standing
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.submissions.extensions import NewExtension

routes = season_routes("seats")


class SeatExtension(NewExtension):
    """`seat` is the seat that the sender saw. With no time, the extension ends."""

    seat: StrictStr


class SeatCard(SeatStanding):
    """`official` is where the released result has them. `reasons` say why not elsewhere, now."""

    handle: str
    id: str
    name: str | None
    email: str | None
    withdrawn: bool
    official: str | None
    confirmed_at: datetime | None
    confirmed_by: Confirmer | None
    extended_to: datetime | None
    reasons: list[str]


def _standing(season: Season, handle: str) -> Standing:
    candidate = require_candidate(season, handle)
    require_in_release(season, candidate)
    return standing_of(season, current_seats(season), candidate)


def _card(season: Season, handle: str) -> SeatCard:
    own = _standing(season, handle)
    return SeatCard(
        **dict(SeatStanding.of(own)),
        **own.person.model_dump(include={"id", "name", "email", "withdrawn"}),
        **own.answer.model_dump(include={"confirmed_at", "confirmed_by", "extended_to"}),
        handle=handle,
        official=own.now.official.programs.get(handle),
        reasons=why_not_now(own, None, web.language()),
    )


@routes.get("/candidates/<handle>/seat")
@council_in_season
def seat(council: CouncilAccess, handle: str) -> SeatCard:
    """A candidate's seat now, with its history."""
    card = _card(council.season, handle)
    council.season.log_read(council.member, "read_candidate", candidate=handle)
    return card


@routes.post("/candidates/<handle>/seat")
@council_in_season
def record_placement(council: CouncilAccess, handle: str, body: Placement) -> SeatCard:
    """Record a placement that was agreed by phone, or a seat given up. Both sides are mailed."""
    place(council.season, council.member, require_candidate(council.season, handle), body)
    return _card(council.season, handle)


@routes.post("/candidates/<handle>/seat/answer")
@council_in_season
def record_answer(council: CouncilAccess, handle: str, body: SeatAnswerRequest) -> SeatCard:
    """Record that they have confirmed their seat, and whether they wait."""
    season, own = council.season, _standing(council.season, handle)
    answer_for_seat(own, body.seat, "council", body.waits)
    season.log(council.member, "record_answer", candidate=handle)
    return _card(season, handle)


@routes.post("/candidates/<handle>/seat/extension")
@council_in_season
def extend(council: CouncilAccess, handle: str, body: SeatExtension) -> SeatCard:
    """Give them more time to confirm."""
    season, own = council.season, _standing(council.season, handle)
    extend_confirmation(own, body.seat, body)
    season.log(council.member, "extend_confirmation", candidate=handle)
    return _card(season, handle)


@routes.post("/programs/<handle>/seats")
@council_in_season
def allowances(council: CouncilAccess, handle: str, body: Allowances) -> Saved:
    """Add seats to a program, or let its offers pass over those who wait."""
    program_id = council.season.listing(handle).id
    return Saved(warnings=web.shown(allow(council.season, council.member, program_id, body)))


@routes.post("/programs/<handle>/seats/free")
@council_in_season
def free(council: CouncilAccess, handle: str) -> Done:
    """Free every seat of a program that has withdrawn, and mail those who held them."""
    free_closed_seats(council.season, council.member, council.season.listing(handle).id)
    return Done()
