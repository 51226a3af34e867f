"""Mail about seats: to those whose seat changed, to the unconfirmed, and before a round."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.mail.bulk import send_to_all
from matcher_lambda.season.mail.emails import (
    local_time,
    tell_parent,
    write_to_candidate,
    write_to_staff,
)
from matcher_lambda.season.messages.mailing import mailing_subject
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.seats.directory import (
    directory_of,
    standings_of,
)
from matcher_lambda.season.seats.ledger import CurrentSeats, current_seats
from matcher_lambda.season.seats.standing import Standing
from matcher_lambda.season.state.record import Staff
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.wording import Language, say

# `confirm` reminds those who have not confirmed. `round` tells everyone who can use an open round.
NoticeKind = Literal["confirm", "round"]


@dataclass(frozen=True)
class _Notice:
    """Its words are `mail.<kind>`. `date` is that by which its reader must act, if they must."""

    to: Staff | str
    kind: str
    date: datetime | None = None


def announce_changes(season: Season, by: str, source: str) -> None:
    """Mail those whose seat a round or a lapse has changed, and their programs."""
    if season.deployment.send_mail:
        start_job(season, "notices", source, by)


def start_notices(season: Season, by: str, kind: NoticeKind) -> JobRecord:
    current_seats(season)  # refuses before the release
    if season.deployment.send_mail is None:
        raise ConflictError("no_mail")
    if kind == "confirm" and season.record.settings.confirm_by is None:
        raise ConflictError("no_confirmations")
    if kind == "round" and not (season.record.open_round and season.record.open_round.until):
        raise ConflictError("no_round")
    return start_job(season, "notices", mailing_subject(season, "notices", kind), by, notice=kind)


def send_notices(work: Work) -> Sequence[Problem]:
    season, kind = work.season, work.job.options.get("notice")
    now = current_seats(season)
    if kind is None:
        notices = _about_changes(season, now, work.job.subject)
    else:
        write = _reminders if kind == "confirm" else _invitations
        notices = write(season, [*directory_of(season, work, as_released=True).everyone.values()])
    # No handle starts with 0, so staff come first.
    named = {f"0{n.to.handle}" if isinstance(n.to, Staff) else n.to: n for n in notices}
    send_to_all(work, lambda notice: _send(season, notice), named)
    return [warning("not_mailed", count=work.job.missed)] if work.job.missed else []


def _about_changes(season: Season, now: CurrentSeats, source: str) -> list[_Notice]:
    changes = {change.candidate: change for change in now.ledger.changes if change.source == source}
    programs = {
        program
        for handle in changes
        for before, change in now.history(handle)
        for program in (before, change.program)
        if program and change.source == source
    }
    return [
        *(_Notice(season.staff_of(program), "aftermarket") for program in programs),
        *(
            _Notice(own.handle, f"seat_{changes[own.handle].cause}", own.confirm_by)
            for own in standings_of(season, now, changes, with_lists=False)
        ),
    ]


def _reminders(_: Season, everyone: Sequence[Standing]) -> list[_Notice]:
    return [
        _Notice(own.handle, "confirm_seat", own.confirm_by) for own in everyone if own.confirm_by
    ]


def _invitations(season: Season, everyone: Sequence[Standing]) -> list[_Notice]:
    until = season.record.open_round.until if season.record.open_round else None
    if until is None:
        raise ConflictError("no_round")
    staffs = (
        s for s in season.record.staff if not season.withdrawn_programs.issuperset(s.programs)
    )
    waiting = (own for own in everyone if own.would_wait and own.has_list)
    return [
        *(_Notice(staff, "round_for_programs", until) for staff in staffs),
        *(_Notice(own.handle, "round_for_candidates", until) for own in waiting),
    ]


def _send(season: Season, notice: _Notice) -> Outcome | None:
    def words(language: Language) -> list[str]:
        paragraphs = [say(f"mail.{notice.kind}{part}", language) for part in ("_subject", "")]
        if notice.date:
            kind = "submit_by" if notice.kind.startswith("round") else "confirm_by"
            paragraphs.append(
                say(f"mail.{kind}", language, date=local_time(season, notice.date, language))
            )
        return paragraphs

    if isinstance(notice.to, Staff):
        subject, *paragraphs = words(season.language)
        text = subject, "\n".join(paragraphs)
        return write_to_staff(season, notice.to, "seat", text, "program-result")
    candidate = season.store.get(season.keys.candidate(notice.to), CandidateRecord)
    if candidate is None:
        return None
    subject, *paragraphs = words(candidate.language or season.language)
    outcome = write_to_candidate(season, candidate, "seat", subject, paragraphs, "result")
    if notice.date and not notice.kind.startswith("round"):
        tell_parent(season, candidate, "confirm", notice.date)
    return outcome
