"""Mail many people their link: to invite them, to remind them, or to say that results are out."""

from collections.abc import Sequence
from typing import Literal, cast

from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.mail.bulk import send_to_all
from matcher_lambda.season.mail.emails import (
    EmailKind,
    send_candidate_link,
    send_staff_link,
    tell_parent,
)
from matcher_lambda.season.messages.audiences import staff_first
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.parties.roster import CandidateRecord, candidate_handles
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.state.record import Staff
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.submissions.revisions import missing_programs, versions_in_force

Audience = Literal["candidates", "staff", "everyone"]


def mailing_subject(season: Season, *about: str) -> str:
    """One job for each ten minutes, so that a repeated request does not mail everyone twice."""
    return season.handle("mailing", *about, f"{season.now():%Y%m%d%H%M}"[:-1])


def mail_links(work: Work) -> Sequence[Problem]:
    """A reminder goes to whoever has not submitted, and a correction to whoever it affected."""
    season, audience = work.season, work.job.options["audience"]
    kind = cast(EmailKind, work.job.options["letter"])
    submitted = versions_in_force(season) if kind == "reminder" else {}
    programs = set(missing_programs(season, submitted)) - season.withdrawn_programs
    handles = candidate_handles(season) if audience != "staff" else []
    if kind == "correction" and (affected := current_seats(season).ledger.affected) is not None:
        handles = sorted(set(affected).intersection(handles))
        programs = {
            listing.id
            for listing in season.record.programs
            if season.program(listing.id).handle in affected
        }
    staffs = [staff for staff in season.record.staff if not programs.isdisjoint(staff.programs)]

    def send(addressee: Staff | str) -> Outcome | None:
        if isinstance(addressee, Staff):
            return send_staff_link(season, addressee, kind)
        candidate = season.store.get(season.keys.candidate(addressee), CandidateRecord)
        if candidate is None or candidate.withdrawn or candidate.owns(submitted.get(addressee)):
            return None
        outcome = send_candidate_link(season, candidate, kind)
        _copy_parent(season, candidate, kind)
        return outcome

    send_to_all(work, send, staff_first(staffs if audience != "candidates" else (), handles))
    return [warning("not_mailed", count=work.job.missed)] if work.job.missed else []


def _copy_parent(season: Season, candidate: CandidateRecord, kind: EmailKind) -> None:
    deadline, due = (
        season.deadline_for(season.candidate(candidate.id)),
        season.record.settings.confirm_by,
    )
    if kind in ("link", "reminder") and deadline >= season.now():
        tell_parent(season, candidate, "list" if kind == "link" else "no_list", deadline)
    elif kind == "result" and due:
        tell_parent(season, candidate, "confirm", due)
