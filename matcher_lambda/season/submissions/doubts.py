"""What the council should look into before a run: doubted entries, and likely duplicates."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from rapidfuzz.distance import OSA

from matcher_lambda.formats.documents.column_types import is_placeholder
from matcher_lambda.formats.input.person_names import (
    is_anothers,
    is_surely_one,
    is_variant,
    name_key,
    stored_name_key,
)
from matcher_lambda.season.parties.disputes import losers
from matcher_lambda.season.parties.roster import Identity, find_candidate
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.revisions import (
    ReportSubmission,
    all_reports,
)

# Each program's report, by the program's id.
Reports = Mapping[str, ReportSubmission]

_MOST_SUGGESTED = 3
_MOST_ALIKE = 30


@dataclass(frozen=True)
class DoubtedEntry:
    """An entry whose `written` name is not that of `registered`, the person who has its id.

    If nobody has that id, `registered` has no name. The entry then holds up the run only if it
    `is_left_behind`, under an id that the council has changed or merged away.
    """

    program: str
    written: str
    rank: float
    is_promised: bool
    registered: Identity
    is_left_behind: bool = False


class NameCheck:
    """Compares the names in reports with all registered names. `people` is keyed by handle."""

    def __init__(self, season: Season, people: Mapping[str, Identity]):
        self._season, self.people = season, people

    @cached_property
    def _names(self) -> set[str]:
        everyone = (*self.people.values(), *losers(self._season).values())
        return {name_key(person.name) for person in everyone if person.name}

    def is_doubted(self, program: str, id_: str, written: str | None) -> bool:
        """Whether the written name is plainly not that of the id's holder.

        A name that fits the holder only loosely is doubted too, if it is exactly someone else's.
        """
        season = self._season
        handle = season.candidate(id_).handle if written and not season.is_exact else ""
        name = self.people[handle].name if handle in self.people else None
        if not (written and name) or written == name or is_surely_one(written, name):
            return False
        if is_placeholder(written) or is_placeholder(name):
            return False  # "None" could be anyone's
        is_unlike = is_anothers(written, name) or name_key(written) in self._names
        return is_unlike and not is_accepted(season, program, handle, written, name)


def _named_entries(
    season: Season,
    reports: Reports | None,
    is_wanted: Callable[[str, str, str], bool] = lambda *_: True,
) -> Iterator[DoubtedEntry]:
    """The ranked entries that have a name, and are wanted by their program's handle, id and name.

    An entry with no name is matched by its id alone.
    """
    if reports is None:
        reports = all_reports(season)
    for program_id in sorted(reports.keys() - season.withdrawn_programs):
        report, handle = reports[program_id].content, season.program(program_id).handle
        promised = set(map(season.id_key, report.promises))
        for entry in report.program.ranking:
            id_, written = entry.candidate, report.names.get(entry.candidate)
            if written and entry.rank is not None and is_wanted(handle, id_, written):
                is_promised = season.id_key(id_) in promised
                yield DoubtedEntry(program_id, written, entry.rank, is_promised, Identity(id=id_))


def doubted_entries(
    season: Season, people: Mapping[str, Identity], reports: Reports | None = None
) -> Iterator[DoubtedEntry]:
    for entry in _named_entries(season, reports, NameCheck(season, people).is_doubted):
        yield replace(entry, registered=people[season.candidate(entry.registered.id).handle])


def left_entries(season: Season, reports: Reports | None = None) -> Iterator[DoubtedEntry]:
    for entry in _named_entries(season, reports) if season.record.left_behind else ():
        if _is_marked(season, entry) and not find_candidate(season, entry.registered.id):
            yield replace(entry, is_left_behind=True)


def left_mark(season: Season, program_id: str, id_: str, written: str) -> str:
    """The fingerprint of an entry, or a workspace's row, that a repair has left under an old id."""
    return entry_handle(season, program_id, season.id_key(id_), written, "")


def _is_marked(season: Season, entry: DoubtedEntry) -> bool:
    mark = left_mark(season, entry.program, entry.registered.id, entry.written)
    return mark in season.record.left_behind


def stray_entries(
    season: Season, people: Mapping[str, Identity], reports: Reports
) -> Iterator[DoubtedEntry]:
    """Entries with a registered person's name beside an id that nobody has.

    They count only if the report does not also rank that person's real id.
    """
    ids_by_name: dict[str, set[str]] = {}
    for person in people.values():
        ids_by_name.setdefault(name_key(person.name or ""), set()).add(season.id_key(person.id))
    ranked = {
        id_: {
            season.id_key(e.candidate) for e in report.content.program.ranking if e.rank is not None
        }
        for id_, report in reports.items()
    }
    for entry in _named_entries(season, reports):
        namesakes = ids_by_name.get(name_key(entry.written))
        is_missing = namesakes and namesakes.isdisjoint(ranked[entry.program])
        is_left = is_missing and _is_marked(season, entry)
        if (
            is_missing
            and not is_left
            and season.candidate(entry.registered.id).handle not in people
        ):
            yield entry


def require_no_doubted_entries(
    season: Season, people: Mapping[str, Identity], reports: Reports | None = None
) -> None:
    if count := len([*doubted_entries(season, people, reports), *left_entries(season, reports)]):
        raise ConflictError("entries_doubted", count=count)


def likely_meant(entry: DoubtedEntry, people: Mapping[str, Identity]) -> list[Identity]:
    """The people whose name fits the entry. Sure fits come first, and then the nearest ids."""
    words = set(name_key(entry.written).split())
    near = (
        person
        for person in people.values()
        if person.name and not words.isdisjoint(name_key(person.name).split())
    )
    alike = [o for o in near if o != entry.registered and is_variant(entry.written, o.name or "")]

    def distance(person: Identity) -> tuple[bool, int]:
        return not is_surely_one(entry.written, person.name), OSA.distance(
            person.id, entry.registered.id
        )

    return sorted(alike, key=distance)[:_MOST_SUGGESTED]


def likely_duplicates(people: Mapping[str, Identity]) -> list[tuple[str, str]]:
    """Pairs of handles: one name at one address, or one name under ids that nearly agree."""
    groups: dict[tuple[str, str], list[str]] = {}
    for handle, person in people.items():
        for key in (("name", name_key(person.name or "")), ("email", (person.email or "").lower())):
            if key[1] and person.name:
                groups.setdefault(key, []).append(handle)

    def is_one(kind: str, one: Identity, other: Identity) -> bool:
        if kind == "email":
            return is_surely_one(one.name, other.name)
        return OSA.distance(one.id, other.id) <= 2 or not (one.email and other.email)

    pairs = {
        pair
        for (kind, _), handles in groups.items()
        for pair in combinations(sorted(handles)[:_MOST_ALIKE], 2)
        if is_one(kind, people[pair[0]], people[pair[1]])
    }
    return sorted(pairs)


def open_duplicates(
    season: Season, pairs: Iterable[tuple[str, str]], people: Mapping[str, Identity]
) -> list[tuple[str, str]]:
    """Without those who have gone since, and those whom the council has told apart."""
    distinct = set(season.record.distinct_pairs)
    present = (pair for pair in pairs if people.keys() >= set(pair))
    return [p for p in present if _pair_handle(season, [people[h] for h in p]) not in distinct]


def tell_apart(season: Season, by: str, one: Identity, other: Identity) -> None:
    pair = _pair_handle(season, [one, other])
    first, second = (season.candidate(person.id).handle for person in (one, other))
    season.change(
        by, "tell_apart", lambda old: old.with_distinct_pair(pair), candidate=first, other=second
    )


def _pair_handle(season: Season, pair: Iterable[Identity]) -> str:
    """With another id or name, the pair is in doubt again."""
    return season.handle(
        "pair", *sorted(f"{own.id} {stored_name_key(own.name or '')}" for own in pair)
    )


def entry_handle(
    season: Season, program: str, candidate: str, written: str, registered: str
) -> str:
    """The handle under which the council accepts this name, in this report, for this person."""
    return season.handle("entry", program, candidate, *map(stored_name_key, (written, registered)))


def is_accepted(
    season: Season, program: str, candidate: str, written: str | None, registered: str | None
) -> bool:
    """`program` and `candidate` are handles."""
    entry = entry_handle(season, program, candidate, written or "", registered or "")
    return entry in season.record.accepted_entries
