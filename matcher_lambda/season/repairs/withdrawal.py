"""What follows when a candidate or a program withdraws from the match."""

from matcher_lambda.formats.input.problems import warning
from matcher_lambda.season.aftermarket.vacating import vacate
from matcher_lambda.season.mail.emails import (
    tell_candidate,
    tell_program,
)
from matcher_lambda.season.messages.batches import lift_promises, lift_promises_to
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.records.report_entries import reports_naming
from matcher_lambda.season.runs.results import is_in_release
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.revisions import report_in_force
from matcher_lambda.season.visits.applications import drop_applications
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
    season.store.update(key, CandidateRecord, lambda old: old.with_withdrawal(is_withdrawn))
    if candidate.withdrawn != is_withdrawn:
        season.log(by, "withdraw" if is_withdrawn else "reinstate", candidate=handle)
    if is_withdrawn:
        drop_applications(season, handle)
    if is_withdrawn and is_in_release(season, candidate):
        vacate(season, {handle: candidate.id})
    if candidate.withdrawn == is_withdrawn:
        return
    tell_candidate(season, candidate, "council_withdrew" if is_withdrawn else "reinstated")
    notice = warning(
        "candidate_withdrew" if is_withdrawn else "candidate_returned", id=candidate.id
    )
    reports = reports_naming(season, candidate.identity) if not season.record.sealed else ()
    for program_id, report in reports:
        tell_program(season, program_id, notice)
        if is_withdrawn:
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
