"""The API's Flask app: its routes, and the one shape of every error."""

import logging
from collections.abc import Iterable
from functools import cache

from flask import Blueprint, Flask, Response, request
from werkzeug.exceptions import HTTPException

from matcher_lambda.api import questions, visitor
from matcher_lambda.api.answers import Refusal
from matcher_lambda.api.candidate import aftermarket as candidate_aftermarket
from matcher_lambda.api.candidate import applications as candidate_applications
from matcher_lambda.api.candidate import home as candidate
from matcher_lambda.api.compression import compressed
from matcher_lambda.api.council import (
    activity,
    announcements,
    authenticator,
    calls,
    candidates,
    checkup,
    day,
    disputes,
    fairness,
    history,
    home,
    log,
    market,
    outbox,
    own_pages,
    placements,
    programs,
    readiness,
    records,
    repairs,
    roster,
    rounds,
    runs,
    seats,
    setup,
    trials,
    words,
)
from matcher_lambda.api.endpoint import Endpoint, respond
from matcher_lambda.api.program import aftermarket as program_aftermarket
from matcher_lambda.api.program import costs as program_costs
from matcher_lambda.api.program import free_notices as program_notices
from matcher_lambda.api.program import home as program
from matcher_lambda.api.program import page as program_page
from matcher_lambda.api.program import report as program_report
from matcher_lambda.api.program import team as program_team
from matcher_lambda.api.program import visits as program_visits
from matcher_lambda.api.program import workspace as program_workspace
from matcher_lambda.api.voices import voice_of_refusal
from matcher_lambda.api.web import language, shown
from matcher_lambda.formats.documents.account import SpreadsheetError
from matcher_lambda.formats.feedback.shown_account import account_as_json
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import InputError
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.storage import refusals
from matcher_lambda.season.storage.refusals import ChangedError, RefusalError
from matcher_lambda.wording.voice import speaking

_log = logging.getLogger(__name__)

_ROUTES = (
    visitor.routes,
    visitor.claim_routes,
    candidate.routes,
    candidate_aftermarket.routes,
    candidate_applications.routes,
    questions.candidate_routes,
    questions.program_routes,
    questions.council_routes,
    program_visits.routes,
    program_team.routes,
    program_page.routes,
    program_workspace.routes,
    program.routes,
    program_notices.routes,
    program_report.routes,
    program_aftermarket.routes,
    setup.routes,
    own_pages.routes,
    words.routes,
    authenticator.routes,
    programs.routes,
    activity.routes,
    roster.routes,
    market.routes,
    trials.routes,
    program_costs.routes,
    readiness.routes,
    candidates.routes,
    calls.routes,
    disputes.routes,
    repairs.routes,
    history.routes,
    home.routes,
    announcements.routes,
    outbox.routes,
    log.routes,
    day.routes,
    seats.routes,
    placements.routes,
    rounds.routes,
    runs.routes,
    fairness.routes,
    records.routes,
    records.restore_routes,
    checkup.routes,
)
_STATUSES: dict[type[InputError], int] = {
    refusals.BadLinkError: 401,
    refusals.ForbiddenError: 403,
    refusals.NotFoundError: 404,
    refusals.ConflictError: 409,
    refusals.TooManyError: 429,
    refusals.CorruptObjectError: 500,
    refusals.StorageFullError: 507,
}


def create_api(deployment: Deployment) -> Flask:
    app, routed = Flask(__name__, static_folder=None), _routed()
    app.url_map, app.view_functions = routed.url_map, routed.view_functions
    app.config["MAX_CONTENT_LENGTH"] = limits.REQUEST_BYTES
    app.extensions["deployment"] = deployment
    app.register_error_handler(InputError, _refused)
    app.register_error_handler(HTTPException, _not_a_request_of_ours)
    app.register_error_handler(Exception, _failed)
    app.after_request(_never_cached)
    app.after_request(compressed)
    return app


@cache
def _routed() -> Flask:
    """Compiling the routes takes a third of a second, so a process's apps share them."""
    return with_routes()


def with_routes(routes: Iterable[Blueprint] = _ROUTES) -> Flask:
    app = Flask(__name__, static_folder=None)
    for blueprint in routes:
        app.register_blueprint(blueprint)
    for name, view in app.view_functions.items():
        if not isinstance(view, Endpoint):
            raise TypeError(f"The route {name} needs a decorator from permissions.py.")
    return app


def _refused(refusal: InputError, status: int | None = None) -> Response:
    account = refusal.account if isinstance(refusal, SpreadsheetError) else None
    with speaking(voice_of_refusal(refusal)):
        answer = Refusal(
            problems=shown(refusal.problems),
            account=account_as_json(account, language()),
            present=refusal.present if isinstance(refusal, ChangedError) else None,
        )
    own = (code for kind, code in _STATUSES.items() if isinstance(refusal, kind))
    return respond(answer, status or next(own, 422))


def _not_a_request_of_ours(failure: HTTPException) -> Response:
    if failure.code == 413:
        limit = limits.describe_size(limits.REQUEST_BYTES)
        return _refused(RefusalError("upload_too_large", limit=limit), 413)
    return _refused(RefusalError("no_such_route"), failure.code)


def _failed(failure: Exception) -> Response:
    _log.error("%s failed: %s", request.endpoint, refusals.type_and_place(failure))
    is_storage = isinstance(failure, refusals.STORAGE_FAILURES)
    return _refused(RefusalError("try_again"), 503 if is_storage else 500)


def _never_cached(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response
