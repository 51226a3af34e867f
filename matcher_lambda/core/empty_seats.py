"""Why a program has empty seats."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, get_args

from matcher_lambda.core.market import Market
from matcher_lambda.core.reasons import Explainer
from matcher_lambda.core.result import Result

Cause = Literal["too-few-listed", "too-few-ranked", "got-better", "quota", "unresolved"]


@dataclass(frozen=True, slots=True)
class EmptySeats:
    """Of those who `listed` the program, all are `placed` there or are in one of the next counts.

    They were `not_ranked` by it, or were ranked and `got_better`, or a quota `barred` them, or they
    would be taken but are `unresolved` blocking pairs. `causes` shares the empty seats out in that
    order: each cause has those that the earlier ones would not have left empty.
    """

    program: str
    seats: int
    placed: int
    listed: int
    not_ranked: int
    got_better: int
    barred: int
    unresolved: int
    causes: dict[Cause, int]


def empty_seats(market: Market, result: Result) -> Iterator[EmptySeats]:
    sizes = Counter(result.assignment.values())
    with_room = {own.id: own for own in market.programs if sizes[own.id] < own.capacity}
    explainer, reasons = Explainer(market, result), defaultdict[str, Counter[str]](Counter)
    for candidate in market.candidates:
        for id_ in candidate.ranking:
            if id_ in with_room and result.assignment[candidate.id] != id_:
                reasons[id_][explainer.why_not(candidate.id, id_).reason] += 1
    for id_, program in sorted(with_room.items()):
        own, placed = reasons[id_], sizes[id_]
        lost = [own["not-ranked"], own["preferred-other"], own["quota"], own["blocking"]]
        listed = placed + sum(lost)
        causes = _shared_out(program.capacity, listed, lost)
        yield EmptySeats(
            id_, program.capacity, placed, listed, lost[0], lost[1], lost[2], lost[3], causes
        )


def _shared_out(seats: int, listed: int, lost: list[int]) -> dict[Cause, int]:
    causes, left, empty = {}, listed, 0
    for cause, people in zip(get_args(Cause), [0, *lost], strict=True):
        left -= people
        if (more := max(seats - left, 0) - empty) > 0:
            causes[cause] = more
            empty += more
    return causes
