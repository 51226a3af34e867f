"""Later rounds: open one, run it, review it and release it."""

from collections import Counter
from datetime import datetime
from typing import Literal

from pydantic import StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import InSeason, Job, StartedJob, season_fields
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.problems import ShownProblem
from matcher_lambda.season.jobs.job import JobRecord, job_record
from matcher_lambda.season.jobs.kinds import JobKind
from matcher_lambda.season.rounds import steps
from matcher_lambda.season.rounds.moves import moves_of
from matcher_lambda.season.runs.run_record import Difference, RunRecord, run_record, snapshot_of
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.state.season import Season

routes = season_routes("rounds")


class ReleaseRound(Document):
    run: StrictStr


class RoundReview(Answer):
    """A run with `faults` cannot be released. `free` counts the seats that it leaves empty."""

    id: str
    finished_at: datetime
    faults: list[str]
    warnings: list[ShownProblem]
    moves: list[Difference]
    free: int


class RoundUnderWay(Answer):
    """`jobs` are those of its latest run, by their kind."""

    number: int
    state: Literal["open", "sealed", "releasing"]
    until: datetime | None
    jobs: dict[JobKind, Job]
    run: RoundReview | None


class ReleasedRound(Answer):
    """`mail` is the job that tells those whom it moved."""

    number: int
    run: str
    at: datetime
    moved_up: int
    newly_placed: int
    mail: Job | None


class Rounds(InSeason):
    under_way: RoundUnderWay | None
    released: list[ReleasedRound]


def _review(season: Season, run: RunRecord) -> RoundReview:
    moves = [] if run.faults else moves_of(season, run).values()
    names = {c.id: c.name for c in snapshot_of(season, run.id).candidates} if moves else {}
    return RoundReview(
        id=run.id,
        finished_at=run.finished_at,
        faults=[fault.describe(web.language()) for fault in run.faults],
        warnings=web.shown(run.warnings),
        moves=[Difference(m.candidate, names.get(m.candidate), m.before, m.after) for m in moves],
        free=run.statistics.seats - run.statistics.seats_filled,
    )


def _under_way(season: Season, jobs: list[JobRecord | None]) -> RoundUnderWay | None:
    record = season.record
    if (own := record.round_under_way) is None:
        return None
    run = run_record(season, record.round_run)
    return RoundUnderWay(
        number=len(record.rounds),
        state=record.round_state or "open",
        until=own.until,
        jobs={job.kind: Job.of(season, job) for job in jobs if job},
        run=_review(season, run) if run else None,
    )


def _released(season: Season) -> list[ReleasedRound]:
    if not season.record.rounds:
        return []
    made = Counter((c.source, c.how) for c in current_seats(season).ledger.changes)
    return [
        ReleasedRound(
            number=number,
            run=own.run,
            at=own.released_at,
            moved_up=made[own.run, "moved_up"],
            newly_placed=made[own.run, "round"],
            mail=Job.of(season, job) if (job := job_record(season, f"notices-{own.run}")) else None,
        )
        for number, own in enumerate(season.record.rounds, start=1)
        if own.run and own.released_at
    ]


def _rounds(season: Season, member: str) -> Rounds:
    jobs = [job_record(season, f"{kind}-{season.record.round_run}") for kind in ("refill", "move")]
    # A page stops waiting for a job that is done, so what the job made must be read after it.
    season = season.reload()
    under_way = _under_way(season, jobs)
    if under_way and under_way.run and under_way.run.moves:
        season.log_read(member, "read_review", run=under_way.run.id)
    return Rounds(**season_fields(season), under_way=under_way, released=_released(season))


@routes.get("/rounds")
@council_in_season
def rounds(council: CouncilAccess) -> Rounds:
    """The round under way, with the review of its run, and those that have been released."""
    return _rounds(council.season, council.member)


@routes.post("/rounds/open")
@council_in_season
def open_round(council: CouncilAccess, body: steps.OpenRound) -> Rounds:
    """Open a round, or open the one under way again. The official result is then final."""
    return _rounds(steps.open_round(council.season, council.member, body), council.member)


@routes.post("/rounds/cancel")
@council_in_season
def cancel(council: CouncilAccess) -> Rounds:
    """Cancel the round under way, if nothing has been submitted for it."""
    return _rounds(steps.cancel_round(council.season, council.member), council.member)


@routes.post("/rounds/run")
@council_in_season
def run(council: CouncilAccess) -> StartedJob:
    """Close the round to submissions, and compute it. No seat changes yet."""
    return StartedJob.of(council.season, steps.run_round_now(council.season, council.member))


@routes.post("/rounds/release")
@council_in_season
def release(council: CouncilAccess, body: ReleaseRound) -> StartedJob:
    """Make the round's moves, and mail those whom they concern. It fails if it is out of date."""
    job = steps.start_releasing_round(council.season, council.member, body.run)
    return StartedJob.of(council.season, job)
