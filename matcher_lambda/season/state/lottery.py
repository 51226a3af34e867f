"""The season's lottery: a secret that is committed to at the start, and revealed at release."""

import secrets

from matcher_lambda.formats.exports.audit import commitment_to, rehearsal_commitment
from matcher_lambda.season.storage.store import Record


class Lottery(Record):
    """Only a rehearsal has a `seed` or an `order` of its own.

    `season_key` is drawn and stored with the lottery, so that opening a season twice gives one key.
    """

    secret: str
    season_key: str
    seed: str | None = None
    order: tuple[str, ...] | None = None

    @classmethod
    def draw(cls, seed: str | None = None, order: tuple[str, ...] | None = None) -> "Lottery":
        return cls(
            secret=secrets.token_hex(16), season_key=secrets.token_hex(32), seed=seed, order=order
        )

    @property
    def commitment(self) -> str:
        if self.seed is None:
            return commitment_to(self.secret)
        return rehearsal_commitment(self.seed, self.order)

    def seed_with(self, public_text: str) -> str:
        return f"{self.secret}:{public_text}" if self.seed is None else self.seed
