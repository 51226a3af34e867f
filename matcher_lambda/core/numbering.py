"""The market in integers, which is all that the algorithms see of it.

A candidate is their index in the market, and a program its place in the order of ids. Inside one
program a candidate is also a *position*: their place in its order, by rank and then by lottery.
The algorithms compare only programs and positions, so none can depend on the text of an id or on
the order of an input file.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from copy import copy
from functools import cached_property
from math import inf
from operator import attrgetter
from typing import Any, Self

from matcher_lambda.core.lottery import lottery_tickets
from matcher_lambda.core.market import Entry, Market, Program
from matcher_lambda.core.masks import Mask
from matcher_lambda.core.passes import RankZero, passes_of
from matcher_lambda.core.result import ChoiceFunction


class Report:
    """One program's preference report, with its ties broken. Lists are indexed by position."""

    def __init__(self, program: Program, market: "NumberedMarket"):
        ordered, numbers = market.in_order(program), market.candidate_numbers
        self.program = program
        self.ranks = [entry.rank for entry in ordered]
        self.candidates = [numbers[entry.candidate] for entry in ordered]
        self.memberships = [entry.populations for entry in ordered]
        self.position_of = dict(zip(self.candidates, range(len(ordered)), strict=True))
        self.passes = passes_of(program, market.choice)
        self.targets = [population.minimum_target for population in program.populations]
        self.target_count = sum(target > 0 for target in self.targets)
        self.quotas = [population.maximum_quota for population in program.populations]
        self.closed = frozenset(p for p, quota in enumerate(self.quotas) if quota == 0)
        # Its choices by their applicants, if it is to be matched many times. See `choice_from`.
        self.remembered: dict[tuple[int, ...], Any] | None = None

    @cached_property
    def members(self) -> list[Mask]:
        """The positions in each population."""
        members = [0] * len(self.targets)
        for position, populations in enumerate(self.memberships):
            for population in populations:
                members[population] |= 1 << position
        return members

    def without_guarantees(self) -> "Report":
        """The report as a later round reads it: rank 0 is only the best rank."""
        report = copy(self)
        report.remembered = None
        report.passes = tuple(step for step in self.passes if not isinstance(step, RankZero))
        return report

    def losing_ties(self, position: int) -> float:
        """Where this candidate would stand after everyone of the same rank."""
        return bisect_right(self.ranks, self.ranks[position]) - 0.5

    def winning_ties(self, position: int) -> float:
        """Where this candidate would stand before everyone of the same rank."""
        return bisect_left(self.ranks, self.ranks[position]) - 0.5


class NumberedMarket:
    """A market under one lottery and one choice function."""

    def __init__(self, market: Market, seed: str, choice: ChoiceFunction):
        programs = sorted(market.programs, key=attrgetter("id"))
        self._market, self._seed, self.choice = market, seed, choice
        self.candidate_ids = [candidate.id for candidate in market.candidates]
        self.program_ids = [program.id for program in programs]
        self.candidate_numbers = {id_: n for n, id_ in enumerate(self.candidate_ids)}
        self.program_numbers = {id_: n for n, id_ in enumerate(self.program_ids)}
        number_of = self.program_numbers.__getitem__
        self.rankings = [tuple(map(number_of, one.ranking)) for one in market.candidates]
        self.reports = [Report(program, self) for program in programs]

    def with_program(self, program: Program) -> Self:
        """The market with this report in place of its program's. All else is shared."""
        other, number = copy(self), self.program_numbers[program.id]
        other.reports = list(self.reports)
        other.reports[number] = Report(program, self)
        vars(other).pop("places", None)
        return other

    def with_ranking(self, candidate: int, ranking: tuple[int, ...]) -> Self:
        """The market in which this candidate has this list, of some of their own programs."""
        places, other = list(self.places), copy(self)
        other.rankings = list(self.rankings)
        other.rankings[candidate], other.places = ranking, places
        for program in self.rankings[candidate]:
            if (position := self.reports[program].position_of.get(candidate)) is not None:
                places[program] = list(places[program])
                places[program][position] = ranking.index(program) if program in ranking else inf
        return other

    def memberships(self, candidate: int, program: int) -> tuple[int, ...]:
        """The candidate's populations at a program that ranks them, or that they list."""
        report = self.reports[program]
        if (position := report.position_of.get(candidate)) is not None:
            return report.memberships[position]
        return report.program.unranked.get(self.candidate_ids[candidate], ())

    def in_order(self, program: Program) -> list[Entry]:
        """The program's entries by rank, and then by lottery."""
        rank_of, entries = attrgetter("rank"), program.ranking
        if len(set(map(rank_of, entries))) == len(entries):
            return sorted(entries, key=rank_of)
        tickets, numbers = self._tickets, self.candidate_numbers
        return sorted(entries, key=lambda entry: (entry.rank, tickets[numbers[entry.candidate]]))

    @cached_property
    def _tickets(self) -> Sequence[bytes] | Sequence[int]:
        return lottery_tickets(self._market, self._seed)

    @cached_property
    def places(self) -> list[list[float]]:
        """For each program and position, its place on that candidate's list, or infinity."""
        places = [[inf] * len(report.candidates) for report in self.reports]
        positions = [report.position_of for report in self.reports]
        for candidate, ranking in enumerate(self.rankings):
            for place, program in enumerate(ranking):
                position = positions[program].get(candidate)
                if position is not None:
                    places[program][position] = place
        return places
