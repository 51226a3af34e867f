"""Submit a posted file: the answer is a receipt that counts, or a refusal that changes nothing."""

from collections.abc import Callable
from functools import partial
from hashlib import sha256

from pydantic import AwareDatetime

from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import for_display
from matcher_lambda.season.notices.notice import party_notice
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.tickets import Ticket, posted_file, read_ticket
from matcher_lambda.season.storage.keys import Party, Version
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.revisions import C, Receipt, Submission, manifest_of

# Reads the posted file, given what it replaces. Raises InputError with every problem.
Reader = Callable[[File, C | None], Reading[C]]


class Arrival(Record):
    """The first attempt to submit a ticket. A repeat is judged by this time and these bytes."""

    at: AwareDatetime
    on_time: bool
    sha256: str


def require_open(season: Season, party: Party) -> None:
    if season.phase_for(party, season.now()) != "open":
        raise ConflictError("too_late")


def submit_ticket(
    season: Season,
    party: Party,
    ticket_text: str,
    model: type[Submission[C]],
    read: Reader[C],
    by: str | None = None,
) -> Submission[C]:
    ticket = read_ticket(season, party.handle, ticket_text)
    accept = partial(_accept, season, party, ticket, model, read, by)
    stored = store_revision(season, party, (ticket.intake, ticket.replaces + 1), model, accept)
    if stored.ticket != ticket.id:
        raise ConflictError("changed_meanwhile")
    if season.acting:
        season.log(season.acting, "submit_for", **{party.side: party.handle})
    return stored


def store_revision(
    season: Season,
    party: Party,
    version: Version,
    model: type[Submission[C]],
    new: Submission[C] | Callable[[], Submission[C]],
) -> Submission[C]:
    """Store a submission as this version, and return whichever submission took it first.

    Refuses if the version came too late to count. If `new` is a function, it is called only if the
    version is still free.
    """
    intake, revision = version
    key = season.keys.submission(intake, party, revision)
    stored = None
    if not season.record.has_sealed(intake):
        stored = season.store.get(key, model) or season.store.create_or_get(
            key, new() if callable(new) else new
        )
        season = season.reload()

    # If the intake is still unsealed, a later manifest will list what was just stored. If it is
    # sealed, its manifest decides whether this version counts.
    if season.record.has_sealed(intake):
        if manifest_of(season, intake).versions.get(party.handle, (0, 0)) < version:
            raise ConflictError("too_late")
        stored = stored or season.store.get(key, model)
    if stored is None:
        raise ConflictError("changed_meanwhile")
    return stored


def replaced_by(
    season: Season, party: Party, ticket: Ticket, model: type[Submission[C]]
) -> Submission[C] | None:
    """The submission that the ticket replaces, which must exist."""
    carried = manifest_of(season, ticket.intake - 1).versions.get(party.handle, (0, 0))
    if ticket.replaces == carried[1] == 0:
        return None
    intake = carried[0] if ticket.replaces == carried[1] else ticket.intake
    previous = season.store.get(season.keys.submission(intake, party, ticket.replaces), model)
    if previous is None:
        raise ConflictError("changed_meanwhile")
    return previous


def _accept(
    season: Season,
    party: Party,
    ticket: Ticket,
    model: type[Submission[C]],
    read: Reader[C],
    by: str | None,
) -> Submission[C]:
    now = season.now()
    file = posted_file(season, ticket)
    digest = sha256(file.content).hexdigest()
    arrival = Arrival(at=now, on_time=season.phase_for(party, now) == "open", sha256=digest)
    arrival = season.store.create_or_get(season.keys.arrival(ticket.id), arrival)
    if not arrival.on_time:
        raise ConflictError("too_late")
    if arrival.sha256 != digest:
        raise ConflictError("ticket_used")
    previous = replaced_by(season, party, ticket, model)
    reading = read(file, previous.content if previous else None)
    receipt = Receipt.issue(season, arrival.at, ticket.id, by_council=bool(season.acting))
    send_receipt(season, party, receipt, replaces=previous is not None)
    return model(
        revision=ticket.replaces + 1,
        ticket=ticket.id,
        receipt=receipt,
        file_name=ticket.file_name,
        content=reading.value,
        warnings=tuple(for_display(reading.warnings)),
        by=by,
    )


def send_receipt(season: Season, party: Party, receipt: Receipt, *, replaces: bool) -> None:
    """Call it before the submission is stored. The mail goes only if that then counts."""
    facts = {"replaces": replaces or None, "acting": receipt.by_council or None}
    post(season, party_notice(season, party, "receipt", code=receipt.code, **facts).ahead())
