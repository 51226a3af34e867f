"""Take one of the roster's extra columns or contact columns from every candidate."""

import secrets
from collections.abc import Sequence

from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.roster import (
    CandidateRecord,
    candidate_handles,
)
from matcher_lambda.season.runs.ledger import repair_ledger
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError, CorruptObjectError, NotFoundError
from matcher_lambda.season.submissions.revisions import reports_in_force, versions_in_force


def start_removing_column(season: Season, by: str, column: str) -> JobRecord:
    if column not in (*season.record.extra_columns, *season.record.contact_columns):
        raise NotFoundError("no_such_column", column=column)
    _require_removable(season, column)
    return start_job(season, "column", secrets.token_hex(8), by, column=column)


def remove_column(work: Work) -> Sequence[Problem]:
    """The column stays listed until the end, so that a failed removal can be asked for again."""
    season, column = work.season, work.job.options["column"]
    _require_removable(season, column)

    def strip(handle: str) -> None:
        key = season.keys.candidate(handle)
        try:
            season.store.update(key, CandidateRecord, lambda record: record.without(column))
        except CorruptObjectError:
            if season.store.read(key) is not None:  # else erased since the listing
                raise

    work.for_each("removing", strip, {handle: handle for handle in candidate_handles(season)})
    work.purge(season.keys.applicant_lists, lambda _: True)
    repair_ledger(season, lambda now: now.ledger.without_details())
    season.change(
        work.job.by, "remove_column", lambda record: record.without_column(column), column=column
    )
    return ()


def _require_removable(season: Season, column: str) -> None:
    """Emptying a column that fills a population would change the match."""
    if column not in season.record.extra_columns:
        return
    season.record.require_unsealed()
    users = [
        season.program_name(program_id, season.language)
        for program_id, report in reports_in_force(season, versions_in_force(season)).items()
        if any(population.attribute == column for population in report.content.program.populations)
    ]
    if users:
        raise ConflictError("column_in_use", column=column, programs=", ".join(users))
