"""What a candidate can do."""

from flask import Blueprint, Response

from matcher_lambda.api import web
from matcher_lambda.formats.input import limits
from matcher_lambda.season.mail.emails import send_receipt
from matcher_lambda.season.messages.received import message_in_words, messages_for
from matcher_lambda.season.parties.access import CandidateAccess, as_candidate
from matcher_lambda.season.parties.roster import require_taking_part
from matcher_lambda.season.runs.results import CandidateResult, released_result, require_in_release
from matcher_lambda.season.state.tickets import issue_ticket
from matcher_lambda.season.submissions.rankings import own_ranking, submit_ranking
from matcher_lambda.season.submissions.receipts import require_open
from matcher_lambda.season.submissions.revisions import RankingSubmission

routes = Blueprint("candidate", __name__, url_prefix="/api/candidate")


def _me() -> CandidateAccess:
    return as_candidate(web.deployment(), web.token())


def _view(submission: RankingSubmission) -> dict[str, object]:
    return {
        "ranking": submission.content.ranking,
        "receipt": submission.receipt,
        "revision": submission.revision,
    }


@routes.get("")
def state() -> Response:
    me = _me()
    submission = own_ranking(me.season, me.candidate)
    revision = submission.revision if submission else me.candidate.inherited
    own: dict[str, object] = {
        "handle": me.party.handle,
        "name": me.candidate.name,
        "revision": revision,
    }
    own["withdrawn"] = me.candidate.withdrawn
    own_submission = {"submission": _view(submission) if submission else None}
    return web.answer(
        {
            **web.season_view(me.season),
            **web.own_dates(me.season, me.party),
            **own,
            **own_submission,
        }
    )


@routes.get("/messages")
def messages() -> Response:
    me = _me()
    shown = []
    for message in reversed(messages_for(me.season, me.candidate)):
        subject, paragraphs = message_in_words(me.season, message, web.language())
        words = {"subject": subject, "paragraphs": paragraphs}
        shown.append({**message.model_dump(include={"program", "kind", "at"}), **words})
    return web.answer({"messages": shown})


@routes.post("/tickets")
def ticket() -> Response:
    me, asked = _me(), web.body(web.TicketRequest)
    require_open(me.season, me.party)
    require_taking_part(me.candidate)
    handle = me.party.handle
    return web.answer(issue_ticket(me.season, handle, limits.RANKING_BYTES, "", asked.replaces))


@routes.post("/submissions")
def submit() -> Response:
    me = _me()
    require_taking_part(me.candidate)
    submission = submit_ranking(me.season, me.party, web.body(web.TicketSubmission).ticket)
    is_mailed = send_receipt(me.season, me.candidate, submission)
    return web.answer(_view(submission) | {"mailed": is_mailed})


@routes.get("/result")
def result() -> Response:
    me = _me()
    require_in_release(me.season, me.candidate)
    own = released_result(me.season, me.party, CandidateResult)
    return web.answer({**web.season_view(me.season), "name": me.candidate.name, "result": own})
