"""One candidate: their details, their link and their deadline."""

from datetime import datetime

from matcher_lambda.api.answers import Done
from matcher_lambda.api.bodies import AboutId
from matcher_lambda.api.council.calls import NotedCall, shown_calls
from matcher_lambda.api.council.claims import (
    CandidateDetails,
    OpenDispute,
    claims_by_holder,
    details_of,
    shown_disputes,
)
from matcher_lambda.api.council.common import Link, give_link, season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season, help_desk_too
from matcher_lambda.formats.input.phones import whatsapp_link
from matcher_lambda.season.enrolment import candidates
from matcher_lambda.season.notices.notice import notice
from matcher_lambda.season.notices.outbox import post, waiting_slips
from matcher_lambda.season.parties.access import candidate_token
from matcher_lambda.season.parties.details import Contacts
from matcher_lambda.season.parties.disputes import open_claims
from matcher_lambda.season.parties.mail_log import Mailed, Outcome, mail_log
from matcher_lambda.season.parties.roster import CandidateRecord, find_candidate
from matcher_lambda.season.seats.directory import standing_now
from matcher_lambda.season.seats.standing import ListStanding, Status
from matcher_lambda.season.state.members import require_full
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.refusals import NotFoundError
from matcher_lambda.season.submissions.extensions import NewExtension, extend
from matcher_lambda.season.submissions.revisions import Receipt

routes = season_routes("candidates")

# The help desk sees these kinds of mail. Any other may tell what a program has said.
_PLAIN_MAIL = ("link", "receipt", "reminder")


class ReceiptedRanking(Answer):
    ranking: tuple[str, ...]
    receipt: Receipt


class CandidateCard(CandidateDetails):
    """`private` has the council's own columns. `mail` is what was sent to them, oldest first.

    `waiting` counts the mails and texts that have yet to go. `disputes` are the open claims of
    others on their id. `seat` is the one that they hold now, after the release.

    The help desk gets no `private`, and only the mail of links, receipts and reminders.
    """

    handle: str
    contacts: Contacts
    private: dict[str, str]
    submission: ReceiptedRanking | None
    extension: datetime | None
    withdrawn: bool
    standing: ListStanding
    mail: tuple[Mailed, ...]
    mail_failure: Outcome | None
    waiting: int
    whatsapp: str | None
    disputes: list[OpenDispute]
    seat: str | None
    seat_status: Status | None
    calls: list[NotedCall]


def card_of(council: CouncilAccess, candidate: CandidateRecord) -> CandidateCard:
    season, is_full = council.season, council.reader.is_full
    standing = standing_now(season, candidate)
    handle, own = standing.handle, standing.submission
    log, claims = mail_log(season, handle), open_claims(season)
    return CandidateCard(
        **dict(details_of(candidate)),
        handle=handle,
        contacts=candidate.contacts,
        private=candidate.private if is_full else {},
        submission=ReceiptedRanking(ranking=own.content.ranking, receipt=own.receipt)
        if own
        else None,
        extension=season.record.extensions.get(handle),
        withdrawn=candidate.withdrawn,
        standing=standing.list_standing,
        mail=tuple(mail for mail in log.mails if is_full or mail.kind in _PLAIN_MAIL),
        mail_failure=log.failure,
        waiting=len({slip.matter for slip in waiting_slips(season, to=handle)}),
        whatsapp=whatsapp_link(candidate.contacts.phone),
        disputes=shown_disputes(season, claims, claims_by_holder(season, claims).get(handle, ())),
        seat=standing.seat,
        seat_status=standing.status,
        calls=shown_calls(council, handle),
    )


def _read_by(council: CouncilAccess, candidate: CandidateRecord) -> CandidateCard:
    season = council.season
    season.log_read(
        council.member, "read_candidate", candidate=season.candidate(candidate.id).handle
    )
    return card_of(council, candidate)


def with_id(season: Season, id_: str) -> CandidateRecord:
    found = find_candidate(season, id_.strip())
    if found is None:
        raise NotFoundError("no_such_candidate")
    return found


@routes.post("/candidates/find")
@help_desk_too
def find(council: CouncilAccess, body: AboutId) -> CandidateCard:
    """The candidate who has this id."""
    return _read_by(council, with_id(council.season, body.id))


@routes.post("/candidates")
@council_in_season
def add(council: CouncilAccess, body: candidates.NewCandidate) -> CandidateCard:
    """Add a candidate, and mail them their link."""
    return card_of(council, candidates.add_candidate(council.season, council.member, body))


@routes.get("/candidates/<handle>")
@help_desk_too
def candidate(council: CouncilAccess, handle: str) -> CandidateCard:
    """A candidate's details, ranking, mail and calls."""
    return _read_by(council, candidates.require_candidate(council.season, handle))


@routes.post("/candidates/<handle>")
@council_in_season
def correct(council: CouncilAccess, handle: str, body: candidates.Correction) -> CandidateCard:
    """Correct their details. A new address revokes their link."""
    season = council.season
    candidates.correct(season, council.member, candidates.require_candidate(season, handle), body)
    return card_of(council, candidates.require_candidate(season, handle))


@routes.post("/candidates/<handle>/<any(link, resend, revoke, act):what>")
@help_desk_too
def link(council: CouncilAccess, handle: str, what: str) -> Link:
    """See their link, mail it again, revoke it, or get one with which to act for them.

    The help desk can only mail it again.
    """
    if what != "resend":
        require_full(council.reader)
    season = council.season
    record = candidates.require_candidate(season, handle)
    if what == "revoke":
        revoked = notice("candidate", handle, "link_revoked", generation=record.generation + 1)
        post(season, revoked.ahead())
        candidates.revoke_link(season, council.member, record)
        return Link()
    token = candidate_token(season, record)
    return give_link(council, what, Party("candidate", handle), token, [record.email])


@routes.post("/candidates/<handle>/extension")
@council_in_season
def extension(council: CouncilAccess, handle: str, body: NewExtension) -> Done:
    """Give one candidate a later deadline."""
    season = council.season
    party = season.candidate(candidates.require_candidate(season, handle).id)
    extend(season, council.member, party, body)
    return Done()
