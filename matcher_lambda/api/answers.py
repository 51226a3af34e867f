"""The answers that several routes give. A route's own are beside it."""

from datetime import datetime
from typing import Self

from pydantic import JsonValue
from typing_extensions import TypedDict

from matcher_lambda.api import web
from matcher_lambda.api.endpoint import Answer, Download
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.feedback.rule_words import rule_in_words
from matcher_lambda.formats.feedback.shown_account import ShownAccount, account_as_json
from matcher_lambda.formats.input.problems import ShownProblem
from matcher_lambda.formats.loading.report import Report
from matcher_lambda.formats.sheets.writers.book import XLSX
from matcher_lambda.season.jobs.job import JobRecord, JobState, state_of
from matcher_lambda.season.jobs.kinds import JobKind
from matcher_lambda.season.messages.batches import MessageKind, Sent
from matcher_lambda.season.records.file_names import download_name
from matcher_lambda.season.seats.ledger import How
from matcher_lambda.season.seats.standing import Standing, Status
from matcher_lambda.season.state.public import PublicSeason
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record.fields import Phase
from matcher_lambda.season.state.tickets import IssuedTicket
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.store import UploadForm
from matcher_lambda.season.submissions.revisions import Receipt, ReportSubmission
from matcher_lambda.season.visits.bookings import Bookings, VisitDay


class Done(Answer):
    """There is nothing more to say."""


class Accepted(Done):
    """The request is taken. What follows comes by mail."""

    http_status = 202


class Refusal(Answer):
    """Every problem that was found. A refused spreadsheet also has its `account`.

    With `changed_unseen`, `present` is the command's `seen` with the values that have changed.
    """

    problems: list[ShownProblem]
    account: ShownAccount | None = None
    present: dict[str, JsonValue] | None = None


class Workbook(Download):
    """An Excel workbook."""

    content_type = XLSX
    is_read_back = True


class UploadTicket(Answer):
    """Post the file as `upload` says, and then submit the `ticket`."""

    ticket: str
    upload: UploadForm

    @classmethod
    def of(cls, issued: IssuedTicket) -> Self:
        return cls(ticket=issued.ticket, upload=issued.upload)


class InSeason(Answer):
    """What every holder of a link is told. `acting` names a member who is acting for them."""

    season: PublicSeason
    phase: Phase
    acting: str | None


class _SeasonFields(TypedDict):
    season: PublicSeason
    phase: Phase
    acting: str | None


def season_fields(season: Season, party: Party | None = None) -> _SeasonFields:
    """A party's phase differs from the season's if it has an extension."""
    phase = season.phase_for(party, season.now()) if party else season.phase
    return {"season": PublicSeason.of(season.record), "phase": phase, "acting": season.acting}


class Understood(Answer):
    """How a file was understood. Only a spreadsheet has an `account`."""

    warnings: list[ShownProblem]
    account: ShownAccount | None


class _ReadingFields(TypedDict):
    warnings: list[ShownProblem]
    account: ShownAccount | None


def reading_fields(reading: Reading[object]) -> _ReadingFields:
    account = account_as_json(reading.account, web.language())
    return {"warnings": web.shown(reading.warnings), "account": account}


class ReportFigures(Answer):
    """`ranked` does not count those whom its `rule` ranks, which is given in words."""

    capacity: int
    populations: int
    ranked: int
    rank_zero: int
    rule: str | None


def report_figures(report: Report) -> ReportFigures:
    ranks = [entry.rank for entry in report.program.ranking]
    steps = report.program.priority
    return ReportFigures(
        capacity=report.program.capacity,
        populations=len(report.program.populations),
        ranked=len(ranks) - ranks.count(None),
        rank_zero=ranks.count(0),
        rule=None if steps is None else rule_in_words(steps, web.language()),
    )


class SubmittedReport(ReportFigures):
    """One revision of a preference report, with its receipt. `by` is who submitted it, if known."""

    revision: int
    receipt: Receipt
    file_name: str
    by: str | None
    warnings: list[ShownProblem]

    @classmethod
    def of(cls, submission: ReportSubmission) -> Self:
        return cls(
            **dict(report_figures(submission.content)),
            revision=submission.revision,
            receipt=submission.receipt,
            file_name=submission.file_name,
            by=submission.by,
            warnings=web.shown(submission.warnings),
        )


class ShownDay(Answer):
    """`places_left` is null for a day with no limit."""

    id: str
    starts_at: datetime
    ends_at: datetime
    place: str
    is_cancelled: bool
    is_past: bool
    places_left: int | None

    @classmethod
    def of(cls, season: Season, bookings: Bookings, day: VisitDay) -> "ShownDay":
        return ShownDay(
            **day.model_dump(exclude={"limit", "edition"}),
            is_past=day.starts_at <= season.now(),
            places_left=bookings.places_left(day),
        )


class SeatEvent(Answer):
    """One change in a candidate's seat. With no `program`, they left the seat that they had."""

    at: datetime
    how: How
    before: str | None
    program: str | None


class SeatStanding(Answer):
    """Where a candidate stands now. It shows nothing of any program's order.

    `status` is given if the season asks for an answer, and `confirm_by` while one is due. `above`
    are the programs that they wait for if they `wait`, and `waits_for` is the two together. With
    `is_asked_to_wait`, they should say so anew. `left` are those given up or lapsed.
    """

    seat: str | None
    status: Status | None
    confirm_by: datetime | None
    waits: bool
    waits_for: tuple[str, ...]
    is_asked_to_wait: bool
    above: tuple[str, ...]
    left: list[str]
    history: list[SeatEvent]

    @classmethod
    def of(cls, own: Standing) -> "SeatStanding":
        history = [
            SeatEvent(at=change.at, how=change.cause, before=before, program=change.program)
            for before, change in own.history
        ]
        return SeatStanding(
            seat=own.seat,
            status=own.status,
            confirm_by=own.confirm_by,
            waits=own.would_wait,
            waits_for=own.waits_for,
            is_asked_to_wait=own.is_asked_to_wait,
            above=own.above,
            left=own.left,
            history=history,
        )


class Saved(Answer):
    """It is done, and the `warnings` say what else happened, or did not."""

    warnings: list[ShownProblem]


def _name_of(season: Season, export: JobRecord) -> str:
    """A program goes by its name, and by its id too if another has the same name."""
    options, program = export.options, ""
    if id_ := options.get("program"):
        names = [season.program_name(own.id, web.language()) for own in season.record.programs]
        name = season.program_name(id_, web.language())
        program = name if names.count(name) == 1 else f"{id_} {name}"
    return download_name(season.record.id, options["file"], options.get("run", ""), program)


class Job(Answer):
    """Ask again until its `state` is done, failed or stalled. An export then has a `download`."""

    id: str
    season: str
    kind: JobKind
    state: JobState
    step: str | None
    done: int
    total: int
    is_waiting: bool
    can_resume: bool
    problems: list[ShownProblem]
    download: str | None

    @classmethod
    def of(cls, season: Season, job: JobRecord) -> Self:
        state, download = state_of(season, job), None
        if job.kind == "export" and state == "done":
            download = season.store.download_url(season.keys.export(job.id), _name_of(season, job))
        return cls(
            id=job.id,
            season=season.record.id,
            kind=job.kind,
            state=state,
            step=job.step,
            done=job.done,
            total=job.total,
            is_waiting=state == "queued" and job.waits_for is not None,
            can_resume=state in ("stalled", "failed") and job.is_worth_resuming,
            problems=web.shown(job.problems),
            download=download,
        )


class StartedJob(Job):
    """The job that does the work. Follow it under `/jobs`."""

    http_status = 202


class SentBatch(Answer):
    """`candidates` are named as the program wrote them. `author` is who sent it, if known."""

    kind: MessageKind
    at: datetime
    author: str | None
    line: str
    candidates: list[str]


class SentMessages(Answer):
    """`batches` are newest first, and `told` is the last message that was sent to each id."""

    batches: list[SentBatch]
    told: dict[str, MessageKind]

    @classmethod
    def of(cls, sent: Sent) -> Self:
        batches = [
            SentBatch(
                **batch.model_dump(include={"kind", "at", "author", "line"}),
                candidates=[
                    f"{batch.names[c]} ({c})" if c in batch.names else c for c in batch.candidates
                ],
            )
            for batch in reversed(sent.batches)
        ]
        return cls(batches=batches, told=sent.last_told())
