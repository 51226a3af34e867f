"""What a program's staff can do."""

from typing import Annotated

from flask import Blueprint, Response, request
from pydantic import Field, StrictStr

from matcher_lambda.api import web
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import GENDER_NAMES, ProgramDocument
from matcher_lambda.formats.exports.group_workbook import group_workbook
from matcher_lambda.formats.feedback.preview import preview
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.loading.report import Report, report_as_json, report_as_workbook
from matcher_lambda.formats.sheets.paste import Kind, read_paste
from matcher_lambda.formats.sheets.program_template import ProgramTemplate
from matcher_lambda.formats.sheets.writing import XLSX
from matcher_lambda.season.messages.batches import NewMessages, send_messages, sent_by
from matcher_lambda.season.parties.access import ProgramAccess, as_staff
from matcher_lambda.season.runs.results import program_result
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.state.tickets import issue_ticket
from matcher_lambda.season.storage.refusals import ConflictError, NotFoundError
from matcher_lambda.season.submissions import revisions as submissions
from matcher_lambda.season.submissions.lookups import NamedId, look_up
from matcher_lambda.season.submissions.receipts import require_open
from matcher_lambda.season.submissions.reports import check_report, submit_report
from matcher_lambda.season.submissions.revisions import ReportSubmission
from matcher_lambda.wording import Language

routes = Blueprint("program", __name__, url_prefix="/api/programs")

_VERSIONS_LISTED = 30


class LookupRequest(Document):
    people: Annotated[tuple[NamedId, ...], Field(max_length=limits.LOOKUPS_A_PROGRAM)]


class PasteRequest(Document):
    text: StrictStr
    populations: dict[str, Kind] = Field(default_factory=dict)


def _mine(handle: str) -> ProgramAccess:
    return as_staff(web.deployment(), web.token()).program(handle)


def _in_force(program: ProgramAccess) -> ReportSubmission | None:
    return submissions.report_in_force(program.season, program.party)


def _figures(report: Report) -> dict[str, int]:
    ranks = [entry.rank for entry in report.program.ranking]
    return {
        "capacity": report.program.capacity,
        "populations": len(report.program.populations),
        "ranked": len(ranks) - ranks.count(None),
        "rank_zero": ranks.count(0),
    }


def submission_view(submission: ReportSubmission) -> dict[str, object]:
    return {
        **submission.model_dump(include={"revision", "receipt", "file_name"}),
        **_figures(submission.content),
        "warnings": web.shown(submission.warnings),
    }


def _named_in(language: Language, program: ProgramAccess, report: Report) -> Report:
    named = report.program.model_copy(update={"name": in_language(program.listing.name, language)})
    return report.model_copy(update={"program": named})


def _asked_for(program: ProgramAccess) -> Report | None:
    """The report in force, or the `revision` that the address names, or None for `blank`."""
    if "blank" in request.args:
        return None
    season, party = program.season, program.party
    for version in submissions.earlier_versions(season, party):
        if request.args.get("revision") in (None, str(version[1])):
            return submissions.submission_at(season, party, version, ReportSubmission).content
    if "revision" in request.args:
        raise NotFoundError("no_such_revision")
    return None


@routes.get("")
def state() -> Response:
    staff = as_staff(web.deployment(), web.token())
    programs = []
    for program in staff.programs():
        names: dict[str, object] = {"id": program.listing.id, "handle": program.party.handle}
        names |= web.own_dates(staff.season, program.party)
        submission = _in_force(program)
        programs.append({**names, "submission": submission and submission_view(submission)})
    own = {
        "programs": programs,
        "attributes": staff.season.attributes,
        "gender_names": sorted(GENDER_NAMES),
    }
    return web.answer({**web.season_view(staff.season), **own})


@routes.post("/<handle>/tickets")
def ticket(handle: str) -> Response:
    program, asked = _mine(handle), web.body(web.TicketRequest)
    season, size = program.season, limits.UPLOAD_BYTES
    require_open(season, program.party)
    return web.answer(issue_ticket(season, handle, size, asked.file_name, asked.replaces))


@routes.post("/<handle>/checks")
def check(handle: str) -> Response:
    program, language = _mine(handle), web.language()
    asked = web.body(web.SpreadsheetSubmission)
    reading, setting = check_report(program, asked.ticket, asked.read_as)
    seen = preview(_named_in(language, program, reading.value), setting, language)
    return web.answer({**_figures(reading.value), **web.reading_view(reading), "preview": seen})


@routes.post("/<handle>/submissions")
def submit(handle: str) -> Response:
    program, asked = _mine(handle), web.body(web.SpreadsheetSubmission)
    return web.answer(submission_view(submit_report(program, asked.ticket, asked.read_as)))


@routes.get("/<handle>/report")
def report(handle: str) -> Response:
    submission = _in_force(_mine(handle))
    view = submission and submission_view(submission)
    return web.answer({"submission": view, "report": submission and submission.content})


@routes.get("/<handle>/report.xlsx")
def workbook(handle: str) -> Response:
    program, language = _mine(handle), web.language()
    own, attributes = _asked_for(program), program.season.attributes
    if own is not None:
        return web.download(
            report_as_workbook(_named_in(language, program, own), attributes, language), XLSX
        )
    title = in_language(program.listing.name, language)
    return web.download(ProgramTemplate(title, None, {}, attributes, language).write(), XLSX)


@routes.get("/<handle>/report.json")
def document(handle: str) -> Response:
    program = _mine(handle)
    blank = ProgramDocument(id=program.listing.id, capacity=0)
    return web.download(
        report_as_json(_asked_for(program) or Report(program=blank)), "application/json"
    )


@routes.get("/<handle>/versions")
def versions(handle: str) -> Response:
    program = _mine(handle)
    season, party = program.season, program.party
    newest = submissions.earlier_versions(season, party)[:_VERSIONS_LISTED]
    stored = [submissions.submission_at(season, party, one, ReportSubmission) for one in newest]
    by_receipt = {one.receipt.code: submission_view(one) for one in stored}
    return web.answer({"versions": list(by_receipt.values())})


@routes.post("/<handle>/lookups")
def lookups(handle: str) -> Response:
    return web.answer({"people": look_up(_mine(handle), web.body(LookupRequest).people)})


@routes.post("/<handle>/pastes")
def paste(handle: str) -> Response:
    _mine(handle)
    asked = web.body(PasteRequest)
    reading = read_paste(asked.text, asked.populations)
    return web.answer({"rows": reading.value, "warnings": web.shown(reading.warnings)})


@routes.get("/<handle>/messages")
def messages(handle: str) -> Response:
    program = _mine(handle)
    return web.answer({"told": sent_by(program.season, program.party).last_told()})


@routes.post("/<handle>/messages")
def send(handle: str) -> Response:
    return web.answer({"told": send_messages(_mine(handle), web.body(NewMessages)).last_told()})


@routes.get("/<handle>/result")
def result(handle: str) -> Response:
    program = _mine(handle)
    return web.answer({"result": program_result(program.season, program.party)})


@routes.get("/<handle>/result.xlsx")
def result_workbook(handle: str) -> Response:
    program = _mine(handle)
    own = program_result(program.season, program.party)
    if own is None:
        raise ConflictError("not_released")
    members = [(member.name, member.id, member.email) for member in own.group]
    return web.download(group_workbook(members, own.balance, web.language()), XLSX)
