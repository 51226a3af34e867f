"""What every route can ask of its request: the deployment, the token and the language."""

from collections.abc import Iterable
from typing import cast

from flask import current_app, request

from matcher_lambda.formats.input.problems import Problem, ShownProblem, as_json
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.storage.refusals import BadLinkError
from matcher_lambda.wording import LANGUAGES, Language
from matcher_lambda.wording.voice import added_language


def deployment() -> Deployment:
    return cast(Deployment, current_app.extensions["deployment"])


def token() -> str:
    scheme, _, text = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not text.strip():
        raise BadLinkError("no_link")
    return text.strip()


def language() -> Language:
    """For a reader of an added language, this is its fallback."""
    if added := added_language():
        return added.fallback
    preferred = (tag.partition("-")[0].lower() for tag in request.accept_languages.values())
    return next((known for tag in preferred for known in LANGUAGES if known == tag), "en")


def shown(problems: Iterable[Problem]) -> list[ShownProblem]:
    return as_json(problems, language())
