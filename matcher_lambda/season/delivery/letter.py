"""A letter, and the table of those who write one for each kind of notice.

A writer gives None if what the notice says is not so, or not yet.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import NamedTuple, TypeVar

from pydantic import BaseModel

from matcher_lambda.formats.exports.calendar_file import Event
from matcher_lambda.season.notices.notice import Notice, Reader, as_fact
from matcher_lambda.season.notices.times import local_time
from matcher_lambda.season.parties.access import candidate_token, staff_token
from matcher_lambda.season.parties.mail_log import MailLog
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.state.staff import Staff
from matcher_lambda.season.state.words import voice_for_candidate, voice_for_staff
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.wording import LANGUAGES, Language, say
from matcher_lambda.wording.voice import Voice, added_language, current_voice

D = TypeVar("D", bound=BaseModel)


@dataclass(frozen=True)
class Letter:
    """For one address or phone. One that `is_parents` is a parent's copy."""

    address: str | None
    language: Language
    subject: str
    paragraphs: Sequence[str]
    greeting: str = ""
    link: str | None = field(default=None, repr=False)
    calendar: Event | None = None
    is_parents: bool = False
    # A subject that a program wrote may name someone else, whose erasure would miss this log.
    logs_subject: bool = True
    # The one in which it was written, for the words that a mail adds around it.
    voice: Voice | None = field(default_factory=current_voice, compare=False, repr=False)


Letters = list[Letter] | None


def _base(language: Language) -> Language:
    """Beside an added language, the council's own texts and the links are in its fallback."""
    return added.fallback if (added := added_language()) else language


@dataclass(frozen=True)
class Writing:
    """`log` is what the notice's reader has been sent before."""

    season: Season
    notice: Notice
    log: MailLog

    @property
    def language(self) -> Language:
        asked = (own for own in LANGUAGES if own == self.facts.get("language"))
        return _base(next(asked, self.season.language))

    @property
    def voice(self) -> Voice | None:
        return voice_for_candidate(self.season, self.facts.get("added_language"))

    @property
    def facts(self) -> dict[str, str]:
        return self.notice.facts

    def is_fact(self, name: str, present: object) -> bool:
        return self.facts.get(name) == (None if present is None else as_fact(present))

    def moment(self, name: str) -> datetime:
        return datetime.fromtimestamp(float(self.facts[name]), UTC)

    def say(self, key: str, /, **values: str | int) -> str:
        title = in_language(self.season.record.settings.title, self.language)
        return say(f"mail.{key}", self.language, title=title, **values)

    def words(self, key: str, /, **values: str | int) -> tuple[str, str]:
        """The subject and the text of this name."""
        return self.say(f"{key}_subject", **values), self.say(key, **values)

    def time(self, moment: datetime) -> str:
        return local_time(self.season, moment, self.language)

    def read(self, key: str, model: type[D]) -> D | None:
        return self.season.store.get(key, model)

    def program(self, program_id: str | None = None) -> str:
        return self.season.program_name(program_id or self.facts["program"], self.language)


@dataclass(frozen=True)
class ToCandidate(Writing):
    person: CandidateRecord

    @property
    def language(self) -> Language:
        return _base(self.person.language or self.season.language)

    @property
    def voice(self) -> Voice | None:
        asked = self.facts.get("added_language")
        return voice_for_candidate(self.season, asked or self.person.added_language)

    @property
    def party(self) -> Party:
        return Party("candidate", self.notice.to)

    @property
    def name(self) -> str:
        return self.person.name or self.person.id

    def letter(
        self, subject: str, *text: str, page: str | None = "rank", calendar: Event | None = None
    ) -> list[Letter]:
        """It names the candidate, since twins share a parent's address."""
        season, language = self.season, self.language
        link = page and candidate_token(season, self.person).link(season.site_url, language, page)
        greeting = say("site.hello", language, name=self.name)
        return [Letter(self.person.email, language, subject, text, greeting, link, calendar)]

    def to_parent(self, subject: str, *text: str) -> list[Letter]:
        """A parent never gets the link with which to act for the candidate."""
        address = self.person.contacts.parent_email
        if address is None or self.person.is_at(address):
            return []
        return [Letter(address, self.language, subject, text, is_parents=True)]

    def date_to_parent(self, about: str, date: datetime) -> list[Letter]:
        text = self.say(f"parent_{about}", name=self.name, date=self.time(date))
        footer = self.say("parent_footer", name=self.name)
        return self.to_parent(self.say("parent_subject"), text, footer)


@dataclass(frozen=True)
class ToStaff(Writing):
    staff: Staff

    @property
    def voice(self) -> Voice | None:
        return voice_for_staff(self.season)

    def letter(self, subject: str, *text: str, page: str | None = "program") -> list[Letter]:
        season, language = self.season, self.language
        link = page and staff_token(season, self.staff).link(season.site_url, language, page)
        greeting = self.say("for_staff", programs=", ".join(map(self.program, self.staff.programs)))
        addresses: Sequence[str | None] = season.addresses_of(self.staff) or [None]
        return [Letter(address, language, subject, text, greeting, link) for address in addresses]


W = TypeVar("W", bound=Writing)


class Writer(NamedTuple):
    """Several kinds of notice can be of one `sort` in a mail log."""

    write: Callable[..., Letters]
    sort: str


Text = Callable[[ToCandidate], str | None]
Expansion = Callable[[Writing], Iterable[Notice] | None]

WRITERS: dict[tuple[Reader, str], Writer] = {}
TEXTS: dict[str, Text] = {}
EXPANSIONS: dict[str, Expansion] = {}


def writes(
    reader: Reader, *kinds: str, sort: str = ""
) -> Callable[[Callable[[W], Letters]], Callable[[W], Letters]]:
    def register(write: Callable[[W], Letters]) -> Callable[[W], Letters]:
        WRITERS.update({(reader, kind): Writer(write, sort or kind) for kind in kinds})
        return write

    return register


def texts(*kinds: str) -> Callable[[Text], Text]:
    """A text holds no name, no personal link and no result, since anyone may see a phone."""

    def register(write: Text) -> Text:
        TEXTS.update(dict.fromkeys(kinds, write))
        return write

    return register


def expands(kind: str) -> Callable[[Expansion], Expansion]:
    return lambda expand: EXPANSIONS.setdefault(kind, expand)


def person_at(season: Season, handle: str) -> CandidateRecord | None:
    """None also while they are being erased."""
    record = season.store.get(season.keys.candidate(handle), CandidateRecord)
    return record if record and record.generation > season.record.retired.get(handle, 0) else None


def writing_of(season: Season, own: Notice, log: MailLog) -> Writing | None:
    """None if its reader is gone."""
    if own.reader == "candidate":
        person = person_at(season, own.to)
        return ToCandidate(season, own, log, person) if person else None
    if own.reader in ("staff", "digest"):
        staff = next((staff for staff in season.record.staff if staff.handle == own.to), None)
        return ToStaff(season, own, log, staff) if staff else None
    return Writing(season, own, log)
