"""What a candidate can do."""

from datetime import datetime
from typing import Self

from flask import Blueprint

from matcher_lambda.api import web
from matcher_lambda.api.answers import InSeason, UploadTicket, season_fields
from matcher_lambda.api.bodies import TicketRequest, TicketSubmission
from matcher_lambda.api.endpoint import Answer, Download
from matcher_lambda.api.permissions import candidate_only
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.prose import Span, with_links
from matcher_lambda.season.aftermarket.offers import set_seeking
from matcher_lambda.season.enrolment.questions import answers_in, can_answer
from matcher_lambda.season.messages.batches import MessageKind
from matcher_lambda.season.messages.received import (
    Message,
    ReceivedKind,
    last_words,
    message_in_words,
    messages_for,
)
from matcher_lambda.season.notices.addresses import can_mail
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.parties.roster import note_language, require_taking_part
from matcher_lambda.season.records.own_data import own_data_html
from matcher_lambda.season.runs.results import CandidateResult, released_result, require_in_release
from matcher_lambda.season.seats.directory import standing_now
from matcher_lambda.season.state.tickets import issue_ticket
from matcher_lambda.season.submissions.rankings import (
    own_ranking,
    ranking_in_last_round,
    submit_ranking,
)
from matcher_lambda.season.submissions.receipts import require_open
from matcher_lambda.season.submissions.revisions import RankingSubmission, Receipt

routes = Blueprint("candidate", __name__, url_prefix="/api/candidate")


class SubmittedRanking(Answer):
    ranking: tuple[str, ...]
    receipt: Receipt
    revision: int

    @classmethod
    def of(cls, submission: RankingSubmission) -> Self:
        ranking = submission.content.ranking
        return cls(ranking=ranking, receipt=submission.receipt, revision=submission.revision)


class RankingReceipt(SubmittedRanking):
    """The ranking counts, whether or not its receipt was `mailed`."""

    mailed: bool


class CandidateState(InSeason):
    """`revision` is what their next ticket `replaces`.

    The council asks so many `questions`, and so many required ones are `unanswered`.
    """

    handle: str
    name: str | None
    deadline: datetime
    withdrawn: bool
    revision: int
    submission: SubmittedRanking | None
    questions: int
    unanswered: int


class ShownMessage(Answer):
    """A `notice` is in the program's own words, and may be one that `is_to_group`.

    If it holds an address, `linked` is its whole text again, with the links marked.
    """

    program: str
    kind: ReceivedKind
    at: datetime
    subject: str
    paragraphs: list[str]
    is_to_group: bool
    linked: tuple[Span, ...] | None


class ReceivedMessages(Answer):
    """Newest first. `told` has the kind of message that holds now, by program."""

    messages: list[ShownMessage]
    told: dict[str, MessageKind]


class ShownReason(Answer):
    program: str
    text: str


class OwnResult(InSeason):
    """There is no `result` before the release.

    If the last released round took another list of theirs than the match did, that is `in_round`.
    If the season publishes its rules, `reasons` say why the match passed over their higher choices.
    """

    name: str | None
    withdrawn: bool
    result: CandidateResult | None
    in_round: SubmittedRanking | None
    reasons: list[ShownReason]


class OwnData(Download):
    """A page that opens without the site."""

    content_type = "text/html"


@routes.get("")
@candidate_only
def state(me: CandidateAccess) -> CandidateState:
    """The candidate's deadline, and the ranking that counts."""
    submission = own_ranking(me.season, me.candidate)
    questions = me.season.record.questions
    return CandidateState(
        **season_fields(me.season, me.party),
        handle=me.party.handle,
        name=me.candidate.name,
        deadline=me.season.deadline_for(me.party),
        withdrawn=me.candidate.withdrawn,
        revision=submission.revision if submission else me.candidate.inherited,
        submission=SubmittedRanking.of(submission) if submission else None,
        questions=len(questions.asked),
        unanswered=len(questions.missing(answers_in(me.season, me.candidate))) * can_answer(me),
    )


@routes.get("/messages")
@candidate_only
def messages(me: CandidateAccess) -> ReceivedMessages:
    """The messages and free notices that programs have sent them."""

    def shown(message: Message) -> ShownMessage:
        subject, paragraphs = message_in_words(me.season, message, web.language())
        spans = with_links("\n\n".join(paragraphs)) if message.words else ()
        return ShownMessage(
            program=message.program,
            kind=message.kind,
            at=message.at,
            subject=subject,
            paragraphs=paragraphs,
            is_to_group=message.is_to_group,
            linked=spans if any(span.href for span in spans) else None,
        )

    own = messages_for(me.season, me.candidate)
    return ReceivedMessages(messages=[shown(m) for m in own[::-1]], told=last_words(own))


@routes.post("/tickets")
@candidate_only
def ticket(me: CandidateAccess, body: TicketRequest) -> UploadTicket:
    """Get a ticket for posting a ranking, such as `{"ranking": ["galil", "negev"]}`."""
    require_open(me.season, me.party)
    require_taking_part(me.candidate)
    issued = issue_ticket(me.season, me.party.handle, limits.RANKING_BYTES, "", body.replaces)
    return UploadTicket.of(issued)


@routes.post("/submissions")
@candidate_only
def submit(me: CandidateAccess, body: TicketSubmission) -> RankingReceipt:
    """Submit the posted ranking."""
    require_taking_part(me.candidate)
    note_language(me.season, me.party.handle, me.candidate)
    submission = submit_ranking(me.season, me.party, body.ticket)
    own = standing_now(me.season, me.candidate)
    if own.has_withdrawn and me.season.phase == "released":
        set_seeking(me, is_seeking=False)
    is_mailed = can_mail(me.season, me.candidate.email)
    return RankingReceipt(**dict(SubmittedRanking.of(submission)), mailed=is_mailed)


@routes.get("/result")
@candidate_only
def result(me: CandidateAccess) -> OwnResult:
    """Where they are placed."""
    require_in_release(me.season, me.candidate)
    own = released_result(me.season, me.party, CandidateResult)
    later = ranking_in_last_round(me.season, me.candidate)
    reasons = own.reasons if own and me.season.record.settings.publish_rules else ()
    return OwnResult(
        **season_fields(me.season),
        name=me.candidate.name,
        withdrawn=me.candidate.withdrawn,
        result=own.without_reasons() if own else None,
        reasons=[ShownReason(program=r.program, text=r.in_words(web.language())) for r in reasons],
        in_round=SubmittedRanking.of(later) if later else None,
    )


@routes.get("/data.html")
@candidate_only
def own_data(me: CandidateAccess) -> OwnData:
    """What is held about them, apart from programs' ranks and notes."""
    return OwnData(own_data_html(me, web.language()))
