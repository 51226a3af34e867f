"""What the council decides about a season, and its list of programs.

The comment on each setting is its row in docs/reference/settings.md.
"""

from collections.abc import Mapping
from datetime import datetime
from typing import Annotated, Literal, Self
from zoneinfo import available_timezones

from pydantic import (
    AfterValidator,
    AwareDatetime,
    Field,
    StrictBool,
    StrictInt,
    StrictStr,
    model_validator,
)

from matcher_lambda.core.result import (
    DEFAULT_CHOICE,
    DEFAULT_MECHANISM,
    ChoiceFunction,
    OfficialMechanism,
)
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Count, Id
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.phones import ISRAEL, phone_countries
from matcher_lambda.formats.input.problems import InputError, Place, error
from matcher_lambda.wording import LANGUAGES, Language
from matcher_lambda.wording.rewording import USUAL_PRESET, Preset

SEASON_ID_PATTERN = r"[a-z0-9][a-z0-9-]{0,39}"

_PICTURE = r"^data:image/(png|jpeg|webp);base64,[A-Za-z0-9+/=]+$"
_LOGO_LENGTH = 40_000
_USUAL_ZONE = "Asia/Jerusalem"
# Python can list these among the time zones, but they name no place that a browser knows.
_NO_PLACES = ("Factory", "localtime")

Asked = Literal["no", "optional", "required"]
SeasonId = Annotated[StrictStr, Field(pattern=f"^{SEASON_ID_PATTERN}$")]
# One text for all languages, or one for each.
_Prose = Annotated[Id, Field(json_schema_extra={"maxLength": limits.LONG_TEXT_LENGTH})]
Text = _Prose | Annotated[dict[Language, _Prose], Field(min_length=1)]


def in_language(text: str | Mapping[Language, str], language: Language) -> str:
    return text if isinstance(text, str) else text.get(language) or next(iter(text.values()))


def within(limit: int) -> AfterValidator:
    """For a `Text` that must say something in each of its languages, and not too much."""

    def check(text: Text) -> Text:
        versions = [text] if isinstance(text, str) else text.values()
        if not all(version.strip() and len(version) <= limit for version in versions):
            raise InputError(error("text_length", limit=limit))
        return text

    return AfterValidator(check)


def is_time_zone(name: str) -> bool:
    return name not in _NO_PLACES and name in available_timezones()


def _known_zone(name: str) -> str:
    if not is_time_zone(name):
        raise InputError(error("unknown_time_zone", value=name))
    return name


def _known_country(code: str) -> str:
    if code != ISRAEL and code not in phone_countries():
        raise InputError(error("unknown_country", Place(field="phone_country"), value=code[:40]))
    return code


def _in_range(moment: datetime) -> datetime:
    if not limits.FIRST_YEAR <= moment.year <= limits.LAST_YEAR:
        years = {"first": str(limits.FIRST_YEAR), "last": str(limits.LAST_YEAR)}
        raise InputError(error("year_out_of_range", year=str(moment.year), **years))
    return moment


# A time that someone enters. Extreme dates are refused, since not every time zone can show them.
Moment = Annotated[AwareDatetime, AfterValidator(_in_range)]


_Days = Annotated[StrictInt, Field(ge=1, le=limits.REMIND_DAYS)]
_Hour = Annotated[StrictInt, Field(ge=0, le=24)]


class Settings(Document):
    """All of this is public."""

    # The council's name.
    council: Text
    # The season's name.
    title: Text
    # How people reach the council. If it is an e-mail address, the site's alerts go to it.
    contact: StrictStr | None = None
    # The languages of pages and mail. The first is the usual one.
    languages: Annotated[tuple[Language, ...], Field(min_length=1)] = LANGUAGES
    # What is being matched, which decides the nouns.
    wording: Preset = USUAL_PRESET
    # The zone in which all times are shown.
    time_zone: StrictStr = _USUAL_ZONE
    # When submissions close.
    deadline: Moment
    # When people are told to expect the results.
    results_expected: Moment | None = None
    # When seats must be confirmed. With no date, a seat needs no confirmation and never lapses.
    confirm_by: Moment | None = None
    # Whoever gets a seat later than the first release has at least so many days to confirm it.
    days_to_confirm: Annotated[StrictInt, Field(ge=1, le=limits.DAYS_TO_CONFIRM)] = 7
    # Whether candidates can wait for a better seat, in later rounds.
    waiting_lists: StrictBool = False
    # Whether candidates are asked a few questions after their result.
    survey: StrictBool = False
    # How the match is computed. It is fixed once anyone has submitted.
    mechanism: OfficialMechanism = DEFAULT_MECHANISM
    # How a program chooses. It is fixed likewise.
    choice: ChoiceFunction = DEFAULT_CHOICE
    # Which public event, after the seal, completes the lottery's seed. It is fixed likewise.
    public_draw: Text | None = None
    # Whether anyone can read the programs' priority rules, and a candidate what they did to them.
    publish_rules: StrictBool = False
    # Whether ids are checked as Israeli ids.
    israeli_ids: StrictBool = True
    # Whether candidates may register themselves. If not, the council imports them all.
    registration: StrictBool = True
    # Whether registration asks for a phone.
    ask_phone: Asked = "no"
    # Whether it asks for a parent's address and consent.
    ask_parent: Asked = "no"
    # Where a phone number without a country's code is from, by its two letters in ISO 3166.
    phone_country: StrictStr = ISRAEL
    # Whether candidates can apply to programs and book visits.
    applications: StrictBool = True
    # A small PNG, JPEG or WebP picture, as a `data:` address.
    logo: Annotated[StrictStr, Field(pattern=_PICTURE, max_length=_LOGO_LENGTH)] | None = None
    # What the council adds to the privacy statement.
    privacy: Text | None = None
    # What it adds to the accessibility statement.
    accessibility: Text | None = None
    # So many days before the deadline, and before a seat's date, whoever has not acted is reminded.
    # Without it, the clock sends nothing.
    remind_days: Annotated[tuple[_Days, ...], Field(max_length=limits.REMINDERS)] | None = None
    # The hour from which the clock sends texts.
    texts_from: _Hour = 8
    # The hour at which it stops.
    texts_until: _Hour = 21
    # If `phone_country` is `IL`, it also stops on Friday at this hour.
    shabbat_from: _Hour = 14
    # It starts again on Saturday at this hour.
    shabbat_until: _Hour = 22
    # The council is asked to erase a season so many days after its last date.
    keep_days: Annotated[StrictInt, Field(ge=1, le=limits.KEEP_DAYS)] = 365

    @property
    def is_in_israel(self) -> bool:
        return self.phone_country == ISRAEL

    def with_dates(self, dates: Mapping[str, datetime]) -> Self:
        return self.copy_with(**dates)

    def differences_from(self, other: "Settings") -> tuple[str, ...]:
        return tuple(name for name, value in self if value != getattr(other, name))


class NewSettings(Settings):
    """Settings as they are entered. Stored ones skip the slow search for the time zone."""

    time_zone: Annotated[StrictStr, AfterValidator(_known_zone)] = _USUAL_ZONE
    phone_country: Annotated[StrictStr, AfterValidator(_known_country)] = ISRAEL

    @model_validator(mode="after")
    def _has_hours_for_texts(self) -> Self:
        if self.texts_from >= self.texts_until:
            raise InputError(error("no_hours_for_texts", Place(field="texts-until")))
        return self


class Banner(Document):
    """A few words at the top of every page, until the council removes them or `until` passes."""

    text: Annotated[Text, within(limits.BANNER_LENGTH)]
    until: Moment | None = None


class Listing(Document):
    """A program as candidates see it."""

    id: Id
    name: Text
    institution: Text | None = None
    place: Text | None = None
    description: Text | None = None
    withdrawn: StrictBool = False
    link: Annotated[StrictStr, Field(pattern=r"^https?://\S+$")] | None = None
    # The council's number. It is offered to the program, whose report decides.
    seats: Count | None = Field(None, exclude_if=lambda seats: seats is None)

    @property
    def all_names(self) -> list[str]:
        return [self.id, *([self.name] if isinstance(self.name, str) else self.name.values())]
