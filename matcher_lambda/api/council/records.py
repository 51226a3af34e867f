"""The season's records: jobs, files to download, the log, backup and erasure."""

import secrets

from flask import Blueprint, Response, request
from pydantic import StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.council.common import enter, job_view, member, season_routes, started
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.season.jobs.job import failed_jobs, require_job, start_job
from matcher_lambda.season.parties.directory import readiness_of
from matcher_lambda.season.records.backup import RESTORE_TICKETS, start_restore
from matcher_lambda.season.records.file_names import ExportName
from matcher_lambda.season.records.season_erasure import start_erasing_season
from matcher_lambda.season.runs.run_record import require_run
from matcher_lambda.season.state.audit_log import PAGE, log_page
from matcher_lambda.season.state.record import AuditEntry
from matcher_lambda.season.state.tickets import DeploymentInbox, issue_ticket
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.wording import say

routes = season_routes("records")
restore_routes = Blueprint("council_restore", __name__, url_prefix="/api/council/restore")


class Export(Document):
    """A report or an audit is of a `run`, and an inquiry also of a `program`."""

    file: ExportName
    run: StrictStr = ""
    program: StrictStr = ""


class Erasure(Document):
    """The season's id, typed again."""

    confirm: StrictStr


@routes.get("/jobs")
def troubled(season_id: str) -> Response:
    season, _ = enter(season_id, even_if_shut=True)
    return web.answer({"troubled": [job_view(season, job) for job in failed_jobs(season)]})


@routes.get("/jobs/<job_id>")
def job(season_id: str, job_id: str) -> Response:
    season, _ = enter(season_id, even_if_shut=True)
    return web.answer(job_view(season, require_job(season, job_id)))


@routes.post("/jobs/<job_id>/resume")
def resume(season_id: str, job_id: str) -> Response:
    season, by = enter(season_id, even_if_shut=True)
    one = require_job(season, job_id)
    return started(season, start_job(season, one.kind, one.subject, by))


@routes.post("/exports")
def export(season_id: str) -> Response:
    (season, by), asked = enter(season_id), web.body(Export)
    options: dict[str, str] = {"file": asked.file, "language": web.language()}
    if asked.file not in ("links.csv", "backup.zip"):
        options["run"] = require_run(season, asked.run).id
    if asked.file == "inquiry.html":
        options["program"] = season.listing(season.program(asked.program).handle).id
    return started(season, start_job(season, "export", secrets.token_hex(8), by, **options))


@routes.get("/log")
def log(season_id: str) -> Response:
    season, _ = enter(season_id)
    acts, total = log_page(season, max(request.args.get("skip", 0, type=int), 0))
    # The log names people by handle alone, so that erasing one need not rewrite it.
    names = {
        h: f"{one.name or ''} ({one.id})".strip() for h, one in readiness_of(season).people.items()
    }
    for listing in season.record.programs:
        name = season.program_name(listing.id, web.language())
        names |= {listing.id: name, season.program(listing.id).handle: name}

    def view(act: AuditEntry) -> dict[str, object]:
        values = (
            value if isinstance(value, tuple) else [value]
            for key, value in act.details.items()
            if key not in ("candidates", "language", "job")
        )
        about = [names.get(str(one), str(one)) for value in values for one in value]
        words = {"text": say(f"act.{act.what}", web.language()), "about": about}
        return {
            **act.model_dump(include={"at", "what", "details"}),
            "by": names.get(act.by, act.by),
            **words,
        }

    return web.answer({"entries": list(map(view, acts)), "total": total, "page_size": PAGE})


@routes.post("/erase")
def erase(season_id: str) -> Response:
    season, by = enter(season_id, even_if_shut=True)
    if web.body(Erasure).confirm != season_id:
        raise ConflictError("erase_unconfirmed", season=season_id)
    return started(season, start_erasing_season(season, by))


@restore_routes.post("/tickets")
def restore_ticket() -> Response:
    member()
    inbox = DeploymentInbox(web.deployment())
    return web.answer(issue_ticket(inbox, RESTORE_TICKETS, limits.BACKUP_BYTES))


@restore_routes.post("/submissions")
def restore() -> Response:
    by = member()
    return started(*start_restore(web.deployment(), by, web.body(web.TicketSubmission).ticket))
