"""What anyone can do without a link. On AWS these routes are throttled apart from the others."""

from flask import Blueprint, Response

from matcher_lambda.api import web
from matcher_lambda.season.enrolment.claims import confirm_claim
from matcher_lambda.season.enrolment.registration import (
    LostLink,
    Registration,
    register,
    resend_link,
)
from matcher_lambda.season.parties.access import in_season
from matcher_lambda.season.parties.places import lists_of
from matcher_lambda.season.state.public import current_season_id
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import NotFoundError

routes = Blueprint("visitor", __name__, url_prefix="/api/visitor")
claim_routes = Blueprint("claim", __name__, url_prefix="/api/claim")


def _season() -> Season:
    season_id = current_season_id(web.deployment())
    if season_id is None:
        raise NotFoundError("no_season")
    return Season.load(web.deployment(), season_id)


@routes.get("/registration")
def form() -> Response:
    season = _season()
    is_on = season.record.settings.registration and season.deployment.send_mail is not None
    lists = lists_of(season)
    own = {
        "is_open": is_on and season.phase == "open",
        "schools": lists.schools,
        "cities": lists.cities,
    }
    return web.answer({**web.season_view(season), **own})


@routes.post("/registration")
def registration() -> Response:
    register(_season(), web.body(Registration), web.language())
    return web.answer({}, 202)


@routes.post("/lost-link")
def lost_link() -> Response:
    resend_link(_season(), web.body(LostLink))
    return web.answer({}, 202)


@claim_routes.post("")
def confirm() -> Response:
    season, claim = in_season("claim", web.deployment(), web.token())
    token = confirm_claim(season, claim)
    return web.answer({**web.season_view(season), "token": token and token.text})
