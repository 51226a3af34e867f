"""What a candidate can do after the release."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Annotated

from flask import Blueprint
from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.api.answers import Done, SeatStanding
from matcher_lambda.api.bodies import AboutProgram, SeatAnswerRequest
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import candidate_only
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.aftermarket import offers, vacating
from matcher_lambda.season.aftermarket.confirming import answer_for_seat
from matcher_lambda.season.aftermarket.survey import SurveyAnswers, answer_survey, has_answered
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.runs.results import require_in_release
from matcher_lambda.season.seats.directory import standing_of
from matcher_lambda.season.seats.ledger import CurrentSeats, current_seats
from matcher_lambda.season.seats.seekers import seeker_of
from matcher_lambda.season.seats.standing import Confirmer

routes = Blueprint("candidate_aftermarket", __name__, url_prefix="/api/candidate/aftermarket")

_CHOICES = {
    "accept": offers.accept,
    "decline": offers.decline,
    "give-up": vacating.give_up,
}


class Seeking(Document):
    seeking: StrictBool
    note: Annotated[StrictStr, Field(max_length=300)] = ""


class OpenOffer(Answer):
    program: str
    has_seat: bool


class CandidateAftermarket(SeatStanding):
    """`with_seats` are the programs that have a free seat.

    While a round is open to them, they can change their list until `round_deadline`.
    """

    round_deadline: datetime | None
    has_answered_survey: bool
    seeking: bool
    note: str
    offers: list[OpenOffer]
    with_seats: list[str]


@contextmanager
def _change(me: CandidateAccess, change: str) -> Iterator[None]:
    require_in_release(me.season, me.candidate)
    yield
    if me.season.acting:
        me.season.log(me.season.acting, "aftermarket_for", act=change, candidate=me.party.handle)


def _view(me: CandidateAccess, now: CurrentSeats) -> CandidateAftermarket:
    handle = me.party.handle
    listed = seeker_of(me.season, now, handle)
    return CandidateAftermarket(
        **dict(SeatStanding.of(standing_of(me.season, now, me.candidate))),
        round_deadline=me.season.round_deadline(me.party),
        has_answered_survey=me.season.record.settings.survey and has_answered(me),
        seeking=listed is not None,
        note=listed.note if listed else "",
        offers=[
            OpenOffer(
                program=offer.program, has_seat=not offers.obstacle_to_offer(me.season, now, offer)
            )
            for offer in now.ledger.offers
            if (offer.candidate, offer.state) == (handle, "open")
            and offer.program not in now.closed
        ],
        with_seats=[program for program, free in now.free.items() if free],
    )


@routes.get("")
@candidate_only
def state(me: CandidateAccess) -> CandidateAftermarket:
    """The seat that they hold now, what they wait for, and their open offers."""
    require_in_release(me.season, me.candidate)
    return _view(me, current_seats(me.season))


@routes.post("/answer")
@candidate_only
def confirm(me: CandidateAccess, body: SeatAnswerRequest) -> CandidateAftermarket:
    """Confirm their seat, and say whether they wait. Whoever waits has agreed to be moved."""
    by: Confirmer = "council" if me.season.acting else "candidate"
    with _change(me, "answer"):
        now = current_seats(me.season)
        answer_for_seat(standing_of(me.season, now, me.candidate), body.seat, by, body.waits)
    return _view(me, now)


@routes.post("/survey")
@candidate_only
def survey(me: CandidateAccess, body: SurveyAnswers) -> Done:
    """Answer the survey. No route gives one person's answers back."""
    answer_survey(me, body)
    return Done()


@routes.post("/seeking")
@candidate_only
def seeking(me: CandidateAccess, body: Seeking) -> CandidateAftermarket:
    """Join or leave the list that programs with a free seat see."""
    with _change(me, "seeking"):
        return _view(me, offers.set_seeking(me, is_seeking=body.seeking, note=body.note))


@routes.post("/<any(accept, decline, 'give-up'):act>")
@candidate_only
def answer(me: CandidateAccess, act: str, body: AboutProgram) -> CandidateAftermarket:
    """Accept or decline a program's offer, or give up a seat there."""
    with _change(me, act):
        return _view(me, _CHOICES[act](me, body.program))
