"""Deadline day: where the season stands, and close, seal, run and release."""

from typing import Annotated

from flask import Response
from pydantic import Field, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.council.common import enter, job_view, season_routes, started
from matcher_lambda.api.council.runs import run_view
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.aftermarket.correction import touched_by
from matcher_lambda.season.deadline_day import steps as deadline_day
from matcher_lambda.season.jobs.job import failed_jobs, job_record
from matcher_lambda.season.mail.budget import spent_budget
from matcher_lambda.season.parties.roster import candidate_handles
from matcher_lambda.season.runs.run_record import RunRecord, differences, run_record, summary_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import ALL_PROGRAMS
from matcher_lambda.season.submissions.revisions import missing_programs, versions_in_force

routes = season_routes("day")


class SealRequest(Document):
    """`acknowledged` names the programs that the council knows will enter with no seats."""

    acknowledged: tuple[StrictStr, ...] = ()


class RunRequest(SealRequest):
    public_text: Annotated[StrictStr, Field(max_length=500)] = ""


class ReleaseRequest(Document):
    """`touched` holds the handles of the aftermarket changes that the review showed as undone."""

    run: StrictStr
    touched: tuple[StrictStr, ...] = ()


def _review(season: Season, run: RunRecord) -> dict[str, object]:
    if run.faults:
        return {**run_view(run), "pairs": [], "unmet": [], "correction": None}
    summary, released = summary_of(season, run.id), season.record.release
    unmet = [{"program": program.id, **dict(line)} for program, line in summary.unmet]
    correction = None
    if released and released.run != run.id:
        correction = {
            "changed": differences(season, released.run, run.id),
            "touched": touched_by(season, run.id),
        }
    return {
        **run_view(run),
        "pairs": summary.blocking_pairs,
        "unmet": unmet,
        "correction": correction,
    }


def _overview(season: Season) -> Response:
    record = season.record
    run = run_record(season, record.official_run)
    jobs = [
        job_record(season, f"{kind}-{record.official_run}") for kind in ("run", "release", "mail")
    ]
    overview = {
        "missing": missing_programs(season, versions_in_force(season, ALL_PROGRAMS)),
        "extensions": sum(end >= season.now() for end in record.extensions.values()),
        "disputes": len(record.disputes),
        "needs_draw": record.settings.public_draw is not None and record.public_text is None,
        "jobs": {job.kind: job_view(season, job) for job in jobs if job},
        "run": run and _review(season, run),
    }
    return web.answer({**web.season_view(season), **overview})


@routes.get("")
def overview(season_id: str) -> Response:
    return _overview(enter(season_id)[0])


@routes.get("/counts")
def counts(season_id: str) -> Response:
    """From listings of keys. It is apart from the overview, so that the page need not wait."""
    season, _ = enter(season_id)
    candidates, versions = candidate_handles(season), versions_in_force(season)
    own = {"candidates": len(candidates), "rankings": len(versions.keys() & candidates)}
    budget = {"spent_mail_budget": spent_budget(season)}
    return web.answer(
        {**own, **budget, "troubled": [job_view(season, job) for job in failed_jobs(season)]}
    )


@routes.post("/close")
def close(season_id: str) -> Response:
    return _overview(deadline_day.close(*enter(season_id)))


@routes.post("/<any(reopen, unseal):how>")
def reopen(season_id: str, how: str) -> Response:
    return _overview(deadline_day.reopen(*enter(season_id), to_all=how == "reopen"))


@routes.post("/cancel-correction")
def cancel_correction(season_id: str) -> Response:
    return _overview(deadline_day.cancel_correction(*enter(season_id)))


@routes.post("/seal")
def seal(season_id: str) -> Response:
    return _overview(deadline_day.seal(*enter(season_id), web.body(SealRequest).acknowledged))


@routes.post("/run")
def run(season_id: str) -> Response:
    (season, by), asked = enter(season_id), web.body(RunRequest)
    return started(
        season, deadline_day.run(season, by, asked.acknowledged, clean(asked.public_text))
    )


@routes.post("/release")
def release(season_id: str) -> Response:
    (season, by), asked = enter(season_id), web.body(ReleaseRequest)
    return started(season, deadline_day.release(season, by, asked.run, asked.touched))
