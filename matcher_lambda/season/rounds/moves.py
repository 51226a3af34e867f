"""Release a later round: make all of its moves in one write, or none if it is out of date.

Seats can be given up, offered and confirmed while the council reviews a round. Its moves stand if
each mover is still where they were and still waits, and nobody else has joined where they go.
"""

import secrets
from collections.abc import Mapping, Sequence

from matcher_lambda.core.result import Change
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.runs.run_record import (
    RunRecord,
    intake_of,
    is_round,
    run_record,
    verified_result,
)
from matcher_lambda.season.runs.seating import Seating
from matcher_lambda.season.seats.directory import standings_of
from matcher_lambda.season.seats.gate import Taking, amend, take
from matcher_lambda.season.seats.ledger import CurrentSeats, Ledger, Moving
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError, TooManyError
from matcher_lambda.season.storage.store import ATTEMPTS


def releasable_round(season: Season, run_id: str) -> RunRecord:
    run = run_record(season, run_id) if is_round(run_id) else None
    if run is None:
        raise ConflictError("no_round_to_release")
    if run.faults:
        raise ConflictError("failed_verification")
    season.record.with_round_releasing(run_id, True)  # refuses a run that is not the latest
    return run


def moves_of(season: Season, run: RunRecord) -> dict[str, Change]:
    """By handle. They are read off the verified assignment and the seats that it was checked on."""
    assignment, intake = verified_result(season, run).assignment, intake_of(run.id)
    held = _held(season, run.id).programs
    handles = {season.candidate(id_, intake).handle: id_ for id_ in assignment}
    return {
        handle: Change(id_, held.get(handle), assignment[id_], gains=True)
        for handle, id_ in handles.items()
        if assignment[id_] != held.get(handle)
    }


def release_round(work: Work) -> Sequence[Problem]:
    run_id, by = work.job.subject, work.job.by
    run = releasable_round(work.season, run_id)
    season = work.season.change(
        by, "start_moves", lambda record: record.with_round_releasing(run_id, True)
    )
    moves = moves_of(season, run)
    try:
        for _ in range(ATTEMPTS):
            work.begin("moving")
            if _try_moving(season, run_id, moves):
                break
        else:
            raise TooManyError("busy")
    except ConflictError:
        season.change(
            by, "round_outdated", lambda record: record.with_round_releasing(run_id, False)
        )
        raise
    season.change(
        by, "release_round", lambda record: record.with_round_released(run_id, season.now())
    )
    return ()


def _try_moving(season: Season, run_id: str, moves: Mapping[str, Change]) -> bool:
    """False if one of the movers answered meanwhile, so that their answer must be read again."""
    moving = Moving(attempt=secrets.token_hex(8), candidates=tuple(moves))

    def mark(now: CurrentSeats) -> Ledger:
        return now.ledger if run_id in now.ledger.rounds else now.ledger.with_moving(moving)

    marked = amend(season, mark)
    if run_id in marked.ledger.rounds:
        return True
    willing = {
        own.handle
        for own in standings_of(season, marked, moves)
        if moves[own.handle].after in own.waits_for
    }
    held = _held(season, run_id)

    def choose(now: CurrentSeats) -> list[Taking]:
        if now.ledger.moving != moving:
            return []
        if changed := [
            h for h, m in moves.items() if h not in willing or now.seats.get(h) != m.before
        ]:
            raise ConflictError("round_movers_changed", count=len(changed))
        joined = {seat for handle, seat in now.seats.items() if held.programs.get(handle) != seat}
        if any(move.after in joined for move in moves.values()):
            raise ConflictError("round_seats_changed")
        return [
            Taking(h, m.candidate, m.after or "", "moved_up" if m.before else "round", m.before)
            for h, m in moves.items()
        ]

    def finish(now: CurrentSeats) -> Ledger:
        return now.ledger.with_round(run_id) if now.ledger.moving == moving else now.ledger

    return run_id in take(season, choose, also=finish, source=run_id).now.ledger.rounds


def _held(season: Season, run_id: str) -> Seating:
    return season.store.require(season.keys.run_part(run_id, "held"), Seating)
