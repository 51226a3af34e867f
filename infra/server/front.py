"""The server's web application: the site, the API, transfers, a health route and a throttle."""

import logging
from collections.abc import Callable
from ipaddress import ip_address, ip_network
from pathlib import Path
from urllib.parse import urlsplit

from flask import Flask, Response, jsonify, request
from limits import RateLimitItemPerMinute
from limits.storage import MemoryStorage
from limits.strategies import MovingWindowRateLimiter

from infra.local.gateway import create_gateway
from infra.server.folder import DataFolder
from infra.server.transfers import transfer_routes
from matcher_lambda.api import web
from matcher_lambda.api.answers import Refusal
from matcher_lambda.api.endpoint import respond
from matcher_lambda.handlers import Handlers
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.storage.refusals import StorageError, StorageFullError
from site_build.headers import security_headers

_log = logging.getLogger(__name__)

# A school's class registers from one address.
_VISITS = RateLimitItemPerMinute(120)


def create_front(
    folder: DataFolder, deployment: Deployment, frozen: Path, has_matcher: Callable[[], bool]
) -> Flask:
    url = urlsplit(deployment.site_url)
    headers = security_headers(deployment.site_url)
    if url.scheme == "https":
        headers["Strict-Transport-Security"] = "max-age=31536000"
    hosts = ["localhost", url.hostname or ""]
    app = create_gateway(frozen, deployment.site, Handlers(deployment).api, headers, hosts)
    app.register_blueprint(transfer_routes(folder.data, folder.signer))
    throttle = MovingWindowRateLimiter(MemoryStorage())

    @app.before_request
    def throttle_visitors() -> tuple[Response, int] | None:
        path = request.path
        is_visitor = path.startswith("/api/visitor") or "Authorization" not in request.headers
        if path.startswith("/api/") and is_visitor and not throttle.hit(_VISITS, _network()):
            return jsonify(message="Too Many Requests"), 429
        return None

    @app.get("/health")
    def health() -> tuple[Response, int]:
        checks = {"database": _answers(folder), "disk": folder.has_room(), "matcher": has_matcher()}
        return jsonify(checks), 200 if all(checks.values()) else 503

    @app.errorhandler(StorageFullError)
    def refuse_upload(failure: StorageFullError) -> Response:
        return respond(Refusal(problems=web.shown(failure.problems)), 507)

    @app.after_request
    def log_full_disk(response: Response) -> Response:
        if response.status_code == 507:
            _log.error("The disk is full, and a request was refused.")
        return response

    return app


def _network() -> str:
    """One IPv6 subscriber has a whole /64."""
    try:
        address = ip_address(request.remote_addr or "")
    except ValueError:
        return ""
    return str(address if address.version == 4 else ip_network((address, 64), strict=False))


def _answers(folder: DataFolder) -> bool:
    try:
        return bool(folder.database.fact("key"))
    except StorageError:
        return False
