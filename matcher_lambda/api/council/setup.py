"""The council's members, and setting up seasons."""

from typing import Annotated

from flask import Blueprint, Response
from pydantic import Field, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.council.common import enter, member
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.parties import places
from matcher_lambda.season.setup import opening
from matcher_lambda.season.state import members
from matcher_lambda.season.state.public import current_season_id
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import NewSettings
from matcher_lambda.season.storage.refusals import ConflictError

routes = Blueprint("council_setup", __name__, url_prefix="/api/council")


class AboutMember(Document):
    name: Annotated[StrictStr, Field(pattern=r"\w", max_length=100)]


def _log_in_current_season(by: str, what: str, name: str) -> None:
    if season_id := current_season_id(web.deployment()):
        Season.load(web.deployment(), season_id).log(by, what, member=name)


@routes.get("")
def state() -> Response:
    name, deployment = member(), web.deployment()
    seasons = {"current": current_season_id(deployment), "seasons": opening.season_ids(deployment)}
    return web.answer({"name": name, "can_mail": deployment.send_mail is not None, **seasons})


@routes.get("/members")
def list_members() -> Response:
    member()
    return web.answer({"members": members.member_names(web.deployment())})


@routes.post("/members")
def admit() -> Response:
    by, name, deployment = member(), web.body(AboutMember).name, web.deployment()
    _log_in_current_season(by, "admit_member", name)
    link = members.admit_member(deployment, name).link(deployment.site_url, web.language())
    return web.answer({"link": link})


@routes.post("/members/dismiss")
def dismiss() -> Response:
    by, name, deployment = member(), web.body(AboutMember).name, web.deployment()
    if members.member_handle(deployment, name) == members.member_handle(deployment, by):
        raise ConflictError("dismiss_self")
    _log_in_current_season(by, "dismiss_member", name)
    members.dismiss_member(deployment, name)
    return web.answer({})


@routes.post("/seasons")
def create() -> Response:
    by = member()
    season = opening.open_season(web.deployment(), web.body(opening.NewSeason), by)
    return web.answer(web.season_view(season))


@routes.get("/seasons/<season_id>/settings")
def settings(season_id: str) -> Response:
    season, _ = enter(season_id, even_if_shut=True)
    own = {"condition": season.record.condition, "attributes": season.attributes}
    return web.answer({**web.season_view(season), **own})


@routes.post("/seasons/<season_id>/settings")
def save_settings(season_id: str) -> Response:
    return web.answer(
        web.season_view(opening.save_settings(*enter(season_id), web.body(NewSettings)))
    )


@routes.post("/seasons/<season_id>/show")
def show(season_id: str) -> Response:
    opening.show_on_site(*enter(season_id))
    return web.answer({})


@routes.get("/seasons/<season_id>/lists")
def lists(season_id: str) -> Response:
    return web.answer(places.lists_of(enter(season_id)[0]))


@routes.post("/seasons/<season_id>/lists")
def save_lists(season_id: str) -> Response:
    places.save_lists(*enter(season_id), web.body(places.Lists))
    return web.answer({})
