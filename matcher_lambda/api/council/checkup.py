"""What `mechinot doctor` asks of a deployment."""

from flask import Blueprint

from matcher_lambda.api import web
from matcher_lambda.api.answers import UploadTicket
from matcher_lambda.api.bodies import TicketSubmission
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import council_only
from matcher_lambda.season.checkup import echo_ticket, start_echo

routes = Blueprint("council_checkup", __name__, url_prefix="/api/council/checkup")


class Echo(Answer):
    """The address at which the copy will appear."""

    http_status = 202

    download: str


@routes.post("/tickets")
@council_only
def ticket(_: str) -> UploadTicket:
    """Get a ticket for posting a small test file."""
    return UploadTicket.of(echo_ticket(web.deployment()))


@routes.post("/submissions")
@council_only
def echo(_: str, body: TicketSubmission) -> Echo:
    """Have the matcher copy the posted file. No season is touched."""
    return Echo(download=start_echo(web.deployment(), body.ticket))
