"""The paper's two Pareto-improvement stages, which resolve blocking pairs after DA."""

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from matcher_lambda.core.matching import Matching


class Improvement(NamedTuple):
    """`candidate` joins `program`; in the program stage, in place of `dropped`."""

    candidate: int
    program: int
    dropped: int | None = None


def candidate_stage(matching: Matching) -> list[Improvement]:
    """While some blocking pair can be resolved without rejecting anyone, resolve it."""
    return list(_run_stage(matching, _candidate_move))


def program_stage(matching: Matching) -> list[Improvement]:
    """While an unassigned candidate can replace one who has no further option, replace them."""
    return list(_run_stage(matching, _program_move))


def alternate_stages(matching: Matching) -> tuple[list[Improvement], bool]:
    """Run the two stages in turn until the program stage has no move.

    Each stage ends by itself, but together they can go round in a circle. Returns the moves, and
    whether they stopped because a matching recurred.
    """
    moves: list[Improvement] = []
    seen: set[tuple[int | None, ...]] = set()
    while True:
        moves += candidate_stage(matching)
        state = tuple(matching.program_of)
        if state in seen:
            return moves, True
        seen.add(state)
        replacements = program_stage(matching)
        if not replacements:
            return moves, False
        moves += replacements


def _candidate_move(matching: Matching, program: int) -> Improvement | None:
    position_of = matching.market.reports[program].position_of
    for candidate in matching.blocking_candidates(program):
        choice, position = matching.choice_of(program), position_of[candidate]
        # Without room, only a rank 0 who joins other rank 0s over a limit can drop nobody.
        may_fit = choice.has_room_for(position) or choice.is_guaranteed(position)
        if may_fit and not matching.dropped_for(candidate, program):
            return Improvement(candidate, program)
    return None


def _program_move(matching: Matching, program: int) -> Improvement | None:
    for candidate in matching.blocking_candidates(program):
        if matching.program_of[candidate] is None:
            dropped = matching.dropped_for(candidate, program)
            if len(dropped) == 1 and not _has_further_option(matching, dropped[0]):
                return Improvement(candidate, program, dropped[0])
    return None


def _has_further_option(matching: Matching, candidate: int) -> bool:
    """Whether a program that the candidate lists below their own ranks them."""
    below = matching.market.rankings[candidate][matching.place_of[candidate] + 1 :]
    return any(candidate in matching.market.reports[program].position_of for program in below)


def _run_stage(
    matching: Matching, move_at: Callable[[Matching, int], Improvement | None]
) -> Iterator[Improvement]:
    """Let the program with the smallest id that has a move make it, until none has one."""
    # A heap of the programs that may have a move; one found without leaves until it is affected.
    heap = list(range(len(matching.market.reports)))
    queued = set(heap)
    while heap:
        move = move_at(matching, heap[0])
        if move is None:
            queued.remove(heappop(heap))
            continue
        affected = {matching.program_of[move.candidate]}
        if move.dropped is not None:
            affected.update(matching.market.rankings[move.dropped])
            matching.assign(move.dropped, None)
        matching.assign(move.candidate, move.program)
        for program in affected - queued:
            if program is not None:
                queued.add(program)
                heappush(heap, program)
        yield move
