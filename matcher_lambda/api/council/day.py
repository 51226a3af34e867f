"""Deadline day: where the season stands, and close, seal, run and release."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import InSeason, Job, StartedJob, season_fields
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.council.runs import FinishedRun, finished_run
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.documents.balance import BalanceLine
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.exports.council_report import Pair
from matcher_lambda.formats.input.problems import ShownProblem
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.deadline_day import steps
from matcher_lambda.season.enrolment.sense import warnings_before_run
from matcher_lambda.season.jobs.job import failed_jobs, job_record
from matcher_lambda.season.jobs.kinds import JobKind
from matcher_lambda.season.notices.budget import spent_budget
from matcher_lambda.season.parties.roster import candidate_handles
from matcher_lambda.season.parties.summary import readiness_of
from matcher_lambda.season.runs.run_record import (
    Difference,
    RunRecord,
    differences,
    run_record,
    summary_of,
)
from matcher_lambda.season.seats.correction import touched_by
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.seats.ledger import SeatChange
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import ALL_PROGRAMS
from matcher_lambda.season.submissions.extensions import Extended, who_is_extended
from matcher_lambda.season.submissions.revisions import missing_programs, versions_in_force

routes = season_routes("day")


class SealRequest(Document):
    """`acknowledged` names the programs that the council knows will enter with no seats."""

    acknowledged: tuple[StrictStr, ...] = ()


class RunRequest(SealRequest):
    """`public_text` is the outcome of the public draw, if the season has one."""

    public_text: Annotated[StrictStr, Field(max_length=500)] = ""


class ReleaseRequest(Document):
    """`touched` holds the handles of the aftermarket changes that the review showed as undone."""

    run: StrictStr
    touched: tuple[StrictStr, ...] = ()


class UnmetTarget(BalanceLine):
    program: str


class CorrectionReview(Answer):
    """Whose result the release would change, and which aftermarket changes it would undo."""

    changed: list[Difference]
    touched: list[SeatChange]


class RunReview(FinishedRun):
    """`pairs` are the blocking pairs. A run with `faults` cannot be released."""

    faults: list[str]
    warnings: list[ShownProblem]
    pairs: tuple[Pair, ...]
    unmet: list[UnmetTarget]
    correction: CorrectionReview | None


class Overview(InSeason):
    """`missing` are the programs with no report. `jobs` are the official run's, by their kind."""

    missing: list[str]
    extensions: int
    disputes: int
    needs_draw: bool
    can_correct: bool
    jobs: dict[JobKind, Job]
    run: RunReview | None


class Counts(Answer):
    """`troubled` are the jobs that have failed or stalled."""

    candidates: int
    rankings: int
    spent_mail_budget: Literal["hour", "day"] | None
    troubled: list[Job]


class Extensions(Answer):
    """The last to end comes first."""

    extensions: list[Extended]


class Warnings(Answer):
    """`at` is when the summary of all candidates was last built, if it has been."""

    at: datetime | None
    warnings: list[ShownProblem]


def _review(season: Season, run: RunRecord) -> RunReview:
    summary = None if run.faults else summary_of(season, run.id)
    released, correction = season.record.release, None
    if summary and released and released.run != run.id:
        changed = differences(season, released.run, run.id)
        correction = CorrectionReview(changed=changed, touched=touched_by(season, run.id))
    unmet = summary.unmet if summary else []
    return RunReview(
        **dict(finished_run(run)),
        faults=[fault.describe(web.language()) for fault in run.faults],
        warnings=web.shown(run.warnings),
        pairs=summary.blocking_pairs if summary else (),
        unmet=[UnmetTarget(**dict(line), program=program.id) for program, line in unmet],
        correction=correction,
    )


def _overview(season: Season) -> Overview:
    run_id = season.record.official_run
    jobs = [job_record(season, f"{kind}-{run_id}") for kind in ("run", "release", "mail")]
    # A page stops waiting for a job that is done, so what the job made must be read after it.
    season = season.reload()
    record, run = season.record, run_record(season, season.record.official_run)
    return Overview(
        **season_fields(season),
        missing=missing_programs(season, versions_in_force(season, ALL_PROGRAMS)),
        extensions=len(record.running_extensions(season.now())),
        disputes=len(record.disputes),
        needs_draw=record.settings.public_draw is not None and record.public_text is None,
        can_correct=not record.rounds,
        jobs={job.kind: Job.of(season, job) for job in jobs if job},
        run=_review(season, run) if run else None,
    )


@routes.get("")
@council_in_season
def overview(council: CouncilAccess) -> Overview:
    """Where the season stands, with the review of its official run."""
    found = _overview(council.season)
    if found.run and (found.run.pairs or found.run.correction):  # these name candidates
        council.season.log_read(council.member, "read_review", run=found.run.id)
    return found


@routes.get("/counts")
@council_in_season
def counts(council: CouncilAccess) -> Counts:
    """Live counts, which are slower than the overview."""
    season = council.season
    everyone = directory_of(season).everyone.values()
    return Counts(
        candidates=len(candidate_handles(season)),
        rankings=sum(own.has_list for own in everyone),
        spent_mail_budget=spent_budget(season),
        troubled=[Job.of(season, job) for job in failed_jobs(season)],
    )


@routes.get("/extensions")
@council_in_season
def extensions(council: CouncilAccess) -> Extensions:
    """Whose extension is still running. Until each has ended, nothing can be sealed."""
    return Extensions(extensions=who_is_extended(council.season, council.member))


@routes.get("/warnings")
@council_in_season
def warnings(council: CouncilAccess) -> Warnings:
    """What in the roster or the reports may not be what was meant. None of it stops a run."""
    season = council.season
    found = warnings_before_run(season)
    if any("people" in problem.values for problem in found):
        season.log_read(council.member, "read_doubts")
    return Warnings(at=readiness_of(season).at, warnings=web.shown(found))


@routes.post("/close")
@council_in_season
def close(council: CouncilAccess) -> Overview:
    """Close submissions before the deadline."""
    return _overview(steps.close(council.season, council.member))


@routes.post("/<any(reopen, unseal):how>")
@council_in_season
def reopen(council: CouncilAccess, how: str) -> Overview:
    """Reopen submissions to everyone, or unseal them for the council's changes alone."""
    step = steps.reopen if how == "reopen" else steps.unseal
    return _overview(step(council.season, council.member))


@routes.post("/cancel-correction")
@council_in_season
def cancel_correction(council: CouncilAccess) -> Overview:
    """Go back to the released result."""
    return _overview(steps.cancel_correction(council.season, council.member))


@routes.post("/seal")
@council_in_season
def seal(council: CouncilAccess, body: SealRequest) -> Overview:
    """Fix which submissions count."""
    return _overview(steps.seal(council.season, council.member, body.acknowledged))


@routes.post("/run")
@council_in_season
def run(council: CouncilAccess, body: RunRequest) -> StartedJob:
    """Seal the submissions, and start the official run."""
    job = steps.run(council.season, council.member, body.acknowledged, clean(body.public_text))
    return StartedJob.of(council.season, job)


@routes.post("/release")
@council_in_season
def release(council: CouncilAccess, body: ReleaseRequest) -> StartedJob:
    """Release the official run's results, and mail them."""
    job = steps.release(council.season, council.member, body.run, body.touched)
    return StartedJob.of(council.season, job)
