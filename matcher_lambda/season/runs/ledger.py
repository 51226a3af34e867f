"""The one document that holds every change since the release.

S3 has no transactions. With all changes in one conditionally written document, nobody can hold two
seats and no seat can go twice.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Literal

from pydantic import AwareDatetime, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record


class Seating(Record):
    """A run's official result by handles, with each program's seats."""

    capacities: dict[str, int]
    programs: dict[str, str | None]


class Person(Document):
    """The ledger holds only the id and the note. Version 0.1.0 copied the other details into it."""

    id: str
    name: str | None = None
    email: str | None = None
    attributes: dict[str, Membership] = Field(default_factory=dict)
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
    # Handles that are no longer those people's. Their changes end with this run's release.
    void: tuple[str, ...] = ()
    # The parties whose result was changed by releasing `run`.
    affected: tuple[str, ...] | None = None

    def off_the_list(self, handle: str) -> "Ledger":
        seeking = {other: person for other, person in self.seeking.items() if other != handle}
        offers = tuple(
            offer.model_copy(update={"state": "declined"})
            if (offer.candidate, offer.state) == (handle, "open")
            else offer
            for offer in self.offers
        )
        return self.model_copy(update={"seeking": seeking, "offers": offers})

    def with_change(self, change: SeatChange) -> "Ledger":
        return self.model_copy(update={"changes": (*self.changes, change)})

    def voiding(self, handle: str) -> "Ledger":
        offers = tuple(offer for offer in self.offers if offer.candidate != handle)
        void = tuple(sorted({*self.void, handle}))
        return self.off_the_list(handle).model_copy(update={"offers": offers, "void": void})

    def without_details(self) -> "Ledger":
        seeking = {h: Person(id=one.id, note=one.note) for h, one in self.seeking.items()}
        changes = tuple(
            c.model_copy(update={"person": Person(id=c.person.id)}) for c in self.changes
        )
        return self.model_copy(update={"seeking": seeking, "changes": changes})


@dataclass(frozen=True)
class CurrentSeats:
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

    def merging(self, gone: str, kept: str, id_: str, at: datetime) -> Ledger:
        """Of two records of one person, the kept one takes the other's seat if it has none."""
        ledger, seat = self.ledger.voiding(gone), self.seats.get(gone)
        if seat is None or self.seats.get(kept) or gone in self.ledger.void:
            return ledger
        left, taken = (
            SeatChange(candidate=handle, person=Person(id=id_), program=program, at=at)
            for handle, program in ((gone, None), (kept, seat))
        )
        return ledger.off_the_list(kept).with_change(left).with_change(taken)

    def with_offer(self, offer: Offer) -> Ledger:
        pair = (offer.candidate, offer.program)
        others = (one for one in self.ledger.offers if (one.candidate, one.program) != pair)
        return self.ledger.model_copy(update={"offers": (*others, offer)})


def seating_of(season: Season, run: str) -> Seating:
    return season.store.require(season.keys.run_part(run, "seating"), Seating)


def current_seats(season: Season) -> CurrentSeats:
    ledger = season.store.get(season.keys.ledger, Ledger) or Ledger(run=_released_run(season))
    return CurrentSeats(seating_of(season, ledger.run), ledger)


def change_ledger(season: Season, change: Callable[[CurrentSeats], Ledger]) -> CurrentSeats:
    """`change` may refuse, and must change nothing more when it meets its own result."""
    run = _released_run(season)
    official = seating_of(season, run)

    def apply(ledger: Ledger) -> Ledger:
        if ledger.run != run or ledger.frozen_for >= season.record.intake:
            raise ConflictError("aftermarket_paused")
        return change(CurrentSeats(official, ledger))

    return CurrentSeats(
        official, season.store.update(season.keys.ledger, Ledger, apply, Ledger(run=run))
    )


def repair_ledger(season: Season, change: Callable[[CurrentSeats], Ledger]) -> None:
    """For the council's repairs, which do not wait for a release. Before one there is no ledger."""
    if season.record.release is not None:

        def apply(ledger: Ledger) -> Ledger:
            return change(CurrentSeats(seating_of(season, ledger.run), ledger))

        season.store.update(season.keys.ledger, Ledger, apply, Ledger(run=_released_run(season)))


def as_they_are(
    season: Season, ledger: Ledger, people: Sequence[tuple[str, Person]]
) -> list[Person]:
    """Each handle's details from its record, unless that is now somebody else's or nobody's."""

    def current(listed: tuple[str, Person]) -> Person:
        handle, person = listed
        own = season.store.get(season.keys.candidate(handle), CandidateRecord)
        if own is None or handle in ledger.void:
            return Person(id=person.id)
        return Person(**dict(own.identity), attributes=own.attributes, note=person.note)

    return in_parallel(current, people)


def with_details(season: Season, ledger: Ledger, changes: Sequence[SeatChange]) -> list[SeatChange]:
    people = as_they_are(season, ledger, [(one.candidate, one.person) for one in changes])
    return [c.model_copy(update={"person": p}) for c, p in zip(changes, people, strict=True)]


def _released_run(season: Season) -> str:
    if season.record.release is None:
        raise ConflictError("not_released")
    return season.record.release.run
