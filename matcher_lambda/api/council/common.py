"""What the council's routes share."""

from collections.abc import Callable

from flask import Blueprint, Response

from matcher_lambda.api import web
from matcher_lambda.formats.input import limits
from matcher_lambda.season.jobs.job import JobRecord, state_of
from matcher_lambda.season.parties.access import acting_token, as_member
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.state.links import Token
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.tickets import issue_ticket
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.refusals import ConflictError


def season_routes(task: str) -> Blueprint:
    return Blueprint(f"council_{task}", __name__, url_prefix="/api/council/seasons/<season_id>")


def member() -> str:
    return as_member(web.deployment(), web.token()).name


def enter(season_id: str, *, even_if_shut: bool = False) -> tuple[Season, str]:
    """The season, and the member's name. One that is being restored or erased is shut."""
    by = member()
    season = Season.load(web.deployment(), season_id)
    if season.record.condition != "live" and not even_if_shut:
        raise ConflictError("season_unavailable")
    return season, by


def spreadsheet_ticket(season_id: str, holder: str) -> Response:
    season, _ = enter(season_id)
    file_name = web.body(web.TicketRequest).file_name
    return web.answer(issue_ticket(season, holder, limits.UPLOAD_BYTES, file_name))


def job_view(season: Season, job: JobRecord) -> dict[str, object]:
    view = job.model_dump(include={"kind", "step", "done", "total"})
    state = state_of(season, job)
    if job.kind == "export" and state == "done":
        name = f"{season.record.id}-{job.options['file']}"
        view["download"] = season.store.download_url(season.keys.export(job.id), name)
    # A file with errors needs correcting, not another try.
    is_bad_input = any(problem.area == "problem" for problem in job.problems)
    view["can_resume"] = state in ("stalled", "failed") and not is_bad_input
    return {
        "id": job.id,
        "season": season.record.id,
        "state": state,
        "is_waiting": state == "queued" and job.waits_for is not None,
        "problems": web.shown(job.problems),
        **view,
    }


def started(season: Season, job: JobRecord) -> Response:
    return web.answer(job_view(season, job), 202)


def hand_out_link(
    season: Season, by: str, how: str, party: Party, token: Token, resend: Callable[[], Outcome]
) -> Response:
    """Show a party's `link`, `resend` it, or give the member one with which to `act` for them."""
    what = {"link": "see_link", "resend": "resend_link", "act": "act_for"}[how]
    season.log(by, what, **{party.side: party.handle})
    if how == "resend":
        if resend() != "sent":
            raise ConflictError("no_address")
        return web.answer({})
    token = acting_token(season, token, by) if how == "act" else token
    return web.answer({"link": token.link(season.site_url, web.language())})
