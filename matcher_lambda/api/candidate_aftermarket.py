"""What a candidate can do after the release."""

from typing import Annotated

from flask import Blueprint, Response
from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.api import web
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.aftermarket import candidates
from matcher_lambda.season.parties.access import CandidateAccess, as_candidate
from matcher_lambda.season.runs.ledger import CurrentSeats, current_seats
from matcher_lambda.season.runs.results import require_in_release

routes = Blueprint("candidate_aftermarket", __name__, url_prefix="/api/candidate/aftermarket")


class Seeking(Document):
    seeking: StrictBool
    note: Annotated[StrictStr, Field(max_length=300)] = ""


class AboutProgram(Document):
    program: StrictStr


def _me(act: str | None = None) -> CandidateAccess:
    me = as_candidate(web.deployment(), web.token())
    require_in_release(me.season, me.candidate)
    if act and me.season.acting:
        me.season.log(me.season.acting, "aftermarket_for", act=act, candidate=me.party.handle)
    return me


def _view(me: CandidateAccess, now: CurrentSeats) -> Response:
    handle = me.party.handle
    own = now.ledger.seeking.get(handle)
    offers = [
        {"program": offer.program, "has_seat": bool(now.free.get(offer.program))}
        for offer in now.ledger.offers
        if (offer.candidate, offer.state) == (handle, "open")
    ]
    listing = {"seeking": own is not None, "note": own.note if own else ""}
    with_seats = [program for program, free in now.free.items() if free]
    return web.answer(
        {"seat": now.seats.get(handle), **listing, "offers": offers, "with_seats": with_seats}
    )


@routes.get("")
def state() -> Response:
    me = _me()
    return _view(me, current_seats(me.season))


@routes.post("/seeking")
def seeking() -> Response:
    me, asked = _me("seeking"), web.body(Seeking)
    return _view(me, candidates.set_seeking(me, is_seeking=asked.seeking, note=asked.note))


@routes.post("/<any(accept, decline, 'give-up'):act>")
def answer(act: str) -> Response:
    me = _me(act)
    acts = {
        "accept": candidates.accept,
        "decline": candidates.decline,
        "give-up": candidates.give_up,
    }
    return _view(me, acts[act](me, web.body(AboutProgram).program))
