"""What a council member can do."""

import secrets
from typing import Annotated

from flask import Blueprint, Response
from pydantic import Field, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.program import submission_view
from matcher_lambda.formats import limits
from matcher_lambda.formats.json_document import Document
from matcher_lambda.formats.text import clean
from matcher_lambda.season import deadline_day, keys
from matcher_lambda.season.access import as_member
from matcher_lambda.season.jobs.records import JobRecord, job_record, require_job, start_job
from matcher_lambda.season.jobs.roster_import import ROSTER_TICKETS, start_roster_import
from matcher_lambda.season.messages import lift_promise
from matcher_lambda.season.opening import NewSeason, open_season
from matcher_lambda.season.parallel import in_parallel
from matcher_lambda.season.public import CurrentSeason
from matcher_lambda.season.roster import candidate_handles
from matcher_lambda.season.runs import RunRecord, run_record
from matcher_lambda.season.season import Season
from matcher_lambda.season.settings import Listing
from matcher_lambda.season.submissions import ReportSubmission, submission_at, versions_in_force
from matcher_lambda.season.tickets import issue_ticket

routes = Blueprint("council", __name__, url_prefix="/api/council")


class SealRequest(Document):
    """`acknowledged` names the programs that the council knows to have sent nothing."""

    acknowledged: tuple[StrictStr, ...] = ()


class RunRequest(SealRequest):
    public_text: Annotated[StrictStr, Field(max_length=500)] = ""


class ReleaseRequest(Document):
    run: StrictStr


class LiftRequest(Document):
    candidate: StrictStr


def _member() -> str:
    return as_member(web.deployment(), web.token()).name


def _enter(season_id: str) -> tuple[Season, str]:
    by = _member()
    return Season.load(web.deployment(), season_id), by


def _job_view(season: Season, job: JobRecord) -> dict[str, object]:
    view = job.model_dump(include={"kind", "step", "done", "total"})
    if job.kind == "links" and job.state == "done":
        view["download"] = season.store.download_url(season.keys.export(job.id), "links.csv")
    state = job.state_at(season.now())
    # A file with errors needs correcting, not another try.
    is_bad_input = any(problem.area == "problem" for problem in job.problems)
    view["can_resume"] = state in ("stalled", "failed") and not is_bad_input
    return {"id": job.id, "state": state, "problems": web.shown(job.problems), **view}


def _run_view(run: RunRecord) -> dict[str, object]:
    faults = [fault.describe(web.language()) for fault in run.faults]
    return {**dict(run), "faults": faults, "warnings": web.shown(run.warnings)}


def _overview(season: Season) -> Response:
    record, versions = season.record, versions_in_force(season)
    candidates = candidate_handles(season)
    run = run_record(season, record.official_run)
    jobs = [job_record(season, f"{kind}-{record.official_run}") for kind in ("run", "release")]
    overview = {
        "candidates": len(candidates),
        "rankings": sum(handle in versions for handle in candidates),
        "missing": deadline_day.missing_programs(season, versions),
        "needs_draw": record.settings.public_draw is not None and record.public_text is None,
        "jobs": {job.kind: _job_view(season, job) for job in jobs if job},
        "run": run and _run_view(run),
    }
    return web.answer({**web.season_view(season), **overview})


@routes.get("")
def state() -> Response:
    name = _member()
    current = web.deployment().data.get(keys.CURRENT_SEASON, CurrentSeason)
    return web.answer({"name": name, "current": current.season if current else None})


@routes.post("/seasons")
def create() -> Response:
    by = _member()
    return _overview(open_season(web.deployment(), web.body(NewSeason), by))


@routes.get("/seasons/<season_id>")
def overview(season_id: str) -> Response:
    return _overview(_enter(season_id)[0])


@routes.post("/seasons/<season_id>/roster/tickets")
def roster_ticket(season_id: str) -> Response:
    season, _ = _enter(season_id)
    file_name = web.body(web.TicketRequest).file_name
    return web.answer(issue_ticket(season, ROSTER_TICKETS, limits.UPLOAD_BYTES, file_name))


@routes.post("/seasons/<season_id>/roster/submissions")
def import_roster(season_id: str) -> Response:
    season, by = _enter(season_id)
    job = start_roster_import(season, by, web.body(web.HandIn).ticket)
    return web.answer(_job_view(season, job), 202)


@routes.post("/seasons/<season_id>/links")
def export_links(season_id: str) -> Response:
    season, by = _enter(season_id)
    return web.answer(_job_view(season, start_job(season, "links", secrets.token_hex(8), by)), 202)


@routes.get("/seasons/<season_id>/programs")
def programs(season_id: str) -> Response:
    season, _ = _enter(season_id)
    versions = versions_in_force(season)

    def view(listing: Listing) -> dict[str, object]:
        party = season.program(listing.id)
        own: dict[str, object] = {
            "id": listing.id,
            "handle": party.handle,
            "submission": None,
            "promises": [],
        }
        if version := versions.get(party.handle):
            submission = submission_at(season, party, version, ReportSubmission)
            report = submission.content
            own["submission"] = submission_view(submission)
            own["promises"] = [{"id": id_, "name": report.called(id_)} for id_ in report.promises]
        return own

    return web.answer({"programs": in_parallel(view, season.record.programs)})


@routes.post("/seasons/<season_id>/programs/<handle>/lift")
def lift(season_id: str, handle: str) -> Response:
    season, by = _enter(season_id)
    party = season.program(season.listing(handle).id)
    lift_promise(season, party, web.body(LiftRequest).candidate, by)
    return web.answer({})


@routes.post("/seasons/<season_id>/close")
def close(season_id: str) -> Response:
    return _overview(deadline_day.close(*_enter(season_id)))


@routes.post("/seasons/<season_id>/reopen")
def reopen(season_id: str) -> Response:
    return _overview(deadline_day.reopen(*_enter(season_id)))


@routes.post("/seasons/<season_id>/seal")
def seal(season_id: str) -> Response:
    return _overview(deadline_day.seal(*_enter(season_id), web.body(SealRequest).acknowledged))


@routes.post("/seasons/<season_id>/run")
def run(season_id: str) -> Response:
    (season, by), asked = _enter(season_id), web.body(RunRequest)
    job = deadline_day.run(season, by, asked.acknowledged, clean(asked.public_text))
    return web.answer(_job_view(season, job), 202)


@routes.post("/seasons/<season_id>/release")
def release(season_id: str) -> Response:
    season, by = _enter(season_id)
    job = deadline_day.release(season, by, web.body(ReleaseRequest).run)
    return web.answer(_job_view(season, job), 202)


@routes.get("/seasons/<season_id>/jobs/<job_id>")
def job(season_id: str, job_id: str) -> Response:
    season, _ = _enter(season_id)
    return web.answer(_job_view(season, require_job(season, job_id)))


@routes.post("/seasons/<season_id>/jobs/<job_id>/resume")
def resume(season_id: str, job_id: str) -> Response:
    season, by = _enter(season_id)
    job = require_job(season, job_id)
    return web.answer(_job_view(season, start_job(season, job.kind, job.subject, by)), 202)
