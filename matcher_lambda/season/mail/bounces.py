"""Addresses that bounced or complained. Mailing them again would get the whole account paused."""

from matcher_lambda.season.parties.mail_log import Bounce, note_mail
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import STORAGE_FAILURES
from matcher_lambda.season.storage.store import Record


class BlockedAddress(Record):
    """It is stored under a handle of the address, and does not hold the address."""

    cause: Bounce


def bounce_of(season: Season, address: str) -> Bounce | None:
    """If storage fails, the mail goes: one more bounce does less harm than a lost notice."""
    try:
        blocked = season.store.get(_key(season, address), BlockedAddress)
    except STORAGE_FAILURES:
        return None
    return blocked.cause if blocked else None


def note_bounce(season: Season, address: str, cause: Bounce, handle: str, kind: str) -> None:
    """`handle` and `kind` are those of the mail. A registration's mail has neither."""
    season.store.create(_key(season, address), BlockedAddress(cause=cause))
    if handle and _still_has(season, handle, address):
        note_mail(season, handle, kind, cause)


def _still_has(season: Season, handle: str, address: str) -> bool:
    """Since the mail, the council may have corrected the address or erased the person."""
    for staff in season.record.staff:
        if staff.handle == handle:
            return address.lower() in map(str.lower, season.addresses_of(staff))
    candidate = season.store.get(season.keys.candidate(handle), CandidateRecord)
    return candidate is not None and candidate.is_at(address)


def _key(season: Season, address: str) -> str:
    return season.keys.blocked_address(season.handle("address", address.lower()))
