"""Import a roster that the council has posted."""

import threading
from collections.abc import Sequence
from functools import partial

from matcher_lambda.formats.documents.assembly import attributes_of
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.formats.documents.roster_row import headings_of
from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.formats.loading.roster_file import (
    RosterReading,
    attributes_read_as,
    value_attributes,
)
from matcher_lambda.season.enrolment.columns import move_columns, moves_of
from matcher_lambda.season.enrolment.posted_roster import roster_of_job
from matcher_lambda.season.jobs.job import start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.disputes import open_dispute
from matcher_lambda.season.parties.imported_rows import enrol, known_as, new_record, row_fingerprint
from matcher_lambda.season.state.audit_log import entries_since
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord


def import_roster(work: Work) -> Sequence[Problem]:
    """A roster with an error changes nothing. Candidates who are not in it stay."""
    reading = roster_of_job(work)
    enrol_all(work, reading)
    return [*reading.warnings, *after_enrolling(work, reading)]


def enrol_all(work: Work, reading: RosterReading) -> None:
    season, job = work.season, work.job
    attributes = [known_as(season, name) for name in attributes_of(reading.value)]
    binary, valued = attributes_read_as(reading, "yes_no"), value_attributes(reading)
    move_columns(work, moves_of(season, reading.value))

    def with_columns(record: SeasonRecord) -> SeasonRecord:
        shown = record.with_attributes(attributes, valued, binary)
        return shown.with_councils_columns(*headings_of(reading.value))

    season.change(job.by, "add_attributes", with_columns)

    one_at_a_time = threading.Lock()

    def add(candidate: CandidateDocument) -> None:
        handle = season.candidate(candidate.id).handle
        log = partial(season.log, job.by, "revoke_link", candidate=handle, job=job.id)
        if not enrol(season, candidate, before_revoking=log):
            with one_at_a_time:  # each changes the season's one record
                open_dispute(
                    season, _claim_of(season, candidate), new_record(season, candidate), job.by
                )

    by_handle = {season.candidate(row.id).handle: row for row in reading.value}
    work.for_each("enrolling", add, by_handle)


def after_enrolling(work: Work, reading: RosterReading) -> list[Problem]:
    """Have everyone counted again, and say what the import has met."""
    season, job = work.season, work.job
    by_handle = {season.candidate(row.id).handle: row for row in reading.value}
    # That job waits for this one. Under the same subject, an erasure would spare the roster for it.
    start_job(season, "readiness", season.handle("after", job.subject), job.by)

    # Read the revoked links from the log, which also covers this job's earlier invocations.
    entries = entries_since(season, job.created_at)
    revoked = {
        entry.details["candidate"] for entry in entries if entry.details.get("job") == job.id
    }
    readdressed = sorted(row.id for handle, row in by_handle.items() if handle in revoked)
    disputes = season.reload().record.disputes
    rivals = [row.id for row in reading.value if disputes and _claim_of(season, row) in disputes]
    return [
        *(warning("import_disputed", id=id_) for id_ in rivals),
        *(warning("readdressed", id=id_) for id_ in readdressed),
    ]


def _claim_of(season: Season, row: CandidateDocument) -> str:
    """A claim id that is the same for this row in any roster, so that it is disputed once."""
    who = row_fingerprint(season, row.name, row.email)
    return season.handle("row claim", season.id_key(row.id), who)
