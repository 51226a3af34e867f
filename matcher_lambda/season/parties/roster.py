"""The season's candidates: one record each, under their handle."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Self, TypeGuard

from pydantic import AwareDatetime, Field

from matcher_lambda.formats.documents.column_types import answer_of, is_placeholder
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import CandidateDocument, Membership
from matcher_lambda.formats.documents.roster_row import Extras
from matcher_lambda.formats.input import ids
from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.person_names import is_anothers, is_surely_one
from matcher_lambda.formats.input.text import usual_digits
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES
from matcher_lambda.season.parties.details import Contacts, Imported, with_texts, without_texts
from matcher_lambda.season.state.copies import TO_THE_END, Fresh, Patience, copy_of, copy_of_folder
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.keys import Version
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.wording import Language
from matcher_lambda.wording.voice import added_code

Attributes = dict[str, Membership]


class Identity(Document):
    id: str
    name: str | None = None
    email: str | None = None


class CandidateRecord(Record):
    id: str
    name: str | None = None
    email: str | None = None
    attributes: dict[str, Membership] = Field(default_factory=dict)
    contacts: Contacts = Contacts()
    # The roster's columns that the council keeps to itself, by heading. A run holds only
    # those that a priority rule reads.
    private: dict[str, str] = Field(default_factory=dict)
    # When they last filled each of these columns themselves, by answering a question.
    answered: dict[str, AwareDatetime] = Field(default_factory=dict)
    language: Language | None = None
    # The code of a language that the council has added, if they read the site in one.
    added_language: str | None = None
    generation: int = 1
    # The registration whose link opens this record, if they registered themselves.
    claim: str | None = None
    imported: Imported = Imported()
    # If they took the id over, the former holder's last revision.
    inherited: int = 0
    # The intake in which they took the id over, if they did.
    taken_in: int = 0
    # The batches of messages that were sent to this id before they took it over.
    earlier_batches: tuple[str, ...] = ()
    # Their other registrations, which have been used and cannot correct the details again.
    later_claims: tuple[str, ...] = ()
    # Fingerprints of the rosters' names and addresses that the council has found are not theirs.
    refused_rows: tuple[str, ...] = ()
    # Ids and names under which earlier runs and reports may know them.
    earlier: tuple[Identity, ...] = ()
    withdrawn: bool = False
    # Version 0.1.0 did not note this.
    registered_at: AwareDatetime | None = None
    # When each of their details was last corrected.
    corrected_at: dict[str, AwareDatetime] = Field(default_factory=dict)

    @property
    def identity(self) -> Identity:
        return Identity(id=self.id, name=self.name, email=self.email)

    @property
    def document(self) -> CandidateDocument:
        return CandidateDocument(id=self.id, name=self.name, attributes=self.attributes)

    def owns(self, version: Version | None) -> TypeGuard[Version]:
        """Whether this version, if there is one, is a submission of their own."""
        return version is not None and version[1] > self.inherited

    def is_at(self, address: str | None) -> bool:
        return (self.email or "").lower() == (address or "").lower()

    def may_be_sibling_of(self, name: str | None, attributes: Mapping[str, Membership]) -> bool:
        """Whether these details, given from the same address, may be a sibling's.

        Twins share an address, and can have names that are alike.
        """
        genders = {details.get("gender") for details in (self.attributes, attributes)} - {None}
        is_unlike = is_anothers(name, self.name) or len(genders) > 1
        return bool(name and self.name) and is_unlike and not is_surely_one(name, self.name)

    @property
    def _details(self) -> dict[str, object]:
        """Those that registration asks for."""
        own = {name: self.attributes.get(name) for name in STANDARD_ATTRIBUTES}
        contacts = {"phone": self.contacts.phone, "parent_email": self.contacts.parent_email}
        return {"name": self.name, "email": (self.email or "").lower(), **contacts, **own}

    def dated(self, before: "CandidateRecord", at: datetime) -> Self:
        """Note that whatever differs from `before` was corrected then."""
        changed = (name for name, old in before._details.items() if self._details[name] != old)
        return self.copy_with(corrected_at=self.corrected_at | dict.fromkeys(changed, at))

    def newer_than(self, claim: "CandidateRecord") -> set[str]:
        """The details that were given or corrected after this registration was filled in."""
        own = self.registered_at if self.claim or self.later_claims else None
        times = {name: self.corrected_at.get(name, own) for name in self._details}
        since = claim.registered_at
        return {name for name, at in times.items() if at and since and at > since}

    def starting_at(self, generation: int) -> Self:
        """Set a new record's generation, since an erased person may have had links under its id."""
        return self.copy_with(generation=generation)

    def revoked(self) -> Self:
        used = (*self.later_claims, *filter(None, [self.claim]))
        return self.copy_with(generation=self.generation + 1, claim=None, later_claims=used)

    def renamed(self, name: str | None) -> Self:
        """An earlier spelling is kept, so that an erasure finds it in reports."""
        if name == self.name or not self.name or is_anothers(name, self.name):
            return self.copy_with(name=name)
        return self.copy_with(
            name=name, earlier=tuple(dict.fromkeys([*self.earlier, self.identity]))
        )

    def corrected(self, name: str | None, email: str | None, attributes: Attributes) -> Self:
        """A new address revokes the link, since the old address's owner holds it."""
        edited = self.renamed(name).copy_with(email=email, attributes=attributes)
        return edited.revoked() if self.email and not self.is_at(email) else edited

    def with_contacts(self, contacts: Contacts) -> Self:
        """What rosters gave stays, unless `contacts` has something else under its heading."""
        other = self.contacts.with_other(contacts.other).other
        return self.copy_with(contacts=contacts.copy_with(other=other))

    def registered_again(self, claim: "CandidateRecord", *, is_sealed: bool) -> Self:
        """Correct the details from a second registration, which can be used only once.

        After the seal the name can still change, but the attributes cannot.
        """
        if claim.claim in self.later_claims or not self.is_at(claim.email):
            return self
        newer = self.newer_than(claim) | set(STANDARD_ATTRIBUTES if is_sealed else ())
        is_same_city = self.attributes.get("city") == claim.attributes.get("city")
        newer |= {"region"} if "city" in newer else set()
        asked = {n for n in STANDARD_ATTRIBUTES if n != "region" or not is_same_city} - newer
        others = {name: value for name, value in self.attributes.items() if name not in asked}
        newer |= claim.answered.keys()
        given = {name: value for name, value in claim.attributes.items() if name not in newer}
        contacts = claim.contacts.copy_with(**dict.fromkeys(newer & {"phone", "parent_email"}))
        stated = self._details.keys() - newer if claim.registered_at else ()
        corrected = self.renamed(self.name if "name" in newer else claim.name).copy_with(
            contacts=contacts.filled_from(self.contacts),
            language=claim.language,
            added_language=claim.added_language,
            attributes=others | given,
            later_claims=(*self.later_claims, claim.claim),
            corrected_at=self.corrected_at | dict.fromkeys(stated, claim.registered_at),
        )
        return corrected if is_sealed else corrected._with_later_answers(claim)

    def cell(self, column: str) -> Membership:
        return self.attributes.get(column, self.private.get(column))

    def with_answer(self, column: str, text: str | None, at: datetime, *, is_shown: bool) -> Self:
        """What a roster last said is remembered, so that its repeat cannot undo the answer."""
        rest, cell = self.without(column), {column: text} if text else {}
        return self.copy_with(
            attributes=rest.attributes | (cell if is_shown else {}),
            private=rest.private | ({} if is_shown else cell),
            answered=self.answered | {column: at},
        )

    def _with_later_answers(self, other: "CandidateRecord") -> Self:
        record = self
        for column, at in other.answered.items():
            if isinstance(text := other.cell(column), str) and at >= self.answered.get(column, at):
                record = record.with_answer(column, text, at, is_shown=column in other.attributes)
        return record

    def updated_by(self, row: Imported) -> Self:
        """Apply a roster's row, except cells that are empty, unusable or as last imported."""
        before = self.imported
        name = None if is_placeholder(row.name or "") else row.name
        email = row.email if is_address(row.email) else None
        texts = {"name": name, "email": email, "phone": row.phone, "parent_email": row.parent_email}
        news = {field: t for field, t in texts.items() if t and t != getattr(before, field)}
        values = {k: v for k, v in row.attributes.items() if not _says(v, before.attributes.get(k))}
        return self.renamed(news.get("name", self.name)).copy_with(
            email=news.get("email", self.email),
            contacts=self.contacts.with_own(news.get("phone"), news.get("parent_email")),
            attributes=self.attributes | values,
            imported=before.copy_with(**news, attributes=before.attributes | values),
        )

    def with_extras(self, extras: Extras) -> Self:
        """Take in a roster's other columns. A detail that is now their own is not kept twice."""
        contacts = self.contacts.without(*extras.taken_from).with_other(extras.contacts)
        return self.copy_with(contacts=contacts, private=with_texts(self.private, extras.private))

    def with_column_hidden(self, name: str) -> Self:
        value = self.attributes.get(name)
        text = value if isinstance(value, str) else "yes" if value else "no"
        return (
            self if value is None else self.without(name).with_extras(Extras(private={name: text}))
        )

    def with_column_shown(self, name: str) -> Self:
        if (text := self.private.get(name)) is None:
            return self
        if name in self.answered:
            return self.with_answer(name, text, self.answered[name], is_shown=True)
        return self.without(name).updated_by(Imported(attributes={name: text}))

    def without(self, attribute: str) -> Self:
        """Remove a column as if no roster had held it, so that a later one can restore it."""
        own, said = (
            {name: value for name, value in attributes.items() if name != attribute}
            for attributes in (self.attributes, self.imported.attributes)
        )
        return self.copy_with(
            attributes=own,
            imported=self.imported.copy_with(attributes=said),
            contacts=self.contacts.without(attribute),
            private=without_texts(self.private, attribute),
        )

    def reading(self, code: str | None) -> Self:
        return self.copy_with(added_language=code)

    def with_row_refused(self, fingerprint: str) -> Self:
        return self.copy_with(refused_rows=tuple(sorted({*self.refused_rows, fingerprint})))

    def claimed_by(self, claimant: "CandidateRecord", *, is_sealed: bool) -> Self:
        """Give a roster's row that has no address to its claimant. The row's details stay."""
        claimed = self.with_contacts(claimant.contacts.filled_from(self.contacts)).copy_with(
            name=self.name or claimant.name,
            attributes=self.attributes if is_sealed else claimant.attributes | self.attributes,
            email=claimant.email,
            language=claimant.language,
            added_language=claimant.added_language,
            claim=claimant.claim,
        )
        return claimed if is_sealed else claimed._with_later_answers(claimant)

    def replacing(
        self,
        former: "CandidateRecord",
        *,
        intake: int,
        last_revision: int,
        batches: tuple[str, ...],
        refused_rows: tuple[str, ...],
    ) -> Self:
        """This claimant's record as it replaces that of `former`, the id's former holder.

        The other arguments mark what was the former holder's, so that the claimant does not get it.
        """
        # What only the council's roster can say is about the id's true owner, and stays.
        their_own = {*STANDARD_ATTRIBUTES, *former.answered}
        extra = {name: v for name, v in former.attributes.items() if name not in their_own}
        # A row with their own name goes on applying, but not the address that it gave.
        said = former.imported
        imported = (
            said if is_surely_one(said.name, self.name) else Imported(attributes=said.attributes)
        )
        return self.copy_with(
            attributes=extra | self.attributes,
            imported=imported if self.claim else self.imported,
            refused_rows=refused_rows,
            generation=former.generation + 1,
            taken_in=intake,
            inherited=last_revision,
            earlier_batches=batches,
        )

    def with_id(self, id_: str) -> Self:
        return (
            self
            if id_ == self.id
            else self.copy_with(id=id_, earlier=(*self.earlier, self.identity))
        )

    def merged_with(self, other: "CandidateRecord") -> Self:
        """Details that this record lacks come from the other. If either took part, they do."""
        merged = self.copy_with(
            name=self.name or other.name,
            email=self.email or other.email,
            contacts=self.contacts.filled_from(other.contacts),
            attributes=other.attributes | self.attributes,
            private=with_texts(other.private, self.private),
            withdrawn=self.withdrawn and other.withdrawn,
            refused_rows=tuple(sorted({*self.refused_rows, *other.refused_rows})),
            earlier=tuple(dict.fromkeys([*self.earlier, *other.earlier, other.identity])),
        )
        return merged._with_later_answers(other)

    def with_withdrawal(self, is_withdrawn: bool) -> Self:
        return self.copy_with(withdrawn=is_withdrawn)


def _says(new: Membership, old: Membership) -> bool:
    """A spreadsheet has only words for what JSON gave as true or false."""
    return new == old or (isinstance(new, str) and isinstance(old, bool) and answer_of(new) is old)


def placed(season: Season, record: CandidateRecord) -> CandidateRecord:
    """With each answer where the season now keeps its column: in the programs' sight, or not."""
    columns = season.record.question_columns.values()
    for column in dict.fromkeys([*columns, *record.answered]):
        if column not in (*season.record.attributes, *season.record.private_columns):
            record = record.without(column)
        elif column in season.record.attributes:
            record = record.with_column_shown(column)
        else:
            record = record.with_column_hidden(column)
    return record


def require_taking_part(candidate: CandidateRecord) -> None:
    if candidate.withdrawn:
        raise ConflictError("withdrawn")


def note_language(season: Season, handle: str, candidate: CandidateRecord) -> None:
    """Their mail follows the language in which they themselves submit."""
    code = added_code()
    if code != candidate.added_language and not season.acting:
        key = season.keys.candidate(handle)
        season.store.update(key, CandidateRecord, lambda own: own.reading(code))


def candidate_handles(season: Season) -> list[str]:
    return [keys.name_in(key) for key in season.store.keys(season.keys.candidates)]


def candidate_record(season: Season, handle: str) -> CandidateRecord:
    return season.store.require(season.keys.candidate(handle), CandidateRecord)


def find_candidate(season: Season, typed_id: str) -> CandidateRecord | None:
    """An older season tells more ways of writing an id apart, so the plainest is tried too."""
    plainest = ids.without_separators(usual_digits(typed_id))
    handles = (season.candidate(id_).handle for id_ in (typed_id, plainest))
    records = (
        season.store.get(season.keys.candidate(h), CandidateRecord) for h in dict.fromkeys(handles)
    )
    return next(filter(None, records), None)


def people_of(season: Season, patience: Patience | None = None) -> Fresh[CandidateRecord]:
    """Everyone's record as it is now, by handle."""
    return copy_of_folder(season, "people", CandidateRecord, season.keys.candidates, patience)


def some_people(
    season: Season, copy: str | None, handles: Iterable[str]
) -> dict[str, CandidateRecord]:
    """Their records. Those of a group that is read again and again go through a `copy`."""
    if copy is None:
        read = season.store.get_all(
            map(season.keys.candidate, handles := list(handles)), CandidateRecord
        )
        return {handle: own for handle, own in zip(handles, read, strict=True) if own}
    etags = season.store.etags_of(season.keys.candidates, list(map(season.keys.candidate, handles)))
    records = copy_of(season, copy, CandidateRecord, etags, TO_THE_END).values
    return {keys.name_in(key): record for key, record in records.items()}


def identities_of(season: Season, patience: Patience | None = None) -> dict[str, Identity] | None:
    """By handle. None if a request could not read them all."""
    people = people_of(season, patience)
    return {h: own.identity for h, own in people.values.items()} if people.is_whole else None
