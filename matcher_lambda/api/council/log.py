"""The season's log."""

from matcher_lambda.api.council.common import season_routes

routes = season_routes("log")
