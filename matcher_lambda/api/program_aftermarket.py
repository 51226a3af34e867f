"""What a program's staff can do after the release."""

from flask import Blueprint
from pydantic import StrictBool, StrictStr

from matcher_lambda.api.bodies import AboutId
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import program_only
from matcher_lambda.formats.documents.balance import BalanceLine
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.aftermarket import programs
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.runs.ledger import CurrentSeats, OfferState, current_seats

routes = Blueprint("program_aftermarket", __name__, url_prefix="/api/programs/<handle>/aftermarket")


class AboutSeeker(Document):
    """`candidate` is a handle from the list of seekers."""

    candidate: StrictStr
    beyond_quota: StrictBool = False


class Seeker(Answer):
    """Someone without a seat, and the state of this program's `offer` to them."""

    handle: str
    id: str
    name: str | None
    email: str | None
    attributes: dict[str, Membership]
    note: str
    offer: OfferState | None


class Movement(Answer):
    """Someone who has `joined` the group since the release, or left it."""

    id: str
    name: str | None
    email: str | None
    joined: bool


class ProgramAftermarket(Answer):
    """Only a program with a `free` seat sees the `seekers`."""

    free: int
    seekers: list[Seeker]
    movements: list[Movement]


class Assigned(Answer):
    assigned: bool


class Quotas(Answer):
    """`unknown` names the populations for which the report says nothing of this candidate."""

    broken: list[BalanceLine]
    unknown: list[str]


def _log_if_acting(program: ProgramAccess, change: str) -> None:
    if member := program.season.acting:
        program.season.log(member, "aftermarket_for", act=change, program=program.party.handle)


def _view(program: ProgramAccess, now: CurrentSeats) -> ProgramAftermarket:
    id_ = program.listing.id
    offers = {offer.candidate: offer.state for offer in now.ledger.offers if offer.program == id_}
    return ProgramAftermarket(
        free=now.free.get(id_, 0),
        seekers=[
            Seeker(**dict(person), handle=handle, offer=offers.get(handle))
            for handle, person in programs.seekers(program, now).items()
        ],
        movements=[
            Movement(id=person.id, name=person.name, email=person.email, joined=joined)
            for person, joined in programs.movements(program, now)
        ],
    )


@routes.get("")
@program_only
def state(program: ProgramAccess) -> ProgramAftermarket:
    """The program's free seats, who seeks one, and who has joined or left."""
    return _view(program, current_seats(program.season))


@routes.post("/assigned")
@program_only
def assigned(program: ProgramAccess, body: AboutId) -> Assigned:
    """Whether this id holds a seat anywhere. The question is logged."""
    return Assigned(assigned=programs.is_assigned(program, clean(body.id)))


@routes.post("/quotas")
@program_only
def quotas(program: ProgramAccess, body: AboutSeeker) -> Quotas:
    """Which quotas the group would exceed with this candidate in it."""
    check = programs.check_quotas(program, body.candidate)
    return Quotas(broken=check.broken, unknown=check.unknown)


@routes.post("/offer")
@program_only
def offer(program: ProgramAccess, body: AboutSeeker) -> ProgramAftermarket:
    """Offer a free seat. The first to accept gets it."""
    _log_if_acting(program, "offer")
    now = programs.make_offer(program, body.candidate, beyond_quota=body.beyond_quota)
    return _view(program, now)


@routes.post("/withdraw")
@program_only
def withdraw(program: ProgramAccess, body: AboutSeeker) -> ProgramAftermarket:
    """Withdraw an offer that has not been accepted."""
    _log_if_acting(program, "withdraw")
    return _view(program, programs.withdraw_offer(program, body.candidate))
