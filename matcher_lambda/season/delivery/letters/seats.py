"""Seats after the release: changes, offers, dates to confirm by, and later rounds."""

from collections.abc import Iterator

from matcher_lambda.season.delivery.letter import (
    Letters,
    ToCandidate,
    ToStaff,
    Writing,
    expands,
    texts,
    writes,
)
from matcher_lambda.season.notices.notice import Notice
from matcher_lambda.season.parties.texting import date_text
from matcher_lambda.season.rounds.seat_mailings import round_notices
from matcher_lambda.season.seats.directory import standing_now
from matcher_lambda.season.seats.ledger import SeatChange, current_seats
from matcher_lambda.season.seats.news import notices_of_changes
from matcher_lambda.season.seats.standing import Standing


def change_in(to: Writing) -> SeatChange | None:
    """The change at the place `index` of the ledger, if it is the one that the notice means."""
    changes, index = current_seats(to.season).ledger.changes, int(to.facts["index"])
    own = changes[index] if index < len(changes) else None
    return own if own and to.is_fact("at", own.at) and to.is_fact("how", own.cause) else None


@expands("seats")
def seats_changed(to: Writing) -> Iterator[Notice] | None:
    if change_in(to) is None:
        return None
    first, now = int(to.facts["index"]), current_seats(to.season)
    made = range(first, first + int(to.facts["count"]))
    return notices_of_changes(to.season, now, made, by_council="by_council" in to.facts)


def _with_date(to: ToCandidate, own: Standing, *words: str) -> Letters:
    if own.confirm_by is None:
        return to.letter(*words, page="result")
    letters = to.letter(*words, to.say("confirm_by", date=to.time(own.confirm_by)), page="result")
    return letters + to.date_to_parent("confirm", own.confirm_by)


@writes("candidate", "seat_changed")
@writes("candidate", "seat_round", "seat_moved_up", "seat_lapsed", "seat_closed", sort="seat")
def seat_changed(to: ToCandidate) -> Letters:
    own = standing_now(to.season, to.person)
    is_latest = own.history and own.history[-1][1] == change_in(to)
    return _with_date(to, own, *to.words(to.notice.kind)) if is_latest else None


@writes("candidate", "confirm_seat", sort="seat")
def reminder_to_confirm(to: ToCandidate) -> Letters:
    own = standing_now(to.season, to.person)
    is_outdated = to.notice.by_clock and (own.is_overdue or not to.is_fact("date", own.confirm_by))
    if own.confirm_by is None or is_outdated:
        return None
    return _with_date(to, own, *to.words("confirm_seat"))


@writes("candidate", "seat_extension", "confirm_moved", sort="date")
def new_date(to: ToCandidate) -> Letters:
    own = standing_now(to.season, to.person)
    date = own.confirm_by if to.notice.kind == "confirm_moved" else own.answer.extended_to
    if not to.is_fact("date", date):
        return None
    words = to.say("date_subject"), to.say("confirm_moved")
    return _with_date(to, own, *words) if own.confirm_by else []


@texts("seat_round", "confirm_seat", "seat_extension", "confirm_moved")
def text_of_date(to: ToCandidate) -> str | None:
    own = standing_now(to.season, to.person)
    return (
        date_text(to.season, to.person, "answer", own.confirm_by)
        if own.confirm_by and not own.is_overdue
        else None
    )


@writes("candidate", "seat_answered", sort="seat")
def answered_for_them(to: ToCandidate) -> Letters:
    own = standing_now(to.season, to.person)
    if not all(to.is_fact(name, fact) for name, fact in own.answer.gist.items()):
        return None
    text = [to.say(f"answered_by_{to.facts['by']}")]
    text += [to.say("answered_confirmed")] if own.is_confirmed else []
    if own.has_said_if_waiting:
        text.append(to.say("answered_waits" if own.would_wait else "answered_waits_not"))
    return to.letter(to.say("answered_subject"), " ".join(text), to.say("if_wrong"), page="result")


@writes("candidate", "offer", "offer_withdrawn", sort="offer")
def offer(to: ToCandidate) -> Letters:
    own = current_seats(to.season).offer(to.notice.to, to.facts["program"])
    state = "open" if to.notice.kind == "offer" else "withdrawn"
    if own is None or own.state != state or not to.is_fact("at", own.at):
        return None
    return to.letter(*to.words(to.notice.kind), page="result")


@writes("candidate", "round", sort="seat")
@writes("staff", "round", sort="seat")
def round_opened(to: ToCandidate | ToStaff) -> Letters:
    later = to.season.record.open_round
    if not (later and later.until and later.until > to.season.now()):
        return None
    side, page = (
        ("programs", "program-result") if isinstance(to, ToStaff) else ("candidates", "result")
    )
    return to.letter(
        *to.words(f"round_for_{side}"), to.say("submit_by", date=to.time(later.until)), page=page
    )


def _is_cancelled(to: Writing) -> bool:
    record = to.season.record
    return int(to.facts["intake"]) in record.cancelled and record.round_under_way is None


@expands("round_cancelled")
def round_cancelled_for_all(to: Writing) -> list[Notice] | None:
    return round_notices(to.season, "round_cancelled", **to.facts) if _is_cancelled(to) else None


@writes("candidate", "round_cancelled", sort="seat")
@writes("staff", "round_cancelled", sort="seat")
def round_cancelled(to: ToCandidate | ToStaff) -> Letters:
    page = "program-result" if isinstance(to, ToStaff) else "result"
    return to.letter(*to.words("round_cancelled"), page=page) if _is_cancelled(to) else None
