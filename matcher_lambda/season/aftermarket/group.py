"""Who is in a program's group now, and who has joined or left it since the release."""

from collections.abc import Iterator

from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.seats.directory import standings_of
from matcher_lambda.season.seats.ledger import CurrentSeats, Person, with_details
from matcher_lambda.season.seats.standing import Standing
from matcher_lambda.season.storage.refusals import ConflictError


def members(program: ProgramAccess, now: CurrentSeats) -> list[Standing]:
    """Whoever holds a seat with the program now, by name. Their lists are not read."""
    group = standings_of(program.season, now, now.holders(program.listing.id), with_lists=False)
    return sorted(group, key=lambda own: (own.person.name or "", own.person.id))


def member(program: ProgramAccess, now: CurrentSeats, handle: str) -> Standing:
    own = [handle] if now.seats.get(handle) == program.listing.id else []
    for standing in standings_of(program.season, now, own, with_lists=False):
        return standing
    raise ConflictError("not_in_group")


def movements(program: ProgramAccess, now: CurrentSeats) -> Iterator[tuple[Person, bool]]:
    """Each person who has joined the program's group since the release (True), or left (False)."""
    latest = {change.candidate: change for change in now.ledger.changes}
    id_, official = program.listing.id, now.official.programs
    own = [c for h, c in latest.items() if (official.get(h) == id_) != (c.program == id_)]
    for change in with_details(program.season, now.ledger, own, f"movers-{program.party.handle}"):
        yield change.person, change.program == id_
