"""The year at a glance."""

from matcher_lambda.api.council.common import season_routes

routes = season_routes("home")
