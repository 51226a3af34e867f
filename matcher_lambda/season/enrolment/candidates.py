"""The council adds a candidate, corrects their details, or revokes their link."""

import re
from collections.abc import Iterator
from typing import Annotated

from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.problems import Place, error, raise_errors
from matcher_lambda.formats.input.text import clean, usual_digits
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES, gender_of
from matcher_lambda.season.enrolment.registration import (
    Short,
    about_id,
    contact_errors,
    read_contacts,
)
from matcher_lambda.season.notices.notice import Notice, notice
from matcher_lambda.season.notices.outbox import post, telling
from matcher_lambda.season.parties.details import Contacts
from matcher_lambda.season.parties.places import listed, lists_of
from matcher_lambda.season.parties.roster import CandidateRecord, find_candidate
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.storage.refusals import ConflictError, NotFoundError


class Correction(Command):
    """Changes to a candidate. A detail that is left out stays, and an empty value removes it."""

    name: str | None = None
    email: str | None = None
    phone: str | None = None
    parent_email: str | None = None
    attributes: dict[str, str] = Field(default_factory=dict)


class NewCandidate(Document):
    """With `other_id`, the council states that the id is not an Israeli id."""

    id: Short
    other_id: StrictBool = False
    name: Short
    email: Annotated[StrictStr, Field(max_length=254)] = ""
    attributes: Annotated[dict[Short, Short], Field(max_length=limits.FILLED_COLUMNS)] = Field(
        default_factory=dict
    )


def add_candidate(season: Season, by: str, new: NewCandidate) -> CandidateRecord:
    """Add a candidate and mail them their link. Repeating this changes nothing."""
    season.record.require_unsealed()
    id_ = season.usual_id(usual_digits(clean(new.id)))
    name, email = clean(new.name), clean(new.email) or None
    problems = about_id(season, id_, new.other_id)
    problems += [] if name else [error("needs_name", Place(field="name"))]
    problems += (
        [error("needs_address", Place(field="email"))] if email and not is_address(email) else []
    )
    raise_errors(problems)
    blank = CandidateRecord(id=id_, name=name, email=email, generation=season.first_generation(id_))
    known = {
        key: value
        for key, value in new.attributes.items()
        if key in season.attributes or key in STANDARD_ATTRIBUTES
    }
    record = blank.corrected(name, email, _corrected(season, blank, Correction(attributes=known)))
    handle = season.candidate(id_).handle
    if find_candidate(season, id_) not in (None, record):
        raise ConflictError("id_registered")
    post(season, notice("candidate", handle, "link").ahead())
    if season.store.create_or_get(season.keys.candidate(handle), record) != record:
        raise ConflictError("id_registered")
    season.log(by, "add_candidate", candidate=handle)
    return record


def require_candidate(season: Season, handle: str) -> CandidateRecord:
    key = season.keys.candidate(handle)
    is_valid = re.fullmatch(r"[a-z0-9]{1,64}", handle)
    candidate = season.store.get(key, CandidateRecord) if is_valid else None
    if candidate is None:
        raise NotFoundError("no_such_candidate")
    return candidate


def correct(season: Season, by: str, candidate: CandidateRecord, asked: Correction) -> None:
    handle, now = season.candidate(candidate.id).handle, season.now()

    def change(old: CandidateRecord) -> CandidateRecord:
        new = _still_wanted(old, asked)
        email = old.email if new.email is None else clean(new.email) or None
        is_wrong = email != old.email and email is not None and not is_address(email)
        raise_errors([error("needs_address", Place(field="email"))] if is_wrong else [])
        attributes, contacts = _corrected(season, old, new), _contacts(season, old.contacts, new)
        if attributes != old.attributes:
            season.record.require_unsealed()
        name = old.name if new.name is None else clean(new.name) or None
        return old.corrected(name, email, attributes).with_contacts(contacts).dated(old, now)

    def news(old: CandidateRecord, new: CandidateRecord) -> Iterator[Notice]:
        """Nothing goes to a new address until the council sends the link there."""
        if new.email == old.email and (mark := details_mark(season, new)) != details_mark(
            season, old
        ):
            yield notice("candidate", handle, "corrected", details=mark)

    season.store.update(
        season.keys.candidate(handle), CandidateRecord, telling(season, change, news)
    )
    season.log(by, "correct", candidate=handle)


def details_mark(season: Season, own: CandidateRecord) -> str:
    details = own.model_dump_json(include={"name", "email", "contacts", "attributes"})
    return season.handle("details", details)


def _still_wanted(old: CandidateRecord, asked: Correction) -> Correction:
    texts = dict(old.identity) | dict(old.contacts)
    present: dict[str, object] = {name: text or "" for name, text in texts.items()}
    present["attributes"] = {name: old.attributes.get(name, "") for name in asked.attributes}
    return Correction(**asked.applied_to(present, asked.model_dump(exclude_none=True)))


def revoke_link(season: Season, by: str, candidate: CandidateRecord) -> None:
    handle = season.candidate(candidate.id).handle
    season.store.update(
        season.keys.candidate(handle),
        CandidateRecord,
        lambda old: old.revoked() if old.generation == candidate.generation else old,
    )
    season.log(by, "revoke_link", candidate=handle)


def _contacts(season: Season, old: Contacts, new: Correction) -> Contacts:
    typed = clean(old.phone or "" if new.phone is None else new.phone)
    parent = clean(old.parent_email or "" if new.parent_email is None else new.parent_email)
    # A stored phone is not read again, since the season's country may have changed.
    is_kept, settings = typed == old.phone, season.record.settings
    contacts, faults = read_contacts(
        settings, "" if is_kept else typed, parent, old.parent_consents
    )
    raise_errors(contact_errors(settings, faults))
    return contacts.with_own(old.phone, None) if is_kept else contacts


def _corrected(
    season: Season, candidate: CandidateRecord, new: Correction
) -> dict[str, Membership]:
    changes = {name: clean(value) for name, value in new.attributes.items()}
    if changes.get("gender"):
        changes["gender"] = gender_of(changes["gender"])
    changes = {
        name: value
        for name, value in changes.items()
        if value != (candidate.attributes.get(name) or "")
    }
    if "city" in changes and "region" not in changes:
        cities = lists_of(season).cities
        if region := cities.get(listed(changes["city"], cities) or ""):
            changes["region"] = region
    return {name: value for name, value in (candidate.attributes | changes).items() if value != ""}
