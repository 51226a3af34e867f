"""A program's applicants and visit days."""

from datetime import datetime
from typing import Self

from flask import Blueprint
from pydantic import StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import Saved, ShownDay
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.paging import Skipping, as_many_as_fit
from matcher_lambda.api.permissions import program_only
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input.phones import whatsapp_link
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.state.questions import Reply
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.visits.answer_table import own_columns
from matcher_lambda.season.visits.applicants import Applicant, applicants_of
from matcher_lambda.season.visits.bookings import Bookings, bookings_of
from matcher_lambda.season.visits.days import DayRequest, cancel_day, save_day

routes = Blueprint("program_visits", __name__, url_prefix="/api/programs/<handle>")


class AboutDay(Document):
    day: StrictStr


class ShownApplicant(Answer):
    """`day` is the id of the visit day that they have booked, unless it was called off."""

    id: str
    name: str | None
    email: str | None
    phone: str | None
    whatsapp: str | None
    attributes: dict[str, Membership]
    applied_at: datetime
    day: str | None


class AnsweringApplicant(ShownApplicant):
    """`answers` are to this program's questions, by their ids."""

    answers: dict[str, Reply]


class Applicants(Answer):
    """By name. Nothing here shows where else they applied, or how they rank.

    One answer holds about 4 MB of the `total`. `skip` gets the next ones.
    """

    applicants: list[AnsweringApplicant]
    total: int


class OwnDay(ShownDay):
    limit: int | None
    booked: int


class OwnDays(Answer):
    """The earliest first. `applicants` counts those with and without a visit."""

    days: list[OwnDay]
    applicants: int


class SavedDays(OwnDays, Saved):
    @classmethod
    def of(cls, season: Season, saved: Reading[Bookings]) -> Self:
        return cls(**dict(own_days(season, saved.value)), warnings=web.shown(saved.warnings))


def shown_applicants(everyone: dict[str, Applicant], bookings: Bookings) -> list[ShownApplicant]:
    return [
        ShownApplicant(
            **vars(own),
            whatsapp=whatsapp_link(own.phone),
            day=day.id if (day := bookings.visit_of(handle)) else None,
        )
        for handle, own in everyone.items()
    ]


def own_days(season: Season, bookings: Bookings) -> OwnDays:
    return OwnDays(
        days=[
            OwnDay(
                **dict(ShownDay.of(season, bookings, day)),
                limit=day.limit,
                booked=len(bookings.booked(day.id)),
            )
            for day in bookings.in_order
        ],
        applicants=len(bookings.applications),
    )


@routes.get("/applicants")
@program_only
def applicants(program: ProgramAccess, query: Skipping) -> Applicants:
    """Those who have applied, and so agreed to show the program these details."""
    bookings = bookings_of(program.season, program.listing.id)
    everyone = applicants_of(program.season, program.party, bookings)
    columns = own_columns(program.season, program.party, everyone)

    def answering(own: ShownApplicant) -> AnsweringApplicant:
        answers = {c.question.id: c.answers[own.id] for c in columns if own.id in c.answers}
        return AnsweringApplicant(**vars(own), answers=answers)

    shown = map(answering, shown_applicants(everyone, bookings)[query.skip :])
    return Applicants(applicants=as_many_as_fit(shown), total=len(everyone))


@routes.get("/days")
@program_only
def days(program: ProgramAccess) -> OwnDays:
    """The program's visit days, and how many have booked each."""
    return own_days(program.season, bookings_of(program.season, program.listing.id))


@routes.post("/days")
@program_only
def save(program: ProgramAccess, body: DayRequest) -> SavedDays:
    """Add or change a visit day. Those who booked it are mailed a new time or place."""
    return SavedDays.of(program.season, save_day(program, body))


@routes.post("/days/cancel")
@program_only
def cancel(program: ProgramAccess, body: AboutDay) -> SavedDays:
    """Call a visit day off. Those who booked it are mailed, and their applications stay."""
    return SavedDays.of(program.season, cancel_day(program, body.day))
