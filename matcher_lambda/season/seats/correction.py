"""What becomes of the aftermarket when a corrected result is released.

A change stands if its candidate's official result is the same, and a seat that it took is still
free and within the quotas. Otherwise the corrected result stands for that candidate.
"""

from collections import Counter
from collections.abc import Collection

from matcher_lambda.season.runs.seating import seating_of
from matcher_lambda.season.seats.checks import check_quotas
from matcher_lambda.season.seats.gate import amend
from matcher_lambda.season.seats.ledger import (
    CurrentSeats,
    Ledger,
    SeatChange,
    current_seats,
    with_details,
)
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError


def touched_by(season: Season, run: str) -> list[SeatChange]:
    """The changes that releasing this run would undo."""
    if season.record.release is None:
        return []
    now = current_seats(season)
    return with_details(season, now.ledger, _undone(season, now, run))


def freeze(season: Season, run: str, reviewed: Collection[str]) -> None:
    """Pause the aftermarket for the release of a corrected run.

    Refuses unless `reviewed` holds exactly the candidates whose changes the release will undo.
    """
    if season.record.release is None or season.record.release.run == run:
        return

    def stop(now: CurrentSeats) -> Ledger:
        if {change.candidate for change in _undone(season, now, run)} != set(reviewed):
            raise ConflictError("aftermarket_changed")
        return now.ledger.frozen(season.record.intake)

    amend(season, stop, while_paused=True)


def carry_over(season: Season, run: str) -> None:
    """Let the ledger build on this run, which has just been released."""
    corrected = seating_of(season, run)

    def rebase(before: CurrentSeats) -> Ledger:
        ledger = before.ledger
        if ledger.run == run:
            return ledger
        gone = {change.candidate for change in _undone(season, before, run)}.union(ledger.void)
        staying = corrected.programs.keys() - gone
        changes = tuple(change for change in ledger.changes if change.candidate in staying)
        after = CurrentSeats(corrected, ledger.rebased(run, changes))
        seeking = {h: person for h, person in ledger.seeking.items() if not after.seats.get(h)}
        offers = [
            offer
            for offer in ledger.offers
            if not after.seats.get(offer.candidate) and offer.state != "accepted"
        ]
        affected = _affected(season, before, after)
        return after.ledger.with_open_matters(seeking, offers).affecting(affected, season.now())

    amend(season, rebase, while_paused=True)


def _affected(season: Season, before: CurrentSeats, after: CurrentSeats) -> tuple[str, ...]:
    """The candidates who are new, or sit elsewhere, and the programs that they join or leave."""
    parties = set()
    for handle in before.seats.keys() | after.seats.keys():
        old, new = (
            (state.official.programs.get(handle), state.seats.get(handle))
            for state in (before, after)
        )
        if handle not in after.seats:
            old = (None, old[1])
        if old != new or handle not in before.seats or handle in before.ledger.void:
            parties.add(handle)
            parties.update(season.program(id_).handle for id_ in (*old, *new) if id_)
    return tuple(sorted(parties))


def _undone(season: Season, now: CurrentSeats, run: str) -> list[SeatChange]:
    corrected = seating_of(season, run)
    latest = sorted({c.candidate: c for c in now.ledger.changes}.values(), key=lambda c: c.at)
    before, after = now.official.programs, corrected.programs
    # Someone who has left, and is not in the corrected match, has nothing to be undone.
    latest = [c for c in latest if c.program or c.candidate in after]
    undone = [
        change
        for change in latest
        if before.get(change.candidate) != after.get(change.candidate)
        or change.candidate in now.ledger.void
        or change.candidate not in after
    ]
    while True:
        kept = tuple(change for change in latest if change not in undone)
        trial = CurrentSeats(corrected, now.ledger.rebased(run, kept))
        # The last to take a seat in a group that it no longer fits gives it back. That returns
        # them to their official seat, which may be in another group, so look again.
        for change in reversed(kept):
            program = change.program
            is_newcomer = program != after.get(change.candidate)
            if program and is_newcomer and not _fits(season, now, trial, change, program):
                undone.append(change)
                break
        else:
            return undone


def _fits(
    season: Season, before: CurrentSeats, after: CurrentSeats, change: SeatChange, program: str
) -> bool:
    """A quota may be passed only as far as it was before, and if someone may have decided so."""

    def excess(now: CurrentSeats) -> Counter[tuple[str, str | None]]:
        broken = check_quotas(season, now, program, change.candidate).broken
        return Counter(
            {(n.population, n.value): n.members - (n.maximum_quota or 0) for n in broken}
        )

    if after.taken[program] > after.capacities.get(program, 0):
        return False
    over = excess(after)
    return not over or (change.beyond_quota is not False and over <= excess(before))
