"""Single tie-breaking: one order of the candidates, shared by all programs."""

from hashlib import sha256

from matcher_lambda.core.market import Candidate, Market


def lottery_order(market: Market, seed: str) -> list[Candidate]:
    """The candidates, luckiest first: by ascending SHA-256 of `<seed>:<candidate id>`."""
    if market.lottery is not None:
        by_id = {candidate.id: candidate for candidate in market.candidates}
        return [by_id[candidate_id] for candidate_id in market.lottery]
    return sorted(market.candidates, key=lambda c: sha256(f"{seed}:{c.id}".encode()).digest())
