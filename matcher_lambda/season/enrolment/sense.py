"""Whether the season's roster and reports, taken together, can be what their authors meant."""

from collections.abc import Collection, Iterator, Sequence

from matcher_lambda.formats.documents.assembly import assemble_market
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.formats.documents.people_checks import (
    about_genders,
    about_names,
    about_statuses,
    said_of,
)
from matcher_lambda.formats.documents.population_checks import check_populations
from matcher_lambda.formats.input.problems import NOWHERE, Problem
from matcher_lambda.season.parties.roster import people_of
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.submissions.revisions import all_reports


def warnings_before_run(season: Season) -> list[Problem]:
    people = [own.document for own in people_of(season).values.values()]
    valued = season.record.value_attributes
    return [*about_people(season, people), *about_populations(season, people, valued)]


def about_people(season: Season, people: Sequence[CandidateDocument]) -> Iterator[Problem]:
    """The council's own columns are in no market, so they are taken from the directory."""
    yield from about_names(people, NOWHERE)
    yield from about_genders(people, NOWHERE)
    lines = {own.person.id: own for own in directory_of(season).everyone.values()}
    yield from about_statuses(
        said
        for person in people
        if (line := lines.get(person.id)) is None or not line.has_withdrawn
        for said in said_of(person, {**person.attributes, **(line.person.private if line else {})})
    )


def about_populations(
    season: Season,
    people: Sequence[CandidateDocument],
    value_attributes: Collection[str],
    *,
    from_roster: bool = False,
) -> list[Problem]:
    """With `from_roster`, only of the populations that the roster fills."""
    reports = all_reports(season)
    programs = [
        season.with_names(reports[listing.id].content.program, listing)
        for listing in season.record.programs
        if listing.id in reports and not listing.withdrawn
    ]
    if not programs:
        return []
    joined = assemble_market(people, programs, value_attributes)
    unfilled = [p for p in joined.warnings if p.code in ("unknown_attribute", "roster_not_used")]
    return [*unfilled, *check_populations(joined.value, from_roster=from_roster)]
