"""What a program does in the aftermarket."""

from collections.abc import Iterator
from dataclasses import dataclass

from matcher_lambda.formats.documents.assembly import assemble_market
from matcher_lambda.formats.documents.balance import BalanceLine, balance_lines
from matcher_lambda.formats.documents.market_document import CandidateDocument, EntryDocument
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.documents.value_checks import values_by_attribute
from matcher_lambda.season.mail.emails import mail_may_fail, send_candidate_link
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.parties.roster import candidate_record
from matcher_lambda.season.runs.ledger import (
    CurrentSeats,
    Ledger,
    Offer,
    Person,
    as_they_are,
    change_ledger,
    current_seats,
    with_details,
)
from matcher_lambda.season.runs.run_record import snapshot_of
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.lookups import count_look_ups


@dataclass(frozen=True)
class QuotaCheck:
    """`unknown` names the populations for which the report says nothing of this candidate."""

    broken: list[BalanceLine]
    unknown: list[str]


def is_assigned(program: ProgramAccess, candidate_id: str) -> bool:
    """Whether the candidate has a seat, but never where. An unregistered id has none."""
    season, now = program.season, current_seats(program.season)
    handle = season.candidate(candidate_id).handle
    season.log(program.listing.id, "check_assigned", candidate=handle)
    count_look_ups(program, {season.handle("assigned", handle)})
    return now.seats.get(handle) is not None


def seekers(program: ProgramAccess, now: CurrentSeats) -> dict[str, Person]:
    listed = now.ledger.seeking if now.free.get(program.listing.id) else {}
    people = as_they_are(program.season, now.ledger, list(listed.items()))
    return dict(zip(listed, people, strict=True))


def movements(program: ProgramAccess, now: CurrentSeats) -> Iterator[tuple[Person, bool]]:
    """Each person who has joined the program's group since the release (True), or left (False)."""
    latest = {change.candidate: change for change in now.ledger.changes}
    id_, official = program.listing.id, now.official.programs
    own = [c for h, c in latest.items() if (official.get(h) == id_) != (c.program == id_)]
    for change in with_details(program.season, now.ledger, own):
        yield change.person, change.program == id_


def check_quotas(program: ProgramAccess, handle: str) -> QuotaCheck:
    """Which quotas the group would exceed with this candidate in it."""
    season, id_, now = program.season, program.listing.id, current_seats(program.season)
    [newcomer] = as_they_are(season, now.ledger, [(handle, _seeker(program, now, handle))])
    snapshot = snapshot_of(season, now.ledger.run)
    [report] = (document for document in snapshot.programs if document.id == id_)
    group = [
        c for c in snapshot.candidates if now.seats.get(season.as_released(c.id).handle) == id_
    ]
    people = [*(person for person, joined in movements(program, now) if joined), newcomer]
    members = {c.id: c for c in group} | {
        person.id: CandidateDocument(id=person.id, attributes=person.attributes)
        for person in people
    }
    written = {entry.candidate: entry.populations for entry in report.ranking}
    entries = [EntryDocument(candidate=c, rank=1, populations=written.get(c, {})) for c in members]
    whole = report.with_ranking(entries)
    # A newcomer's details are still text, and must get the types that the snapshot gave them.
    valued = values_by_attribute(snapshot.candidates)
    [counted] = to_market(assemble_market(list(members.values()), [whole], valued).value).programs

    own = {
        (line.population, line.value)
        for line in balance_lines(counted, {newcomer.id: id_})
        if line.members
    }
    broken = [
        line
        for line in balance_lines(counted, dict.fromkeys(members, id_))
        if (line.population, line.value) in own
        and line.maximum_quota is not None
        and line.members > line.maximum_quota
    ]
    typed = [population.name for population in report.populations if population.attribute is None]
    return QuotaCheck(broken, [] if newcomer.id in written else typed)


def make_offer(program: ProgramAccess, handle: str, *, beyond_quota: bool) -> CurrentSeats:
    season, id_ = program.season, program.listing.id
    if not beyond_quota and check_quotas(program, handle).broken:
        raise ConflictError("offer_breaks_quota")
    offer = Offer(candidate=handle, program=id_, at=season.now())

    def change(now: CurrentSeats) -> Ledger:
        _seeker(program, now, handle)
        earlier = now.offer(handle, id_)
        return now.ledger if earlier and earlier.state == "open" else now.ledger.with_offer(offer)

    after = change_ledger(season, change)
    if after.offer(handle, id_) == offer:
        with mail_may_fail():
            send_candidate_link(season, candidate_record(season, handle), "offer")
    return after


def withdraw_offer(program: ProgramAccess, handle: str) -> CurrentSeats:
    def change(now: CurrentSeats) -> Ledger:
        offer = now.offer(handle, program.listing.id)
        if offer is None or offer.state == "accepted":
            raise ConflictError("no_such_offer")
        return now.ledger.with_offer(offer.in_state("withdrawn"))

    return change_ledger(program.season, change)


def _seeker(program: ProgramAccess, now: CurrentSeats, handle: str) -> Person:
    if not now.free.get(program.listing.id):
        raise ConflictError("no_free_seat")
    if handle not in now.ledger.seeking:
        raise ConflictError("not_seeking")
    return now.ledger.seeking[handle]
