"""Dry runs, and all that the council can ask of any run."""

import secrets
from datetime import datetime

from pydantic import StrictBool, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import InSeason, StartedJob, season_fields
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.core.market import Candidate, Market
from matcher_lambda.core.reasons import Explainer, Explanation
from matcher_lambda.core.result import Mechanism
from matcher_lambda.core.statistics import Statistics
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.exports.council_files import summary_html
from matcher_lambda.formats.exports.council_report import inquiry
from matcher_lambda.formats.feedback.explanations import Narrator
from matcher_lambda.formats.input.ids import id_key
from matcher_lambda.formats.input.text import fold
from matcher_lambda.season.aftermarket.reasons import where_now, why_not_now
from matcher_lambda.season.jobs.job import start_job
from matcher_lambda.season.parties.roster import find_candidate
from matcher_lambda.season.runs.run_record import (
    Difference,
    RunRecord,
    differences,
    finished_runs,
    outcome_of,
    require_match,
    summary_of,
)
from matcher_lambda.season.seats.directory import standing_now, standings_of
from matcher_lambda.season.seats.ledger import CurrentSeats, SeatChange, current_seats, with_details
from matcher_lambda.season.seats.seekers import all_seekers
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.wording import say

routes = season_routes("runs")

_MOST_PEOPLE = 8


class DryRun(Document):
    """With no `mechanism`, the season's."""

    mechanism: Mechanism | None = None


class Question(Document):
    """`candidate` is an id or part of a name. With none, it asks for the program's inquiry.

    Without `with_present`, the answer leaves out the seats that have changed hands since.
    """

    candidate: StrictStr = ""
    program: StrictStr = ""
    with_present: StrictBool = True


class FinishedRun(Answer):
    """`comparison` has the figures of every mechanism on the same market.

    A run can be released while its job is still at the step `comparing`, and until that job is done
    only some mechanisms are there.
    """

    format: int
    id: str
    finished_at: datetime
    software: str
    mechanism: Mechanism
    result_sha256: str
    statistics: Statistics
    comparison: dict[Mechanism, Statistics]


class Runs(InSeason):
    """Newest first."""

    released: str | None
    runs: list[FinishedRun]


class RunReport(Answer):
    html: str


class Differences(Answer):
    changed: list[Difference]


class Reasons(Answer):
    """`more` counts the further people whom the name fits."""

    sentences: list[str]
    more: int


class AftermarketChange(SeatChange):
    """`official` is where the released result has them."""

    official: str | None


class Aftermarket(Answer):
    free: dict[str, int]
    seeking: int
    changes: list[AftermarketChange]


def finished_run(run: RunRecord) -> FinishedRun:
    return FinishedRun(**{name: getattr(run, name) for name in FinishedRun.model_fields})


def _called(market: Market, text: str) -> list[Candidate]:
    by_id = [c for c in market.candidates if id_key(c.id) == id_key(text.strip())]
    words = list(map(fold, text.split()))
    named = [c for c in market.candidates if c.name and all(word in fold(c.name) for word in words)]
    exact = [c for c in named if set(words) <= set(map(fold, (c.name or "").split()))]
    return by_id or exact or named


def _in_their_order(explainer: Explainer, candidate: Candidate) -> list[Explanation]:
    """A caller asks first about their first choice."""
    places = {program: at for at, program in enumerate(candidate.ranking)}
    pairs = explainer.every_pair(candidate.id)
    return sorted(pairs, key=lambda because: places.get(because.program, len(places)))


def _changed_since(season: Season, run_id: str) -> CurrentSeats | None:
    """The seats now, if this is the released run and any have changed hands."""
    is_released = season.record.release and season.record.release.run == run_id
    now = current_seats(season) if is_released else None
    return now if now and now.ledger.changes else None


@routes.get("/runs")
@council_in_season
def list_runs(council: CouncilAccess) -> Runs:
    """The finished runs, official and dry."""
    season, release = council.season, council.season.record.release
    runs = list(map(finished_run, finished_runs(season)))
    return Runs(**season_fields(season), released=release.run if release else None, runs=runs)


@routes.post("/runs")
@council_in_season
def dry_run(council: CouncilAccess, body: DryRun) -> StartedJob:
    """Try the match on what has been submitted so far. It changes nothing."""
    season, run_id = council.season, f"dry-{secrets.token_hex(4)}"
    mechanism = body.mechanism or season.record.settings.mechanism
    return StartedJob.of(
        season, start_job(season, "dry", run_id, council.member, mechanism=mechanism)
    )


@routes.get("/runs/<run_id>/report")
@council_in_season
def report(council: CouncilAccess, run_id: str) -> RunReport:
    """A run's figures and charts, as a piece of HTML."""
    season, language = council.season, web.language()
    if require_match(season, run_id).faults:
        raise ConflictError("failed_verification")
    season.log_read(council.member, "read_run", run=run_id)
    names = {
        listing.id: season.program_name(listing.id, language) for listing in season.record.programs
    }
    return RunReport(html=summary_html(summary_of(season, run_id).renamed(names), language))


@routes.get("/runs/<run_id>/since/<earlier>")
@council_in_season
def difference(council: CouncilAccess, run_id: str, earlier: str) -> Differences:
    """Everyone who is placed otherwise than in an earlier run."""
    changed = differences(council.season, earlier, run_id)
    council.season.log_read(council.member, "read_differences", run=(earlier, run_id))
    return Differences(changed=changed)


def _has_withdrawn(season: Season, id_: str) -> bool:
    own = find_candidate(season, id_)
    return own is not None and standing_now(season, own).has_withdrawn


@routes.post("/runs/<run_id>/why")
@council_in_season
def why(council: CouncilAccess, run_id: str, body: Question) -> Reasons:
    """Why a candidate is not at a program. For the released run, also why not now."""
    season, language = council.season, web.language()
    market, result = outcome_of(season, run_id, language)
    explainer = Explainer(market, result)
    narrator = Narrator(market, language, is_round=result.is_round)
    now = _changed_since(season, run_id) if body.with_present else None
    label = [say("reason.of_official", language)] if now else []
    program = next((program for program in market.programs if program.id == body.program), None)
    if not body.candidate.strip():
        season.log_read(
            council.member, "read_inquiry", run=run_id, program=program.id if program else ()
        )
        passed_over = inquiry(program, result, explainer) if program else []
        inquired = [narrator.sentence(p.because) for p in passed_over]
        return Reasons(sentences=label + inquired if inquired else [], more=0)
    people = _called(market, body.candidate)
    sentences = label if people else []
    for candidate in people[:_MOST_PEOPLE]:
        placed = result.assignment[candidate.id]
        sentences.append(narrator.placed(candidate.id, placed))
        if not candidate.ranking and _has_withdrawn(season, candidate.id):
            name = candidate.name or candidate.id
            sentences.append(say("reason.candidate_withdrew", language, candidate=name))
        elif program is None:
            sentences += map(narrator.sentence, _in_their_order(explainer, candidate))
        elif program.id != placed:
            sentences.append(narrator.sentence(explainer.why_not(candidate.id, program.id)))
    handles = [season.as_released(candidate.id).handle for candidate in people[:_MOST_PEOPLE]]
    if handles:
        season.log_read(council.member, "read_reasons", run=run_id, candidate=tuple(handles))
    for own in standings_of(season, now, handles) if now else ():
        sentences.append(where_now(own, language))
        if len(people) == 1:
            sentences += why_not_now(own, program.id if program else None, language)
    return Reasons(sentences=sentences, more=max(len(people) - _MOST_PEOPLE, 0))


@routes.get("/aftermarket")
@council_in_season
def aftermarket(council: CouncilAccess) -> Aftermarket:
    """The free seats, and every seat that was taken or given up since the release."""
    now = current_seats(council.season)
    changes = [
        AftermarketChange(**dict(change), official=now.official.programs.get(change.candidate))
        for change in with_details(council.season, now.ledger, now.ledger.changes)
    ]
    if changes:
        council.season.log_read(council.member, "read_placements")
    seeking = len(all_seekers(council.season, now))
    return Aftermarket(free=now.free, seeking=seeking, changes=changes)
