"""What `mechinot doctor` asks of a deployment."""

from flask import Blueprint, Response

from matcher_lambda.api import web
from matcher_lambda.api.council.common import member
from matcher_lambda.season.checkup import echo_ticket, start_echo

routes = Blueprint("council_checkup", __name__, url_prefix="/api/council/checkup")


@routes.post("/tickets")
def ticket() -> Response:
    member()
    return web.answer(echo_ticket(web.deployment()))


@routes.post("/submissions")
def echo() -> Response:
    member()
    return web.answer(
        {"download": start_echo(web.deployment(), web.body(web.TicketSubmission).ticket)}, 202
    )
