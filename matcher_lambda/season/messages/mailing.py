"""Mail many people their link: to invite them, to remind them, or to say that results are out."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, TypeVar, cast

from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.mail.emails import EmailKind, send_candidate_link, send_staff_link
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.parties.roster import CandidateRecord, candidate_handles
from matcher_lambda.season.runs.ledger import current_seats
from matcher_lambda.season.state.record import Staff
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import MailAccountError
from matcher_lambda.season.submissions.revisions import missing_programs, versions_in_force

T = TypeVar("T")
Audience = Literal["candidates", "staff", "everyone"]

_REFUSALS_IN_A_ROW = 3
_LATE_REFUSALS = 12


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
        return send_candidate_link(season, candidate, kind)

    # No handle starts with 0, so staff come first.
    addressees: dict[str, Staff | str] = {handle: handle for handle in handles}
    addressees |= {f"0{staff.handle}": staff for staff in staffs if audience != "candidates"}
    send_to_all(work, send, addressees)
    return [warning("not_mailed", count=work.job.missed)] if work.job.missed else []


def send_to_all(work: Work, send: Callable[[T], Outcome | None], items: Mapping[str, T]) -> None:
    """`send` gives None for someone who is to get nothing."""
    outcomes: list[Outcome | None] = []

    def note(item: T) -> bool:
        outcomes.append(outcome := send(item))
        return outcome in ("sent", None)

    def require_some_sent() -> None:
        """When every mail is turned down, it is not the addresses that are wrong."""
        if outcomes.count("refused") >= _REFUSALS_IN_A_ROW and "sent" not in outcomes:
            raise MailAccountError("mail_all_refused")
        # A quota can run out in the middle, and be reported as a refusal of each address.
        if outcomes[-_LATE_REFUSALS:].count("refused") == _LATE_REFUSALS:
            raise MailAccountError("mail_all_refused")

    work.for_each("sending", note, items, require_some_sent)
