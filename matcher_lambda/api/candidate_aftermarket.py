"""What a candidate can do after the release."""

from typing import Annotated

from flask import Blueprint
from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import candidate_only
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.aftermarket import candidates
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.runs.ledger import CurrentSeats, current_seats
from matcher_lambda.season.runs.results import require_in_release

routes = Blueprint("candidate_aftermarket", __name__, url_prefix="/api/candidate/aftermarket")

_CHOICES = {
    "accept": candidates.accept,
    "decline": candidates.decline,
    "give-up": candidates.give_up,
}


class Seeking(Document):
    seeking: StrictBool
    note: Annotated[StrictStr, Field(max_length=300)] = ""


class AboutProgram(Document):
    program: StrictStr


class OpenOffer(Answer):
    program: str
    has_seat: bool


class CandidateAftermarket(Answer):
    """`with_seats` are the programs that have a free seat."""

    seat: str | None
    seeking: bool
    note: str
    offers: list[OpenOffer]
    with_seats: list[str]


def _begin_change(me: CandidateAccess, change: str) -> None:
    require_in_release(me.season, me.candidate)
    if me.season.acting:
        me.season.log(me.season.acting, "aftermarket_for", act=change, candidate=me.party.handle)


def _view(me: CandidateAccess, now: CurrentSeats) -> CandidateAftermarket:
    handle = me.party.handle
    listed = now.ledger.seeking.get(handle)
    return CandidateAftermarket(
        seat=now.seats.get(handle),
        seeking=listed is not None,
        note=listed.note if listed else "",
        offers=[
            OpenOffer(program=offer.program, has_seat=bool(now.free.get(offer.program)))
            for offer in now.ledger.offers
            if (offer.candidate, offer.state) == (handle, "open")
        ],
        with_seats=[program for program, free in now.free.items() if free],
    )


@routes.get("")
@candidate_only
def state(me: CandidateAccess) -> CandidateAftermarket:
    """The seat that they hold now, and their open offers."""
    require_in_release(me.season, me.candidate)
    return _view(me, current_seats(me.season))


@routes.post("/seeking")
@candidate_only
def seeking(me: CandidateAccess, body: Seeking) -> CandidateAftermarket:
    """Join or leave the list that programs with a free seat see."""
    _begin_change(me, "seeking")
    return _view(me, candidates.set_seeking(me, is_seeking=body.seeking, note=body.note))


@routes.post("/<any(accept, decline, 'give-up'):act>")
@candidate_only
def answer(me: CandidateAccess, act: str, body: AboutProgram) -> CandidateAftermarket:
    """Accept or decline a program's offer, or give up a seat there."""
    _begin_change(me, act)
    return _view(me, _CHOICES[act](me, body.program))
