"""Candidate-proposing deferred acceptance, in simultaneous rounds."""

from collections.abc import Callable, Mapping, Sequence

from matcher_lambda.core.applications import Applications
from matcher_lambda.core.choice import choice_from
from matcher_lambda.core.matching import Matching
from matcher_lambda.core.numbering import NumberedMarket

# Told after each round who applied to each program in it, as positions, and whom each now holds.
Watcher = Callable[[Mapping[int, list[int]], Sequence[list[int]]], object]
# A program's choice from these applicants: the positions that it chooses, and those it rejects.
Chooser = Callable[[int, list[int]], tuple[list[int], list[int]]]


def deferred_acceptance(market: NumberedMarket, watch: Watcher | None = None) -> Matching:
    def choose(program: int, applicants: list[int]) -> tuple[list[int], list[int]]:
        choice = choice_from(market.reports[program], applicants)
        return choice.chosen, choice.rejected

    everyone = range(len(market.rankings))
    return Matching(market, propose(market, market.rankings, everyone, choose, watch))


def propose(
    market: NumberedMarket,
    rankings: Sequence[Sequence[int]],
    moving: Sequence[int],
    choose: Chooser,
    watch: Watcher | None = None,
) -> list[list[int]]:
    """The positions that each program holds once no candidate is rejected in a round.

    1. Each of the candidates in `moving` applies to the best program that has not rejected them.
    2. Each program chooses from all who applied to it in this round, and rejects the others.

    A program chooses again the whole of what it chose before, so only a program with new
    applicants needs to choose, and only a rejected candidate needs to move.
    """
    applications = Applications(market, rankings)
    held: list[list[int]] = [[] for _ in market.reports]
    while moving:
        newcomers, rejected = applications.next_round(moving)
        for program, positions in newcomers.items():
            held[program], dropped = choose(program, sorted(held[program] + positions))
            rejected.extend(map(market.reports[program].candidates.__getitem__, dropped))
        if watch and (newcomers or rejected):
            watch(newcomers, held)
        moving = rejected
    return held
