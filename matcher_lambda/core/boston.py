"""The Boston mechanism (immediate acceptance), for comparison only."""

from collections.abc import Sequence

from matcher_lambda.core.applications import Applications
from matcher_lambda.core.choice import Choice
from matcher_lambda.core.matching import Matching
from matcher_lambda.core.numbering import NumberedMarket


def boston(market: NumberedMarket) -> Matching:
    """In round k each unplaced candidate applies to their k-th choice, and acceptance is final.

    A program chooses among the newcomers with those it accepted earlier counted as chosen, so a
    late rank-0 candidate can overfill it.
    """
    applications = Applications(market, market.rankings)
    accepted: list[list[int]] = [[] for _ in market.reports]
    unplaced: Sequence[int] = range(len(market.rankings))
    while unplaced:
        newcomers, rejected = applications.next_round(unplaced)
        for program, positions in newcomers.items():
            report = market.reports[program]
            holders = [report.memberships[position] for position in accepted[program]]
            choice = Choice(report, sorted(positions), holders)
            accepted[program] += choice.chosen
            rejected.extend(report.candidates[position] for position in choice.rejected)
        unplaced = rejected
    return Matching(market, accepted)
