"""A language's messages go to a translator in a workbook, and come back in it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from hashlib import sha256

from pydantic import StrictStr

from matcher_lambda.formats.input.problems import InputError, Problem, error, warning
from matcher_lambda.formats.sheets.cells.opening import open_sheets
from matcher_lambda.formats.sheets.readers.translation import read_translation
from matcher_lambda.formats.sheets.writers.translation import Line, translation_workbook
from matcher_lambda.season.setup.rewording import (
    Code,
    about_message,
    change_words,
    languages_in_use,
    require_language,
    tidied,
)
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.tickets import posted_file, read_ticket
from matcher_lambda.season.state.words import OwnWords, wording_of, words_of
from matcher_lambda.wording import DIRECTIONS, LANGUAGES, Language, say
from matcher_lambda.wording.readers import candidates_keys

WORDS_TICKETS = "words"


class PostedTranslation(Command):
    """`seen` has the `version` that the file's check gave."""

    language: Code
    ticket: StrictStr


@dataclass(frozen=True)
class Translation:
    """`texts` are the file's usable ones. A row that is unfit is left out, with a warning."""

    texts: dict[str, str]
    warnings: list[Problem]


def workbook_for(season: Season, code: str, language: Language) -> bytes:
    """A translator gets the season's own words. Whoever rewords gets those before any rewording."""
    words = words_of(season)
    require_language(words, code)
    wording, added = wording_of(season, words), words.language(code)
    original = wording.text if added else wording.usual
    sources = [own for own in LANGUAGES if own in (code, *languages_in_use(season, words))]
    lines = [
        Line(key, [original(key, own) for own in sources], words.messages.get(code, {}).get(key))
        for key in candidates_keys()
    ]
    direction = added.direction if added else DIRECTIONS["he" if code == "he" else "en"]
    return translation_workbook(lines, sources, code, direction, language)


def read_posted(season: Season, asked: PostedTranslation) -> Translation:
    require_language(words := words_of(season), asked.language)
    file = posted_file(season, read_ticket(season, WORDS_TICKETS, asked.ticket))
    rows, warnings = read_translation(open_sheets(file), asked.language)
    texts: dict[str, str] = {}
    present = words.messages.get(asked.language, {})
    for key, typed, place in rows:
        text = tidied(typed)
        if problems := about_message(key, text, place):
            warnings += [replace(problem, severity="warning") for problem in problems]
        elif texts.setdefault(key, text) != text:
            warnings.append(warning("words_key_twice", place, key=key))
    if not texts:
        raise InputError(error("words_none_read", file.place), *warnings)
    # A cell loses the joiners that the site's own field keeps, and that is no change.
    same = {key: present[key] for key in texts if _unjoined(present.get(key)) == texts[key]}
    return Translation(texts | same, warnings)


def _unjoined(text: str | None) -> str | None:
    return text and text.replace("\u200c", "").replace("\u200d", "")


def version_of(messages: Mapping[str, str]) -> str:
    return sha256(repr(sorted(messages.items())).encode()).hexdigest()[:12]


def import_translation(season: Season, by: str, asked: PostedTranslation) -> Translation:
    """What the file leaves empty stays as it was."""
    found = read_posted(season, asked)

    def edit(words: OwnWords) -> OwnWords:
        require_language(words, asked.language)
        edited = words.with_messages(asked.language, found.texts)
        if edited != words:
            version = version_of(words.messages.get(asked.language, {}))
            asked.require_as_seen(say("words.changed_since", season.language), version=version)
        return edited

    change_words(season, by, "import_words", edit, code=asked.language)
    return found
