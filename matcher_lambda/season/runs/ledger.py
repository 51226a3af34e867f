"""The one document that holds every change since the release.

S3 has no transactions. With all changes in one conditionally written document, nobody can hold two
seats and no seat can go twice.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Literal, Self

from pydantic import AwareDatetime, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record

OfferState = Literal["open", "accepted", "declined", "withdrawn"]


class Seating(Record):
    """A run's official result by handles, with each program's seats."""

    capacities: dict[str, int]
    programs: dict[str, str | None]

    def with_handles_replaced(self, new: Mapping[str, str]) -> Self:
        return self.copy_with(programs={new.get(h, h): seat for h, seat in self.programs.items()})


class Person(Document):
    """The ledger stores only `id` and `note`. Version 0.1.0 stored the other fields too."""

    id: str
    name: str | None = None
    email: str | None = None
    attributes: dict[str, Membership] = Field(default_factory=dict)
    note: str = ""


class Offer(Document):
    """A program's offer to a candidate. It reserves no seat: the first to accept gets the seat."""

    candidate: str
    program: str
    at: AwareDatetime
    state: OfferState = "open"

    def in_state(self, state: OfferState) -> Self:
        return self.copy_with(state=state)


class SeatChange(Document):
    """A seat that was taken, or with no `program` given up."""

    candidate: str
    person: Person
    program: str | None
    at: AwareDatetime

    def of_person(self, handle: str, person: Person) -> Self:
        return self.copy_with(candidate=handle, person=person)


class Ledger(Record):
    """The aftermarket's changes to the released result of `run`.

    `frozen_for` is an intake's number. While that intake's corrected result is being released, the
    ledger takes no changes but the council's repairs.
    """

    run: str
    frozen_for: int = 0
    seeking: dict[str, Person] = Field(default_factory=dict)
    offers: tuple[Offer, ...] = ()
    changes: tuple[SeatChange, ...] = ()
    # Handles whose id went to another person, or whose record was merged into another. Their seat
    # changes are dropped when a corrected run is released.
    void: tuple[str, ...] = ()
    # The parties whose result was changed by releasing `run`.
    affected: tuple[str, ...] | None = None

    def on_the_list(self, handle: str, person: Person) -> Self:
        return self.copy_with(seeking=self.seeking | {handle: person})

    def off_the_list(self, handle: str) -> Self:
        """Take a candidate off the list of those who seek a seat, and decline their open offers."""
        seeking = {other: person for other, person in self.seeking.items() if other != handle}
        offers = tuple(
            offer.in_state("declined")
            if (offer.candidate, offer.state) == (handle, "open")
            else offer
            for offer in self.offers
        )
        return self.copy_with(seeking=seeking, offers=offers)

    def with_offer(self, offer: Offer) -> Self:
        pair = (offer.candidate, offer.program)
        others = (other for other in self.offers if (other.candidate, other.program) != pair)
        return self.copy_with(offers=(*others, offer))

    def with_change(self, change: SeatChange) -> Self:
        return self.copy_with(changes=(*self.changes, change))

    def frozen(self, intake: int) -> Self:
        return self.copy_with(frozen_for=intake)

    def voiding(self, handle: str) -> Self:
        return self._without_seekers({handle}).copy_with(void=tuple(sorted({*self.void, handle})))

    def without_details(self) -> Self:
        seeking = {h: Person(id=person.id, note=person.note) for h, person in self.seeking.items()}
        changes = tuple(c.of_person(c.candidate, Person(id=c.person.id)) for c in self.changes)
        return self.copy_with(seeking=seeking, changes=changes)

    def anonymised(self, aliases: Mapping[str, tuple[str, str]]) -> Self:
        """`aliases` gives the anonymous handle and id for each handle of an erased person."""
        changes = tuple(
            change.of_person(alias[0], Person(id=alias[1]))
            if (alias := aliases.get(change.candidate))
            else change
            for change in self.changes
        )
        return self._without_seekers(aliases).copy_with(changes=changes).without_details()

    def _without_seekers(self, handles: Collection[str]) -> Self:
        return self.copy_with(
            seeking={h: person for h, person in self.seeking.items() if h not in handles},
            offers=tuple(offer for offer in self.offers if offer.candidate not in handles),
        )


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
            offer
            for offer in self.ledger.offers
            if (offer.candidate, offer.program) == (candidate, program)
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


def seating_of(season: Season, run: str) -> Seating:
    return season.store.require(season.keys.run_part(run, "seating"), Seating)


def current_seats(season: Season) -> CurrentSeats:
    ledger = season.store.get(season.keys.ledger, Ledger) or Ledger(run=_released_run(season))
    return CurrentSeats(seating_of(season, ledger.run), ledger)


def change_ledger(season: Season, change: Callable[[CurrentSeats], Ledger]) -> CurrentSeats:
    """Apply `change` to the ledger atomically. It may raise a refusal.

    A write can be retried, so applying `change` to its own result must change nothing more.
    """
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
    """Apply one of the council's repairs, even while the ledger is frozen.

    Before the first release there is no ledger, and this does nothing.
    """
    if season.record.release is not None:

        def apply(ledger: Ledger) -> Ledger:
            return change(CurrentSeats(seating_of(season, ledger.run), ledger))

        season.store.update(season.keys.ledger, Ledger, apply, Ledger(run=_released_run(season)))


def as_they_are(
    season: Season, ledger: Ledger, people: Sequence[tuple[str, Person]]
) -> list[Person]:
    """Each person's current details. Only the id is given if their record is gone or void."""

    def current(listed: tuple[str, Person]) -> Person:
        handle, person = listed
        own = season.store.get(season.keys.candidate(handle), CandidateRecord)
        if own is None or handle in ledger.void:
            return Person(id=person.id)
        return Person(**dict(own.identity), attributes=own.attributes, note=person.note)

    return in_parallel(current, people)


def with_details(season: Season, ledger: Ledger, changes: Sequence[SeatChange]) -> list[SeatChange]:
    people = as_they_are(season, ledger, [(change.candidate, change.person) for change in changes])
    return [c.of_person(c.candidate, p) for c, p in zip(changes, people, strict=True)]


def _released_run(season: Season) -> str:
    if season.record.release is None:
        raise ConflictError("not_released")
    return season.record.release.run
