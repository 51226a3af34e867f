"""The one document that holds every change since the release.

S3 has no transactions. With all changes in one conditionally written document, nobody can hold two
seats and no seat can go twice.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from pydantic import AwareDatetime, Field

from matcher_lambda.formats.json_document import Document
from matcher_lambda.formats.market_document import Membership
from matcher_lambda.season.refusals import ConflictError
from matcher_lambda.season.season import Season
from matcher_lambda.season.store import Record


class Seating(Record):
    """A run's official result by handles, with each program's seats."""

    capacities: dict[str, int]
    programs: dict[str, str | None]


class Person(Document):
    id: str
    name: str | None
    email: str | None
    attributes: dict[str, Membership]
    note: str = ""


class Offer(Document):
    """It holds no seat: the first to accept gets it."""

    candidate: str
    program: str
    at: AwareDatetime
    state: Literal["open", "accepted", "declined", "withdrawn"] = "open"


class SeatChange(Document):
    """A seat that was taken, or with no `program` given up."""

    candidate: str
    person: Person
    program: str | None
    at: AwareDatetime


class Ledger(Record):
    """It builds on the release of `run`, and is frozen while `frozen_for` is being released."""

    run: str
    frozen_for: int = 0
    seeking: dict[str, Person] = Field(default_factory=dict)
    offers: tuple[Offer, ...] = ()
    changes: tuple[SeatChange, ...] = ()


@dataclass(frozen=True)
class Standing:
    """Who holds which seat now."""

    official: Seating
    ledger: Ledger

    @cached_property
    def seats(self) -> dict[str, str | None]:
        return self.official.programs | {c.candidate: c.program for c in self.ledger.changes}

    @cached_property
    def free(self) -> dict[str, int]:
        taken = Counter(self.seats.values())
        return {id_: max(seats - taken[id_], 0) for id_, seats in self.official.capacities.items()}

    def offer(self, candidate: str, program: str) -> Offer | None:
        own = (
            one
            for one in self.ledger.offers
            if (one.candidate, one.program) == (candidate, program)
        )
        return next(own, None)

    def with_offer(self, offer: Offer) -> Ledger:
        pair = (offer.candidate, offer.program)
        others = (one for one in self.ledger.offers if (one.candidate, one.program) != pair)
        return self.ledger.model_copy(update={"offers": (*others, offer)})


def seating_of(season: Season, run: str) -> Seating:
    return season.store.require(season.keys.run_part(run, "seating"), Seating)


def standing(season: Season) -> Standing:
    ledger = season.store.get(season.keys.ledger, Ledger) or Ledger(run=_released_run(season))
    return Standing(seating_of(season, ledger.run), ledger)


def change_ledger(season: Season, change: Callable[[Standing], Ledger]) -> Standing:
    """`change` may refuse, and must change nothing more when it meets its own result."""
    run = _released_run(season)
    official = seating_of(season, run)

    def apply(ledger: Ledger) -> Ledger:
        if ledger.run != run or ledger.frozen_for >= season.record.intake:
            raise ConflictError("aftermarket_paused")
        return change(Standing(official, ledger))

    return Standing(
        official, season.store.update(season.keys.ledger, Ledger, apply, Ledger(run=run))
    )


def _released_run(season: Season) -> str:
    if season.record.release is None:
        raise ConflictError("not_released")
    return season.record.release.run
