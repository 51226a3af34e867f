"""Load a market that has been reviewed: its programs, people, reports and lists."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.enrolment.posted_roster import file_of_job, start_on_file, subject_of
from matcher_lambda.season.enrolment.roster_import import after_enrolling, enrol_all
from matcher_lambda.season.jobs.job import JobRecord
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.market_import.differences import (
    Difference,
    Review,
    differing_lists,
    differing_reports,
    review_of,
)
from matcher_lambda.season.market_import.posted_market import read_posted_market, require_loadable
from matcher_lambda.season.parties.programs import save_programs
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.tickets import read_ticket
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.receipts import send_receipt, store_revision
from matcher_lambda.season.submissions.revisions import (
    RankingSubmission,
    Receipt,
    ReportSubmission,
    Submission,
)

MARKET_TICKETS = "market"
_REPORTS, _LISTS = "loading_reports", "loading_lists"


def start_review(season: Season, by: str, ticket_text: str, read_as: ReadAs) -> JobRecord:
    require_loadable(season)
    ticket = read_ticket(season, MARKET_TICKETS, ticket_text)
    return start_on_file(season, "market_review", by, ticket, read_as)


def start_loading(season: Season, by: str, ticket_text: str, read_as: ReadAs) -> JobRecord:
    require_loadable(season)
    ticket = read_ticket(season, MARKET_TICKETS, ticket_text)
    _require_review(season, subject_of(season, ticket, read_as))
    return start_on_file(season, "market", by, ticket, read_as)


def _require_review(season: Season, subject: str) -> Review:
    if (review := review_of(season, f"market_review-{subject}")) is None:
        raise ConflictError("market_not_reviewed")
    return review


def load_market(work: Work) -> Sequence[Problem]:
    """A market with an error changes nothing. Whoever is not in it stays as they are."""
    review = _require_review(work.season, work.job.subject)
    market = read_posted_market(work.season, *file_of_job(work)).value
    if work.job.step not in (_REPORTS, _LISTS):
        if market.programs.added or market.programs.changed:
            work.season = save_programs(work.season, work.job.by, market.programs.entries)
        enrol_all(work, market.roster)
        work.season = work.season.reload()
    if work.job.step != _LISTS:
        _submit_all(work, _REPORTS, differing_reports(work.season, market), review)
    _submit_all(work, _LISTS, differing_lists(work, market), review)
    left = (*differing_reports(work.season, market), *differing_lists(work, market))
    unloaded = [warning(f"{own.party.side}_not_loaded", id=own.id) for own in left]
    return [*unloaded, *after_enrolling(work, market.roster)]


def _submit_all(work: Work, step: str, differences: Iterable[Difference], review: Review) -> None:
    """What was submitted since the review stays, since the council has not seen it."""
    seen = (own for own in differences if own.version == review.seen.get(own.party.handle))
    work.for_each(step, partial(_submit, work), {own.party.handle: own for own in seen})


def _submit(work: Work, own: Difference) -> None:
    """Only an owner who loses an earlier submission is told."""
    season, job = work.season, work.job
    ticket = season.handle("loaded", job.subject, own.party.handle)
    receipt = Receipt.issue(season, season.now(), ticket, by_council=True)
    model: type[Submission[Any]] = (
        ReportSubmission if own.party.side == "program" else RankingSubmission
    )
    if own.receipt:
        send_receipt(season, own.party, receipt, replaces=True)
    new = model(
        revision=own.revision + 1,
        ticket=ticket,
        receipt=receipt,
        file_name=job.options["file"] if own.party.side == "program" else "",
        content=own.content,
        by=job.by,
    )
    store_revision(season, own.party, (season.intake, new.revision), model, new)
