"""Loading a whole market: programs, people, reports and lists."""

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
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.sheets.writers.market_template import market_template
from matcher_lambda.season.market_import.differences import MarketChanges, review_of
from matcher_lambda.season.market_import.market_job import (
    MARKET_TICKETS,
    start_loading,
    start_review,
)
from matcher_lambda.season.market_import.posted_market import read_posted_market
from matcher_lambda.season.state.tickets import posted_file, read_ticket
from matcher_lambda.season.storage.refusals import NotFoundError

routes = season_routes("market")


@routes.post("/market/tickets")
@council_in_season
def ticket(council: CouncilAccess, body: TicketRequest) -> UploadTicket:
    """Get a ticket for posting a workbook of tables, a market document, or several files.

    Several files are posted as `{"files": [{"name", "base64"}]}`.
    """
    return spreadsheet_ticket(council.season, MARKET_TICKETS, body)


@routes.post("/market/checks")
@council_in_season
def check(council: CouncilAccess, body: SpreadsheetSubmission) -> Understood:
    """See how the posted market is understood, without loading it."""
    season = council.season
    file = posted_file(season, read_ticket(season, MARKET_TICKETS, body.ticket))
    return Understood(**reading_fields(read_posted_market(season, file, body.read_as)))


@routes.post("/market/changes")
@council_in_season
def review(council: CouncilAccess, body: SpreadsheetSubmission) -> StartedJob:
    """Start finding what the posted market would add and replace."""
    job = start_review(council.season, council.member, body.ticket, body.read_as)
    return StartedJob.of(council.season, job)


@routes.get("/market/changes/<job_id>")
@council_in_season
def changes(council: CouncilAccess, job_id: str) -> MarketChanges:
    """What the market would add and replace, once that job is done."""
    if (found := review_of(council.season, job_id)) is None:
        raise NotFoundError("no_such_job")
    return found.changes


@routes.post("/market/submissions")
@council_in_season
def load(council: CouncilAccess, body: SpreadsheetSubmission) -> StartedJob:
    """Load the posted market, whose changes must have been found with the same body.

    A report or a list that was submitted since then is not replaced, and the job says so.
    """
    job = start_loading(council.season, council.member, body.ticket, body.read_as)
    return StartedJob.of(council.season, job)


@routes.get("/market/template.xlsx")
@council_in_season
def template(council: CouncilAccess) -> Workbook:
    """Download a market's tables, with a small example."""
    return Workbook(market_template(web.language()))
