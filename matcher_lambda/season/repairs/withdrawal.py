"""What follows when a candidate or a program withdraws from the match."""

from collections.abc import Iterator

from matcher_lambda.season.aftermarket.vacating import vacate
from matcher_lambda.season.messages.batches import lift_promises, lift_promises_to
from matcher_lambda.season.notices.notice import Notice, notice, program_news
from matcher_lambda.season.notices.outbox import telling
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.records.report_entries import reports_naming
from matcher_lambda.season.runs.results import is_in_release
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.revisions import report_in_force
from matcher_lambda.season.visits.applications import applications_of, drop_applications
from matcher_lambda.season.visits.days import cancel_coming_days


def set_withdrawn(
    season: Season, by: str, candidate: CandidateRecord, *, is_withdrawn: bool
) -> None:
    """Withdraw a candidate, or reinstate them.

    A withdrawn candidate's seat is freed, and their applications are cancelled. Their list stops
    counting, but is kept for a return.
    """
    if season.phase == "sealed":
        raise ConflictError("submissions_sealed")
    handle = season.candidate(candidate.id).handle
    key = season.keys.candidate(handle)
    is_news = candidate.withdrawn != is_withdrawn and not season.record.sealed
    reports = list(reports_naming(season, candidate.identity)) if is_news else []
    applied_to = applications_of(season, handle) if is_news else {}

    def news(*_: CandidateRecord) -> Iterator[Notice]:
        own, theirs = (
            ("council_withdrew", "withdrew") if is_withdrawn else ("reinstated", "returned")
        )
        yield notice("candidate", handle, own).on("withdrawal")
        for id_ in {*applied_to, *(id_ for id_, _report in reports)}:
            line = program_news(season, id_, f"candidate_{theirs}")
            yield line.on("withdrawal", id_).concerning(handle)

    def change(old: CandidateRecord) -> CandidateRecord:
        return old.with_withdrawal(is_withdrawn)

    season.store.update(key, CandidateRecord, telling(season, change, news))
    if candidate.withdrawn != is_withdrawn:
        season.log(by, "withdraw" if is_withdrawn else "reinstate", candidate=handle)
    if is_withdrawn:
        drop_applications(season, handle)
    if is_withdrawn and is_in_release(season, candidate):
        vacate(season, {handle: candidate.id})
    for program_id, report in reports if is_withdrawn else ():
        lift_promises_to(season, program_id, report, candidate.id, by)


def wind_up_withdrawn_programs(season: Season, by: str) -> None:
    """They have no seats to keep a promise with, and no reason to be visited."""
    withdrawn = [listing for listing in season.record.programs if listing.withdrawn]
    for listing in withdrawn if not season.record.sealed else ():
        party = season.program(listing.id)
        cancel_coming_days(ProgramAccess(season, party, listing, by))
        report = report_in_force(season, party)
        if report and report.content.promises:
            lift_promises(season, party, report.content.promises, by)
