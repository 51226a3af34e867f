"""In whose words a request is answered."""

from contextlib import suppress
from typing import cast

from flask import g, request

from matcher_lambda.api import web
from matcher_lambda.formats.input.problems import InputError
from matcher_lambda.season.state.public import current_season_id
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.words import voice_for_candidate, voice_for_staff
from matcher_lambda.season.storage.refusals import (
    STORAGE_FAILURES,
    BadLinkError,
    ForbiddenError,
    NotFoundError,
)
from matcher_lambda.wording.voice import Voice


def voice_for(who: object) -> Voice | None:
    """`who` is whoever a permission has admitted."""
    season = who if isinstance(who, Season) else getattr(who, "season", None)
    return _in(season) if isinstance(season, Season) else None


def voice_of_refusal(refusal: InputError) -> Voice | None:
    """Whoever was not admitted belongs to no season, and gets the words of the site.

    That takes two reads, which are spared where no wording would change the answer.
    """
    if "voice" in g:
        return cast(Voice | None, g.voice)
    is_about_link = isinstance(refusal, BadLinkError | ForbiddenError | NotFoundError)
    if not is_about_link or (_is_staffs() and refusal.problems[0].code != "link_revoked"):
        return None
    with suppress(InputError, *STORAGE_FAILURES):
        if season_id := current_season_id(web.deployment()):
            return _in(Season.load(web.deployment(), season_id))
    return None


def _is_staffs() -> bool:
    return (request.blueprint or "").startswith(("council", "program"))


def _in(season: Season) -> Voice | None:
    if _is_staffs():
        return voice_for_staff(season)
    return voice_for_candidate(season, next(iter(request.accept_languages.values()), None))
