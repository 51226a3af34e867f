"""A candidate's applications to programs, and their visits."""

from datetime import datetime

from flask import Blueprint
from pydantic import StrictStr

from matcher_lambda.api.answers import ShownDay
from matcher_lambda.api.bodies import AboutProgram
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import candidate_only
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.visits.applications import applications_of, apply_to, cancel_application
from matcher_lambda.season.visits.bookings import bookings_of

routes = Blueprint("candidate_applications", __name__, url_prefix="/api/candidate/applications")


class NewApplication(AboutProgram):
    """`day` is the id of one of its visit days. With none, any earlier booking is cancelled."""

    day: StrictStr | None = None


class OwnApplication(Answer):
    program: str
    at: datetime
    day: ShownDay | None


class OwnApplications(Answer):
    """`can_apply` says whether the season takes applications from them now."""

    can_apply: bool
    applications: list[OwnApplication]


class OpenDays(Answer):
    """The earliest first."""

    days: list[ShownDay]


def _own(me: CandidateAccess) -> OwnApplications:
    season, handle = me.season, me.party.handle
    applications = [
        OwnApplication(
            program=id_,
            at=bookings.applications[handle].at,
            day=ShownDay.of(season, bookings, day) if (day := bookings.day_of(handle)) else None,
        )
        for id_, bookings in applications_of(season, handle).items()
    ]
    is_open = season.phase_for(me.party, season.now()) == "open" and not me.candidate.withdrawn
    return OwnApplications(
        can_apply=season.record.settings.applications and is_open, applications=applications
    )


@routes.get("")
@candidate_only
def applications(me: CandidateAccess) -> OwnApplications:
    """Where they have applied, with the visits that they have booked."""
    return _own(me)


@routes.post("/days")
@candidate_only
def days(me: CandidateAccess, body: AboutProgram) -> OpenDays:
    """A program's visit days that are still to come."""
    season = me.season
    bookings = bookings_of(season, season.listing(season.program(body.program).handle).id)
    shown = (ShownDay.of(season, bookings, day) for day in bookings.in_order)
    return OpenDays(days=[day for day in shown if not (day.is_cancelled or day.is_past)])


@routes.post("")
@candidate_only
def apply(me: CandidateAccess, body: NewApplication) -> OwnApplications:
    """Apply, or change the visit. The program then sees their name, contacts and roster details."""
    apply_to(me, body.program, body.day)
    return _own(me)


@routes.post("/cancel")
@candidate_only
def cancel(me: CandidateAccess, body: AboutProgram) -> OwnApplications:
    """Cancel an application, and its visit."""
    cancel_application(me, body.program)
    return _own(me)
