"""In whose words a request is answered."""

from contextlib import suppress

from flask import request

from matcher_lambda.api import web
from matcher_lambda.formats.input.problems import InputError
from matcher_lambda.season.state.public import current_season_id
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.words import voice_for_candidate, voice_for_staff
from matcher_lambda.season.storage.refusals import STORAGE_FAILURES
from matcher_lambda.wording.voice import Voice


def voice_for(who: object) -> Voice | None:
    """`who` is whoever a permission has admitted."""
    season = who if isinstance(who, Season) else getattr(who, "season", None)
    return _in(season) if isinstance(season, Season) else None


def voice_of_site() -> Voice | None:
    """For a caller who was not admitted, and so belongs to no season."""
    with suppress(InputError, *STORAGE_FAILURES):
        if season_id := current_season_id(web.deployment()):
            return _in(Season.load(web.deployment(), season_id))
    return None


def _in(season: Season) -> Voice | None:
    if (request.blueprint or "").startswith(("council", "program")):
        return voice_for_staff(season)
    return voice_for_candidate(season, next(iter(request.accept_languages.values()), None))
