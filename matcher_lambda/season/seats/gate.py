"""The only ways into the ledger. `take` and `leave` move seats, and `amend` does all else.

Each checks its rules inside the conditional write, on the season as it is then. Whoever changes
what a rule reads, such as by withdrawing someone, writes the ledger afterwards. So a write either
sees that change, or fails and is checked again, or is made first and is found.
"""

import secrets
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Literal

from matcher_lambda.season.notices.outbox import telling
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.seats.checks import check_quotas, passes_over
from matcher_lambda.season.seats.ledger import (
    NO_SEATS,
    CurrentSeats,
    Ledger,
    Person,
    SeatChange,
    released_run,
    seats_in,
)
from matcher_lambda.season.seats.news import news_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError

Amendment = Callable[[CurrentSeats], Ledger]
Obstacle = Literal["withdrawn", "moved", "closed", "full", "quota", "awaited"]

# Each way of taking a seat has its own words for what stands against it.
_REFUSALS: dict[Obstacle, dict[str, str]] = {
    "withdrawn": {"": "withdrawn", "round": "round_movers_changed"},
    "moved": {"": "seat_changed", "offer": "has_a_seat", "round": "round_movers_changed"},
    "closed": {"": "program_has_withdrawn", "round": "round_seats_changed"},
    "full": {"": "add_a_seat", "offer": "seat_taken", "round": "round_seats_changed"},
    "quota": {"": "placement_breaks_quota", "offer": "offer_no_longer_fits"},
    "awaited": {"": "placement_passes_over", "offer": "seat_is_awaited"},
}


@dataclass(frozen=True)
class Taking:
    """A candidate takes a seat `instead_of` the one that the caller saw, or of none.

    `beyond_quota` and `passing_over` say that whoever decides was warned, and went on. In a merge
    the seat comes `from_handle`, another record of the same person.
    """

    handle: str
    id: str
    program: str
    how: Literal["offer", "council", "round", "moved_up", "merge"]
    instead_of: str | None = None
    beyond_quota: bool = False
    passing_over: bool = False
    from_handle: str | None = None

    @property
    def is_direct(self) -> bool:
        """A round has been verified as a whole, and a merge changes nobody's group."""
        return self.how in ("offer", "council")

    def as_changes(self, at: datetime, source: str | None) -> list[SeatChange]:
        change = partial(SeatChange, person=Person(id=self.id), at=at, how=self.how, source=source)
        left = [change(candidate=self.from_handle, program=None)] if self.from_handle else []
        taken = partial(change, candidate=self.handle, program=self.program)
        direct = taken(keeps_wish=True, beyond_quota=self.beyond_quota)
        return [*left, direct if self.is_direct else taken()]


@dataclass(frozen=True)
class Passage:
    """The seats afterwards, and the changes that this call `made`. A repeat makes none."""

    now: CurrentSeats
    made: list[SeatChange]


def obstacle_to(
    season: Season, now: CurrentSeats, taking: Taking, leaving: int = 0
) -> Obstacle | None:
    """`leaving` is how many of the program's seats the same write frees, less those it fills."""
    handle, program = taking.handle, taking.program
    # A round's movers are read beforehand, and a withdrawal interrupts the round's release.
    if taking.how not in ("round", "moved_up"):
        record = season.store.get(season.keys.candidate(handle), CandidateRecord)
        if record is None or record.withdrawn:
            return "withdrawn"
    if now.seats.get(handle) != taking.instead_of or handle in now.void:
        return "moved"
    if taking.from_handle:
        return None if now.seats.get(taking.from_handle) == program else "moved"
    if program in now.closed:
        return "closed"
    if now.taken[program] - leaving >= now.capacities.get(program, 0):
        return "full"
    if taking.is_direct:
        if not taking.beyond_quota and check_quotas(season, now, program, handle).broken:
            return "quota"
        is_offer = taking.how == "offer"
        if not taking.passing_over and passes_over(
            season, now, program, handle, by_program=is_offer
        ):
            return "awaited"
    return None


def take(
    season: Season,
    choose: Callable[[CurrentSeats], Sequence[Taking]],
    *,
    also: Amendment | None = None,
    source: str | None = None,
    while_paused: bool = False,
    at: datetime | None = None,
) -> Passage:
    """Seat all whom `choose` names, or refuse them all. `also` is part of the same write."""

    def changes(latest: Season, now: CurrentSeats) -> list[SeatChange]:
        takings = [own for own in choose(now) if now.seats.get(own.handle) != own.program]
        freed = Counter(own.instead_of for own in takings)
        made = []
        for own in takings:
            if obstacle := obstacle_to(latest, now, own, freed[own.program]):
                codes = _REFUSALS[obstacle]
                code = codes.get("round" if own.how == "moved_up" else own.how, codes[""])
                raise ConflictError(
                    code, **({"count": 1} if code == "round_movers_changed" else {})
                )
            freed[own.program] -= 1
            made += own.as_changes(at or season.now(), source)
        return made

    return _pass(season, changes, also, while_paused)


def leave(
    season: Season,
    ids: Mapping[str, str],
    how: Literal["gave_up", "lapsed", "withdrawn", "closed"],
    *,
    only_if: Callable[[CurrentSeats, str], bool] = lambda *_: True,
    also: Amendment | None = None,
    source: str | None = None,
    by_council: bool = False,
) -> Passage:
    """Free the seats of these handles, each with the id to show. One with no seat is skipped."""

    def changes(_: Season, now: CurrentSeats) -> list[SeatChange]:
        holders = (handle for handle in ids if only_if(now, handle) and now.seats.get(handle))
        left = partial(SeatChange, program=None, at=season.now(), how=how, source=source)
        return [left(candidate=handle, person=Person(id=ids[handle])) for handle in holders]

    return _pass(season, changes, also, how in ("lapsed", "withdrawn"), by_council=by_council)


def amend(season: Season, change: Amendment, *, while_paused: bool = False) -> CurrentSeats:
    """Change what moves no seat, such as an offer. `change` may refuse.

    A write can be retried, so applying `change` to its own result must change nothing more. The
    council's repairs go on `while_paused` for a corrected release, and do nothing before the first.
    """
    return _pass(season, lambda *_: [], change, while_paused).now


def unsettle(season: Season, change: Amendment = lambda now: now.ledger) -> None:
    """Call this after changing what a rule reads, so that a write under way is checked again."""
    nonce = secrets.token_hex(8)
    amend(season, lambda now: change(now).with_nonce(nonce), while_paused=True)


def _pass(
    season: Season,
    changes: Callable[[Season, CurrentSeats], list[SeatChange]],
    also: Amendment | None,
    while_paused: bool,
    *,
    by_council: bool = False,
) -> Passage:
    if while_paused and season.record.release is None:
        season = season.reload()
        if season.record.release is None:
            return Passage(NO_SEATS, [])
    tried: list[tuple[int, list[SeatChange]]] = []

    def apply(ledger: Ledger) -> Ledger:
        latest = season.reload()
        is_paused = ledger.run != released_run(latest) or ledger.frozen_for >= latest.intake
        if is_paused and not while_paused:
            raise ConflictError("aftermarket_paused")
        now = seats_in(latest, ledger)
        made = changes(latest, now)
        if made:
            tried.append((len(ledger.changes), made))
        amended = also(now) if also else ledger
        is_rewritten = amended.run == ledger.run and amended.changes is not ledger.changes
        if is_rewritten and now.with_ledger(amended).seats != now.seats:
            raise RuntimeError("Only take and leave move seats.")
        for change in made:
            amended = amended.off_the_list(change.candidate) if change.program else amended
        return amended.with_history((*amended.changes, *made))

    news = partial(news_of, season, by_council=by_council or season.acting is not None)
    told, new = telling(season, apply, news), Ledger(run=released_run(season))
    after = season.store.update(season.keys.ledger, Ledger, told, new)
    # After a lost reply, the last try finds its work done by an earlier one.
    kept = (made for at, made in tried if list(after.changes[at : at + len(made)]) == made)
    return Passage(seats_in(season, after), next(kept, []))
