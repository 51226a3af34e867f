"""Single tie-breaking: one order of the candidates, shared by all programs."""

from collections.abc import Sequence
from hashlib import sha256

from matcher_lambda.core.market import Market


def lottery_tickets(market: Market, seed: str) -> Sequence[bytes] | Sequence[int]:
    """Each candidate's ticket; the smallest wins. It is the SHA-256 of `<seed>:<candidate id>`."""
    if market.lottery is not None:
        places = {candidate_id: place for place, candidate_id in enumerate(market.lottery)}
        return [places[candidate.id] for candidate in market.candidates]
    return [sha256(f"{seed}:{candidate.id}".encode()).digest() for candidate in market.candidates]
