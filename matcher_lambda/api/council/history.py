"""One candidate's whole year, with which the council answers their call."""

from datetime import datetime

from matcher_lambda.api import web
from matcher_lambda.api.answers import InSeason, season_fields
from matcher_lambda.api.council.candidates import ReceiptedRanking
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.council.log import LogEntry
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, help_desk_too
from matcher_lambda.season.enrolment.candidates import require_candidate
from matcher_lambda.season.enrolment.risk import Risk, outlook_in, risks_of
from matcher_lambda.season.messages.received import Message, messages_for
from matcher_lambda.season.parties.roster import CandidateRecord, Identity
from matcher_lambda.season.parties.summary import readiness_of
from matcher_lambda.season.records.log_words import LogReader
from matcher_lambda.season.records.report_entries import entry_of
from matcher_lambda.season.runs.results import is_in_release
from matcher_lambda.season.seats.directory import standing_now
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.submissions.revisions import (
    RankingSubmission,
    all_reports,
    earlier_versions,
    submission_at,
)
from matcher_lambda.season.visits.applications import applications_of
from matcher_lambda.season.visits.forms import Said, said_to
from matcher_lambda.season.workspace.cells import Cell
from matcher_lambda.season.workspace.noted import notes_about

routes = season_routes("history")

_MOST_LISTS = 50


class ProgramView(Answer):
    """What one program holds about them. `written` is the name in its report, if that has them.

    `notes` are its workspace's private cells, by field.
    """

    program: str
    applied_at: datetime | None
    visit: datetime | None
    rank: float | None
    written: str | None
    is_promised: bool
    notes: dict[str, Cell]
    answers: list[Said]


class CardRisk(Answer):
    """By the reports as they were `at` the last summary, and by the dry run that it found."""

    risks: list[Risk]
    at: datetime
    dry_run_at: datetime | None


class History(InSeason):
    """`lists` and `log` are newest first. `run` is the released one, if they were in it.

    Unless it `is_whole`, older entries of the log are missing, and asking again brings more.
    The help desk gets no `programs`, `risk`, `messages` or `log`, which all tell of reports.
    """

    attributes: tuple[str, ...]
    registered_at: datetime | None
    earlier: tuple[Identity, ...]
    lists: list[ReceiptedRanking]
    programs: list[ProgramView]
    risk: CardRisk | None
    messages: list[Message]
    log: list[LogEntry]
    is_whole: bool
    run: str | None
    id_in_run: str


def _lists(season: Season, candidate: CandidateRecord) -> list[ReceiptedRanking]:
    party = season.candidate(candidate.id)
    versions = [v for v in earlier_versions(season, party) if candidate.owns(v)][:_MOST_LISTS]
    stored = in_parallel(lambda v: submission_at(season, party, v, RankingSubmission), versions)
    return [ReceiptedRanking(ranking=own.content.ranking, receipt=own.receipt) for own in stored]


def _programs(season: Season, candidate: CandidateRecord) -> list[ProgramView]:
    handle = season.candidate(candidate.id).handle
    applied, reports = applications_of(season, handle), all_reports(season)
    noted = notes_about(season, candidate.id)

    def view(program_id: str) -> ProgramView | None:
        notes = noted.get(program_id, {})
        report = reports[program_id].content if program_id in reports else None
        entry = entry_of(season, report, candidate.id) if report else None
        bookings = applied.get(program_id)
        if not (entry or bookings or notes):
            return None
        program = season.program(program_id)
        day = bookings.visit_of(handle) if bookings else None
        return ProgramView(
            program=program_id,
            applied_at=bookings.applications[handle].at if bookings else None,
            visit=day.starts_at if day else None,
            rank=entry.rank if entry else None,
            written=report.names.get(entry.candidate) if report and entry else None,
            is_promised=bool(report and entry and entry.candidate in report.promises),
            notes=notes,
            answers=said_to(season, program, handle, web.language()) if bookings else [],
        )

    return list(filter(None, (view(own.id) for own in season.record.programs)))


def _risk_of(season: Season, candidate: CandidateRecord) -> CardRisk | None:
    summary, own = readiness_of(season), standing_now(season, candidate)
    outlook = outlook_in(season, summary)
    if not (summary.at and outlook and (risks := risks_of(outlook, own))):
        return None
    dry_run_at = outlook.dry_run.at if outlook.dry_run else None
    return CardRisk(risks=risks, at=summary.at, dry_run_at=dry_run_at)


@routes.get("/candidates/<handle>/history")
@help_desk_too
def history(council: CouncilAccess, handle: str) -> History:
    """Their lists and messages, what each program holds about them, and their part of the log."""
    season = council.season
    candidate, release = require_candidate(season, handle), season.record.release
    season.log_read(council.member, "read_candidate", candidate=handle)
    is_full = council.reader.is_full
    reader = LogReader(season, web.language()) if is_full else None
    ids = (own.id for own in (candidate.identity, *candidate.earlier))
    return History(
        **season_fields(season),
        attributes=season.attributes,
        registered_at=candidate.registered_at,
        earlier=candidate.earlier,
        lists=_lists(season, candidate),
        programs=_programs(season, candidate) if is_full else [],
        risk=_risk_of(season, candidate) if is_full else None,
        messages=messages_for(season, candidate) if is_full else [],
        log=[LogEntry.of(entry, reader) for entry in reader.about(handle)] if reader else [],
        is_whole=reader is None or reader.is_whole,
        run=release.run if release and is_in_release(season, candidate) else None,
        id_in_run=next((i for i in ids if season.as_released(i).handle == handle), candidate.id),
    )
