"""The season's candidates. An id is personal, so it travels in a body and never in an address."""

import secrets
from functools import partial
from typing import Annotated, Literal

from flask import Response
from pydantic import Field, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.council.common import enter, hand_out_link, season_routes, started
from matcher_lambda.api.council.programs import Extension
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.text import fold
from matcher_lambda.season.enrolment import candidates as people
from matcher_lambda.season.jobs.job import start_job
from matcher_lambda.season.mail.emails import send_candidate_link
from matcher_lambda.season.messages.mailing import Audience
from matcher_lambda.season.parties.access import candidate_token
from matcher_lambda.season.parties.directory import Readiness, readiness_of
from matcher_lambda.season.parties.mail_log import mail_log
from matcher_lambda.season.parties.roster import CandidateRecord, find_candidate
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.refusals import ConflictError, NotFoundError
from matcher_lambda.season.submissions.extensions import extend
from matcher_lambda.season.submissions.rankings import own_ranking

routes = season_routes("candidates")

Group = Literal["all", "submitted", "missing", "ranked_missing", "unreached"]
_GROUPS: tuple[Group, ...] = ("all", "submitted", "missing", "ranked_missing", "unreached")
_PAGE = 50


class Search(Document):
    text: StrictStr = ""
    group: Group = "all"
    skip: Annotated[int, Field(ge=0)] = 0


class Mailing(Document):
    audience: Audience
    letter: Literal["link", "reminder", "result"]


class Lookup(Document):
    id: StrictStr


def _is_in(summary: Readiness, handle: str, group: Group) -> bool:
    line = summary.people[handle]
    is_missing = not line.has_submitted and not line.withdrawn
    return {
        "all": True,
        "submitted": line.has_submitted and not line.withdrawn,
        "missing": is_missing,
        "ranked_missing": is_missing and line.ranked_by > 0,
        "unreached": summary.mail_failure(handle) is not None,
    }[group]


def _counts(summary: Readiness) -> dict[str, object]:
    counts = {group: sum(_is_in(summary, h, group) for h in summary.people) for group in _GROUPS}
    return {"at": summary.at, "counts": counts}


def details_view(candidate: CandidateRecord) -> dict[str, object]:
    return candidate.model_dump(include={"id", "name", "email", "attributes"})


def candidate_view(season: Season, candidate: CandidateRecord) -> Response:
    party = season.candidate(candidate.id)
    submission = own_ranking(season, candidate)
    own = submission and {"ranking": submission.content.ranking, "receipt": submission.receipt}
    extension = season.record.extensions.get(party.handle)
    state = {"withdrawn": candidate.withdrawn, "mail": mail_log(season, party.handle).mails}
    return web.answer(
        {
            **details_view(candidate),
            "handle": party.handle,
            "submission": own,
            "extension": extension,
            **state,
        }
    )


@routes.get("/readiness")
def readiness(season_id: str) -> Response:
    return web.answer(_counts(readiness_of(enter(season_id)[0])))


@routes.post("/readiness")
def refresh(season_id: str) -> Response:
    season, by = enter(season_id)
    return started(season, start_job(season, "readiness", secrets.token_hex(8), by))


@routes.post("/candidates/search")
def search(season_id: str) -> Response:
    """From the summary that the readiness job last built."""
    summary, asked = readiness_of(enter(season_id)[0]), web.body(Search)
    words = list(map(fold, asked.text.split()))
    found = [
        {
            **line.model_dump(exclude={"etag", "inherited"}),
            "handle": handle,
            "mail_failure": summary.mail_failure(handle),
        }
        for handle, line in summary.people.items()
        if _is_in(summary, handle, asked.group)
        and all(word in fold(f"{line.id} {line.name} {line.email}") for word in words)
    ]
    page = {
        "total": len(found),
        "people": found[asked.skip : asked.skip + _PAGE],
        "page_size": _PAGE,
    }
    return web.answer(
        {
            **_counts(summary),
            "strangers": summary.strangers,
            "unconfirmed": summary.unconfirmed,
            **page,
        }
    )


@routes.post("/candidates/find")
def find(season_id: str) -> Response:
    season, _ = enter(season_id)
    found = find_candidate(season, web.body(Lookup).id)
    if found is None:
        raise NotFoundError("no_such_candidate")
    return candidate_view(season, found)


@routes.post("/candidates")
def add(season_id: str) -> Response:
    season, by = enter(season_id)
    return candidate_view(season, people.add_candidate(season, by, web.body(people.NewCandidate)))


@routes.get("/candidates/<handle>")
def candidate(season_id: str, handle: str) -> Response:
    season, _ = enter(season_id)
    return candidate_view(season, people.require_candidate(season, handle))


@routes.post("/candidates/<handle>")
def correct(season_id: str, handle: str) -> Response:
    season, by = enter(season_id)
    people.correct(
        season, by, people.require_candidate(season, handle), web.body(people.Correction)
    )
    return candidate_view(season, people.require_candidate(season, handle))


@routes.post("/candidates/<handle>/<any(link, resend, revoke, act):what>")
def link(season_id: str, handle: str, what: str) -> Response:
    season, by = enter(season_id)
    one = people.require_candidate(season, handle)
    if what == "revoke":
        people.revoke_link(season, by, one)
        return web.answer({})
    resend = partial(send_candidate_link, season, one, "link")
    return hand_out_link(
        season, by, what, Party("candidate", handle), candidate_token(season, one), resend
    )


@routes.post("/candidates/<handle>/extension")
def extension(season_id: str, handle: str) -> Response:
    season, by = enter(season_id)
    party = season.candidate(people.require_candidate(season, handle).id)
    extend(season, by, party, web.body(Extension).until)
    return web.answer({})


@routes.post("/mailings")
def mail(season_id: str) -> Response:
    (season, by), asked = enter(season_id), web.body(Mailing)
    if season.deployment.send_mail is None:
        raise ConflictError("no_mail")
    if asked.letter == "result" and season.record.release is None:
        raise ConflictError("not_released")
    # One job for each ten minutes, so that a repeated request does not mail everyone twice.
    window = season.handle(
        "mailing", asked.audience, asked.letter, f"{season.now():%Y%m%d%H%M}"[:-1]
    )
    return started(season, start_job(season, "mail", window, by, **asked.model_dump()))
