"""What a program's staff can do after the release."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated

from flask import Blueprint
from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.bodies import AboutId, PageSize, SearchText
from matcher_lambda.api.endpoint import Answer, Query
from matcher_lambda.api.permissions import program_only
from matcher_lambda.formats.documents.balance import BalanceLine
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.formats.input.phones import whatsapp_link
from matcher_lambda.formats.input.searching import Texts, search_for
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.aftermarket.confirming import answer_for_seat, extend_confirmation
from matcher_lambda.season.aftermarket.group import member, members, movements
from matcher_lambda.season.aftermarket.offers import (
    is_assigned,
    make_offer,
    obstacle_to_offer,
    require_seeker,
    seekers,
    withdraw_offer,
)
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.seats.checks import check_quotas
from matcher_lambda.season.seats.groups import groups_now
from matcher_lambda.season.seats.ledger import (
    CurrentSeats,
    OfferState,
    Person,
    as_they_are,
    current_seats,
)
from matcher_lambda.season.seats.standing import Standing, Status
from matcher_lambda.season.submissions.extensions import NewExtension
from matcher_lambda.wording import say

routes = Blueprint("program_aftermarket", __name__, url_prefix="/api/programs/<handle>/aftermarket")


class AboutSeeker(Document):
    """`candidate` is a handle from the list of seekers."""

    candidate: StrictStr
    beyond_quota: StrictBool = False


class Shown(Query):
    """With no `page_size`, the answer holds all the seekers."""

    page_size: PageSize | None = None


class SeekerSearch(Document):
    """Each word of `text` must be in the seeker's name, id, note or details."""

    text: SearchText = ""
    skip: Annotated[int, Field(ge=0)] = 0
    page_size: PageSize = 50


class AboutMemberOfGroup(Document):
    """`candidate` is a handle from the group."""

    candidate: StrictStr


class MemberExtension(AboutMemberOfGroup, NewExtension):
    """With no time, the extension ends."""


class Seeker(Answer):
    """Someone without a seat, and the state of this program's `offer` to them.

    An open offer that `passes_quota` cannot be accepted, unless it is made again `beyond_quota`.
    """

    handle: str
    id: str
    name: str | None
    email: str | None
    attributes: dict[str, Membership]
    note: str
    offer: OfferState | None
    passes_quota: bool


class Movement(Answer):
    """Someone who has `joined` the group since the release, or left it."""

    id: str
    name: str | None
    email: str | None
    joined: bool


class GroupMember(Answer):
    """A program is not told whether a member waits for another."""

    handle: str
    id: str
    name: str | None
    email: str | None
    phone: str | None
    whatsapp: str | None
    status: Status | None
    confirm_by: datetime | None


class CurrentGroup(Answer):
    """Of its `capacity`, the council has added `extra_seats` beyond the report's.

    While a round is open to it, the program can change its report until `round_deadline`.
    """

    round_deadline: datetime | None
    capacity: int
    extra_seats: int
    group: list[GroupMember]
    balance: list[BalanceLine]


class ProgramAftermarket(Answer):
    """Only a program with a `free` seat sees the `seekers`, of whom `total` were found.

    They come as they joined the list. A page of them starts with those who have an open offer.
    """

    free: int
    total: int
    seekers: list[Seeker]
    movements: list[Movement]


class Assigned(Answer):
    assigned: bool


class Quotas(Answer):
    """`unknown` names the populations for which the report says nothing of this candidate."""

    broken: list[BalanceLine]
    unknown: list[str]


def _log_if_acting(program: ProgramAccess, change: str) -> None:
    if by := program.season.acting:
        program.season.log(by, "aftermarket_for", act=change, program=program.party.handle)


def _shown(own: Standing) -> GroupMember:
    person = own.person.model_dump(include={"id", "name", "email"})
    phone = own.person.contacts.phone
    return GroupMember(
        **person,
        handle=own.handle,
        phone=phone,
        whatsapp=whatsapp_link(phone),
        status=own.status,
        confirm_by=own.confirm_by,
    )


def _searched(person: Person) -> tuple[Texts, Texts]:
    values = [str(value) for value in person.attributes.values()]
    genders = [say(f"site.{own}", web.language()) for own in values if own in ("male", "female")]
    return (person.name, person.id, person.note, *values, *genders), (person.id, person.note)


def _view(
    program: ProgramAccess, now: CurrentSeats, size: int | None, skip: int = 0, text: str = ""
) -> ProgramAftermarket:
    id_ = program.listing.id
    own = [offer for offer in now.ledger.offers if offer.program == id_]
    offers = {offer.candidate: offer.state for offer in own}
    stuck = {
        o.candidate
        for o in own
        if o.state == "open" and obstacle_to_offer(program.season, now, o) == "quota"
    }

    def with_details(people: Sequence[tuple[str, Person]]) -> list[tuple[str, Person]]:
        copy = "seeking" if size is None or len(people) > size else None
        detailed = as_they_are(program.season, now.ledger, people, copy)
        return [(handle, own) for (handle, _), own in zip(people, detailed, strict=True)]

    found = list(seekers(program, now).items())
    if text:
        fits = search_for(text, program.season.record.settings.phone_country)
        found = [item for item in with_details(found) if fits(*_searched(item[1]))]
    if size:
        found.sort(key=lambda item: offers.get(item[0]) != "open")
    page = found[skip : skip + size] if size else found
    return ProgramAftermarket(
        free=now.free.get(id_, 0),
        total=len(found),
        seekers=[
            Seeker(
                **dict(person),
                handle=handle,
                offer=offers.get(handle),
                passes_quota=handle in stuck,
            )
            for handle, person in (page if text else with_details(page))
        ],
        movements=[
            Movement(id=person.id, name=person.name, email=person.email, joined=joined)
            for person, joined in movements(program, now)
        ],
    )


@routes.get("")
@program_only
def state(program: ProgramAccess, query: Shown) -> ProgramAftermarket:
    """The program's free seats, who seeks one, and who has joined or left."""
    return _view(program, current_seats(program.season), query.page_size)


@routes.post("/search")
@program_only
def search(program: ProgramAccess, body: SeekerSearch) -> ProgramAftermarket:
    """The same, with a page of the seekers who fit."""
    return _view(program, current_seats(program.season), body.page_size, body.skip, body.text)


@routes.get("/group")
@program_only
def group(program: ProgramAccess) -> CurrentGroup:
    """Who holds a seat with the program now, and that group's balance."""
    now, id_ = current_seats(program.season), program.listing.id
    return CurrentGroup(
        round_deadline=program.season.round_deadline(program.party),
        capacity=now.capacities.get(id_, 0),
        extra_seats=now.ledger.extra_seats.get(id_, 0),
        group=list(map(_shown, members(program, now))),
        balance=groups_now(program.season, now, [id_]).balance(),
    )


@routes.post("/confirm")
@program_only
def confirm(program: ProgramAccess, body: AboutMemberOfGroup) -> GroupMember:
    """Record that a member has confirmed their seat. Whether they wait is for them to say."""
    own = member(program, current_seats(program.season), body.candidate)
    answer_for_seat(own, program.listing.id, "program", None)
    program.log("record_confirmation", candidate=own.handle)
    return _shown(member(program, own.now, body.candidate))


@routes.post("/extend")
@program_only
def extend(program: ProgramAccess, body: MemberExtension) -> GroupMember:
    """Give a member more time to confirm."""
    own = member(program, current_seats(program.season), body.candidate)
    extend_confirmation(own, program.listing.id, body)
    program.log("extend_confirmation", candidate=own.handle)
    return _shown(member(program, own.now, body.candidate))


@routes.post("/assigned")
@program_only
def assigned(program: ProgramAccess, body: AboutId) -> Assigned:
    """Whether this id holds a seat anywhere. The question is logged."""
    return Assigned(assigned=is_assigned(program, clean(body.id)))


@routes.post("/quotas")
@program_only
def quotas(program: ProgramAccess, body: AboutSeeker) -> Quotas:
    """Which quotas the group would exceed with this candidate in it."""
    now = current_seats(program.season)
    require_seeker(program, now, body.candidate)
    check = check_quotas(program.season, now, program.listing.id, body.candidate)
    return Quotas(broken=check.broken, unknown=check.unknown)


@routes.post("/offer")
@program_only
def offer(program: ProgramAccess, body: AboutSeeker, query: Shown) -> ProgramAftermarket:
    """Offer a free seat. The first to accept gets it."""
    now = make_offer(program, body.candidate, beyond_quota=body.beyond_quota)
    _log_if_acting(program, "offer")
    return _view(program, now, query.page_size)


@routes.post("/withdraw")
@program_only
def withdraw(program: ProgramAccess, body: AboutSeeker, query: Shown) -> ProgramAftermarket:
    """Withdraw an offer that has not been accepted."""
    now = withdraw_offer(program, body.candidate)
    _log_if_acting(program, "withdraw")
    return _view(program, now, query.page_size)
