"""The list of those who seek a seat by a direct offer. Each entry is an object of its own."""

from collections.abc import Mapping

from pydantic import AwareDatetime

from matcher_lambda.season.seats.ledger import CurrentSeats, Person
from matcher_lambda.season.state.copies import TO_THE_END, Fresh, copy_of_folder
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.remembering import while_same
from matcher_lambda.season.storage.store import Record


class Seeker(Record):
    """With no `person`, they have left the list.

    `changes` is how often their seat had changed when they joined. Any later change ends the entry.
    """

    person: Person | None = None
    at: AwareDatetime | None = None
    changes: int = 0


def join_list(season: Season, now: CurrentSeats, handle: str, person: Person) -> None:
    seeker = Seeker(person=person, at=season.now(), changes=len(now.history(handle)))
    season.store.update(season.keys.seeker(handle), Seeker, lambda _: seeker, seeker)


def leave_list(season: Season, handle: str) -> None:
    if season.store.read(key := season.keys.seeker(handle), at_most=1):
        season.store.update(key, Seeker, lambda _: Seeker())


def seeker_of(season: Season, now: CurrentSeats, handle: str) -> Person | None:
    """The candidate as they are on the list, or None if they are not."""
    # A program sends the handle, and it must not become part of a key unless it can be one.
    is_valid = handle.isascii() and handle.isalnum() and len(handle) <= 64
    return _listed(now, handle, _stored(season, handle) if is_valid else None)


def all_seekers(season: Season, now: CurrentSeats) -> Mapping[str, Person]:
    """By handle, in the order of their joining."""
    return _in_order(
        copy_of_folder(season, "seekers", Seeker, season.keys.seekers, TO_THE_END), now
    )


@while_same
def _in_order(stored: Fresh[Seeker], now: CurrentSeats) -> dict[str, Person]:
    joined = {h: own for h, own in stored.values.items() if own.at and own.person}
    order = sorted(joined, key=lambda h: (joined[h].at, getattr(joined[h].person, "id", "")))
    people = {h: _listed(now, h, joined.get(h)) for h in [*now.ledger.seeking, *order]}
    return {handle: person for handle, person in people.items() if person}


def _stored(season: Season, handle: str) -> Seeker | None:
    return season.store.get(season.keys.seeker(handle), Seeker)


def _listed(now: CurrentSeats, handle: str, seeker: Seeker | None) -> Person | None:
    if now.seats.get(handle) or handle in now.ledger.void:
        return None
    if seeker and seeker.person and len(now.history(handle)) <= seeker.changes:
        return seeker.person
    return now.ledger.seeking.get(handle)
