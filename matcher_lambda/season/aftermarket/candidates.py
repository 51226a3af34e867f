"""What a candidate does about direct offers, and giving up a seat."""

from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.aftermarket.checks import offer_passes_over
from matcher_lambda.season.aftermarket.seekers import join_list, leave_list
from matcher_lambda.season.aftermarket.vacating import tell_programs
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.parties.roster import require_taking_part
from matcher_lambda.season.runs.ledger import (
    CurrentSeats,
    Ledger,
    Person,
    change_ledger,
    current_seats,
    seat_change,
)
from matcher_lambda.season.storage.refusals import ConflictError


def set_seeking(me: CandidateAccess, *, is_seeking: bool, note: str = "") -> CurrentSeats:
    """Join the list that programs with free seats see, or leave it and decline all offers."""
    season, handle = me.season, me.party.handle
    if not is_seeking:
        after = change_ledger(season, lambda now: now.ledger.off_the_list(handle))
        leave_list(season, handle)
        return after
    now = current_seats(season)
    require_taking_part(me.candidate)
    if now.seats.get(handle):
        raise ConflictError("has_a_seat")
    join_list(season, now, handle, Person(id=me.candidate.id, note=clean(note)))
    return now


def accept(me: CandidateAccess, program: str) -> CurrentSeats:
    season, handle, before = me.season, me.party.handle, current_seats(me.season)
    # The offer may be older than this free seat, or than someone's decision to wait for it.
    is_awaited = before.offer(handle, program) and offer_passes_over(
        season, before, program, handle
    )

    def change(now: CurrentSeats) -> Ledger:
        offer = now.offer(handle, program)
        if now.seats.get(handle) == program:
            return now.ledger
        if now.seats.get(handle):
            raise ConflictError("has_a_seat")
        if offer is None or offer.state != "open":
            raise ConflictError("no_such_offer")
        if not now.free.get(program):
            raise ConflictError("seat_taken")
        if is_awaited:
            raise ConflictError("seat_is_awaited")
        taken = seat_change(season, handle, me.candidate.id, program, "offer")
        return now.ledger.with_offer(offer.in_state("accepted")).with_changes(taken)

    after = change_ledger(season, change)
    tell_programs(season, [program])
    return after


def decline(me: CandidateAccess, program: str) -> CurrentSeats:
    def change(now: CurrentSeats) -> Ledger:
        offer = now.offer(me.party.handle, program)
        if offer is None or offer.state == "accepted":
            raise ConflictError("no_such_offer")
        return now.ledger.with_offer(offer.in_state("declined"))

    return change_ledger(me.season, change)


def give_up(me: CandidateAccess, program: str) -> CurrentSeats:
    """The caller names the program, so that a repeated request cannot give up a newer seat."""
    season, handle = me.season, me.party.handle
    left: set[str] = set()

    def change(now: CurrentSeats) -> Ledger:
        if now.seats.get(handle) != program:
            return now.ledger
        left.add(program)
        return now.ledger.with_changes(
            seat_change(season, handle, me.candidate.id, None, "gave_up")
        )

    after = change_ledger(season, change)
    tell_programs(season, left)
    return after
