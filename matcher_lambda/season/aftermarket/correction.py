"""What becomes of the aftermarket when a corrected result is released.

A change stands if its candidate's official result is the same, and a seat that it took is still
free. Otherwise the corrected result stands for that candidate.
"""

from collections.abc import Collection

from matcher_lambda.season.aftermarket.ledger import (
    Ledger,
    SeatChange,
    Seating,
    Standing,
    seating_of,
    standing,
)
from matcher_lambda.season.refusals import ConflictError
from matcher_lambda.season.season import Season


def touched_by(season: Season, run: str) -> list[SeatChange]:
    """The changes that releasing this run would undo."""
    if season.record.release is None:
        return []
    return _undone(standing(season), seating_of(season, run))


def freeze(season: Season, run: str, reviewed: Collection[str]) -> None:
    """Stop all changes, provided that the council has `reviewed` exactly those to be undone."""
    if season.record.release is None or season.record.release.run == run:
        return
    first, corrected = Ledger(run=season.record.release.run), seating_of(season, run)

    def stop(ledger: Ledger) -> Ledger:
        undone = _undone(Standing(seating_of(season, ledger.run), ledger), corrected)
        if {change.candidate for change in undone} != set(reviewed):
            raise ConflictError("aftermarket_changed")
        return ledger.model_copy(update={"frozen_for": season.record.intake})

    season.store.update(season.keys.ledger, Ledger, stop, first)


def carry_over(season: Season, run: str) -> None:
    """Let the ledger build on this run, which has just been released."""
    corrected = seating_of(season, run)

    def rebase(ledger: Ledger) -> Ledger:
        if ledger.run == run:
            return ledger
        undone = _undone(Standing(seating_of(season, ledger.run), ledger), corrected)
        gone = {change.candidate for change in undone}
        changes = tuple(change for change in ledger.changes if change.candidate not in gone)
        seats = Standing(corrected, Ledger(run=run, changes=changes)).seats
        seeking = {handle: one for handle, one in ledger.seeking.items() if not seats.get(handle)}
        offers = tuple(offer for offer in ledger.offers if offer.candidate in seeking)
        return Ledger(run=run, seeking=seeking, offers=offers, changes=changes)

    season.store.update(season.keys.ledger, Ledger, rebase, Ledger(run=run))


def _undone(now: Standing, corrected: Seating) -> list[SeatChange]:
    latest = sorted({c.candidate: c for c in now.ledger.changes}.values(), key=lambda c: c.at)
    before, after = now.official.programs, corrected.programs
    undone = [c for c in latest if before.get(c.candidate) != after.get(c.candidate)]
    while True:
        kept = tuple(change for change in latest if change not in undone)
        trial = Standing(corrected, Ledger(run="", changes=kept))
        # The last to take a seat in a group that is now too large gives it back. That returns
        # them to their official seat, which may be in another group, so look again.
        for change in reversed(kept):
            program = change.program
            is_newcomer = program is not None and program != after.get(change.candidate)
            if is_newcomer and list(trial.seats.values()).count(program) > corrected.capacities.get(
                program or "", 0
            ):
                undone.append(change)
                break
        else:
            return undone
