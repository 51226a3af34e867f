"""A season's own words: its nouns, its rewordings and the languages that its council has added."""

from collections.abc import Mapping
from hashlib import sha256
from typing import Annotated, Self

from pydantic import Field, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.store import Record
from matcher_lambda.wording import Language
from matcher_lambda.wording.nouns import Noun, NounName
from matcher_lambda.wording.rewording import USUAL_PRESET, Wording
from matcher_lambda.wording.voice import Direction, Tongue, Voice

# A language, and perhaps its script and its country. A browser's `Intl` takes any such tag.
LANGUAGE_CODE = r"[a-z]{2,3}(-[A-Z][a-z]{3})?(-[A-Z]{2})?"

_Form = Annotated[StrictStr, Field(max_length=limits.NOUN_LENGTH, pattern=r"^[^{}]*$")]
_Word = Annotated[_Form, Field(min_length=1)]


class OwnNoun(Document):
    """Only a Hebrew candidate has a `feminine`."""

    one: _Word
    many: _Word
    feminine: _Form = ""


OwnNouns = dict[Language, dict[NounName, OwnNoun]]


class AddedLanguage(Document):
    """`name` is in the language itself. What is not translated is said in the `fallback`."""

    code: Annotated[StrictStr, Field(pattern=f"^{LANGUAGE_CODE}$")]
    name: Annotated[StrictStr, Field(max_length=limits.NOUN_LENGTH)]
    direction: Direction
    fallback: Language

    @property
    def tongue(self) -> Tongue:
        return Tongue(self.code, self.direction, self.fallback)


class OwnWords(Record):
    """`messages` are by the language's code, and then by key."""

    is_shared = True

    nouns: OwnNouns = Field(default_factory=dict)
    languages: tuple[AddedLanguage, ...] = ()
    messages: dict[str, dict[str, str]] = Field(default_factory=dict)

    @property
    def fingerprint(self) -> str:
        return sha256(self.model_dump_json().encode()).hexdigest()[:12]

    @property
    def offered(self) -> list[AddedLanguage]:
        """Candidates are offered a language once something has been translated into it."""
        return [own for own in self.languages if self.messages.get(own.code)]

    def language(self, code: str) -> AddedLanguage | None:
        return next((own for own in self.languages if own.code == code), None)

    def with_nouns(self, nouns: OwnNouns) -> Self:
        return self.copy_with(nouns={language: own for language, own in nouns.items() if own})

    def with_messages(self, code: str, changes: Mapping[str, str | None]) -> Self:
        """None takes a message back to the usual one."""
        merged = {**self.messages.get(code, {}), **changes}
        own = {key: text for key, text in merged.items() if text}
        return self.copy_with(
            messages={c: m for c, m in (self.messages | {code: own}).items() if m}
        )

    def with_language(self, added: AddedLanguage) -> Self:
        by_code = {own.code: own for own in (*self.languages, added)}
        return self.copy_with(languages=tuple(by_code.values()))

    def without_language(self, code: str) -> Self:
        return self.copy_with(
            languages=tuple(own for own in self.languages if own.code != code),
            messages={other: own for other, own in self.messages.items() if other != code},
        )


def words_of(season: Season) -> OwnWords:
    """It costs a season that has none no call to the storage."""
    stored = season.store.get(season.keys.words, OwnWords) if season.record.words else None
    return stored or OwnWords()


def has_own_wording(season: Season) -> bool:
    return bool(season.record.words) or season.record.settings.wording != USUAL_PRESET


def wording_of(season: Season, words: OwnWords) -> Wording:
    nouns = {
        language: {name: Noun(noun.one, noun.many, noun.feminine) for name, noun in own.items()}
        for language, own in words.nouns.items()
    }
    return Wording(season.record.settings.wording, nouns, words.messages)


def voice_for_candidate(season: Season, code: str | None) -> Voice | None:
    """`code` is the language that they have asked for. It counts if it is an added one."""
    if not has_own_wording(season):
        return None
    words = words_of(season)
    asked = (own.tongue for own in words.offered if own.code.lower() == (code or "").lower())
    return wording_of(season, words).voice(next(asked, None))


def voice_for_staff(season: Season) -> Voice | None:
    """The nouns alone. Their requests read files, whose standard words must keep their meaning."""
    if not has_own_wording(season):
        return None
    return wording_of(season, OwnWords(nouns=words_of(season).nouns)).voice()
