"""Placement and first choices by attribute, and the attributes that the council can choose."""

from collections.abc import Iterable

from matcher_lambda.api import web
from matcher_lambda.api.council.common import AttributeName, season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.to_market import to_candidate
from matcher_lambda.formats.exports.breakdown import attribute_meant, attributes_held, rows_by
from matcher_lambda.formats.exports.breakdown_charts import Chart, chart_html
from matcher_lambda.formats.input.vocabulary import attribute_label
from matcher_lambda.season.parties.roster import people_of
from matcher_lambda.season.runs.attributes import columns_of, columns_of_run, with_columns
from matcher_lambda.season.runs.run_record import require_match, result_of, snapshot_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError

routes = season_routes("fairness")


class BreakdownBy(Document):
    """With no `by`, the run's first attribute."""

    by: AttributeName = ""


class OfferedAttribute(Answer):
    name: str
    label: str
    is_council_only: bool


class OfferedAttributes(Answer):
    attributes: list[OfferedAttribute]


class RunBreakdown(OfferedAttributes):
    """`by` is null if there is no attribute. Unless it `is_whole`, there is no chart: ask again.

    Unless the attribute `is_of_run`, its values are those that the roster has now.
    """

    by: str | None = None
    is_of_run: bool = True
    is_whole: bool = True
    html: str = ""


def _offered(season: Season, names: Iterable[str]) -> list[OfferedAttribute]:
    language, private = web.language(), season.record.private_columns
    return [
        OfferedAttribute(
            name=name, label=attribute_label(name, language), is_council_only=name in private
        )
        for name in names
    ]


@routes.get("/attributes")
@council_in_season
def attributes(council: CouncilAccess) -> OfferedAttributes:
    """The roster's columns that the final list can carry."""
    return OfferedAttributes(attributes=_offered(council.season, columns_of(council.season)))


@routes.post("/runs/<run_id>/breakdown")
@council_in_season
def breakdown(council: CouncilAccess, run_id: str, body: BreakdownBy) -> RunBreakdown:
    """A run's placements and first choices by one attribute, as a piece of HTML."""
    season = council.season
    if require_match(season, run_id).faults:
        raise ConflictError("failed_verification")
    candidates = list(map(to_candidate, snapshot_of(season, run_id).candidates))
    names = columns_of_run(season, candidates)
    offered = _offered(season, names)
    if not names and not body.by:
        return RunBreakdown(attributes=offered)
    by = attribute_meant(body.by or names[0], names)
    is_of_run = by in attributes_held(candidates)
    if not is_of_run:
        people = people_of(season)
        if not people.is_whole:
            return RunBreakdown(attributes=offered, by=by, is_of_run=False, is_whole=False)
        candidates = with_columns(season, run_id, candidates, [by], people.values)
    season.log_read(council.member, "read_breakdown", run=run_id, attribute=by)
    rows = rows_by(by, candidates, result_of(season, run_id).assignment)
    html = chart_html(Chart(by, rows, web.language()))
    return RunBreakdown(attributes=offered, by=by, is_of_run=is_of_run, html=html)
