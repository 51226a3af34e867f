"""The pages: each in every language, at an address that ends in `.html`."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal, get_args

from flask import Flask, Response, abort, render_template, url_for
from jinja2 import StrictUndefined

from matcher_lambda.core.market import First
from matcher_lambda.core.result import ChoiceFunction, Mechanism, OfficialMechanism
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.letters import FOLDING
from matcher_lambda.schemas import SchemaName, schema_of
from matcher_lambda.season.aftermarket.survey import QUESTIONS
from matcher_lambda.season.messages.audiences import Group
from matcher_lambda.season.state.public_words import NO_WORDS, PAGES_WORDS
from matcher_lambda.season.state.questions import QuestionKind
from matcher_lambda.season.state.settings import SEASON_ID_PATTERN, Settings
from matcher_lambda.season.storage.keys import PUBLIC_WORDS, public_words
from matcher_lambda.season.workspace.cells import CHOICES
from matcher_lambda.wording import DIRECTIONS, LANGUAGES, Language, area, messages_of, say
from matcher_lambda.wording.nouns import NOUN_NAMES
from matcher_lambda.wording.rewording import Preset
from portal.assets import assets, fingerprint, imported_by
from portal.countries import zones_by_country
from portal.example import worked_example
from portal.manual import Phrase, Topic, as_written, rendered, topics
from portal.marked import marked_script


@dataclass(frozen=True)
class Page:
    """`areas` are the parts of the catalogue that its script needs besides `site`.

    An `article` is one area of the catalogue, set out as headings and paragraphs, and a `topic` is
    a page of the staff's manual. The staff's pages appear in their `menu` in the order of `PAGES`,
    and each links to the topic that is its `how_to`.
    """

    areas: tuple[str, ...] = ()
    article: str | None = None
    menu: Literal["public", "program", "council"] = "public"
    topic: Topic | None = None
    how_to: Topic | None = None


def _staff(*areas: str, how_to: str) -> Page:
    return Page(("program", *areas), menu="program", how_to=Topic("program", how_to))


def _council(*areas: str, how_to: str) -> Page:
    """A candidate's card can open on any of its pages."""
    shared = ("council", "table", "card", "placements", "message")
    return Page((*shared, *areas), menu="council", how_to=Topic("council", how_to))


# The form of a notice keeps its draft, whose words are in `card`.
_NOTICES = ("notice", "message", "card")

PAGES: Mapping[str, Page] = {
    "index": Page(),
    "programs": Page(("applying",)),
    "about": Page(("page",)),
    "how": Page(),
    "truth": Page(article="truth"),
    "questions": Page(),
    "privacy": Page(article="privacy"),
    "accessibility": Page(article="accessibility"),
    "register": Page(("applying",)),
    "lost": Page(),
    "rank": Page(("rank", "applying")),
    "answers": Page(("applying",)),
    "result": Page(("result", "seat", "placements", "survey")),
    "program": _staff("account", how_to="report"),
    "editor": _staff("editor", "visits", "account", "rule", *_NOTICES, how_to="workspace"),
    "applicants": _staff("visits", "editor", "rule", *_NOTICES, how_to="visits"),
    "application": _staff("asking", how_to="team"),
    "messages": _staff("message", how_to="messages"),
    "program-result": _staff("result", "seat", "placements", *_NOTICES, how_to="result"),
    "program-page": _staff("page", "card", how_to="team"),
    "team": _staff("visits", how_to="team"),
    "council": _council("desk", "outbox", how_to="start"),
    "council-candidates": _council("account", how_to="candidates"),
    "council-programs": _council("account", "visits", "page", how_to="programs"),
    "council-market": _council("account", how_to="files"),
    "council-announcements": _council("announce", how_to="mail"),
    "council-outbox": _council("outbox", how_to="mail"),
    "council-day": _council("figure", how_to="match"),
    "council-runs": _council("figure", "trial", how_to="runs"),
    "council-seats": _council("figure", how_to="seats"),
    "council-years": _council("desk", how_to="runs"),
    "council-records": _council(how_to="records"),
    "council-members": _council(how_to="records"),
    "council-pages": _council("writing", how_to="words"),
    "council-settings": _council("asking", how_to="set-up"),
    "council-words": _council("words", how_to="words"),
    "council-new": _council(how_to="set-up"),
    **{topic.page: Page(topic=topic) for topic in topics()},
}
NOT_FOUND = "not-found.html"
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
    app.jinja_env.globals.update(
        say=say,
        asset=_asset_url,
        imported_by=imported_by,
        languages=LANGUAGES,
        directions=DIRECTIONS,
        sections_of=_sections_of,
        example=worked_example,
        mechanisms=get_args(Mechanism),
        official_mechanisms=get_args(OfficialMechanism),
        choices=get_args(ChoiceFunction),
        workspace_choices=CHOICES,
        firsts=get_args(First),
        limits=limits,
        presets=get_args(Preset),
        noun_names=NOUN_NAMES,
        audiences=get_args(Group),
        question_kinds=get_args(QuestionKind),
        survey_questions=QUESTIONS,
        zones_by_country=zones_by_country,
        usual_settings=_usual_settings(),
        season_id_pattern=SEASON_ID_PATTERN,
    )
    app.add_url_rule("/index.html", "front_door", lambda: render_template("front_door.html"))
    app.add_url_rule(f"/{NOT_FOUND}", "not_found", lambda: render_template("not_found.html"))
    app.add_url_rule(f"/<any({', '.join(LANGUAGES)}):language>/<name>.html", "page", _page)
    app.add_url_rule(f"/marked/<any({', '.join(LANGUAGES)}):language>/<name>.js", "marked", _marked)
    app.add_url_rule(f"/{PUBLIC_WORDS}<name>.js", "words", _no_words)
    app.add_url_rule("/assets/<version>/<path:path>", "asset", _asset)
    app.add_url_rule(
        f"/schemas/<any({', '.join(get_args(SchemaName))}):name>.json", "schema", _schema
    )
    return app


def _page(
    language: Language, name: str, words: Callable[..., str] = say, phrase: Phrase = as_written
) -> str:
    if name not in PAGES:
        abort(404)
    article, menu, topic = PAGES[name].article, PAGES[name].menu, PAGES[name].topic
    wording = messages_of(("site", *PAGES[name].areas), language)
    return render_template(
        "help.html" if topic else "article.html" if article else f"{name}.html",
        name=name,
        script="article" if article or topic else name,
        article=article,
        topic=topic,
        how_to=PAGES[name].how_to,
        manual=lambda own: rendered(own, language, phrase),
        menu=menu,
        siblings=[other for other, page in PAGES.items() if page.menu == menu],
        language=language,
        direction=DIRECTIONS[language],
        wording=json.dumps(wording, ensure_ascii=False),
        folding=FOLDING,
        is_marked=words is not say,
        t=lambda key, **values: words(key, language, **values),
        own_words=public_words(language, for_staff=menu != "public" or topic is not None),
        page=lambda other, language=language: url_for("page", language=language, name=other),
    )


def _marked(language: Language, name: str) -> Response:
    script = marked_script(partial(_page, language, name), language)
    return Response(script, content_type=CONTENT_TYPES["js"])


def _no_words(name: str) -> Response:
    """Until the API writes a season's own."""
    if f"{PUBLIC_WORDS}{name}.js" not in PAGES_WORDS:
        abort(404)
    return Response(NO_WORDS, content_type=CONTENT_TYPES["js"])


def _sections_of(name: str) -> list[str]:
    """The messages of this area that head a text, in the catalogue's order."""
    return [key for key in area(name) if f"{key}_text" in area(name)]


def _usual_settings() -> dict[str, object]:
    return {
        name: field.default
        for name, field in Settings.model_fields.items()
        if not field.is_required()
    }


def _schema(name: SchemaName) -> Response:
    return Response(schema_of(name), content_type=CONTENT_TYPES["json"])


def _asset(version: str, path: str) -> Response:
    if version != fingerprint() or path not in assets():
        abort(404)
    return Response(assets()[path], content_type=CONTENT_TYPES[path.rpartition(".")[2]])


def _asset_url(path: str) -> str:
    return url_for("asset", version=fingerprint(), path=path)
