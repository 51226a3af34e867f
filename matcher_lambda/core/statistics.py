"""The figures by which a council judges a result."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from matcher_lambda.core.market import Market, Population, Program
from matcher_lambda.core.result import Result


@dataclass(frozen=True, slots=True)
class Balance:
    """How many of a group belong to one population."""

    population: Population
    members: int

    @property
    def is_short(self) -> bool:
        return self.members < self.population.minimum_target


@dataclass(frozen=True, slots=True)
class Statistics:
    """The columns of the paper's year-by-year table, and a few more."""

    programs: int
    seats: int
    candidates: int
    candidates_who_ranked: int
    matched: int
    seats_filled: int
    first_choices: int
    blocking_pairs: int
    real_blocking_pairs: int
    blocking_candidates: int
    blocking_programs: int
    unmet_targets: int


def balance_of(program: Program, assignment: Mapping[str, str | None]) -> list[Balance]:
    """The program's group, counted by each of its populations."""
    group = (entry for entry in program.ranking if assignment.get(entry.candidate) == program.id)
    counts = Counter(population for entry in group for population in entry.populations)
    for candidate, populations in program.unranked.items():
        if assignment.get(candidate) == program.id:
            counts.update(populations)
    return [Balance(population, counts[p]) for p, population in enumerate(program.populations)]


def statistics_of(market: Market, result: Result) -> Statistics:
    assignment, pairs = result.assignment, result.blocking_pairs
    sizes = Counter(assignment.values())
    ranked = [candidate for candidate in market.candidates if candidate.ranking]
    return Statistics(
        programs=len(market.programs),
        seats=sum(program.capacity for program in market.programs),
        candidates=len(market.candidates),
        candidates_who_ranked=len(ranked),
        matched=len(assignment) - sizes[None],
        # Rank 0 can place more than the seats, so this can be less than `matched`.
        seats_filled=sum(min(sizes[program.id], program.capacity) for program in market.programs),
        first_choices=sum(assignment[c.id] == c.ranking[0] for c in ranked),
        blocking_pairs=len(pairs),
        real_blocking_pairs=sum(pair.real for pair in pairs),
        blocking_candidates=len({pair.candidate for pair in pairs}),
        blocking_programs=len({pair.program for pair in pairs}),
        unmet_targets=sum(
            balance.is_short
            for program in market.programs
            for balance in balance_of(program, assignment)
        ),
    )
