"""Write to many people in a job: their link, a reminder, or that the results are out."""

from collections.abc import Iterable, Sequence
from typing import Literal

from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.jobs.job import start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.notices.addresses import can_mail
from matcher_lambda.season.notices.notice import Notice, notice
from matcher_lambda.season.notices.outbox import spread, wake_now
from matcher_lambda.season.parties.roster import CandidateRecord, candidate_handles, people_of
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.submissions.revisions import missing_programs, versions_in_force

Audience = Literal["candidates", "staff", "everyone"]


def fan_out(work: Work, notices: Iterable[Notice]) -> Sequence[Problem]:
    """Put one notice for each reader into the outbox, and warn of those with no usable address."""
    season = work.season
    staff = {own.handle: season.addresses_of(own) for own in season.record.staff}

    def post(own: Notice) -> bool:
        if own.to in staff:
            addresses: Sequence[str | None] = staff[own.to]
        elif person := season.store.get(season.keys.candidate(own.to), CandidateRecord):
            addresses = [person.email]
        else:
            return True
        spread(season, [own])
        return can_mail(season, *addresses) or bool(
            own.to not in staff and person and person.withdrawn
        )

    # No handle starts with 0, so the staff come first.
    by_name = {f"0{own.to}" if own.to in staff else own.to: own for own in notices}
    work.for_each("sending", post, by_name, lambda: wake_now(season.deployment))
    return [warning("not_mailed", count=work.job.missed)] if work.job.missed else []


def mail_results(season: Season, run_id: str, by: str) -> None:
    if season.deployment.send_mail or season.deployment.send_text:
        kind = "result" if season.record.first_release == run_id else "correction"
        start_job(season, "mail", run_id, by, audience="everyone", letter=kind)


def mail_links(work: Work) -> Sequence[Problem]:
    """A reminder goes to whoever has not submitted, and a correction to whoever it affected."""
    season, audience, kind = work.season, work.job.options["audience"], work.job.options["letter"]
    submitted = versions_in_force(season) if kind == "reminder" else {}
    programs = set(missing_programs(season, submitted)) - season.withdrawn_programs
    handles = candidate_handles(season) if audience != "staff" else []
    if submitted:
        people = people_of(season, work).values
        handles = [
            h for h, own in people.items() if audience != "staff" and not own.owns(submitted.get(h))
        ]
    if kind == "correction" and (affected := current_seats(season).ledger.affected) is not None:
        handles = sorted(set(affected).intersection(handles))
        programs = {own.id for handle, own in season.listings.items() if handle in affected}
    staffs = [
        own
        for own in season.record.staff
        if audience != "candidates" and programs & {*own.programs}
    ]
    run = season.record.release.run if season.record.release else None
    has_text = kind in ("reminder", "result")
    notices = [
        *(notice("staff", own.handle, kind, run=run) for own in staffs),
        *(notice("candidate", handle, kind, run=run).with_text(has_text) for handle in handles),
    ]
    return fan_out(work, (own.in_mailing() for own in notices))
