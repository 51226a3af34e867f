"""The stored summary of all candidates, so that no page needs a read for each of them."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Literal, Self

from pydantic import AwareDatetime, ConfigDict, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.parties.roster import (
    Attributes,
    CandidateRecord,
    Contacts,
    Holder,
    Identity,
)
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.keys import Version
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.store import Record

ReadAll = Callable[
    [Callable[[str], CandidateRecord | None], Sequence[str]], Sequence[CandidateRecord | None]
]

ListStanding = Literal["submitted", "missing", "withdrawn"]

_MOST_READ_IN_A_REQUEST = 300


class CandidateLine(Holder):
    """One candidate in the summary. `etag` is that of the record which the line was read from."""

    etag: str
    id: str
    name: str | None
    email: str | None
    has_submitted: bool = False
    ranked_by: int = 0
    withdrawn: bool = False
    attributes: Attributes = Field(default_factory=dict)
    contacts: Contacts = Contacts()
    private: dict[str, str] = Field(default_factory=dict)
    # A line that version 0.1.0 stored has none, and is read again.
    registered_at: AwareDatetime | None = None
    # The version and the length of the list that counts, and when they were first seen with one.
    version: Version | None = None
    choices: int | None = None
    listed_at: AwareDatetime | None = None

    @property
    def standing(self) -> ListStanding:
        """Submitting an empty list withdraws a candidate too."""
        if self.withdrawn or self.choices == 0:
            return "withdrawn"
        return "submitted" if self.has_submitted else "missing"

    @property
    def identity(self) -> Identity:
        return Identity(id=self.id, name=self.name, email=self.email)

    @property
    def document(self) -> CandidateDocument:
        return CandidateDocument(id=self.id, name=self.name, attributes=self.attributes)

    def with_list(self, version: Version | None, choices: int | None, at: datetime | None) -> Self:
        own = {"version": version, "choices": choices, "has_submitted": version is not None}
        return self.copy_with(**own, listed_at=at and (self.listed_at or at))

    def with_ranks(self, ranked_by: int) -> Self:
        return self if ranked_by == self.ranked_by else self.copy_with(ranked_by=ranked_by)


class Unreached(Document):
    """A party whom mail did not reach. With no `failure`, mail works again.

    `etag` is that of the mail log which this was read from.
    """

    etag: str
    failure: Outcome | None


class Readiness(Record):
    """The summary of all candidates. `people` and `mail` are keyed by handle.

    `unregistered` are the ids that programs rank and nobody has registered.
    """

    is_shared = True
    model_config = ConfigDict(serialize_by_alias=True, validate_by_name=True)

    at: AwareDatetime | None = None
    people: dict[str, CandidateLine] = Field(default_factory=dict)
    unregistered: tuple[str, ...] = Field(default=(), alias="strangers")
    # Failed mail, both to candidates and to programs' staff.
    mail: dict[str, Unreached] = Field(default_factory=dict)
    # Those who filled in the form, and have not opened the link that was mailed to them.
    unconfirmed: tuple[Identity, ...] = ()
    duplicates: tuple[tuple[str, str], ...] = ()

    def mail_failure(self, handle: str) -> Outcome | None:
        return self.mail[handle].failure if handle in self.mail else None


def readiness_of(season: Season) -> Readiness:
    return season.store.get(season.keys.readiness, Readiness) or Readiness()


def people_now(season: Season, read_all: ReadAll | None = None) -> dict[str, Identity] | None:
    """Everyone's identity by handle: from the summary, or from their record if that is newer.

    A request gets None if too many records are newer. A job passes `read_all` to read them all.
    """
    known = readiness_of(season).people
    listed = season.store.etags(season.keys.candidates)
    etags = {keys.name_in(key): etag for key, etag in listed.items()}
    changed = [h for h, etag in etags.items() if h not in known or known[h].etag != etag]
    if read_all is None and len(changed) > _MOST_READ_IN_A_REQUEST:
        return None
    read = (read_all or in_parallel)(
        lambda handle: season.store.get(season.keys.candidate(handle), CandidateRecord), changed
    )
    people = {handle: known[handle].identity for handle in etags.keys() - set(changed)}
    return people | {h: record.identity for h, record in zip(changed, read, strict=True) if record}
