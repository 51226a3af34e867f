"""The named staff of an institution's programs."""

from flask import Blueprint
from pydantic import StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import director_only
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.parties.access import StaffAccess
from matcher_lambda.season.parties.team import team_of
from matcher_lambda.season.setup.colleagues import NewColleague, add_colleague, remove_colleague
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.staff import Staff

routes = Blueprint("program_team", __name__, url_prefix="/api/programs")


class AboutColleague(Document):
    """`colleague` is a handle from the team."""

    colleague: StrictStr


class ShownColleague(Answer):
    handle: str
    name: str
    email: str | None
    is_director: bool


class Colleagues(Answer):
    """`link` is that of a colleague who has just been added, and `is_mailed` is about it."""

    colleagues: list[ShownColleague]
    link: str | None = None
    is_mailed: bool = False


def shown_team(season: Season, staff: Staff) -> list[ShownColleague]:
    fields, active = set(ShownColleague.model_fields), team_of(season, staff).active
    return [ShownColleague(**own.model_dump(include=fields)) for own in active]


def _shown(staff: StaffAccess, link: str | None = None, is_mailed: bool = False) -> Colleagues:
    shown = shown_team(staff.season, staff.staff)
    return Colleagues(colleagues=shown, link=link, is_mailed=is_mailed)


@routes.get("/<handle>/team")
@director_only
def team(staff: StaffAccess) -> Colleagues:
    """The named staff. An institution's programs share them."""
    return _shown(staff)


@routes.post("/<handle>/team")
@director_only
def add(director: StaffAccess, body: NewColleague) -> Colleagues:
    """Give a colleague a link in their own name, or get it again. It is mailed to them too."""
    return _shown(director, *add_colleague(director, body, web.language()))


@routes.post("/<handle>/team/remove")
@director_only
def remove(director: StaffAccess, body: AboutColleague) -> Colleagues:
    """Revoke one colleague's link."""
    remove_colleague(director, body.colleague)
    return _shown(director)
