"""A candidate's applications to programs, and their visits."""

from datetime import datetime

from flask import Blueprint
from pydantic import StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import ShownDay
from matcher_lambda.api.bodies import AboutProgram
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.forms import Asking, asked
from matcher_lambda.api.permissions import candidate_only
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.state.questions import NewAnswers
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.visits.applications import applications_of, apply_to, cancel_application
from matcher_lambda.season.visits.bookings import bookings_of
from matcher_lambda.season.visits.forms import form_of, questions_of

routes = Blueprint("candidate_applications", __name__, url_prefix="/api/candidate/applications")


class NewApplication(AboutProgram, NewAnswers):
    """`day` is the id of one of its visit days. With none, any earlier booking is cancelled.

    `answers` are by the question's id. One that is left out stays, and an empty one is taken back.
    """

    day: StrictStr | None = None


class OwnApplication(Answer):
    """`unanswered` counts the required questions that were added or changed since."""

    program: str
    at: datetime
    day: ShownDay | None
    unanswered: int


class OwnApplications(Answer):
    """`can_apply` says whether the season takes applications from them now."""

    can_apply: bool
    applications: list[OwnApplication]


class OpenDays(Asking):
    """The earliest first. `form` is a name under which a device can keep a draft."""

    form: str
    days: list[ShownDay]


def _own(me: CandidateAccess) -> OwnApplications:
    season, handle = me.season, me.party.handle
    standing = applications_of(season, handle)

    def unanswered(program: Party) -> int:
        questions = questions_of(season, program)
        answers = form_of(season, program, handle).answers if questions.asked else {}
        return len(questions.missing(answers))

    counts = in_parallel(unanswered, list(map(season.program, standing)))
    applications = [
        OwnApplication(
            program=id_,
            at=bookings.applications[handle].at,
            day=ShownDay.of(season, bookings, day) if (day := bookings.day_of(handle)) else None,
            unanswered=count,
        )
        for (id_, bookings), count in zip(standing.items(), counts, strict=True)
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
    """A program's visit days that are still to come, and its questions with their answers."""
    season = me.season
    bookings = bookings_of(season, season.listing_of(body.program).id)
    shown = (ShownDay.of(season, bookings, day) for day in bookings.in_order)
    program = season.program(body.program)
    answers = form_of(season, program, me.party.handle).answers
    return OpenDays(
        days=[day for day in shown if not (day.is_cancelled or day.is_past)],
        questions=[asked(own, answers) for own in questions_of(season, program).asked],
        answers=answers,
        form=f"{me.party.handle}:{program.handle}",
    )


@routes.post("")
@candidate_only
def apply(me: CandidateAccess, body: NewApplication) -> OwnApplications:
    """Apply, or change the visit or the answers. The program then sees their details."""
    apply_to(me, body.program, body.day, body, web.language())
    return _own(me)


@routes.post("/cancel")
@candidate_only
def cancel(me: CandidateAccess, body: AboutProgram) -> OwnApplications:
    """Cancel an application, and its visit."""
    cancel_application(me, body.program)
    return _own(me)
