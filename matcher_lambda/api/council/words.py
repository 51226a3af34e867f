"""The season's own nouns, rewordings and added languages."""

from flask import Blueprint

from matcher_lambda.api import web
from matcher_lambda.api.answers import InSeason, Saved, UploadTicket, Workbook, season_fields
from matcher_lambda.api.bodies import TicketRequest
from matcher_lambda.api.council.common import spreadsheet_ticket
from matcher_lambda.api.endpoint import Answer, Query
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.season.setup import rewording, translating
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.words import (
    AddedLanguage,
    OwnNoun,
    OwnNouns,
    wording_of,
    words_of,
)
from matcher_lambda.wording import Language
from matcher_lambda.wording.readers import candidates_keys
from matcher_lambda.wording.rewording import nouns_of

routes = Blueprint("council_words", __name__, url_prefix="/api/council/seasons/<season_id>/words")


class OfLanguage(Query):
    language: rewording.Code = "en"


class SeasonWords(InSeason):
    """`usual_nouns` are those of the wording that the settings name, in each of our languages
    that is `in_use`: offered by the season, or an added language's fallback.

    Candidates see `total` messages, and `counts` says how many are the council's in each language.
    """

    in_use: list[Language]
    usual_nouns: OwnNouns
    nouns: OwnNouns
    languages: list[AddedLanguage]
    total: int
    counts: dict[str, int]


class Rewording(Answer):
    """`usual` is what readers get without the council's `own` text.

    That is `unfit`, and not used, if a later version has changed the message's blanks.
    """

    key: str
    usual: str
    own: str | None
    unfit: bool


class Rewordings(Answer):
    messages: list[Rewording]


class SavedMessages(Answer):
    """As they are stored."""

    messages: dict[str, str | None]


class ReplacedMessage(Answer):
    key: str
    old: str
    new: str


class CheckedTranslation(Saved):
    """`missing` counts the messages that would still have no text of the council's."""

    added: int
    same: int
    replaced: list[ReplacedMessage]
    missing: int
    version: str


def _shown(season: Season) -> SeasonWords:
    words, preset = words_of(season), season.record.settings.wording
    in_use = rewording.languages_in_use(season, words)
    return SeasonWords(
        **season_fields(season),
        in_use=in_use,
        usual_nouns={
            language: {n: OwnNoun(**own._asdict()) for n, own in nouns_of(preset, language).items()}
            for language in in_use
        },
        nouns=words.nouns,
        languages=list(words.languages),
        total=len(candidates_keys()),
        counts={code: len(own) for code, own in words.messages.items()},
    )


@routes.get("")
@council_in_season
def overview(council: CouncilAccess) -> SeasonWords:
    """The season's nouns and added languages."""
    return _shown(council.season)


@routes.post("/nouns")
@council_in_season
def save_nouns(council: CouncilAccess, body: rewording.NounsChange) -> SeasonWords:
    """Change what programs, candidates, the council, seats and institutions are called."""
    return _shown(rewording.save_nouns(council.season, council.member, body))


@routes.get("/messages")
@council_in_season
def messages(council: CouncilAccess, query: OfLanguage) -> Rewordings:
    """Every message that candidates see, in one language."""
    words, code = words_of(council.season), query.language
    rewording.require_language(words, code)
    wording, added = wording_of(council.season, words), words.language(code)

    def shown(key: str) -> Rewording:
        own = words.messages.get(code, {}).get(key)
        if added:
            usual = wording.text(key, added.fallback)
        else:
            usual = wording.usual(key, "he" if code == "he" else "en")
        return Rewording(key=key, usual=usual, own=own, unfit=own != wording.own(key, code))

    return Rewordings(messages=list(map(shown, candidates_keys())))


@routes.post("/messages")
@council_in_season
def save_messages(council: CouncilAccess, body: rewording.MessagesChange) -> SavedMessages:
    """Reword or translate messages, or take that back."""
    saved = words_of(rewording.save_messages(council.season, council.member, body))
    own = saved.messages.get(body.language, {})
    return SavedMessages(messages={key: own.get(key) for key in body.messages})


@routes.post("/languages")
@council_in_season
def save_language(council: CouncilAccess, body: rewording.LanguageChange) -> SeasonWords:
    """Add a language for candidates and parents, or change its details."""
    return _shown(rewording.save_language(council.season, council.member, body))


@routes.post("/languages/remove")
@council_in_season
def remove_language(council: CouncilAccess, body: rewording.LanguageRemoval) -> SeasonWords:
    """Remove an added language, with its translations."""
    return _shown(rewording.remove_language(council.season, council.member, body))


@routes.get("/translation.xlsx")
@council_in_season
def workbook(council: CouncilAccess, query: OfLanguage) -> Workbook:
    """Download a language's messages for a translator."""
    return Workbook(translating.workbook_for(council.season, query.language, web.language()))


@routes.post("/tickets")
@council_in_season
def ticket(council: CouncilAccess, body: TicketRequest) -> UploadTicket:
    """Get a ticket for posting a translator's workbook."""
    return spreadsheet_ticket(council.season, translating.WORDS_TICKETS, body)


@routes.post("/checks")
@council_in_season
def check(council: CouncilAccess, body: translating.PostedTranslation) -> CheckedTranslation:
    """See what the posted workbook would add or replace, without importing it."""
    found = translating.read_posted(council.season, body)
    present = words_of(council.season).messages.get(body.language, {})
    both = [(key, present[key], text) for key, text in found.texts.items() if key in present]
    replaced = [ReplacedMessage(key=key, old=old, new=new) for key, old, new in both if old != new]
    return CheckedTranslation(
        warnings=web.shown(found.warnings),
        added=len(found.texts) - len(both),
        same=len(both) - len(replaced),
        replaced=replaced,
        missing=len(set(candidates_keys()) - present.keys() - found.texts.keys()),
        version=translating.version_of(present),
    )


@routes.post("/submissions")
@council_in_season
def import_workbook(council: CouncilAccess, body: translating.PostedTranslation) -> Saved:
    """Import the posted workbook."""
    found = translating.import_translation(council.season, council.member, body)
    return Saved(warnings=web.shown(found.warnings))
