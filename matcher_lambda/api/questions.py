"""Setting the questions of an application or of registration, and reading or giving answers."""

from collections import Counter

from flask import Blueprint

from matcher_lambda.api import web
from matcher_lambda.api.answers import InSeason, StartedJob, season_fields
from matcher_lambda.api.bodies import AboutId
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.forms import Asking, asked_by_council
from matcher_lambda.api.permissions import (
    CouncilAccess,
    candidate_only,
    council_in_season,
    program_director,
    program_only,
)
from matcher_lambda.season.enrolment import questions as registration
from matcher_lambda.season.enrolment.questions import RegistrationQuestion, with_columns
from matcher_lambda.season.parties.access import CandidateAccess, ProgramAccess
from matcher_lambda.season.parties.roster import CandidateRecord, people_of
from matcher_lambda.season.state.questions import FormQuestion, NewAnswers
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import NotFoundError
from matcher_lambda.season.visits import forms
from matcher_lambda.season.visits.answer_table import own_columns
from matcher_lambda.season.visits.applicants import applicants_of
from matcher_lambda.season.visits.bookings import bookings_of

program_routes = Blueprint("program_questions", __name__, url_prefix="/api/programs/<handle>")
council_routes = season_routes("questions")
candidate_routes = Blueprint("candidate_questions", __name__, url_prefix="/api/candidate")


class OwnQuestions(Answer):
    """The `retired` are no longer asked, but have answers. `answered` counts those, by id."""

    questions: list[FormQuestion]
    retired: list[FormQuestion]
    answered: dict[str, int]


class CouncilsQuestions(InSeason):
    """As a program's. While `job` lasts, answers are being moved to or from the programs' sight."""

    questions: list[RegistrationQuestion]
    retired: list[RegistrationQuestion]
    answered: dict[str, int]
    job: StartedJob | None = None


class ApplicantsAnswers(Answer):
    said: list[forms.Said]


class OwnAnswers(InSeason, Asking):
    handle: str
    can_answer: bool


def _of_program(program: ProgramAccess) -> OwnQuestions:
    season, party = program.season, program.party
    applicants = applicants_of(season, party, bookings_of(season, program.listing.id))
    columns = own_columns(season, party, applicants)
    return OwnQuestions(
        questions=[own.question for own in columns if not own.is_retired],
        retired=[own.question for own in columns if own.is_retired],
        answered={own.question.id: len(own.answers) for own in columns},
    )


@program_routes.get("/questions")
@program_only
def of_program(program: ProgramAccess) -> OwnQuestions:
    """What the program asks its applicants."""
    return _of_program(program)


@program_routes.post("/questions")
@program_director
def save_of_program(program: ProgramAccess, body: forms.Questions) -> OwnQuestions:
    """Set the questions. Every answer stays, also to a question that is changed or left out."""
    forms.save_questions(program, body, web.language())
    return _of_program(program)


@program_routes.post("/applicants/answers")
@program_only
def of_applicant(program: ProgramAccess, body: AboutId) -> ApplicantsAnswers:
    """One applicant's answers in full, with the questions as they were asked."""
    season = program.season
    handle = season.candidate(body.id).handle
    if handle not in bookings_of(season, program.listing.id).applications:
        raise NotFoundError("not_an_applicant")
    return ApplicantsAnswers(said=forms.said_to(season, program.party, handle, web.language()))


def _of_council(season: Season, job: StartedJob | None = None) -> CouncilsQuestions:
    record = season.record
    people = people_of(season).values.values() if record.questions.ever else ()
    columns = record.question_columns.items()
    answered = Counter(i for own in people for i, name in columns if own.cell(name) is not None)
    return CouncilsQuestions(
        **season_fields(season),
        questions=with_columns(record, record.questions.asked),
        retired=with_columns(record, [own for own in record.questions.retired if answered[own.id]]),
        answered=answered,
        job=job,
    )


@council_routes.get("/questions")
@council_in_season
def of_council(council: CouncilAccess) -> CouncilsQuestions:
    """What registration also asks."""
    return _of_council(council.season)


@council_routes.post("/questions")
@council_in_season
def save_of_council(
    council: CouncilAccess, body: registration.RegistrationQuestions
) -> CouncilsQuestions:
    """Set the questions. The answers stay in the roster until their column is removed."""
    job = registration.save_questions(council.season, council.member, body, web.language())
    return _of_council(council.season.reload(), StartedJob.of(council.season, job) if job else None)


def _own(me: CandidateAccess, record: CandidateRecord) -> OwnAnswers:
    answers = registration.answers_in(me.season, record)
    return OwnAnswers(
        **season_fields(me.season, me.party),
        questions=asked_by_council(me.season, answers),
        answers=answers,
        handle=me.party.handle,
        can_answer=registration.can_answer(me),
    )


@candidate_routes.get("/answers")
@candidate_only
def own(me: CandidateAccess) -> OwnAnswers:
    """The council's questions, with their answers."""
    return _own(me, me.candidate)


@candidate_routes.post("/answers")
@candidate_only
def answer(me: CandidateAccess, body: NewAnswers) -> OwnAnswers:
    """Answer the council's questions, or change an answer, until the deadline."""
    return _own(me, registration.answer(me, body, web.language()))
