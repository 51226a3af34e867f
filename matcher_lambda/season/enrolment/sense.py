"""Whether the season's roster and reports, taken together, can be what their authors meant."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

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
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.roster import people_of
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.submissions.revisions import all_reports


def warnings_before_run(season: Season) -> list[Problem]:
    everyone = directory_of(season).everyone.values()
    people, valued = [own.person.document for own in everyone], season.record.value_attributes
    taking_part = [
        (own.person.document, own.person.private) for own in everyone if not own.has_withdrawn
    ]
    return [*_about_people(people, taking_part), *about_populations(season, people, valued)]


def about_snapshot(work: Work, people: Sequence[CandidateDocument]) -> Iterator[Problem]:
    """The council's own columns are in no market, so they are taken from the records."""
    season = work.season
    records = people_of(season, work).values.values() if season.record.private_columns else ()
    private = {own.id: own.private for own in records}
    return _about_people(people, [(own, private.get(own.id, {})) for own in people if own.ranking])


def _about_people(
    people: Sequence[CandidateDocument],
    taking_part: Iterable[tuple[CandidateDocument, Mapping[str, str]]],
) -> Iterator[Problem]:
    yield from about_names(people, NOWHERE)
    yield from about_genders(people, NOWHERE)
    columns = ((own, {**own.attributes, **private}) for own, private in taking_part)
    yield from about_statuses(said for person, own in columns for said in said_of(person, own))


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
