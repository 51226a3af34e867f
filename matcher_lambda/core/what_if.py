"""What other seats or other bounds would have done."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace

from matcher_lambda.core.market import Market, Program
from matcher_lambda.core.reruns import Reruns
from matcher_lambda.core.result import Change, Result
from matcher_lambda.core.statistics import statistics_of

MORE_SEATS = 5
_TOTALS = ("seats", "matched", "seats_filled", "first_choices")


@dataclass(frozen=True)
class Alteration:
    """New `seats` by program, populations to `drop` by program and name, and programs to go."""

    seats: Mapping[str, int] = field(default_factory=dict)
    drop: Collection[tuple[str, str]] = ()
    without: Collection[str] = ()

    def of(self, program: Program) -> Program:
        if program.id in self.without:
            return replace(program, capacity=0, ranking=(), rule=None)
        populations = tuple(
            replace(own, minimum_target=0, maximum_quota=None)
            if (program.id, own.name) in self.drop
            else own
            for own in program.populations
        )
        capacity = self.seats.get(program.id, program.capacity)
        return replace(program, capacity=capacity, populations=populations)

    def applied_to(self, market: Market) -> Market:
        return replace(market, programs=tuple(map(self.of, market.programs)))


def compared_with(usual: Result, altered: Result, market: Market) -> Result:
    """The `altered` result, whose changes are now those from the `usual` one."""

    def changes() -> Iterator[Change]:
        for own in market.candidates:
            before, after = usual.assignment[own.id], altered.assignment[own.id]
            if before != after:
                order = [*own.ranking, None]
                yield Change(own.id, before, after, order.index(after) < order.index(before))

    return replace(altered, changes=tuple(changes()))


def totals_of(
    market: Market, altered: Market, result: Result
) -> tuple[dict[str, int], dict[str, int]]:
    """The main figures before and after, for a result that has been `compared_with` the usual."""
    undone = result.assignment | {change.candidate: change.before for change in result.changes}
    before = asdict(statistics_of(market, replace(result, assignment=undone)))
    after = asdict(statistics_of(altered, result))
    return {name: before[name] for name in _TOTALS}, {name: after[name] for name in _TOTALS}


@dataclass(frozen=True, slots=True)
class Effect:
    """How many more are `placed` in all, and how many more seats are `filled` at the program.

    It is the effect of dropping the `population`'s bounds, or with none, of five more seats.
    """

    program: str
    population: str | None
    placed: int
    filled: int


def single_changes(market: Market) -> list[tuple[Program, str | None]]:
    """Each program for its seats, and then with each of its populations."""
    programs = sorted(market.programs, key=lambda program: program.id)
    names = ((p, dict.fromkeys(own.name for own in p.populations)) for p in programs)
    return [*((p, None) for p in programs), *((p, name) for p, own in names for name in own)]


def effect_of(reruns: Reruns, program: Program, population: str | None) -> Effect:
    if population is None:
        alteration = Alteration(seats={program.id: program.capacity + MORE_SEATS})
    else:
        alteration = Alteration(drop=[(program.id, population)])
    altered, number = alteration.of(program), reruns.market.program_numbers[program.id]
    if altered == program:
        return Effect(program.id, population, 0, 0)
    before = Counter(reruns.usual.program_of)
    after = Counter(reruns.run(reruns.market.with_program(altered)).program_of)
    return Effect(
        program.id, population, before[None] - after[None], after[number] - before[number]
    )
