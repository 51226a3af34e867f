"""A program's preference report: making it, submitting it, and getting it back."""

from functools import partial
from typing import Annotated

from flask import Blueprint
from pydantic import Field, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import (
    ReportFigures,
    SubmittedReport,
    Understood,
    UploadTicket,
    Workbook,
    reading_fields,
    report_figures,
)
from matcher_lambda.api.bodies import SpreadsheetSubmission, TicketRequest
from matcher_lambda.api.endpoint import Answer, Download, Query
from matcher_lambda.api.permissions import program_only
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import ProgramDocument
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.feedback.preview import Preview, preview
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import ShownProblem
from matcher_lambda.formats.loading.report import Report, report_as_json, report_as_workbook
from matcher_lambda.formats.sheets.readers.paste import Kind, PastedRow, read_paste
from matcher_lambda.formats.sheets.writers.program_template import ProgramTemplate
from matcher_lambda.season.aftermarket.capacities import count_stated_seats
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.state.tickets import issue_ticket
from matcher_lambda.season.storage.refusals import NotFoundError
from matcher_lambda.season.submissions.lookups import Details, NamedId, look_up
from matcher_lambda.season.submissions.receipts import require_open
from matcher_lambda.season.submissions.reports import (
    FirstWarnings,
    check_report,
    posted_by,
    submit_report,
)
from matcher_lambda.season.submissions.revisions import (
    PromisedReport,
    ReportSubmission,
    earlier_versions,
    report_in_force,
    submission_at,
)
from matcher_lambda.season.workspace.contradictions import UNDOING, against_file

routes = Blueprint("program_report", __name__, url_prefix="/api/programs/<handle>")

_VERSIONS_LISTED = 30


class LookupRequest(Document):
    people: Annotated[tuple[NamedId, ...], Field(max_length=limits.LOOKUPS_A_PROGRAM)]


class PasteRequest(Document):
    text: Annotated[StrictStr, Field(max_length=limits.REQUEST_BYTES)]
    populations: dict[str, Kind] = Field(default_factory=dict)


class WhichReport(Query):
    revision: str | None = Field(None, description="An earlier revision's number.")
    blank: str | None = Field(None, description="If present, an empty report.")


class CheckedReport(ReportFigures, Understood):
    """All that submitting would find, and the group that the report would choose.

    With `undoes_newer`, a warning names submitted work that is newer than the file and not in it.
    """

    preview: Preview
    undoes_newer: bool


class ReportInForce(Answer):
    submission: SubmittedReport | None
    report: PromisedReport | None


class ReportFile(Download):
    """The report, as it can be uploaded again."""

    content_type = "application/json"
    model = ProgramDocument


class Versions(Answer):
    """Newest first."""

    versions: list[SubmittedReport]


class FoundPeople(Answer):
    """In the order asked. An unknown id and a wrong name both give null."""

    people: list[Details | None]


class PastedRows(Answer):
    rows: list[PastedRow]
    warnings: list[ShownProblem]


def _titled(program: ProgramAccess, report: Report) -> Report:
    return report.titled(in_language(program.listing.name, web.language()))


def checked(
    program: ProgramAccess,
    file: File,
    read_as: ReadAs,
    first_warnings: FirstWarnings,
) -> CheckedReport:
    reading, setting = check_report(program, file, read_as, first_warnings)
    return CheckedReport(
        **dict(report_figures(reading.value)),
        **reading_fields(reading),
        preview=preview(_titled(program, reading.value), setting, web.language()),
        undoes_newer=any(own.code in UNDOING for own in reading.warnings),
    )


def _asked_for(program: ProgramAccess, query: WhichReport) -> ReportSubmission | None:
    if query.blank is not None:
        return None
    season, party = program.season, program.party
    for version in earlier_versions(season, party):
        if query.revision in (None, str(version[1])):
            return submission_at(season, party, version, ReportSubmission)
    if query.revision is not None:
        raise NotFoundError("no_such_revision")
    return None


@routes.post("/tickets")
@program_only
def ticket(program: ProgramAccess, body: TicketRequest) -> UploadTicket:
    """Get a ticket for posting a report."""
    season, party = program.season, program.party
    require_open(season, party)
    issued = issue_ticket(season, party.handle, limits.UPLOAD_BYTES, body.file_name, body.replaces)
    return UploadTicket.of(issued)


@routes.post("/checks")
@program_only
def check(program: ProgramAccess, body: SpreadsheetSubmission) -> CheckedReport:
    """Check the posted report, without submitting it."""
    about_workspace = partial(against_file, program)
    return checked(program, posted_by(program, body.ticket), body.read_as, about_workspace)


@routes.post("/submissions")
@program_only
def submit(program: ProgramAccess, body: SpreadsheetSubmission) -> SubmittedReport:
    """Submit the posted report."""
    submission = submit_report(program, body.ticket, body.read_as)
    count_stated_seats(program.season, [program.listing.id])
    return SubmittedReport.of(submission)


@routes.get("/report")
@program_only
def report(program: ProgramAccess) -> ReportInForce:
    """The report that counts, with its names and promises."""
    submission = report_in_force(program.season, program.party)
    if submission is None:
        return ReportInForce(submission=None, report=None)
    return ReportInForce(submission=SubmittedReport.of(submission), report=submission.content)


@routes.get("/report.xlsx")
@program_only
def workbook(program: ProgramAccess, query: WhichReport) -> Workbook:
    """Download a report as a workbook."""
    own, attributes, language = (
        _asked_for(program, query),
        program.season.attributes,
        web.language(),
    )
    if own is not None:
        titled = _titled(program, own.content)
        return Workbook(report_as_workbook(titled, attributes, language, as_of=own.receipt.at))
    title = in_language(program.listing.name, language)
    seats = program.listing.seats
    blank = None if seats is None else ProgramDocument(id=program.listing.id, capacity=seats)
    return Workbook(ProgramTemplate(title, blank, {}, attributes, language).write())


@routes.get("/report.json")
@program_only
def document(program: ProgramAccess, query: WhichReport) -> ReportFile:
    """Download a report as JSON."""
    blank = Report(
        program=ProgramDocument(id=program.listing.id, capacity=program.listing.seats or 0)
    )
    own = _asked_for(program, query)
    return ReportFile(report_as_json(own.content if own else blank))


@routes.get("/versions")
@program_only
def versions(program: ProgramAccess) -> Versions:
    """The latest reports that were submitted."""
    season, party = program.season, program.party
    newest = earlier_versions(season, party)[:_VERSIONS_LISTED]
    stored = [submission_at(season, party, version, ReportSubmission) for version in newest]
    by_receipt = {report.receipt.code: SubmittedReport.of(report) for report in stored}
    return Versions(versions=list(by_receipt.values()))


@routes.post("/lookups")
@program_only
def lookups(program: ProgramAccess, body: LookupRequest) -> FoundPeople:
    """Roster details, for those whose id and name both fit. Look-ups are capped and logged."""
    return FoundPeople(people=look_up(program, body.people))


@routes.post("/pastes")
@program_only
def paste(_: ProgramAccess, body: PasteRequest) -> PastedRows:
    """Read rows that were copied from a spreadsheet."""
    reading = read_paste(body.text, body.populations)
    return PastedRows(rows=reading.value, warnings=web.shown(reading.warnings))
