"""The roster as a whole: importing it, and its extra columns."""

from pydantic import StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import (
    StartedJob,
    Understood,
    UploadTicket,
    Workbook,
    reading_fields,
)
from matcher_lambda.api.bodies import SpreadsheetSubmission, TicketRequest
from matcher_lambda.api.council.common import season_routes, spreadsheet_ticket
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.sheets.writers.council_templates import roster_template
from matcher_lambda.season.enrolment.columns import start_removing_column
from matcher_lambda.season.enrolment.posted_roster import (
    ROSTER_TICKETS,
    check_posted_roster,
    start_roster_job,
)
from matcher_lambda.season.enrolment.roster_changes import RosterChanges, roster_changes

routes = season_routes("roster")


class AboutColumn(Document):
    column: StrictStr


class CheckedRoster(Understood):
    """`count` is the number of candidates in the file."""

    count: int


class ExtraColumns(Answer):
    """Programs can see the `columns`. The others are for the council alone."""

    columns: list[str]
    contact_columns: tuple[str, ...]
    private_columns: tuple[str, ...]


@routes.post("/roster/tickets")
@council_in_season
def roster_ticket(council: CouncilAccess, body: TicketRequest) -> UploadTicket:
    """Get a ticket for posting a roster."""
    return spreadsheet_ticket(council.season, ROSTER_TICKETS, body)


@routes.post("/roster/checks")
@council_in_season
def check_roster(council: CouncilAccess, body: SpreadsheetSubmission) -> CheckedRoster:
    """See how the posted roster is understood, without importing it.

    Columns that the season does not know start as the council's alone, here and in this ticket's
    import, unless `read_as` says otherwise.
    """
    reading = check_posted_roster(council.season, body.ticket, body.read_as)
    return CheckedRoster(**reading_fields(reading), count=len(reading.value))


@routes.post("/roster/changes")
@council_in_season
def find_changes(council: CouncilAccess, body: SpreadsheetSubmission) -> StartedJob:
    """Start finding whom the posted roster would add or change."""
    job = start_roster_job(council.season, "changes", council.member, body.ticket, body.read_as)
    return StartedJob.of(council.season, job)


@routes.get("/roster/changes/<job_id>")
@council_in_season
def changes(council: CouncilAccess, job_id: str) -> RosterChanges:
    """Whom the roster would add or change, once that job is done."""
    return roster_changes(council.season, job_id)


@routes.post("/roster/submissions")
@council_in_season
def import_roster(council: CouncilAccess, body: SpreadsheetSubmission) -> StartedJob:
    """Import the posted roster."""
    job = start_roster_job(council.season, "roster", council.member, body.ticket, body.read_as)
    return StartedJob.of(council.season, job)


@routes.get("/roster/template.xlsx")
@council_in_season
def template(council: CouncilAccess) -> Workbook:
    """Download a blank roster."""
    record = council.season.record
    return Workbook(
        roster_template(web.language(), [*record.extra_columns, *record.private_columns])
    )


@routes.get("/roster/columns")
@council_in_season
def columns(council: CouncilAccess) -> ExtraColumns:
    """The roster's columns that can be removed."""
    record = council.season.record
    return ExtraColumns(
        columns=record.extra_columns,
        contact_columns=record.contact_columns,
        private_columns=record.private_columns,
    )


@routes.post("/roster/columns/remove")
@council_in_season
def remove_column(council: CouncilAccess, body: AboutColumn) -> StartedJob:
    """Take one of those columns from every candidate."""
    job = start_removing_column(council.season, council.member, body.column)
    return StartedJob.of(council.season, job)
