"""What a row of a roster does to the season's candidates."""

from collections.abc import Callable

from matcher_lambda.formats.documents.column_types import is_placeholder
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.formats.documents.roster_row import extras_of
from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.person_names import is_anothers, is_surely_one, stored_name_key
from matcher_lambda.formats.input.vocabulary import attribute_key
from matcher_lambda.season.parties.details import Contacts, Imported
from matcher_lambda.season.parties.roster import CandidateRecord, find_candidate
from matcher_lambda.season.state.season import Season


def new_record(season: Season, candidate: CandidateDocument) -> CandidateRecord:
    said, first = _said_of(season, candidate), season.first_generation(candidate.id)
    return CandidateRecord(
        id=season.usual_id(candidate.id),
        **said.model_dump(include={"name", "email", "attributes"}),
        imported=said,
        contacts=Contacts(phone=said.phone, parent_email=said.parent_email),
        generation=first,
        registered_at=season.now(),
    ).with_extras(extras_of(candidate))


def enrol(
    season: Season, candidate: CandidateDocument, before_revoking: Callable[[], None] = lambda: None
) -> bool:
    """Add the candidate, or update their details. A new address revokes their link.

    Returns False, and changes nothing, if the id is someone else's and the council must decide.
    """

    def merge(old: CandidateRecord) -> CandidateRecord:
        merged = after_import(season, old, candidate).dated(old, season.now())
        if old.email and not old.is_at(merged.email):
            before_revoking()
            return merged.revoked()
        return merged

    key = season.keys.candidate(season.candidate(candidate.id).handle)
    if season.store.create(key, new_record(season, candidate)):
        return True
    return not is_rival(season, season.store.update(key, CandidateRecord, merge), candidate)


def row_fingerprint(season: Season, name: str | None, email: str | None) -> str:
    return season.handle("row", stored_name_key(name or ""), (email or "").lower())


def is_rival(season: Season, holder: CandidateRecord, row: CandidateDocument) -> bool:
    """Whether a roster newly gives this id to someone who may be another person."""
    is_new = (row.name, row.email) != (holder.imported.name, holder.imported.email)
    is_refused = row_fingerprint(season, row.name, row.email) in holder.refused_rows
    if not is_new or is_refused or season.is_exact or is_placeholder(row.name or ""):
        return False
    if not is_address(row.email) or holder.is_at(row.email):
        # The council may correct its own roster, but not what someone has registered.
        return bool(holder.claim) and holder.may_be_sibling_of(row.name, row.attributes)
    if not holder.email or not holder.name:
        return is_anothers(row.name, holder.name)
    return not is_surely_one(row.name, holder.name)


def former_row(season: Season, id_: str, name: str | None) -> str:
    """A fingerprint of an id that the council has taken from the person of this name."""
    return season.handle("former row", season.id_key(id_), stored_name_key(name or ""))


def is_outdated(season: Season, row: CandidateDocument) -> bool:
    former = season.record.former_rows
    is_former = bool(former) and former_row(season, row.id, row.name) in former
    return is_former and bool(row.name or not find_candidate(season, row.id))


def after_import(
    season: Season, old: CandidateRecord, candidate: CandidateDocument
) -> CandidateRecord:
    is_refused = row_fingerprint(season, candidate.name, candidate.email) in old.refused_rows
    if is_refused or is_rival(season, old, candidate):
        return old
    return old.updated_by(_said_of(season, candidate)).with_extras(extras_of(candidate))


def _said_of(season: Season, candidate: CandidateDocument) -> Imported:
    attributes = {known_as(season, name): value for name, value in candidate.attributes.items()}
    own = extras_of(candidate).model_dump(include={"phone", "parent_email"})
    return Imported(name=candidate.name, email=candidate.email, attributes=attributes, **own)


def known_as(season: Season, attribute: str) -> str:
    """A later roster's heading in another spelling still means the same attribute."""
    known = () if season.is_exact else season.record.attributes
    return next(
        (name for name in known if attribute_key(name) == attribute_key(attribute)), attribute
    )
