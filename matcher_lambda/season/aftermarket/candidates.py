"""What a candidate does about direct offers, and giving up a seat."""

from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.aftermarket.programs import taking_up
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.parties.roster import require_taking_part
from matcher_lambda.season.seats.gate import Taking, amend, leave, take
from matcher_lambda.season.seats.ledger import CurrentSeats, Ledger, Person, current_seats
from matcher_lambda.season.seats.seekers import join_list, leave_list
from matcher_lambda.season.storage.refusals import ConflictError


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


def give_up(me: CandidateAccess, program: str) -> CurrentSeats:
    """The caller names the program, so that a repeated request cannot give up a newer seat."""
    own = {me.party.handle: me.candidate.id}
    return leave(me.season, own, "gave_up", only_if=lambda now, h: now.seats.get(h) == program).now
