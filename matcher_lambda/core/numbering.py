"""The market in integers, which is all that the algorithms see of it.

A candidate is their place in the lottery, and a program its place in the order of ids. Inside one
program a candidate is also a *position*: their place in its order, by rank and then by lottery.
So no algorithm can depend on the text of an id or on the order of an input file.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from matcher_lambda.core.lottery import lottery_order
from matcher_lambda.core.market import Market, Program
from matcher_lambda.core.passes import CHOICE_FUNCTIONS
from matcher_lambda.core.result import ChoiceFunction


class Report:
    """One program's preference report, with its ties broken. Lists are indexed by position."""

    def __init__(self, program: Program, numbers: Mapping[str, int], choice: ChoiceFunction):
        ordered = sorted((e.rank, numbers[e.candidate], e.populations) for e in program.ranking)
        self.program = program
        self.ranks = [rank for rank, _, _ in ordered]
        self.candidates = [candidate for _, candidate, _ in ordered]
        self.memberships = [populations for _, _, populations in ordered]
        self.position_of = {candidate: at for at, candidate in enumerate(self.candidates)}
        self.passes = CHOICE_FUNCTIONS[choice](program)
        self.targets = [population.minimum_target for population in program.populations]
        self.quotas = [population.maximum_quota for population in program.populations]
        self.closed = frozenset(p for p, quota in enumerate(self.quotas) if quota == 0)

    def losing_ties(self, position: int) -> float:
        """Where this candidate would stand after everyone of the same rank."""
        return bisect_right(self.ranks, self.ranks[position]) - 0.5

    def winning_ties(self, position: int) -> float:
        """Where this candidate would stand before everyone of the same rank."""
        return bisect_left(self.ranks, self.ranks[position]) - 0.5


class Suitor(NamedTuple):
    """A candidate who lists a program, at `place` on their list, and whom it ranks."""

    position: int
    candidate: int
    place: int


class NumberedMarket:
    """A market under one lottery and one choice function."""

    def __init__(self, market: Market, seed: str, choice: ChoiceFunction):
        candidates = lottery_order(market, seed)
        programs = sorted(market.programs, key=lambda program: program.id)
        self.candidate_ids = [candidate.id for candidate in candidates]
        self.program_ids = [program.id for program in programs]
        self.candidate_numbers = {id_: n for n, id_ in enumerate(self.candidate_ids)}
        self.program_numbers = {id_: n for n, id_ in enumerate(self.program_ids)}
        number_of = self.program_numbers.__getitem__
        self.rankings = [tuple(map(number_of, candidate.ranking)) for candidate in candidates]
        self.reports = [Report(program, self.candidate_numbers, choice) for program in programs]

    @cached_property
    def suitors(self) -> list[list[Suitor]]:
        """For each program, the candidates with whom the interest is mutual, in its order."""
        suitors: list[list[Suitor]] = [[] for _ in self.reports]
        for candidate, ranking in enumerate(self.rankings):
            for place, program in enumerate(ranking):
                position = self.reports[program].position_of.get(candidate)
                if position is not None:
                    suitors[program].append(Suitor(position, candidate, place))
        for of_program in suitors:
            of_program.sort()
        return suitors
