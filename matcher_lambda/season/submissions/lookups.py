"""The only way for a program to see roster details: by giving both the id and the name."""

from collections.abc import Sequence, Set

from pydantic import StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Id, Membership
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.person_names import is_variant
from matcher_lambda.formats.input.text import fold
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import TooManyError
from matcher_lambda.season.storage.store import Record


class NamedId(Document):
    id: Id
    name: StrictStr


class Details(Document):
    """What a program may see of a candidate. It gets their address only with its result."""

    id: str
    name: str
    attributes: dict[str, Membership]


class Lookups(Record):
    """Each id and name that a program has asked about, as a handle. Asking again is free."""

    pairs: frozenset[str] = frozenset()


def look_up(program: ProgramAccess, people: Sequence[NamedId]) -> list[Details | None]:
    """Each person's details. An unknown id and a wrong name both give None."""
    _count_and_log(program, people)
    return in_parallel(lambda person: _details(program.season, person), people)


def count_look_ups(program: ProgramAccess, questions: Set[str]) -> None:
    """Count these questions, and refuse if they would take the program past its cap."""

    def add(asked: Lookups) -> Lookups:
        if len(asked.pairs | questions) > limits.LOOKUPS_A_PROGRAM:
            raise TooManyError("too_many_lookups", limit=limits.LOOKUPS_A_PROGRAM)
        return Lookups(pairs=asked.pairs | questions)

    key = program.season.keys.lookups(program.party.handle)
    program.season.store.update(key, Lookups, add, Lookups())


def _count_and_log(program: ProgramAccess, people: Sequence[NamedId]) -> None:
    season = program.season
    handles = [season.candidate(person.id).handle for person in people]
    pairs = {
        season.handle("lookup", handle, fold(person.name)): handle
        for person, handle in zip(people, handles, strict=True)
    }
    asked = season.store.get(season.keys.lookups(program.party.handle), Lookups) or Lookups()
    if new := pairs.keys() - asked.pairs:
        if len(asked.pairs) + len(new) <= limits.LOOKUPS_A_PROGRAM:
            about = tuple(sorted(pairs[pair] for pair in new))
            program.log("look_up", count=len(new), candidates=about)
        count_look_ups(program, new)


def _details(season: Season, person: NamedId) -> Details | None:
    key = season.keys.candidate(season.candidate(person.id).handle)
    candidate = season.store.get(key, CandidateRecord)
    if candidate is None or not candidate.name or not is_variant(person.name, candidate.name):
        return None
    return Details(id=candidate.id, name=candidate.name, attributes=candidate.attributes)
