"""One candidate's whole year."""

from matcher_lambda.api.council.common import season_routes

routes = season_routes("history")
