"""The pages: each in every language, at an address that ends in `.html`."""

import json
from collections.abc import Mapping

from flask import Flask, Response, abort, render_template, url_for
from jinja2 import StrictUndefined

from matcher_lambda.formats.schemas import SchemaName, schema_of
from matcher_lambda.wording import DIRECTIONS, LANGUAGES, Language, messages_of, say
from portal.assets import assets, fingerprint

# Each page, and the areas of the catalogue that its scripts need besides `site`.
PAGES: Mapping[str, tuple[str, ...]] = {
    "index": (),
    "rank": ("rank",),
    "result": ("result",),
    "program": ("program",),
    "editor": ("program", "editor"),
    "messages": ("program", "message"),
    "program-result": ("result",),
    "council": ("council",),
}
CONTENT_TYPES: Mapping[str, str] = {
    "html": "text/html; charset=utf-8",
    "css": "text/css; charset=utf-8",
    "js": "text/javascript; charset=utf-8",
    "svg": "image/svg+xml",
    "json": "application/json",
}


def create_portal() -> Flask:
    app = Flask(__name__, static_folder=None)
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(say=say, asset=_asset_url, languages=LANGUAGES)
    app.add_url_rule("/index.html", "front_door", lambda: render_template("front_door.html"))
    app.add_url_rule(f"/<any({', '.join(LANGUAGES)}):language>/<name>.html", "page", _page)
    app.add_url_rule("/assets/<version>/<path:path>", "asset", _asset)
    app.add_url_rule("/schemas/<any(program, market, result):name>.json", "schema", _schema)
    return app


def _page(language: Language, name: str) -> str:
    if name not in PAGES:
        abort(404)
    wording = messages_of(("site", *PAGES[name]), language)
    return render_template(
        f"{name}.html",
        name=name,
        language=language,
        direction=DIRECTIONS[language],
        wording=json.dumps(wording, ensure_ascii=False),
        t=lambda key, **values: say(key, language, **values),
        page=lambda other, language=language: url_for("page", language=language, name=other),
    )


def _schema(name: SchemaName) -> Response:
    return Response(schema_of(name), content_type=CONTENT_TYPES["json"])


def _asset(version: str, path: str) -> Response:
    if version != fingerprint() or path not in assets():
        abort(404)
    return Response(assets()[path], content_type=CONTENT_TYPES[path.rpartition(".")[2]])


def _asset_url(path: str) -> str:
    return url_for("asset", version=fingerprint(), path=path)
