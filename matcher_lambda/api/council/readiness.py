"""All candidates at once: who is ready, searching among them, and mailing them."""

import secrets
from collections import Counter
from collections.abc import Iterable
from datetime import datetime
from typing import Annotated, Literal, get_args

from pydantic import Field, StrictBool

from matcher_lambda.api.answers import StartedJob
from matcher_lambda.api.bodies import PageSize, SearchText
from matcher_lambda.api.council.claims import (
    CandidateDetails,
    OpenDispute,
    claims_by_holder,
    details_of,
    shown_disputes,
)
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season, help_desk_too
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.searching import Texts, search_for
from matcher_lambda.season.enrolment.risk import Risk, outlook_in, risks_of, unreported
from matcher_lambda.season.jobs.job import start_job
from matcher_lambda.season.messages.mailing import Audience
from matcher_lambda.season.parties.calls import LastCall, last_calls
from matcher_lambda.season.parties.disputes import open_claims
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.parties.roster import Attributes, CandidateRecord, Identity
from matcher_lambda.season.parties.summary import Outlook, Readiness, readiness_of
from matcher_lambda.season.seats.directory import Directory, directory_of
from matcher_lambda.season.seats.standing import Standing
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError, ForbiddenError

routes = season_routes("readiness")

Group = Literal[
    "all", "submitted", "missing", "ranked_missing", "unreached", "withdrawn", "extended"
]

_MOST_DISPUTES = 8
# A group or an attribute that is not named here does not reach the help desk's table.
_DESK_GROUPS: tuple[Group, ...] = (
    "all",
    "submitted",
    "missing",
    "unreached",
    "withdrawn",
    "extended",
)
_DESK_ATTRIBUTES = ("school", "city")
_DESK_DIGITS = 3


class Search(Document):
    """The help desk may ask for no `risk`, nor for the group `ranked_missing`."""

    text: SearchText = ""
    group: Group = "all"
    risk: Risk | None = None
    called: StrictBool | None = None
    skip: Annotated[int, Field(ge=0)] = 0
    page_size: PageSize = 50


class Mailing(Document):
    """`letter` is the kind of e-mail."""

    audience: Audience
    letter: Literal["link", "reminder", "result"]


class GroupCounts(Answer):
    """People and their lists are as they are now, if it `is_whole`. If not, ask again.

    Who is ranked or unreached is as of the summary that was built `at` that time, if one has been.
    """

    at: datetime | None
    is_whole: bool
    counts: dict[Group, int]


class FoundCandidate(Answer):
    """`phones` are their own and the roster's. `choices` is the length of their list.

    The `claimants` say that the id is theirs. The help desk gets only the end of the `id`, the
    school and the city, and no contacts, `claimants`, `ranked_by` or `risks`.
    """

    handle: str
    id: str
    name: str | None
    email: str | None
    has_submitted: bool
    ranked_by: int | None
    withdrawn: bool
    mail_failure: Outcome | None
    phones: list[str]
    attributes: Attributes
    choices: int | None
    registered_at: datetime | None
    groups: list[Group]
    claimants: list[CandidateDetails]
    risks: list[Risk]
    last_call: LastCall | None


class RiskCounts(Answer):
    """The `unreported` programs have no report, and `not_in_dry_run` had none in the dry run."""

    counts: dict[Risk, int]
    unreported: list[str]
    dry_run_at: datetime | None
    not_in_dry_run: list[str]


class FoundCandidates(GroupCounts):
    """`strangers` are the ids that programs rank and nobody has registered.

    The `unconfirmed` filled in the form, and have not opened the link that was mailed to them.
    `disputes` are the first of those whose claimant fits the text, if there is a text.
    `risk` is for full members, from the first summary until the seal.
    """

    total: int
    page_size: int
    people: list[FoundCandidate]
    strangers: tuple[str, ...]
    unconfirmed: tuple[Identity, ...]
    disputes: list[OpenDispute]
    risk: RiskCounts | None


def _groups_of(summary: Readiness, own: Standing) -> list[Group]:
    groups: list[Group] = ["all", own.list_standing]
    if own.list_standing == "missing" and summary.about(own.handle).ranked_by:
        groups.append("ranked_missing")
    if own.season.is_extended(own.handle):
        groups.append("extended")
    return [*groups, "unreached"] if summary.mail_failure(own.handle) else groups


def group_counts(summary: Readiness, directory: Directory) -> GroupCounts:
    found = Counter(g for own in directory.everyone.values() for g in _groups_of(summary, own))
    counts = {group: found[group] for group in get_args(Group)}
    return GroupCounts(at=summary.at, is_whole=directory.is_whole, counts=counts)


def _searched(own: CandidateRecord) -> tuple[Texts, Texts]:
    numbers = (own.id, *own.contacts.phones)
    return (own.id, own.name, own.email, own.contacts.parent_email), numbers


def _risk_counts(season: Season, outlook: Outlook, risks: Iterable[list[Risk]]) -> RiskCounts:
    found, dry_run = Counter(risk for own in risks for risk in own), outlook.dry_run
    return RiskCounts(
        counts={risk: found[risk] for risk in get_args(Risk)},
        unreported=unreported(season, outlook.reported),
        dry_run_at=dry_run.at if dry_run else None,
        not_in_dry_run=unreported(season, dry_run.reported) if dry_run else [],
    )


def _found(
    summary: Readiness,
    own: Standing,
    claimants: list[CandidateRecord],
    risks: list[Risk],
    last_call: LastCall | None,
) -> FoundCandidate:
    person, noted = own.person, summary.about(own.handle)
    return FoundCandidate(
        **person.model_dump(include={"id", "name", "email", "withdrawn", "attributes"}),
        handle=own.handle,
        has_submitted=own.version is not None,
        ranked_by=noted.ranked_by,
        choices=own.choices,
        registered_at=person.registered_at or noted.registered_at,
        phones=person.contacts.phones,
        groups=_groups_of(summary, own),
        claimants=list(map(details_of, claimants)),
        mail_failure=summary.mail_failure(own.handle),
        risks=risks,
        last_call=last_call,
    )


def _row_for_help_desk(own: FoundCandidate) -> FoundCandidate:
    """Whole ids and contacts are on the cards alone, so that the table is no export."""
    plain = {"handle", "name", "has_submitted", "withdrawn", "mail_failure", "choices"}
    return FoundCandidate(
        **own.model_dump(include=plain | {"registered_at", "last_call"}),
        id=f"…{own.id[-_DESK_DIGITS:]}",
        attributes={name: v for name, v in own.attributes.items() if name in _DESK_ATTRIBUTES},
        groups=[group for group in own.groups if group in _DESK_GROUPS],
        email=None,
        phones=[],
        claimants=[],
        ranked_by=None,
        risks=[],
    )


def _for_help_desk(found: FoundCandidates) -> FoundCandidates:
    """It names each field, so that a new one fails here before it can reach them."""
    return FoundCandidates(
        **found.model_dump(include={"at", "is_whole", "total", "page_size"}),
        counts={group: found.counts[group] for group in _DESK_GROUPS},
        people=list(map(_row_for_help_desk, found.people)),
        disputes=[own for own in found.disputes if own.holder_handle],
        strangers=(),
        unconfirmed=(),
        risk=None,
    )


@routes.get("/readiness")
@council_in_season
def readiness(council: CouncilAccess) -> GroupCounts:
    """How many candidates are in each group."""
    return group_counts(readiness_of(council.season), directory_of(council.season))


@routes.post("/readiness")
@council_in_season
def refresh(council: CouncilAccess) -> StartedJob:
    """Bring the summary of all candidates up to date."""
    job = start_job(council.season, "readiness", secrets.token_hex(8), council.member)
    return StartedJob.of(council.season, job)


@routes.post("/candidates/search")
@help_desk_too
def search(council: CouncilAccess, body: Search) -> FoundCandidates:
    """Search by id, name, address or phone. Whoever has exactly that id is first."""
    if council.reader.is_full:
        return _search(council, body)
    if body.risk or body.group not in _DESK_GROUPS:
        raise ForbiddenError("full_members_only")
    return _for_help_desk(_search(council, body))


def _search(council: CouncilAccess, body: Search) -> FoundCandidates:
    summary, directory = readiness_of(council.season), directory_of(council.season)
    outlook, calls = outlook_in(council.season, summary), last_calls(council.season)
    risks = {handle: risks_of(outlook, own) for handle, own in directory.everyone.items()}
    council.season.log_read(council.member, "read_candidates")
    fits = search_for(body.text, council.season.record.settings.phone_country)
    found = [
        own
        for own in directory.everyone.values()
        if (body.group == "all" or body.group in _groups_of(summary, own))
        and (body.risk is None or body.risk in risks[own.handle])
        and body.called in (None, own.handle in calls.values)
        and (not body.text or fits(*_searched(own.person)))
    ]
    if typed := council.season.id_key(body.text.strip()):
        found.sort(key=lambda own: council.season.id_key(own.person.id) != typed)
    claims = open_claims(council.season)
    against = claims_by_holder(council.season, claims)
    people = [
        _found(
            summary,
            own,
            [claims[claim] for claim in against.get(own.handle, ())],
            risks[own.handle],
            calls.values.get(own.handle),
        )
        for own in found[body.skip : body.skip + body.page_size]
    ]
    fitting = [claim for claim, own in claims.items() if body.text and fits(*_searched(own))]
    return FoundCandidates(
        **dict(group_counts(summary, directory))
        | {"is_whole": directory.is_whole and calls.is_whole},
        total=len(found),
        page_size=body.page_size,
        people=people,
        strangers=summary.unregistered,
        unconfirmed=summary.unconfirmed,
        disputes=shown_disputes(council.season, claims, fitting[:_MOST_DISPUTES]),
        risk=_risk_counts(council.season, outlook, risks.values()) if outlook else None,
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
    job = start_job(season, "mail", secrets.token_hex(8), council.member, **body.model_dump())
    return StartedJob.of(season, job)
