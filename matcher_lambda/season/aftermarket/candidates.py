"""What a candidate does in the aftermarket."""

from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.mail.emails import mail_may_fail, send_staff_link
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.parties.roster import require_taking_part
from matcher_lambda.season.runs.ledger import (
    CurrentSeats,
    Ledger,
    Person,
    SeatChange,
    change_ledger,
)
from matcher_lambda.season.storage.refusals import ConflictError


def set_seeking(me: CandidateAccess, *, is_seeking: bool, note: str = "") -> CurrentSeats:
    """Join the list that programs with free seats see, or leave it and decline all offers."""
    handle = me.party.handle

    def change(now: CurrentSeats) -> Ledger:
        if not is_seeking:
            return now.ledger.off_the_list(handle)
        require_taking_part(me.candidate)
        if now.seats.get(handle):
            raise ConflictError("has_a_seat")
        return now.ledger.on_the_list(handle, Person(id=me.candidate.id, note=clean(note)))

    return change_ledger(me.season, change)


def accept(me: CandidateAccess, program: str) -> CurrentSeats:
    handle = me.party.handle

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
        ledger = now.ledger.with_offer(offer.in_state("accepted"))
        return _with_seat(ledger.off_the_list(handle), me, program)

    return _after_telling_program(me, program, change_ledger(me.season, change))


def decline(me: CandidateAccess, program: str) -> CurrentSeats:
    def change(now: CurrentSeats) -> Ledger:
        offer = now.offer(me.party.handle, program)
        if offer is None or offer.state == "accepted":
            raise ConflictError("no_such_offer")
        return now.ledger.with_offer(offer.in_state("declined"))

    return change_ledger(me.season, change)


def give_up(me: CandidateAccess, program: str) -> CurrentSeats:
    """The caller names the program, so that a repeated request cannot give up a newer seat."""

    was_held = False

    def change(now: CurrentSeats) -> Ledger:
        nonlocal was_held
        if now.seats.get(me.party.handle) != program:
            return now.ledger
        was_held = True
        return _with_seat(now.ledger, me, None)

    after = change_ledger(me.season, change)
    return _after_telling_program(me, program, after) if was_held else after


def _with_seat(ledger: Ledger, me: CandidateAccess, program: str | None) -> Ledger:
    person, now = Person(id=me.candidate.id), me.season.now()
    return ledger.with_change(
        SeatChange(candidate=me.party.handle, person=person, program=program, at=now)
    )


def _after_telling_program(me: CandidateAccess, program: str, now: CurrentSeats) -> CurrentSeats:
    with mail_may_fail():
        send_staff_link(me.season, me.season.staff_of(program), "aftermarket")
    return now
