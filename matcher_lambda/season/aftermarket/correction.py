"""What becomes of the aftermarket when a corrected result is released.

A change stands if its candidate's official result is the same, and a seat that it took is still
free. Otherwise the corrected result stands for that candidate.
"""

from collections.abc import Collection

from matcher_lambda.season.runs.ledger import (
    CurrentSeats,
    Ledger,
    SeatChange,
    Seating,
    current_seats,
    seating_of,
    with_details,
)
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError


def touched_by(season: Season, run: str) -> list[SeatChange]:
    """The changes that releasing this run would undo."""
    if season.record.release is None:
        return []
    now = current_seats(season)
    return with_details(season, now.ledger, _undone(now, seating_of(season, run)))


def freeze(season: Season, run: str, reviewed: Collection[str]) -> None:
    """Pause the aftermarket for the release of a corrected run.

    Refuses unless `reviewed` holds exactly the candidates whose changes the release will undo.
    """
    if season.record.release is None or season.record.release.run == run:
        return
    first, corrected = Ledger(run=season.record.release.run), seating_of(season, run)

    def stop(ledger: Ledger) -> Ledger:
        undone = _undone(CurrentSeats(seating_of(season, ledger.run), ledger), corrected)
        if {change.candidate for change in undone} != set(reviewed):
            raise ConflictError("aftermarket_changed")
        return ledger.frozen(season.record.intake)

    season.store.update(season.keys.ledger, Ledger, stop, first)


def carry_over(season: Season, run: str) -> None:
    """Let the ledger build on this run, which has just been released."""
    corrected = seating_of(season, run)

    def rebase(ledger: Ledger) -> Ledger:
        if ledger.run == run:
            return ledger
        before = CurrentSeats(seating_of(season, ledger.run), ledger)
        gone = {change.candidate for change in _undone(before, corrected)}.union(ledger.void)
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

    season.store.update(season.keys.ledger, Ledger, rebase, Ledger(run=run))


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


def _undone(now: CurrentSeats, corrected: Seating) -> list[SeatChange]:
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
        trial = CurrentSeats(corrected, now.ledger.rebased("", kept))
        # The last to take a seat in a group that is now too large gives it back. That returns
        # them to their official seat, which may be in another group, so look again.
        for change in reversed(kept):
            program = change.program
            is_newcomer = program is not None and program != after.get(change.candidate)
            if is_newcomer and trial.taken[program] > trial.capacities.get(program or "", 0):
                undone.append(change)
                break
        else:
            return undone
