"""The site's `words/*.js`: how the season on the site words the frozen pages.

Every page waits for one of these scripts before it is drawn. For a season with the usual words it
does nothing. Otherwise it holds the messages that differ, and loads the code that puts them in.
"""

import json
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.public import current_season_id
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.words import AddedLanguage, has_own_wording, wording_of, words_of
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.refusals import CorruptObjectError, NotFoundError
from matcher_lambda.wording import LANGUAGES, texts_of
from matcher_lambda.wording.readers import all_areas, areas, is_for_candidates, keys_of
from matcher_lambda.wording.rewording import Wording

# Those that pages name. The frozen site has each, with `NO_WORDS`.
PAGES_WORDS = tuple(keys.public_words(own, for_staff=s) for own in LANGUAGES for s in (False, True))

# Not empty, since a PUT with no body can stall on a stand-in for S3.
NO_WORDS = "// The usual words."

_TYPE = "text/javascript; charset=utf-8"
# Only a script that is written into the page can hold up the page's own modules.
_LOAD = """document.write('<script src="' + document.currentScript.dataset.page + '"></script>');"""


def publish_words(deployment: Deployment, gone: Iterable[str] = ()) -> None:
    """Write them, and again if the words changed meanwhile. `gone` are codes no longer needed."""
    latest, unused = _on_site(deployment), set(map(keys.public_words, gone))
    while True:
        scripts = _scripts(*latest) if latest else dict.fromkeys(PAGES_WORDS, NO_WORDS)
        for key, script in scripts.items():
            deployment.site.publish(key, script.encode(), _TYPE, "no-cache")
        for key in unused - scripts.keys():
            deployment.site.delete(key)
        written, latest = latest, _on_site(deployment)
        if written == latest:
            return
        unused = set(scripts)


def refresh_words(season: Season) -> None:
    """For the clock: a new version has new messages, and a request may have died half way."""
    if has_own_wording(season) and current_season_id(season.deployment) == season.record.id:
        state = (season.record.key, season.record.settings.wording, season.record.words)
        if not (done := _done_in_this_process(state)):
            publish_words(season.deployment)
            done.append(True)


@lru_cache(maxsize=1)
def _done_in_this_process(_state: object) -> list[bool]:
    return []


def site_has_own_wording(deployment: Deployment) -> bool:
    return _on_site(deployment) is not None


def _on_site(deployment: Deployment) -> tuple[Wording, list[AddedLanguage]] | None:
    """A season that cannot be read must not keep the site from showing another."""
    with suppress(CorruptObjectError, NotFoundError):
        season = Season.load(deployment, current_season_id(deployment) or "")
        if has_own_wording(season):
            words = words_of(season)
            return wording_of(season, words), words.offered
    return None


def _scripts(wording: Wording, offered: list[AddedLanguage]) -> dict[str, str]:
    """Added languages come first, so that no page names one that is not there yet."""
    scripts = {}
    on_pages = list(keys_of([a for a in all_areas() if a not in areas("fixed") + areas("server")]))
    for added in offered:
        text, fallback = wording.voice(added.tongue).text, added.fallback
        theirs = {key: text(key, fallback) for key in filter(is_for_candidates, on_pages)}
        scripts[keys.public_words(added.code)] = f"var addedWords = {_as_script(theirs)};"
    for language in LANGUAGES:
        texts = {key: wording.text(key, language) for key in on_pages}
        changed = {key: text for key, text in texts.items() if text != texts_of(key)[language]}
        public = {key: text for key, text in changed.items() if is_for_candidates(key)}
        scripts[keys.public_words(language)] = _script(public, offered)
        for_staff = changed | wording.phrases(language)
        scripts[keys.public_words(language, for_staff=True)] = _script(for_staff, [])
    return scripts


def _script(messages: dict[str, str], offered: list[AddedLanguage]) -> str:
    if not messages and not offered:
        return NO_WORDS
    own = {"messages": messages, "languages": [dict(added) for added in offered]}
    return f"var ownWords = {_as_script(own)};\n{_LOAD}"


def _as_script(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
