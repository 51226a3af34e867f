"""The council changes its nouns, rewords messages and adds languages."""

import re
import unicodedata
from collections.abc import Callable
from typing import Annotated

from pydantic import Field, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Place, Problem, error, raise_errors
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.state.public_words import publish_words
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.words import (
    LANGUAGE_CODE,
    AddedLanguage,
    OwnNoun,
    OwnNouns,
    OwnWords,
)
from matcher_lambda.season.storage.refusals import ConflictError, NotFoundError
from matcher_lambda.wording import LANGUAGES, Language
from matcher_lambda.wording.nouns import NounName
from matcher_lambda.wording.readers import candidates_keys
from matcher_lambda.wording.rewording import misfit
from matcher_lambda.wording.voice import Direction

Code = Annotated[StrictStr, Field(max_length=limits.NOUN_LENGTH)]
_Short = Annotated[StrictStr, Field(max_length=limits.NOUN_LENGTH)]

# Persian and other scripts spell with the two joiners, which `clean` takes for noise.
_JOINERS = re.compile("([\u200c\u200d])")


class TypedNoun(Document):
    """With all its forms empty, the noun is the usual one."""

    one: _Short = ""
    many: _Short = ""
    feminine: _Short = ""


class NounsChange(Command):
    """The nouns that are named are replaced. In `seen`, each has a name such as `en.seat`."""

    nouns: dict[Language, dict[NounName, TypedNoun]]


class MessagesChange(Command):
    """The messages that are named are replaced. Null takes one back to the usual words."""

    language: Code
    messages: Annotated[
        dict[StrictStr, StrictStr | None], Field(max_length=limits.REWORDED_AT_ONCE)
    ]


class LanguageChange(Command):
    """A new language, or new details for one. `seen` has the `language`, or null for a new one."""

    code: Code
    name: _Short
    direction: Direction
    fallback: Language


class LanguageRemoval(Command):
    """`seen` has the number of messages that are `translated`."""

    code: Code


def change_words(
    season: Season, by: str, what: str, edit: Callable[[OwnWords], OwnWords], **details: str
) -> Season:
    """The record then notes that there are words, and logs it. Repeating this mends a failure."""
    words = season.store.update(season.keys.words, OwnWords, edit, OwnWords())
    season = season.change(by, what, lambda own: own.with_words(words.fingerprint), **details)
    code = details.get("code")
    publish_words(season.deployment, gone=[code] if code else [])
    return season


def save_nouns(season: Season, by: str, asked: NounsChange) -> Season:
    typed = [(code, *own) for code, nouns in asked.nouns.items() for own in nouns.items()]
    raise_errors([problem for own in typed for problem in _about_noun(*own)])

    def edit(words: OwnWords) -> OwnWords:
        nouns: OwnNouns = dict(words.nouns)
        wanted = {f"{language}.{name}": _noun(noun) for language, name, noun in typed}
        present = {f"{code}.{n}": own[n] for code, own in words.nouns.items() for n in own}
        asked.require_entries_as_seen("nouns", present, wanted)
        for language, name, noun in typed:
            others = {n: own for n, own in nouns.get(language, {}).items() if n != name}
            nouns[language] = others | ({name: own} if (own := _noun(noun)) else {})
        return words.with_nouns(nouns)

    return change_words(season, by, "edit_nouns", edit)


def _noun(typed: TypedNoun) -> OwnNoun | None:
    forms = {form: clean(text) for form, text in typed}
    return OwnNoun(**forms) if any(forms.values()) else None


def _about_noun(language: Language, name: NounName, typed: TypedNoun) -> list[Problem]:
    forms = {form: clean(text) for form, text in typed}
    needed = ("one", "many", "feminine")[: 3 if (language, name) == ("he", "candidate") else 2]
    faults = {form: "words_noun_form" for form in needed if any(forms.values()) and not forms[form]}
    faults |= {form: "words_noun_brace" for form in forms if re.search("[{}]", forms[form])}
    return [error(code, Place(field=f"{name}-{language}-{form}")) for form, code in faults.items()]


def tidied(text: str) -> str:
    """Without empty lines and unseen marks. A line is a paragraph."""

    def tidy(line: str) -> str:
        kept = (
            part if _JOINERS.fullmatch(part) else clean(f"|{part}|")[1:-1]
            for part in _JOINERS.split(line)
        )
        return unicodedata.normalize("NFC", "".join(kept)).strip()

    return "\n".join(tidy(line) for line in text.splitlines() if clean(line))


def about_message(key: str, text: str, place: Place) -> list[Problem]:
    """Why this cannot be the message's text."""
    if key not in candidates_keys():
        return [error("words_unknown_key", place, key=key)]
    limit = limits.SMS_LENGTH if key.startswith("mail.text_") else limits.MESSAGE_LENGTH
    if len(text) > limit:
        return [error("words_too_long", place, limit=limit)]
    if (found := misfit(key, text)) is None:
        return []
    blanks = {"words_blank_missing": found.missing, "words_blank_unknown": found.unknown}
    problems = [
        error(code, place, blanks=" ".join(f"{{{name}}}" for name in names))
        for code, names in blanks.items()
        if names
    ]
    return problems + [error("words_stray_brace", place)] * found.has_stray_brace


def languages_in_use(season: Season, words: OwnWords) -> list[Language]:
    """Those of ours that the season offers, or that an added language falls back to."""
    used = {*season.record.settings.languages, *(own.fallback for own in words.languages)}
    return [language for language in LANGUAGES if language in used]


def require_language(words: OwnWords, code: str) -> None:
    if code not in LANGUAGES and words.language(code) is None:
        raise NotFoundError("words_no_language", code=code)


def save_messages(season: Season, by: str, asked: MessagesChange) -> Season:
    wanted = {key: tidied(text or "") or None for key, text in asked.messages.items()}
    raise_errors(
        [
            problem
            for key, text in wanted.items()
            if text
            for problem in about_message(key, text, Place(field=key))
        ]
    )

    def edit(words: OwnWords) -> OwnWords:
        require_language(words, asked.language)
        present = words.messages.get(asked.language, {})
        asked.require_entries_as_seen("messages", {key: present.get(key) for key in wanted}, wanted)
        return words.with_messages(asked.language, wanted)

    return change_words(season, by, "reword", edit, code=asked.language)


def _usual_code(typed: str) -> str:
    """PT_br is pt-BR."""
    first, *others = re.split("[-_]", clean(typed).lower())
    return "-".join([first, *(own.upper() if len(own) == 2 else own.title() for own in others)])


def save_language(season: Season, by: str, asked: LanguageChange) -> Season:
    code, name, problems = _usual_code(asked.code), clean(asked.name), []
    if not name:
        problems.append(error("words_needs_name", Place(field="language-name")))
    if not re.fullmatch(LANGUAGE_CODE, code):
        problems.append(error("words_bad_code", Place(field="language-code")))
    # A browser may ask for en-GB by itself, and "iw" is Hebrew's older code.
    elif code.partition("-")[0] in (*LANGUAGES, "iw"):
        problems.append(error("words_code_is_ours", Place(field="language-code")))
    raise_errors(problems)
    added = AddedLanguage(code=code, name=name, direction=asked.direction, fallback=asked.fallback)

    def edit(words: OwnWords) -> OwnWords:
        if (present := words.language(code)) != added:
            asked.require_as_seen(language=present)
        if present is None and len(words.languages) >= limits.ADDED_LANGUAGES:
            raise ConflictError("words_too_many_languages", limit=limits.ADDED_LANGUAGES)
        return words.with_language(added)

    return change_words(season, by, "edit_language", edit, code=code)


def remove_language(season: Season, by: str, asked: LanguageRemoval) -> Season:
    def edit(words: OwnWords) -> OwnWords:
        if words.language(asked.code) is None:
            return words
        asked.require_as_seen(translated=len(words.messages.get(asked.code, {})))
        return words.without_language(asked.code)

    if asked.code in LANGUAGES or not re.fullmatch(LANGUAGE_CODE, asked.code):
        raise NotFoundError("words_no_language", code=asked.code)
    return change_words(season, by, "remove_language", edit, code=asked.code)
