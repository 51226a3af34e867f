"""What the council's routes share."""

from collections.abc import Sequence
from typing import Annotated

from flask import Blueprint
from pydantic import Field, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import UploadTicket
from matcher_lambda.api.bodies import TicketRequest
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess
from matcher_lambda.formats.input import limits
from matcher_lambda.season.notices.addresses import can_mail
from matcher_lambda.season.notices.notice import notice
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.parties.access import acting_token
from matcher_lambda.season.state.links import Token
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.tickets import issue_ticket
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.refusals import ConflictError

AttributeName = Annotated[StrictStr, Field(max_length=limits.HEADING_LENGTH)]


class Link(Answer):
    """A personal link. There is none when it is being mailed, or was revoked."""

    link: str | None = None


def season_routes(task: str) -> Blueprint:
    return Blueprint(f"council_{task}", __name__, url_prefix="/api/council/seasons/<season_id>")


def spreadsheet_ticket(season: Season, holder: str, body: TicketRequest) -> UploadTicket:
    return UploadTicket.of(issue_ticket(season, holder, limits.UPLOAD_BYTES, body.file_name))


def give_link(
    council: CouncilAccess, how: str, party: Party, token: Token, addresses: Sequence[str | None]
) -> Link:
    """Show a party's `link`, `resend` it, or give the member one with which to `act` for them."""
    season, member = council.season, council.member
    what = {"link": "see_link", "resend": "resend_link", "act": "act_for"}[how]
    if how == "resend":
        if not can_mail(season, *addresses):
            raise ConflictError("no_address")
        post(
            season,
            notice(
                "staff" if party.side == "program" else "candidate", token.handle, "link"
            ).anew(),
        )
    season.log(member, what, **{party.side: party.handle})
    if how == "resend":
        return Link()
    token = acting_token(season, token, member) if how == "act" else token
    return Link(link=token.link(season.site_url, web.language()))
