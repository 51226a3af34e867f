"""The season's lottery: a secret that is committed to at the start, and revealed at release."""

import secrets
from hashlib import sha256

from matcher_lambda.season.store import Record


class Lottery(Record):
    """Only a rehearsal has a `seed` or an `order` of its own."""

    secret: str
    seed: str | None = None
    order: tuple[str, ...] | None = None

    @classmethod
    def draw(cls, seed: str | None = None, order: tuple[str, ...] | None = None) -> "Lottery":
        return cls(secret=secrets.token_hex(16), seed=seed, order=order)

    @property
    def commitment(self) -> str:
        return sha256(self.secret.encode()).hexdigest()

    def seed_with(self, public_text: str) -> str:
        return f"{self.secret}:{public_text}" if self.seed is None else self.seed
