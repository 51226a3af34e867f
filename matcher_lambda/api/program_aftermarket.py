"""What a program's staff can do after the release."""

from flask import Blueprint, Response
from pydantic import StrictBool, StrictStr

from matcher_lambda.api import web
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.aftermarket import programs
from matcher_lambda.season.parties.access import ProgramAccess, as_staff
from matcher_lambda.season.runs.ledger import CurrentSeats, current_seats

routes = Blueprint("program_aftermarket", __name__, url_prefix="/api/programs/<handle>/aftermarket")


class AboutId(Document):
    id: StrictStr


class AboutSeeker(Document):
    """`candidate` is a handle from the list of seekers."""

    candidate: StrictStr
    beyond_quota: StrictBool = False


def _mine(handle: str, act: str | None = None) -> ProgramAccess:
    program = as_staff(web.deployment(), web.token()).program(handle)
    if act and program.season.acting:
        program.season.log(program.season.acting, "aftermarket_for", act=act, program=handle)
    return program


def _view(program: ProgramAccess, now: CurrentSeats) -> Response:
    id_ = program.listing.id
    offers = {offer.candidate: offer.state for offer in now.ledger.offers if offer.program == id_}
    seekers = [
        {**dict(person), "handle": handle, "offer": offers.get(handle)}
        for handle, person in programs.seekers(program, now).items()
    ]
    moves = [
        {**person.model_dump(include={"id", "name", "email"}), "joined": joined}
        for person, joined in programs.movements(program, now)
    ]
    return web.answer({"free": now.free.get(id_, 0), "seekers": seekers, "movements": moves})


@routes.get("")
def state(handle: str) -> Response:
    program = _mine(handle)
    return _view(program, current_seats(program.season))


@routes.post("/assigned")
def assigned(handle: str) -> Response:
    return web.answer(
        {"assigned": programs.is_assigned(_mine(handle), clean(web.body(AboutId).id))}
    )


@routes.post("/quotas")
def quotas(handle: str) -> Response:
    return web.answer(programs.check_quotas(_mine(handle), web.body(AboutSeeker).candidate))


@routes.post("/offer")
def offer(handle: str) -> Response:
    program, asked = _mine(handle, "offer"), web.body(AboutSeeker)
    return _view(
        program, programs.make_offer(program, asked.candidate, beyond_quota=asked.beyond_quota)
    )


@routes.post("/withdraw")
def withdraw(handle: str) -> Response:
    program = _mine(handle, "withdraw")
    return _view(program, programs.withdraw_offer(program, web.body(AboutSeeker).candidate))
