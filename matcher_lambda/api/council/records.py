"""The season's records: jobs, files to download, backup and erasure."""

import json
import secrets
from typing import Annotated, get_args

from flask import Blueprint
from pydantic import Field, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import Job, StartedJob, UploadTicket
from matcher_lambda.api.bodies import TicketSubmission
from matcher_lambda.api.council.common import AttributeName, season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import (
    CouncilAccess,
    council_in_any_season,
    council_in_season,
    council_only,
)
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.season.jobs.job import failed_jobs, require_job, start_job
from matcher_lambda.season.messages.audiences import Selection
from matcher_lambda.season.records.backup import RESTORE_TICKETS, start_restore
from matcher_lambda.season.records.file_names import OF_THE_SEASON, ExportName, TableName
from matcher_lambda.season.records.season_erasure import start_erasing_season
from matcher_lambda.season.records.tables import Selected
from matcher_lambda.season.runs.attributes import chosen_columns
from matcher_lambda.season.runs.run_record import require_match, require_run
from matcher_lambda.season.state.tickets import DeploymentInbox, issue_ticket
from matcher_lambda.season.storage.refusals import ConflictError

routes = season_routes("records")
restore_routes = Blueprint("council_restore", __name__, url_prefix="/api/council/restore")


class Export(Document):
    """A report or an audit is of a `run`, and an inquiry also of a `program`.

    The placements are everyone's, unless a `program` is given. A table can hold `only` some rows:
    candidates by handle, programs by id, or the log's entries by id.

    The placements get a column for each of `attributes`. A report, which has the run's own
    attributes, is broken down by these too.
    """

    file: ExportName
    run: StrictStr = ""
    program: StrictStr = ""
    only: Selection | None = None
    attributes: Annotated[tuple[AttributeName, ...], Field(max_length=limits.FILLED_COLUMNS)] = ()


class Erasure(Document):
    """The season's id, typed again."""

    confirm: StrictStr


class FailedJobs(Answer):
    """`troubled` are the jobs that have failed or stalled."""

    troubled: list[Job]


@routes.get("/jobs")
@council_in_any_season
def failed(council: CouncilAccess) -> FailedJobs:
    """The jobs that need to be resumed or corrected."""
    return FailedJobs(troubled=[Job.of(council.season, job) for job in failed_jobs(council.season)])


@routes.get("/jobs/<job_id>")
@council_in_any_season
def job(council: CouncilAccess, job_id: str) -> Job:
    """How far a job has come."""
    return Job.of(council.season, require_job(council.season, job_id))


@routes.post("/jobs/<job_id>/resume")
@council_in_any_season
def resume(council: CouncilAccess, job_id: str) -> StartedJob:
    """Resume a job that has failed or stalled. That is always safe."""
    season, job = council.season, require_job(council.season, job_id)
    return StartedJob.of(season, start_job(season, job.kind, job.subject, council.member))


@routes.post("/exports")
@council_in_season
def export(council: CouncilAccess, body: Export) -> StartedJob:
    """Have a file made. The finished job has its address, which lasts ten minutes."""
    season = council.season
    options: dict[str, str] = {"file": body.file, "language": web.language()}
    is_placements = body.file.startswith("placements")
    if is_placements and season.record.release is None:
        raise ConflictError("not_released")
    if body.file not in OF_THE_SEASON:
        is_of_any_run = body.file in ("audit.zip", "anonymised.json")
        options["run"] = (require_run if is_of_any_run else require_match)(season, body.run).id
    if body.file == "inquiry.html" or (is_placements and body.program):
        options["program"] = season.listing_of(body.program).id
    if body.attributes:
        if not is_placements and not body.file.startswith("report"):
            raise ConflictError("file_takes_no_attributes")
        names = chosen_columns(season, body.attributes, for_program="program" in options)
        options["attributes"] = json.dumps(names, ensure_ascii=False)
    subject = secrets.token_hex(8)
    if body.only is not None and body.file in get_args(TableName):
        season.store.create(season.keys.job_input(subject), Selected(only=frozenset(body.only)))
        options["count"] = str(len(body.only))
    job = start_job(season, "export", subject, council.member, **options)
    return StartedJob.of(season, job)


@routes.post("/erase")
@council_in_any_season
def erase(council: CouncilAccess, body: Erasure) -> StartedJob:
    """Erase the whole season, for good."""
    season = council.season
    if body.confirm != season.record.id:
        raise ConflictError("erase_unconfirmed", season=season.record.id)
    return StartedJob.of(season, start_erasing_season(season, council.member))


@restore_routes.post("/tickets")
@council_only
def restore_ticket(_: str) -> UploadTicket:
    """Get a ticket for posting a backup."""
    inbox = DeploymentInbox(web.deployment())
    return UploadTicket.of(issue_ticket(inbox, RESTORE_TICKETS, limits.BACKUP_BYTES))


@restore_routes.post("/submissions")
@council_only
def restore(member: str, body: TicketSubmission) -> StartedJob:
    """Restore the posted backup, but never over a season. The job then says what it held."""
    return StartedJob.of(*start_restore(web.deployment(), member, body.ticket, web.language()))
