"""Authenticator codes: setting one up, giving a code, and the council's rule."""

from datetime import datetime
from typing import Annotated, Self
from urllib.parse import urlsplit

from flask import Blueprint
from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import Done
from matcher_lambda.api.council.common import Link
from matcher_lambda.api.council.setup import AboutMember
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import (
    council_only,
    council_with_code,
    help_desk_too_before_code,
)
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.state import authenticator, members
from matcher_lambda.season.state.members import Member

routes = Blueprint("council_authenticator", __name__, url_prefix="/api/council/authenticator")


class Code(Document):
    """The six digits that the authenticator shows now."""

    code: Annotated[StrictStr, Field(max_length=20)]


class FirstCode(Code):
    setup: Annotated[StrictStr, Field(pattern=r"^[0-9a-f]{32}$")]


class CodeRule(Document):
    required: StrictBool


class Authenticators(Answer):
    """`set_up` names the members who have one."""

    required: bool
    set_up: list[str]


class AuthenticatorSetup(Answer):
    """Scan the image `qr`, or type `key`. Send `setup` back with the first code."""

    setup: str
    key: str
    qr: str


class DayPass(Answer):
    """Until it `expires`, send the link's token, a full stop and `text` as the bearer token."""

    text: str
    expires: datetime

    @classmethod
    def of(cls, issued: authenticator.Pass) -> Self:
        return cls(text=issued.text, expires=issued.expires)


@routes.get("")
@council_only
def state(_: str) -> Authenticators:
    """Whether the council requires codes, and who has an authenticator."""
    deployment = web.deployment()
    return Authenticators(
        required=authenticator.codes_required_since(deployment) is not None,
        set_up=[own.name for own in members.active_members(deployment) if own.authenticator],
    )


@routes.post("/setup")
@help_desk_too_before_code
def begin(member: Member) -> AuthenticatorSetup:
    """Get a key for an authenticator. Only for a member who has none."""
    import segno  # hardly any request needs it

    deployment = web.deployment()
    salt, codes = authenticator.begin_setup(deployment, member)
    site = urlsplit(deployment.site_url).hostname
    address = codes.provisioning_uri(member.name, issuer_name=site)
    image = segno.make(address, micro=False).png_data_uri(scale=5)
    return AuthenticatorSetup(setup=salt, key=codes.secret, qr=image)


@routes.post("/confirm")
@help_desk_too_before_code
def confirm(member: Member, body: FirstCode) -> DayPass:
    """Finish setting up an authenticator, with its first code."""
    return DayPass.of(authenticator.confirm_setup(web.deployment(), member, body.setup, body.code))


@routes.post("/pass")
@help_desk_too_before_code
def sign_in(member: Member, body: Code) -> DayPass:
    """Exchange a code for a pass. Each code works once."""
    return DayPass.of(authenticator.sign_in(web.deployment(), member, body.code))


@routes.post("/rule")
@council_with_code
def rule(member: str, body: CodeRule) -> Done:
    """Require a code of every member, or stop requiring it."""
    authenticator.set_codes_required(web.deployment(), member, is_required=body.required)
    return Done()


@routes.post("/reset")
@council_only
def reset(member: str, body: AboutMember) -> Link:
    """Remove a member's authenticator and revoke their links. Answers with a new link."""
    deployment = web.deployment()
    members.reset_authenticator(deployment, member, body.name)
    token = members.admit_member(deployment, body.name)
    return Link(link=token.link(deployment.site_url, web.language()))
