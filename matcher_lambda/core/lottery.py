"""Single tie-breaking: one order of the candidates, shared by all programs."""

from collections.abc import Iterable, Sequence
from hashlib import sha256

from matcher_lambda.core.market import Market


def lottery_tickets(market: Market, seed: str) -> Sequence[bytes] | Sequence[int]:
    """Each candidate's ticket; the smallest wins. It is the SHA-256 of `<seed>:<candidate id>`."""
    if market.lottery is not None:
        places = {candidate_id: place for place, candidate_id in enumerate(market.lottery)}
        return [places[candidate.id] for candidate in market.candidates]
    return [_ticket(seed, candidate.id) for candidate in market.candidates]


def lottery_order(candidate_ids: Iterable[str], seed: str) -> tuple[str, ...]:
    """The luckiest first."""
    return tuple(sorted(candidate_ids, key=lambda candidate_id: _ticket(seed, candidate_id)))


def _ticket(seed: str, candidate_id: str) -> bytes:
    return sha256(f"{seed}:{candidate_id}".encode()).digest()
