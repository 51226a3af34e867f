"""The one document that holds every change of seats since the release.

S3 has no transactions. With all changes in one conditionally written document, nobody can hold two
seats and no seat can go twice. Whatever moves no seat, such as a confirmation, is kept elsewhere.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Literal, Self

from pydantic import AwareDatetime, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.season.parties.roster import some_people
from matcher_lambda.season.runs.seating import Seating, seating_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.remembering import while_same
from matcher_lambda.season.storage.store import Record

OfferState = Literal["open", "accepted", "declined", "withdrawn"]
# How a seat was taken, and then how one was left. `round` placed someone who had no seat.
# `withdrawn` is of the candidate, and `closed` of their program.
How = Literal[
    "offer", "round", "moved_up", "council", "merge", "gave_up", "lapsed", "withdrawn", "closed"
]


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
    # Whether the program knew that the offer passes a quota. Earlier versions did not store it.
    beyond_quota: bool | None = None

    def in_state(self, state: OfferState) -> Self:
        return self.copy_with(state=state)


class SeatChange(Document):
    """A seat that was taken, or with no `program` left.

    `source` is the round's run, or the lapse, that made the change together with others.
    """

    candidate: str
    person: Person
    program: str | None
    at: AwareDatetime
    how: How | None = None
    source: str | None = None
    # Whoever waited before this change waits on. Under earlier versions they stopped.
    keeps_wish: bool = False
    # Whether it was decided in spite of a quota. Earlier versions did not store it.
    beyond_quota: bool | None = None

    @property
    def cause(self) -> How:
        """Version 0.1.0 stored no `how`."""
        return self.how or ("offer" if self.program else "gave_up")

    def of_person(self, handle: str, person: Person) -> Self:
        return self.copy_with(candidate=handle, person=person)


class Moving(Document):
    """One attempt to release a round, which is checking that these candidates still wait."""

    attempt: str
    candidates: tuple[str, ...]


class Ledger(Record):
    """The aftermarket's changes to the released result of `run`.

    `frozen_for` is an intake's number. While that intake's corrected result is being released, the
    ledger takes no changes but the council's repairs.
    """

    is_shared = True

    run: str
    frozen_for: int = 0
    # Those who joined the list of seekers under version 0.1.0. Nobody is added here now.
    seeking: dict[str, Person] = Field(default_factory=dict)
    offers: tuple[Offer, ...] = ()
    changes: tuple[SeatChange, ...] = ()
    # Handles whose id went to another person, or whose record was merged into another. Their seat
    # changes are dropped when a corrected run is released.
    void: tuple[str, ...] = ()
    # The parties whose result was changed by releasing `run`.
    affected: tuple[str, ...] | None = None
    # When a correction last changed each party's result.
    corrected_at: dict[str, AwareDatetime] = Field(default_factory=dict)
    # The seats that programs have stated for later rounds, and those that the council has added.
    capacities: dict[str, int] = Field(default_factory=dict)
    extra_seats: dict[str, int] = Field(default_factory=dict)
    # The programs whose offers the council allows to pass over those who wait.
    may_pass_over: tuple[str, ...] = ()
    moving: Moving | None = None
    # The runs of the rounds whose moves have been made.
    rounds: tuple[str, ...] = ()
    # A new one makes whoever is about to write the ledger check its rules again.
    nonce: str = ""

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

    def with_capacities(self, capacities: Mapping[str, int]) -> Self:
        return self.copy_with(capacities={**self.capacities, **capacities})

    def with_allowances(self, program: str, extra: int | None, may_pass_over: bool | None) -> Self:
        """What the council allows a program. None leaves that part as it is."""
        seats = self.extra_seats | ({} if extra is None else {program: extra})
        allowed = set(self.may_pass_over)
        if may_pass_over is not None:
            allowed = allowed | {program} if may_pass_over else allowed - {program}
        return self.copy_with(extra_seats=seats, may_pass_over=tuple(sorted(allowed)))

    def with_nonce(self, nonce: str) -> Self:
        return self.copy_with(nonce=nonce)

    def with_history(self, changes: Sequence[SeatChange]) -> Self:
        return self.copy_with(changes=tuple(changes))

    def with_moving(self, moving: Moving) -> Self:
        return self.copy_with(moving=moving)

    def is_moving(self, handle: str) -> bool:
        return self.moving is not None and handle in self.moving.candidates

    def interrupted_by(self, handle: str) -> Self:
        """Make a release that is about to move this candidate look at them again."""
        return self.copy_with(moving=None) if self.is_moving(handle) else self

    def with_round(self, run: str) -> Self:
        return self.copy_with(moving=None, rounds=(*self.rounds, run))

    def rebased(self, run: str, changes: Sequence[SeatChange]) -> Self:
        """On a corrected run, with only these changes. What the council has allowed stays."""
        kept = {
            name: getattr(self, name) for name in ("extra_seats", "may_pass_over", "corrected_at")
        }
        return type(self)(run=run, changes=tuple(changes)).copy_with(**kept)

    def with_open_matters(self, seeking: dict[str, Person], offers: Sequence[Offer]) -> Self:
        return self.copy_with(seeking=seeking, offers=tuple(offers))

    def affecting(self, parties: tuple[str, ...], at: datetime) -> Self:
        corrected_at = self.corrected_at | dict.fromkeys(parties, at)
        return self.copy_with(affected=parties, corrected_at=corrected_at)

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


@while_same
def _taken_in(seating: Seating) -> Counter[str | None]:
    return Counter(seating.programs.values())


@dataclass(frozen=True)
class CurrentSeats:
    """Who holds which seat now. The `closed` programs have withdrawn, and have no seat to give."""

    official: Seating
    ledger: Ledger
    closed: Collection[str] = ()

    def with_ledger(self, ledger: Ledger) -> "CurrentSeats":
        return self if ledger is self.ledger else CurrentSeats(self.official, ledger, self.closed)

    @cached_property
    def void(self) -> set[str]:
        return set(self.ledger.void)

    def seat_of(self, handle: str) -> str | None:
        """The seat under a void handle is not that of whoever has the handle now."""
        return None if handle in self.void else self.seats.get(handle)

    @cached_property
    def seats(self) -> dict[str, str | None]:
        return self.official.programs | {c.candidate: c.program for c in self.ledger.changes}

    @cached_property
    def capacities(self) -> dict[str, int]:
        stated, extra = self.official.capacities | self.ledger.capacities, self.ledger.extra_seats
        seats = {id_: stated.get(id_, 0) + extra.get(id_, 0) for id_ in stated | extra}
        return seats | dict.fromkeys(seats.keys() & self.closed, 0)

    @cached_property
    def taken(self) -> Counter[str | None]:
        taken, moved = _taken_in(self.official).copy(), self._changes_by_handle
        taken.subtract(self.official.programs[h] for h in moved if h in self.official.programs)
        taken.update(changes[-1].program for changes in moved.values())
        return taken

    @cached_property
    def free(self) -> dict[str, int]:
        return {id_: max(seats - self.taken[id_], 0) for id_, seats in self.capacities.items()}

    def holders(self, program: str) -> list[str]:
        return [handle for handle, seat in self.seats.items() if seat == program]

    def history(self, handle: str) -> list[tuple[str | None, SeatChange]]:
        """Each change of the candidate's, oldest first, with the seat that they held before it."""
        if not (changes := self._changes_by_handle.get(handle)):
            return []
        before = [self.official.programs.get(handle), *(change.program for change in changes)]
        return list(zip(before, changes, strict=False))

    @cached_property
    def _changes_by_handle(self) -> dict[str, list[SeatChange]]:
        changes: dict[str, list[SeatChange]] = {}
        for change in self.ledger.changes:
            changes.setdefault(change.candidate, []).append(change)
        return changes

    def offer(self, candidate: str, program: str) -> Offer | None:
        own = (
            offer
            for offer in self.ledger.offers
            if (offer.candidate, offer.program) == (candidate, program)
        )
        return next(own, None)


NO_SEATS = CurrentSeats(Seating(capacities={}, programs={}), Ledger(run=""))
_seats_by = while_same(CurrentSeats)


def current_seats(season: Season) -> CurrentSeats:
    ledger = season.store.get(season.keys.ledger, Ledger) or Ledger(run=released_run(season))
    return seats_in(season, ledger)


def seats_in(season: Season, ledger: Ledger) -> CurrentSeats:
    return _seats_by(seating_of(season, ledger.run), ledger, season.withdrawn_programs)


def as_they_are(
    season: Season, ledger: Ledger, people: Sequence[tuple[str, Person]], copy: str | None = None
) -> list[Person]:
    """Each person's current details. Only the id is given if their record is gone or void."""
    records = some_people(season, copy, (handle for handle, _ in people))

    def current(listed: tuple[str, Person]) -> Person:
        handle, person = listed
        own = records.get(handle)
        if own is None or handle in ledger.void:
            return Person(id=person.id)
        return Person(
            id=own.id, name=own.name, email=own.email, attributes=own.attributes, note=person.note
        )

    return list(map(current, people))


def with_details(
    season: Season, ledger: Ledger, changes: Sequence[SeatChange], copy: str = "movers"
) -> list[SeatChange]:
    people = as_they_are(
        season, ledger, [(change.candidate, change.person) for change in changes], copy
    )
    return [c.of_person(c.candidate, p) for c, p in zip(changes, people, strict=True)]


def released_run(season: Season) -> str:
    if season.record.release is None:
        raise ConflictError("not_released")
    return season.record.release.run
