"""Direct offers: who seeks one, making or withdrawing one, and answering it."""

from collections.abc import Mapping
from dataclasses import replace

from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.parties.access import CandidateAccess, ProgramAccess
from matcher_lambda.season.parties.roster import require_taking_part
from matcher_lambda.season.seats.checks import check_quotas
from matcher_lambda.season.seats.gate import Obstacle, Taking, amend, obstacle_to, take
from matcher_lambda.season.seats.ledger import CurrentSeats, Ledger, Offer, Person, current_seats
from matcher_lambda.season.seats.seekers import all_seekers, join_list, leave_list, seeker_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.lookups import count_look_ups


def set_seeking(me: CandidateAccess, *, is_seeking: bool, note: str = "") -> CurrentSeats:
    """Join the list that programs with free seats see, or leave it and decline all offers."""
    season, handle = me.season, me.party.handle
    if not is_seeking:
        after = amend(season, lambda now: now.ledger.off_the_list(handle))
        leave_list(season, handle)
        return after
    now = current_seats(season)
    require_taking_part(me.candidate)
    if now.seats.get(handle):
        raise ConflictError("has_a_seat")
    join_list(season, now, handle, Person(id=me.candidate.id, note=clean(note)))
    return now


def seekers(program: ProgramAccess, now: CurrentSeats) -> Mapping[str, Person]:
    """By handle, as they joined the list. `as_they_are` adds their details."""
    return all_seekers(program.season, now) if now.free.get(program.listing.id) else {}


def require_seeker(program: ProgramAccess, now: CurrentSeats, handle: str) -> None:
    if program.listing.id in now.closed:
        raise ConflictError("program_has_withdrawn")
    if not now.free.get(program.listing.id):
        raise ConflictError("no_free_seat")
    if seeker_of(program.season, now, handle) is None:
        raise ConflictError("not_seeking")


def is_assigned(program: ProgramAccess, candidate_id: str) -> bool:
    """Whether the candidate has a seat, but never where. An unregistered id has none."""
    season, now = program.season, current_seats(program.season)
    handle = season.candidate(candidate_id).handle
    count_look_ups(program, {season.handle("assigned", handle)})
    program.log("check_assigned", candidate=handle)
    return now.seats.get(handle) is not None


def taking_up(season: Season, now: CurrentSeats, offer: Offer, id_: str) -> Taking:
    """What accepting this offer asks of the gate."""
    beyond_quota = offer.beyond_quota
    if beyond_quota is None:  # its program was warned if it broke a quota when it was made
        earlier = [change for change in now.ledger.changes if change.at < offer.at]
        then = now.with_ledger(now.ledger.with_history(earlier))
        beyond_quota = bool(check_quotas(season, then, offer.program, offer.candidate).broken)
    passing_over = offer.program in now.ledger.may_pass_over
    return Taking(offer.candidate, id_, offer.program, "offer", None, beyond_quota, passing_over)


def obstacle_to_offer(season: Season, now: CurrentSeats, offer: Offer) -> Obstacle | None:
    """What a page may show of an open offer. Who waits for the seat is not looked into."""
    taking = replace(taking_up(season, now, offer, ""), passing_over=True)
    return obstacle_to(season, now, taking)


def make_offer(program: ProgramAccess, handle: str, *, beyond_quota: bool) -> CurrentSeats:
    """An open offer that has come to pass a quota can be made again, `beyond_quota`."""
    season, id_ = program.season, program.listing.id
    offer = Offer(candidate=handle, program=id_, at=season.now(), beyond_quota=beyond_quota)

    def change(now: CurrentSeats) -> Ledger:
        require_seeker(program, now, handle)
        obstacle = obstacle_to(season, now, taking_up(season, now, offer, ""))
        if obstacle in ("quota", "withdrawn", "moved"):
            raise ConflictError("offer_breaks_quota" if obstacle == "quota" else "not_seeking")
        # In a round a program can rewrite its report, and could learn who waits by trying offers.
        if season.record.round_under_way and id_ not in now.ledger.may_pass_over:
            raise ConflictError("offer_in_round")
        if obstacle:
            raise ConflictError("offer_passes_over")
        earlier = now.offer(handle, id_)
        stands = earlier and earlier.state == "open" and not obstacle_to_offer(season, now, earlier)
        return now.ledger if stands else now.ledger.with_offer(offer)

    return amend(season, change)


def withdraw_offer(program: ProgramAccess, handle: str) -> CurrentSeats:
    def change(now: CurrentSeats) -> Ledger:
        offer = now.offer(handle, program.listing.id)
        if offer is None or offer.state == "accepted":
            raise ConflictError("no_such_offer")
        return now.ledger.with_offer(offer.in_state("withdrawn"))

    return amend(program.season, change)


def accept(me: CandidateAccess, program: str) -> CurrentSeats:
    season, handle = me.season, me.party.handle

    def choose(now: CurrentSeats) -> list[Taking]:
        offer = now.offer(handle, program)
        if now.seats.get(handle) == program:
            return []
        if offer is None or offer.state != "open":
            raise ConflictError("has_a_seat" if now.seats.get(handle) else "no_such_offer")
        return [taking_up(season, now, offer, me.candidate.id)]

    def close_offer(now: CurrentSeats) -> Ledger:
        offer = now.offer(handle, program)
        is_open = offer and offer.state == "open"
        return (
            now.ledger.with_offer(offer.in_state("accepted")) if offer and is_open else now.ledger
        )

    return take(season, choose, also=close_offer).now


def decline(me: CandidateAccess, program: str) -> CurrentSeats:
    def change(now: CurrentSeats) -> Ledger:
        offer = now.offer(me.party.handle, program)
        if offer is None or offer.state == "accepted":
            raise ConflictError("no_such_offer")
        return now.ledger.with_offer(offer.in_state("declined"))

    return amend(me.season, change)
