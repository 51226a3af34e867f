"""A run in brief, and trials on it: what if it had been otherwise?"""

from typing import Self, get_args

from matcher_lambda.api import web
from matcher_lambda.api.answers import Job, StartedJob
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.core.empty_seats import EmptySeats
from matcher_lambda.core.what_if import Effect
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.feedback.trial_words import what_was_searched, why_empty
from matcher_lambda.formats.input.problems import ShownProblem
from matcher_lambda.season.deadline_day.overview import RunStanding, needing_a_look, standing_of_run
from matcher_lambda.season.jobs.job import require_job
from matcher_lambda.season.runs.run_record import require_match, snapshot_of
from matcher_lambda.season.storage.refusals import NotFoundError
from matcher_lambda.season.trials.findings import StoredEffects, StoredLies, effects_of, lies_of
from matcher_lambda.season.trials.trial_job import (
    Search,
    TrialOutcome,
    TrialRequest,
    search_job,
    start_search,
    start_trial,
)

routes = season_routes("trials")


class RunOverview(Answer):
    """Of those who ranked, so many are `placed` and `unplaced`. `empty` counts seats."""

    standing: RunStanding
    placed: int
    first_choices: int
    unplaced: int
    empty: int
    needs_a_look: list[ShownProblem]


class WhichSearch(Document):
    search: Search


class TriedProgram(Answer):
    id: str
    seats: int
    populations: list[str]


class ShownEmptySeats(Answer):
    counts: EmptySeats
    why: str


class ShownEffects(Answer):
    """As `mechinot what-if --each` gives them."""

    seats: list[Effect]
    populations: list[Effect]
    empty: list[ShownEmptySeats]

    @classmethod
    def of(cls, found: StoredEffects) -> Self:
        return cls(
            seats=[own for own in found.effects if own.population is None],
            populations=[own for own in found.effects if own.population is not None],
            empty=[
                ShownEmptySeats(counts=own, why=why_empty(own, web.language()))
                for own in found.empty
            ],
        )


class ShownGain(Answer):
    id: str
    name: str | None
    list: tuple[str, ...]
    program: str


class ShownLies(Answer):
    """As `mechinot what-if --lists` gives them. The `sentences` say what was searched."""

    tried: int
    gains: list[ShownGain]
    sentences: list[str]

    @classmethod
    def of(cls, found: StoredLies, snapshot: MarketDocument) -> Self:
        people = ((snapshot.candidates[own.candidate], own) for own in found.gains)
        gains = [ShownGain(id=c.id, name=c.name, list=g.list, program=g.program) for c, g in people]
        sentences = what_was_searched(found.tried, len(gains), web.language())
        return cls(tried=found.tried, gains=gains, sentences=sentences)


class RunTrials(Answer):
    """The `programs` are as that run has them. Each search is null until its job is done."""

    programs: list[TriedProgram]
    each: ShownEffects | None
    lists: ShownLies | None
    jobs: dict[Search, Job]


@routes.get("/runs/<run_id>/overview")
@council_in_season
def overview(council: CouncilAccess, run_id: str) -> RunOverview:
    """How many a run places, what needs a look, and whether it can be released."""
    run = require_match(council.season, run_id)
    figures = run.statistics
    return RunOverview(
        standing=standing_of_run(council.season, run),
        placed=figures.matched,
        first_choices=figures.first_choices,
        unplaced=figures.candidates_who_ranked - figures.matched,
        empty=figures.seats - figures.seats_filled,
        needs_a_look=web.shown(list(needing_a_look(run))),
    )


@routes.get("/runs/<run_id>/trials")
@council_in_season
def trials(council: CouncilAccess, run_id: str) -> RunTrials:
    """What can be changed in a trial, and what the searches have found."""
    season = council.season
    snapshot = snapshot_of(season, require_match(season, run_id).id)
    effects, lies = effects_of(season, run_id), lies_of(season, run_id)
    if lies and lies.gains:
        season.log_read(council.member, "read_trial", run=run_id)
    jobs = {search: search_job(season, run_id, search) for search in get_args(Search)}
    return RunTrials(
        programs=[
            TriedProgram(
                id=own.id, seats=own.capacity, populations=[p.name for p in own.populations]
            )
            for own in snapshot.programs
        ],
        each=ShownEffects.of(effects) if effects and effects.is_whole else None,
        lists=ShownLies.of(lies, snapshot) if lies and lies.is_whole else None,
        jobs={search: Job.of(season, job) for search, job in jobs.items() if job},
    )


@routes.post("/runs/<run_id>/trials")
@council_in_season
def what_if(council: CouncilAccess, run_id: str, body: TrialRequest) -> StartedJob:
    """Start matching this run again with these changes. Nothing else changes."""
    return StartedJob.of(council.season, start_trial(council.season, council.member, run_id, body))


@routes.post("/runs/<run_id>/searches")
@council_in_season
def search(council: CouncilAccess, run_id: str, body: WhichSearch) -> StartedJob:
    """Start trying `each` program's seats and bounds, or the candidates' other `lists`."""
    job = start_search(council.season, council.member, run_id, body.search)
    return StartedJob.of(council.season, job)


@routes.get("/trials/<job_id>")
@council_in_season
def outcome(council: CouncilAccess, job_id: str) -> TrialOutcome:
    """Who gains and who loses, once that trial's job is done."""
    season = council.season
    job = require_job(season, job_id)
    found = job.kind == "trial" and season.store.get(season.keys.export(job.id), TrialOutcome)
    if not found:
        raise NotFoundError("no_such_job")
    season.log_read(council.member, "read_trial", run=job.options["run"])
    return found
