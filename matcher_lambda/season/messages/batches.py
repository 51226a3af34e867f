"""The paper's three standard messages, and the promise that one of them makes.

A message is addressed by id, and its sender is never told whether that id is registered.
"""

import secrets
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Annotated, Literal, Self

from pydantic import AwareDatetime, Field, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Id
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import error, raise_errors
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.jobs.job import start_job
from matcher_lambda.season.notices.notice import Notice, notice, program_news, standby
from matcher_lambda.season.notices.outbox import post, telling
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.seats.ledger import NO_SEATS, current_seats
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.refusals import ConflictError, TooManyError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.receipts import require_open, store_revision
from matcher_lambda.season.submissions.revisions import (
    PromisedReport,
    ReportSubmission,
    report_in_force,
)

StandardKind = Literal["suitable", "reserved", "declined"]
# Besides the three standard kinds, there is the council's notice that it has lifted a promise.
MessageKind = Literal[StandardKind, "lifted"]

_ATTEMPTS = 8


class NewMessages(Document):
    """`names` are by id. A message is held back if its id is registered under another's name."""

    kind: StandardKind
    candidates: Annotated[tuple[Id, ...], Field(min_length=1, max_length=limits.LOOKUPS_A_PROGRAM)]
    line: Annotated[StrictStr, Field(max_length=limits.PERSONAL_LINE)] = ""
    names: Annotated[
        dict[Id, Annotated[StrictStr, Field(max_length=limits.CELL_LENGTH)]],
        Field(max_length=limits.LOOKUPS_A_PROGRAM),
    ] = Field(default_factory=dict)


class Batch(Document):
    id: str
    kind: MessageKind
    line: str
    at: AwareDatetime
    candidates: tuple[str, ...]
    # The names that the program had beside those ids.
    names: dict[str, str] = Field(default_factory=dict)
    # The colleague or council member who sent it, if their link named them.
    author: str | None = None

    @property
    def program_handle(self) -> str:
        return self.id.partition("-")[0]

    def addressed_to(self, candidates: tuple[str, ...], names: dict[str, str]) -> Self:
        return self.copy_with(candidates=candidates, names=names)

    def without_line(self) -> Self:
        return self.copy_with(line="")


class Sent(Record):
    batches: tuple[Batch, ...] = ()

    def last_told(self) -> dict[str, MessageKind]:
        return {id_: batch.kind for batch in self.batches for id_ in batch.candidates}


def sent_by(season: Season, program: Party) -> Sent:
    return season.store.get(season.keys.sent(program.handle), Sent) or Sent()


def held_back(
    program: ProgramAccess, report: ReportSubmission | None, ids: Iterable[str]
) -> dict[StandardKind, list[str]]:
    """Which of these ids a kind of message would mislead: the promised, and a seat's holders."""
    season, ids = program.season, list(ids)
    promised = set(map(season.id_key, report.content.promises if report else ()))
    now = current_seats(season) if season.record.release else NO_SEATS
    seats = {id_: now.seat_of(season.candidate(id_).handle) for id_ in ids if now.seats}
    return {
        "suitable": [id_ for id_ in ids if season.id_key(id_) in promised],
        "declined": [id_ for id_, seat in seats.items() if seat == program.listing.id],
    }


def send_messages(program: ProgramAccess, new: NewMessages) -> tuple[Sent, list[str]]:
    """Send to all but those `held_back`, whose ids are returned, or to none.

    Nobody gets the same message twice in a row.
    """
    season = program.season
    require_open(season, program.party)
    ids = tuple(dict.fromkeys(season.usual_id(clean(id_)) for id_ in new.candidates))

    if program.listing.withdrawn and new.kind != "declined":
        raise ConflictError("program_has_withdrawn")
    submission = report_in_force(season, program.party)
    if new.kind == "declined" and submission:
        _require_allowed(season, submission.content, new.kind, ids)
    held = held_back(program, submission, ids).get(new.kind, [])
    ids = tuple(id_ for id_ in ids if id_ not in held)

    def promise(report: PromisedReport) -> tuple[str, ...]:
        _require_allowed(season, report, new.kind, ids)
        return tuple(dict.fromkeys([*report.promises, *ids]))

    if new.kind == "reserved":
        if season.record.settings.choice != "2019":
            raise ConflictError("no_promises")
        if season.record.rounds:
            raise ConflictError("no_promises_in_round")
        _revise_promises(season, program.party, promise)
    by, line = program.listing.id, new.line.strip()
    sent = _post(season, program.party, by, new.kind, ids, line, program.by, new.names)
    if season.acting and ids:
        season.log(season.acting, "message_for", program=program.party.handle)
    return sent, held


def lift_promise(season: Season, program: Party, candidate_id: str, by: str) -> None:
    """Lift a promise and tell the candidate. The program may then take that rank 0 away."""
    promises, key = _in_force(season, program).content.promises, season.id_key(candidate_id)
    id_ = next(
        (promised for promised in promises if season.id_key(promised) == key),
        season.usual_id(candidate_id),
    )
    is_promised = id_ in promises
    if not is_promised and sent_by(season, program).last_told().get(id_) != "lifted":
        raise ConflictError("no_such_promise")
    if season.record.sealed:
        raise ConflictError("submissions_sealed")
    if is_promised:
        line = program_news(season, season.listing(program.handle).id, "promise_lifted").anew()
        post(season, line.concerning(season.candidate(id_).handle).ahead())
    lift_promises(season, program, [id_], by)
    season.log(by, "lift_promise", program=program.handle, candidate=season.candidate(id_).handle)


def lift_promises_to(
    season: Season, program_id: str, report: PromisedReport, id_: str, by: str
) -> None:
    if promised := [p for p in report.promises if season.id_key(p) == season.id_key(id_)]:
        lift_promises(season, season.program(program_id), promised, by)


def lift_promises(season: Season, program: Party, ids: Sequence[str], by: str) -> None:
    # Tell the candidates first, so that a failure between the two steps cannot leave them believing
    # in a promise that is gone.
    _post(season, program, by, "lifted", ids, "")
    _revise_promises(
        season, program, lambda report: tuple(p for p in report.promises if p not in ids)
    )


def _in_force(season: Season, program: Party) -> ReportSubmission:
    submission = report_in_force(season, program)
    if submission is None:
        raise ConflictError("no_report_yet")
    return submission


def _require_allowed(
    season: Season, report: PromisedReport, kind: StandardKind, ids: Sequence[str]
) -> None:
    ranks = {season.id_key(entry.candidate): entry.rank for entry in report.program.ranking}
    needed = 0 if kind == "reserved" else None
    wrong = [id_ for id_ in ids if ranks.get(season.id_key(id_)) != needed]
    raise_errors([error(f"not_for_{kind}", candidate=report.called(id_)) for id_ in wrong])


def _revise_promises(
    season: Season, program: Party, revise: Callable[[PromisedReport], tuple[str, ...]]
) -> None:

    revise_report(
        season,
        program,
        lambda current: current.with_content(
            current.content.with_promises(revise(current.content))
        ),
    )


def revise_report(
    season: Season, program: Party, revise: Callable[[ReportSubmission], ReportSubmission]
) -> None:
    """Store the report again as a new revision, until the one in force needs no revising."""
    for _ in range(_ATTEMPTS):
        current = _in_force(season, program)
        if (revised := revise(current)) == current:
            return
        revised = revised.as_revision(current.revision + 1, secrets.token_hex(12))
        version = (season.record.intake, revised.revision)
        stored = store_revision(season, program, version, ReportSubmission, revised)
        if stored == revised:
            return
    raise TooManyError("busy")


def _post(
    season: Season,
    program: Party,
    by: str,
    kind: MessageKind,
    ids: Sequence[str],
    line: str,
    author: str | None = None,
    given_names: Mapping[str, str] | None = None,
) -> Sent:
    report = report_in_force(season, program)
    known = {**(given_names or {}), **(report.content.names if report else {})}
    written = {season.id_key(clean(id_)): clean(name) for id_, name in known.items()}

    def add(sent: Sent) -> Sent:
        told = sent.last_told()
        fresh = tuple(id_ for id_ in ids if told.get(id_) != kind)
        if not fresh:
            return sent
        if sum(len(batch.candidates) for batch in sent.batches) + len(fresh) > limits.MESSAGES:
            raise TooManyError("too_many_messages", limit=limits.MESSAGES)
        id_ = f"{program.handle}-{len(sent.batches) + 1}"
        names = {
            receiver: name for receiver in fresh if (name := written.get(season.id_key(receiver)))
        }
        batch = Batch(
            id=id_,
            kind=kind,
            line=line,
            at=season.now(),
            candidates=fresh,
            names=names,
            author=author,
        )
        return Sent(batches=(*sent.batches, batch))

    def news(_: Sent, new: Sent) -> list[Notice]:
        id_ = new.batches[-1].id
        return [standby(season, notice("group", program.handle, "batch", batch=id_, by=by).on(id_))]

    sent = season.store.update(
        season.keys.sent(program.handle), Sent, telling(season, add, news), Sent()
    )
    # Start earlier batches too, in case this request repeats one that stopped before this line.
    for batch in sent.batches:
        if batch.kind == kind and not set(ids).isdisjoint(batch.candidates):
            start_job(season, "messages", batch.id, by)
    return sent
