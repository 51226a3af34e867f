"""All candidates at once: who is ready, searching among them, and mailing them."""

import secrets
from datetime import datetime
from typing import Annotated, Literal, get_args

from pydantic import Field, StrictStr

from matcher_lambda.api.answers import StartedJob
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.text import fold
from matcher_lambda.season.jobs.job import start_job
from matcher_lambda.season.messages.mailing import Audience, mailing_subject
from matcher_lambda.season.parties.directory import Readiness, readiness_of
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.parties.roster import Identity
from matcher_lambda.season.storage.refusals import ConflictError

routes = season_routes("readiness")

Group = Literal["all", "submitted", "missing", "ranked_missing", "unreached"]

_PAGE = 50


class Search(Document):
    text: StrictStr = ""
    group: Group = "all"
    skip: Annotated[int, Field(ge=0)] = 0


class Mailing(Document):
    """`letter` is the kind of e-mail."""

    audience: Audience
    letter: Literal["link", "reminder", "result"]


class GroupCounts(Answer):
    """As of the summary that was built `at` that time, if one has been."""

    at: datetime | None
    counts: dict[Group, int]


class FoundCandidate(Answer):
    handle: str
    id: str
    name: str | None
    email: str | None
    has_submitted: bool
    ranked_by: int
    withdrawn: bool
    mail_failure: Outcome | None


class FoundCandidates(GroupCounts):
    """`strangers` are the ids that programs rank and nobody has registered.

    The `unconfirmed` filled in the form, and have not opened the link that was mailed to them.
    """

    total: int
    page_size: int
    people: list[FoundCandidate]
    strangers: tuple[str, ...]
    unconfirmed: tuple[Identity, ...]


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


def _counts(summary: Readiness) -> dict[Group, int]:
    return {
        group: sum(_is_in(summary, handle, group) for handle in summary.people)
        for group in get_args(Group)
    }


@routes.get("/readiness")
@council_in_season
def readiness(council: CouncilAccess) -> GroupCounts:
    """How many candidates are in each group."""
    summary = readiness_of(council.season)
    return GroupCounts(at=summary.at, counts=_counts(summary))


@routes.post("/readiness")
@council_in_season
def refresh(council: CouncilAccess) -> StartedJob:
    """Bring the summary of all candidates up to date."""
    job = start_job(council.season, "readiness", secrets.token_hex(8), council.member)
    return StartedJob.of(council.season, job)


@routes.post("/candidates/search")
@council_in_season
def search(council: CouncilAccess, body: Search) -> FoundCandidates:
    """Search the summary by id, name or address."""
    summary, words = readiness_of(council.season), list(map(fold, body.text.split()))
    found = [
        handle
        for handle, line in summary.people.items()
        if _is_in(summary, handle, body.group)
        and all(word in fold(f"{line.id} {line.name} {line.email}") for word in words)
    ]
    people = [
        FoundCandidate(
            **summary.people[handle].model_dump(include=set(FoundCandidate.model_fields)),
            handle=handle,
            mail_failure=summary.mail_failure(handle),
        )
        for handle in found[body.skip : body.skip + _PAGE]
    ]
    return FoundCandidates(
        at=summary.at,
        counts=_counts(summary),
        total=len(found),
        page_size=_PAGE,
        people=people,
        strangers=summary.unregistered,
        unconfirmed=summary.unconfirmed,
    )


@routes.post("/mailings")
@council_in_season
def mail(council: CouncilAccess, body: Mailing) -> StartedJob:
    """Mail everyone their link or their result, or remind those who have submitted nothing."""
    season = council.season
    if season.deployment.send_mail is None:
        raise ConflictError("no_mail")
    if body.letter == "result" and season.record.release is None:
        raise ConflictError("not_released")
    window = mailing_subject(season, body.audience, body.letter)
    job = start_job(season, "mail", window, council.member, **body.model_dump())
    return StartedJob.of(season, job)
