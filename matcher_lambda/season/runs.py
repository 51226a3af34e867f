"""A finished run of the match, as the council reviews it."""

from pydantic import AwareDatetime

from matcher_lambda.core.statistics import Statistics
from matcher_lambda.formats.problems import Problem
from matcher_lambda.season.refusals import ConflictError
from matcher_lambda.season.season import Season
from matcher_lambda.season.store import Record
from matcher_lambda.season.submissions import Receipt
from matcher_lambda.verifier.faults import Fault


class Receipts(Record):
    """The receipt of each submission in a snapshot, by its party's handle."""

    receipts: dict[str, Receipt]


class RunRecord(Record):
    """Written last, so a run that has this has its snapshot, receipts and result."""

    id: str
    finished_at: AwareDatetime
    software: str
    result_sha256: str
    statistics: Statistics
    faults: tuple[Fault, ...]
    warnings: tuple[Problem, ...]


def run_record(season: Season, run_id: str) -> RunRecord | None:
    return season.store.get(season.keys.run_part(run_id, "run"), RunRecord)


def releasable_run(season: Season, run_id: str) -> RunRecord:
    is_latest = season.record.sealed and run_id == season.record.official_run
    run = run_record(season, run_id) if is_latest else None
    if run is None:
        raise ConflictError("no_run_to_release")
    if run.faults:
        raise ConflictError("failed_verification")
    return run
