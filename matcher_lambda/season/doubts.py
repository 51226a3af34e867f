"""What the council should look into before a run: doubted entries, and likely duplicates."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

from rapidfuzz.distance import OSA

from matcher_lambda.formats.person_names import is_variant, name_key
from matcher_lambda.season.keys import ALL_PROGRAMS
from matcher_lambda.season.received import is_doubted
from matcher_lambda.season.refusals import ConflictError
from matcher_lambda.season.roster import Identity
from matcher_lambda.season.season import Season
from matcher_lambda.season.submissions import ReportSubmission, reports_in_force, versions_in_force

# By the program's id.
Reports = Mapping[str, ReportSubmission]

_MOST_SUGGESTED = 3
_MOST_ALIKE = 30


@dataclass(frozen=True)
class DoubtedEntry:
    """A report has `written` beside the id of `registered`, who has plainly another name."""

    program: str
    written: str
    rank: float
    is_promised: bool
    registered: Identity


def doubted_entries(
    season: Season, people: Mapping[str, Identity], reports: Reports | None = None
) -> Iterator[DoubtedEntry]:
    """`people` are by handle. An entry with no name joins by its id."""
    if reports is None:
        reports = reports_in_force(season, versions_in_force(season, ALL_PROGRAMS))
    withdrawn = {listing.id for listing in season.record.programs if listing.withdrawn}
    for program_id in sorted(reports.keys() - withdrawn):
        report, program = reports[program_id].content, season.program(program_id).handle
        promised = set(map(season.id_key, report.promises))
        for entry in report.program.ranking:
            written = report.names.get(entry.candidate)
            handle = season.candidate(entry.candidate).handle if written else ""
            person = people.get(handle)
            if (
                person
                and written
                and entry.rank is not None
                and is_doubted(season, program, handle, written, person.name)
            ):
                is_promised = season.id_key(entry.candidate) in promised
                yield DoubtedEntry(program_id, written, entry.rank, is_promised, person)


def require_no_doubted_entries(
    season: Season, people: Mapping[str, Identity], reports: Reports | None = None
) -> None:
    if count := sum(1 for _ in doubted_entries(season, people, reports)):
        raise ConflictError("entries_doubted", count=count)


def likely_meant(entry: DoubtedEntry, people: Mapping[str, Identity]) -> list[Identity]:
    """Those of that name, the one whose id is nearest to the written one first."""
    words = set(name_key(entry.written).split())
    near = (
        one
        for one in people.values()
        if one.name and not words.isdisjoint(name_key(one.name).split())
    )
    alike = [one for one in near if is_variant(entry.written, one.name or "")]
    return sorted(alike, key=lambda one: OSA.distance(one.id, entry.registered.id))[
        :_MOST_SUGGESTED
    ]


def likely_duplicates(people: Mapping[str, Identity]) -> list[tuple[str, str]]:
    """Pairs of handles: one name at one address, or one name under ids that nearly agree."""
    groups: dict[tuple[str, str], list[str]] = {}
    for handle, one in people.items():
        for key in (("name", name_key(one.name or "")), ("email", (one.email or "").lower())):
            if key[1] and one.name:
                groups.setdefault(key, []).append(handle)

    def is_one(kind: str, one: Identity, other: Identity) -> bool:
        if kind == "email":
            return is_variant(one.name or "", other.name or "")
        return OSA.distance(one.id, other.id) <= 2 or not (one.email and other.email)

    pairs = {
        pair
        for (kind, _), handles in groups.items()
        for pair in combinations(sorted(handles)[:_MOST_ALIKE], 2)
        if is_one(kind, people[pair[0]], people[pair[1]])
    }
    return sorted(pairs)
