"""Confirming a seat, waiting or not, and extending the date. None of these moves a seat."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from matcher_lambda.season.notices.notice import Notice, notice
from matcher_lambda.season.notices.outbox import telling
from matcher_lambda.season.parties.roster import require_taking_part
from matcher_lambda.season.seats.gate import amend
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.seats.standing import Confirmer, Position, SeatAnswer, Standing
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.extensions import NewExtension


def answer_for_seat(own: Standing, seat: str | None, by: Confirmer, waits: bool | None) -> None:
    """Confirm the seat, if there is one, and say whether to wait. None leaves that as it is.

    The caller names the seat that they saw, so that the answer cannot land on another.
    """
    settings, at = own.season.record.settings, own.season.now()
    if waits or by == "candidate":
        require_taking_part(own.person)
    if waits and not settings.waiting_lists:
        raise ConflictError("no_waiting_lists")
    if settings.confirm_by is None and not settings.waiting_lists:
        raise ConflictError("no_confirmations")

    def answer(old: SeatAnswer) -> SeatAnswer:
        return (old.confirmed(by, at) if seat else old).waiting(waits, own.version)

    def news(old: SeatAnswer, new: SeatAnswer) -> Iterator[Notice]:
        if by != "candidate" and old.gist != new.gist:
            yield notice("candidate", own.handle, "seat_answered", by=by, **new.gist)

    _change(own, seat, telling(own.season, answer, news))


def extend_confirmation(own: Standing, seat: str, asked: NewExtension) -> None:
    """With no time, the extension ends. It never makes the date earlier than the usual one.

    `seen` has the seat's `confirm_by`.
    """
    until = asked.until
    if own.season.record.settings.confirm_by is None:
        raise ConflictError("no_confirmations")
    if until is not None and until <= own.season.now():
        raise ConflictError("extension_past")

    def extend(old: SeatAnswer) -> SeatAnswer:
        if old.extended_to != until:
            asked.require_as_seen(confirm_by=replace(own, said=old).confirm_by)
        return old.extended(until, own.season.now())

    def news(old: SeatAnswer, new: SeatAnswer) -> Iterator[Notice]:
        if replace(own, said=old).confirm_by != replace(own, said=new).confirm_by:
            yield notice("candidate", own.handle, "seat_extension", date=until).with_text()

    _change(own, seat, telling(own.season, extend, news))


def _change(own: Standing, seat: str | None, change: Callable[[SeatAnswer], SeatAnswer]) -> None:
    """The answer is stored first, and the seat is then read again.

    A round's release marks its candidates first, and then reads their answers. So either it sees
    this answer, or this sees its mark and makes it look again, or the move has been made.
    """
    season, handle = own.season, own.handle
    if own.seat != seat:
        raise ConflictError("seat_changed")
    key = season.keys.seat_answer(handle)

    def apply(stored: SeatAnswer) -> SeatAnswer:
        latest = replace(own, said=stored)
        # A wish that they brought along is in the answer that this one replaces.
        is_carried = latest.keeps_wish and not latest.has_said_if_waiting
        return change(latest.answer.waiting(latest.would_wait if is_carried else None))

    season.store.update(key, SeatAnswer, apply, SeatAnswer())
    now = current_seats(season)
    if now.ledger.is_moving(handle):
        now = amend(season, lambda latest: latest.ledger.interrupted_by(handle), while_paused=True)
    if now.seats.get(handle) != seat:
        raise ConflictError("seat_changed")


def carry_answer(source: Standing, handle: str, to: Position) -> None:
    """What was said under one record of a person is to hold for the other, in this position."""
    answer = (
        source.answer.confirmed("council", to.since)
        if source.is_confirmed and to.since
        else source.answer
    )
    waits = source.would_wait if source.seat else source.answer.waits
    source.season.store.write(
        source.season.keys.seat_answer(handle), answer.waiting(waits).carried_to(to)
    )
