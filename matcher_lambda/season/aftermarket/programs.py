"""What a program sees of its group now, and its direct offers."""

from collections.abc import Iterator

from matcher_lambda.season.aftermarket.checks import check_quotas, offer_passes_over
from matcher_lambda.season.aftermarket.participants import standings_of
from matcher_lambda.season.aftermarket.seekers import all_seekers, seeker_of
from matcher_lambda.season.aftermarket.standing import Standing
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
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.lookups import count_look_ups


def is_assigned(program: ProgramAccess, candidate_id: str) -> bool:
    """Whether the candidate has a seat, but never where. An unregistered id has none."""
    season, now = program.season, current_seats(program.season)
    handle = season.candidate(candidate_id).handle
    program.log("check_assigned", candidate=handle)
    count_look_ups(program, {season.handle("assigned", handle)})
    return now.seats.get(handle) is not None


def members(program: ProgramAccess, now: CurrentSeats) -> list[Standing]:
    """Whoever holds a seat with the program now, by name. Their lists are not read."""
    group = standings_of(program.season, now, now.holders(program.listing.id), with_lists=False)
    return sorted(group, key=lambda own: (own.person.name or "", own.person.id))


def member(program: ProgramAccess, now: CurrentSeats, handle: str) -> Standing:
    own = [handle] if now.seats.get(handle) == program.listing.id else []
    for standing in standings_of(program.season, now, own, with_lists=False):
        return standing
    raise ConflictError("not_in_group")


def seekers(program: ProgramAccess, now: CurrentSeats) -> dict[str, Person]:
    listed = all_seekers(program.season, now) if now.free.get(program.listing.id) else {}
    people = as_they_are(program.season, now.ledger, list(listed.items()))
    return dict(zip(listed, people, strict=True))


def movements(program: ProgramAccess, now: CurrentSeats) -> Iterator[tuple[Person, bool]]:
    """Each person who has joined the program's group since the release (True), or left (False)."""
    latest = {change.candidate: change for change in now.ledger.changes}
    id_, official = program.listing.id, now.official.programs
    own = [c for h, c in latest.items() if (official.get(h) == id_) != (c.program == id_)]
    for change in with_details(program.season, now.ledger, own):
        yield change.person, change.program == id_


def require_seeker(program: ProgramAccess, now: CurrentSeats, handle: str) -> None:
    if not now.free.get(program.listing.id):
        raise ConflictError("no_free_seat")
    if seeker_of(program.season, now, handle) is None:
        raise ConflictError("not_seeking")


def make_offer(program: ProgramAccess, handle: str, *, beyond_quota: bool) -> CurrentSeats:
    season, id_, before = program.season, program.listing.id, current_seats(program.season)
    require_seeker(program, before, handle)
    if not beyond_quota and check_quotas(season, before, id_, handle).broken:
        raise ConflictError("offer_breaks_quota")
    # In a round a program can rewrite its report, and could learn who waits by trying offers.
    if season.record.round_under_way and id_ not in before.ledger.may_pass_over:
        raise ConflictError("offer_in_round")
    if offer_passes_over(season, before, id_, handle):
        raise ConflictError("offer_passes_over")
    offer = Offer(candidate=handle, program=id_, at=season.now())

    def change(now: CurrentSeats) -> Ledger:
        require_seeker(program, now, handle)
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
