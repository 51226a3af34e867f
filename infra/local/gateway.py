"""What CloudFront and API Gateway do on AWS: serve the site, and turn `/api/*` into events."""

import base64
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from flask import Flask, Response, abort, redirect, request
from werkzeug import Response as Redirect

from infra.local.serving import HOST
from matcher_lambda.api.compression import compressed
from matcher_lambda.formats.input import limits
from matcher_lambda.season.parties.pictures import PICTURE_CACHING, PICTURE_TYPE
from matcher_lambda.season.state.pages import PICTURE_NAME
from matcher_lambda.season.state.settings import SEASON_ID_PATTERN
from matcher_lambda.season.state.words import LANGUAGE_CODE
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.store import Store
from matcher_lambda.wording import LANGUAGES
from portal.app import NOT_FOUND
from site_build.headers import cache_control, content_type

ApiHandler = Callable[[dict[str, Any], object], dict[str, Any]]
_METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")


def create_gateway(
    frozen: Path,
    site: Store,
    api: ApiHandler,
    headers: Mapping[str, str],
    hosts: Sequence[str] = (),
) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["TRUSTED_HOSTS"] = [HOST, *hosts]

    # The site is small, and a page asks for many of its files at once.
    paths = (path for path in frozen.rglob("*") if path.is_file())
    files = {path.relative_to(frozen).as_posix(): path.read_bytes() for path in paths}

    @app.route("/api/<path:_rest>", methods=_METHODS)
    def call_api(_rest: str) -> Response:
        answer = api(_event(), None)
        body = base64.b64decode(answer["body"]) if answer["isBase64Encoded"] else answer["body"]
        return Response(body, answer["statusCode"], answer["headers"])

    @app.get(f"/{keys.PUBLIC_SEASON}")
    def public_season() -> Response:
        blob = site.read(keys.PUBLIC_SEASON) or abort(404)
        return _as_served(Response(blob.content), request.path)

    @app.get(f"/{keys.PUBLIC_WORDS}<name>.js")
    def public_words(name: str) -> Response:
        key = keys.public_words(name)
        blob = site.read(key) if re.fullmatch(f"{LANGUAGE_CODE}(-staff)?", name) else None
        return _as_served(Response(blob.content), request.path) if blob else frozen_file(key)

    @app.get(f"/{keys.PUBLIC_PICTURES}<season>/<name>.webp")
    def picture(season: str, name: str) -> Response:
        is_ours = re.fullmatch(f"{SEASON_ID_PATTERN}/{PICTURE_NAME}", f"{season}/{name}")
        blob = site.read(keys.SeasonKeys(season).public_picture(name)) if is_ours else None
        content = (blob or abort(404)).content
        return Response(content, None, {"Cache-Control": PICTURE_CACHING}, PICTURE_TYPE)

    @app.get(f"/<any({', '.join(LANGUAGES)}):language>")
    @app.get(f"/<any({', '.join(LANGUAGES)}):language>/")
    def language_home(language: str) -> Redirect:
        return redirect(f"/{language}/index.html")

    @app.get("/")
    @app.get("/<path:path>")
    def frozen_file(path: str = "index.html") -> Response:
        if path not in files:
            return _as_served(Response(files.get(NOT_FOUND) or abort(404), 404), f"/{NOT_FOUND}")
        return _as_served(Response(files[path]), f"/{path}")

    @app.after_request
    def secure(response: Response) -> Response:
        response.headers.update(headers)
        return response

    return app


def _as_served(response: Response, address: str) -> Response:
    response.headers["Content-Type"] = content_type(address)
    response.headers["Cache-Control"] = cache_control(address)
    return compressed(response)


def _event() -> dict[str, Any]:
    """The request in version 2.0 of the HTTP API's payload format.

    Of an oversize body it holds just enough for the API to refuse it.
    """
    http = {
        "method": request.method,
        "path": request.path,
        "protocol": "HTTP/1.1",
        "sourceIp": request.remote_addr,
    }
    return {
        "version": "2.0",
        "routeKey": "ANY /api/{proxy+}",
        "rawPath": urlsplit(request.environ.get("REQUEST_URI", request.path)).path,
        "rawQueryString": request.query_string.decode("latin-1"),
        "headers": {name.lower(): value for name, value in request.headers},
        "requestContext": {"http": http, "stage": "$default"},
        "body": base64.b64encode(request.stream.read(limits.REQUEST_BYTES + 1)).decode(),
        "isBase64Encoded": True,
    }
