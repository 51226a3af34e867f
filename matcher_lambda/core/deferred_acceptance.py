"""Candidate-proposing deferred acceptance, in simultaneous rounds."""

from collections.abc import Callable, Mapping, Sequence

from matcher_lambda.core.choice import Choice
from matcher_lambda.core.matching import Matching
from matcher_lambda.core.numbering import NumberedMarket
from matcher_lambda.core.rounds import Applications

# Told after each round who applied to each program in it, as positions, and whom each now holds.
Watcher = Callable[[Mapping[int, list[int]], Sequence[list[int]]], object]


def deferred_acceptance(market: NumberedMarket, watch: Watcher | None = None) -> Matching:
    """Repeat until no candidate is rejected in a round:

    1. Each candidate applies to the best program on their list that has not rejected them.
    2. Each program chooses from all who applied to it in this round, and rejects the others.

    A program chooses again the whole of what it chose before, so only a program with new
    applicants needs to choose, and only a rejected candidate needs to move.
    """
    applications = Applications(market)
    held: list[list[int]] = [[] for _ in market.reports]
    moving: Sequence[int] = range(len(market.rankings))
    while moving:
        newcomers, rejected = applications.next_round(moving)
        for program, positions in newcomers.items():
            report = market.reports[program]
            choice = Choice(report, sorted(held[program] + positions))
            held[program] = choice.chosen
            rejected.extend(report.candidates[position] for position in choice.rejected)
        if watch and (newcomers or rejected):
            watch(newcomers, held)
        moving = rejected
    return Matching(market, held)
