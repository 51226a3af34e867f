"""A mail service's later report that an address has bounced or complained."""

from matcher_lambda.season.notices.addresses import BlockedAddress, Bounce, address_handle
from matcher_lambda.season.notices.notice import Reader, notice
from matcher_lambda.season.notices.outbox import file_notice
from matcher_lambda.season.parties.mail_log import mailed_now, note_mail
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.season import Season


def note_bounce(season: Season, address: str, cause: Bounce, handle: str, kind: str) -> None:
    """`handle` and `kind` are those of the mail. A registration's mail has neither."""
    key = season.keys.blocked_address(address_handle(season, address))
    season.store.create(key, BlockedAddress(cause=cause))
    if reader := handle and _still_has(season, handle, address):
        note_mail(season, handle, mailed_now(season, kind, cause), {})
        # The mail itself is gone. Their link leads to all that it said.
        lost = notice(reader, handle, "link").anew().posted(season.now())
        file_notice(season, season.keys.failed_notices, lost.failed(season.now(), cause))


def _still_has(season: Season, handle: str, address: str) -> Reader | None:
    """Since the mail, the council may have corrected the address or erased the person."""
    for staff in season.record.staff:
        if staff.handle == handle:
            return (
                "staff" if address.lower() in map(str.lower, season.addresses_of(staff)) else None
            )
    candidate = season.store.get(season.keys.candidate(handle), CandidateRecord)
    return "candidate" if candidate and candidate.is_at(address) else None
