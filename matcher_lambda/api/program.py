"""What a program's staff can do."""

from typing import Annotated

from flask import Blueprint, Response
from pydantic import Field

from matcher_lambda.api import web
from matcher_lambda.formats import limits
from matcher_lambda.formats.json_document import Document
from matcher_lambda.season.access import ProgramAccess, as_staff
from matcher_lambda.season.lookups import Person, look_up
from matcher_lambda.season.reports import submit_report
from matcher_lambda.season.results import ProgramResult, released_result
from matcher_lambda.season.submissions import ReportSubmission, submission_in_force
from matcher_lambda.season.submitting import require_open
from matcher_lambda.season.tickets import issue_ticket

routes = Blueprint("program", __name__, url_prefix="/api/programs")


class LookupRequest(Document):
    people: Annotated[tuple[Person, ...], Field(max_length=limits.LOOKUPS_A_PROGRAM)]


def _mine(handle: str) -> ProgramAccess:
    return as_staff(web.deployment(), web.token()).program(handle)


def _view(submission: ReportSubmission) -> dict[str, object]:
    report = submission.content.program
    return {
        "receipt": submission.receipt,
        "file_name": submission.file_name,
        "capacity": report.capacity,
        "populations": len(report.populations),
        "ranked": sum(entry.rank is not None for entry in report.ranking),
        "rank_zero": sum(entry.rank == 0 for entry in report.ranking),
        "warnings": web.shown(submission.warnings),
    }


@routes.get("")
def state() -> Response:
    staff = as_staff(web.deployment(), web.token())
    programs = []
    for program in staff.programs():
        submission = submission_in_force(staff.season, program.party, ReportSubmission)
        names = {"id": program.listing.id, "handle": program.party.handle}
        programs.append({**names, "submission": _view(submission) if submission else None})
    return web.answer({**web.season_view(staff.season), "programs": programs})


@routes.post("/<handle>/tickets")
def ticket(handle: str) -> Response:
    season, asked = _mine(handle).season, web.body(web.TicketRequest)
    require_open(season)
    size = limits.UPLOAD_BYTES
    return web.answer(issue_ticket(season, handle, size, asked.file_name, asked.replaces))


@routes.post("/<handle>/submissions")
def submit(handle: str) -> Response:
    return web.answer(_view(submit_report(_mine(handle), web.body(web.HandIn).ticket)))


@routes.post("/<handle>/lookups")
def lookups(handle: str) -> Response:
    return web.answer({"people": look_up(_mine(handle), web.body(LookupRequest).people)})


@routes.get("/<handle>/result")
def result(handle: str) -> Response:
    program = _mine(handle)
    own = released_result(program.season, program.party, ProgramResult)
    return web.answer({"result": own})
