"""The season's candidates: one record each, under their handle."""

from collections.abc import Callable
from typing import TypeGuard

from pydantic import Field

from matcher_lambda.formats.addresses import is_address
from matcher_lambda.formats.column_types import is_placeholder
from matcher_lambda.formats.json_document import Document
from matcher_lambda.formats.market_document import CandidateDocument, Membership
from matcher_lambda.formats.vocabulary import attribute_key
from matcher_lambda.season import keys
from matcher_lambda.season.record import SeasonRecord
from matcher_lambda.season.refusals import ConflictError
from matcher_lambda.season.season import Season
from matcher_lambda.season.store import Record
from matcher_lambda.season.submissions import Version
from matcher_lambda.wording import Language


class Imported(Document):
    """What rosters have said of a candidate. Saying it again must not undo a later correction."""

    name: str | None = None
    email: str | None = None
    attributes: dict[str, Membership] = Field(default_factory=dict)


class Holder(Document):
    """Whoever has an id now. If they took it over, `inherited` is the other's last revision."""

    inherited: int = 0

    def owns(self, version: Version | None) -> TypeGuard[Version]:
        """Whether this version, if there is one, is a submission of their own."""
        return version is not None and version[1] > self.inherited


class CandidateRecord(Holder, Record):
    id: str
    name: str | None = None
    email: str | None = None
    attributes: dict[str, Membership] = Field(default_factory=dict)
    language: Language | None = None
    generation: int = 1
    # The registration whose link opens this record, if they registered themselves.
    claim: str | None = None
    imported: Imported = Imported()
    # The intake in which they took the id over, if they did.
    taken_in: int = 0

    def is_at(self, address: str | None) -> bool:
        return (self.email or "").lower() == (address or "").lower()

    def revoked(self) -> "CandidateRecord":
        return self.model_copy(update={"generation": self.generation + 1, "claim": None})

    def without(self, attribute: str) -> "CandidateRecord":
        """As if no roster had held it, so that a later one can bring it back."""
        own, said = (
            {name: value for name, value in attributes.items() if name != attribute}
            for attributes in (self.attributes, self.imported.attributes)
        )
        imported = self.imported.model_copy(update={"attributes": said})
        return self.model_copy(update={"attributes": own, "imported": imported})


def require_unsealed(record: SeasonRecord) -> None:
    if record.sealed:
        raise ConflictError("roster_sealed")


def enrol(
    season: Season, candidate: CandidateDocument, before_revoking: Callable[[], None] = lambda: None
) -> None:
    """Add the candidate, or update their details. A new address revokes their link."""
    said = _said_of(season, candidate)
    first = season.first_generation(candidate.id)
    new = CandidateRecord(
        id=season.usual_id(candidate.id), **dict(said), imported=said, generation=first
    )

    def merge(old: CandidateRecord) -> CandidateRecord:
        merged = _with_news(old, said)
        if old.email and not old.is_at(merged.email):
            before_revoking()
            return merged.revoked()
        return merged

    key = season.keys.candidate(season.candidate(candidate.id).handle)
    if not season.store.create(key, new):
        season.store.update(key, CandidateRecord, merge)


def after_import(
    season: Season, old: CandidateRecord, candidate: CandidateDocument
) -> CandidateRecord:
    return _with_news(old, _said_of(season, candidate))


def _said_of(season: Season, candidate: CandidateDocument) -> Imported:
    attributes = {known_as(season, name): value for name, value in candidate.attributes.items()}
    return Imported(name=candidate.name, email=candidate.email, attributes=attributes)


def _with_news(old: CandidateRecord, said: Imported) -> CandidateRecord:
    """An empty or unusable cell says nothing, nor does one that an earlier roster had too."""
    before = old.imported
    name = None if is_placeholder(said.name or "") else said.name
    email = said.email if is_address(said.email) else None
    texts = {"name": (name, before.name), "email": (email, before.email)}
    news = {field: text for field, (text, earlier) in texts.items() if text and text != earlier}
    values = {k: v for k, v in said.attributes.items() if before.attributes.get(k) != v}
    imported = before.model_copy(update={**news, "attributes": before.attributes | values})
    return old.model_copy(
        update={**news, "attributes": old.attributes | values, "imported": imported}
    )


def known_as(season: Season, attribute: str) -> str:
    """A later roster's heading in another spelling still means the same attribute."""
    known = () if season.is_exact else season.record.attributes
    return next((one for one in known if attribute_key(one) == attribute_key(attribute)), attribute)


def candidate_handles(season: Season) -> list[str]:
    return [keys.name_in(key) for key in season.store.keys(season.keys.candidates)]


def candidate_record(season: Season, handle: str) -> CandidateRecord:
    return season.store.require(season.keys.candidate(handle), CandidateRecord)
