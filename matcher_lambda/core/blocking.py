"""Blocking pairs: the paper's measure of how far a matching is from stable."""

from matcher_lambda.core.matching import Matching
from matcher_lambda.core.result import BlockingPair


def blocking_pairs(matching: Matching) -> tuple[BlockingPair, ...]:
    """Each (c, m) where c prefers m to their assignment, and m chooses c from its group plus c."""
    market = matching.market
    pairs = []
    for program, report in enumerate(market.reports):
        for candidate in matching.blocking_candidates(program):
            position = report.position_of[candidate]
            real = matching.choice_of(program).would_choose(position, report.losing_ties(position))
            pairs.append(BlockingPair(market.candidate_ids[candidate], report.program.id, real))
    return tuple(sorted(pairs))
