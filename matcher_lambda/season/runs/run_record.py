"""A finished run of the match, as the council reviews it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self, get_args

from pydantic import AwareDatetime

from matcher_lambda.core.market import Market
from matcher_lambda.core.result import Mechanism, Result
from matcher_lambda.core.statistics import Statistics
from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.documents.result_document import ResultDocument
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.exports.council_report import Summary
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.runs.seating import Seating
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import folder_in
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import ConflictError, CorruptObjectError, NotFoundError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.revisions import Receipt
from matcher_lambda.verifier.faults import Fault
from matcher_lambda.wording import Language


class Receipts(Record):
    """The receipt of each submission in a snapshot, by its party's handle."""

    receipts: dict[str, Receipt]


class StoredSummary(Record):
    summary: Summary


class RunRecord(Record):
    """A run's record. It is written last, so a run that has one has all its other parts.

    `comparison` begins with the run's own mechanism, and gains the others afterwards.
    """

    id: str
    finished_at: AwareDatetime
    software: str
    mechanism: Mechanism
    result_sha256: str
    statistics: Statistics
    comparison: dict[Mechanism, Statistics]
    faults: tuple[Fault, ...]
    warnings: tuple[Problem, ...]

    def compared_with(self, mechanism: Mechanism, figures: Statistics) -> Self:
        known = {mechanism: figures} | self.comparison
        return self.copy_with(comparison={m: known[m] for m in get_args(Mechanism) if m in known})

    def redacted(
        self, aliases: Mapping[str, str], warnings: tuple[Problem, ...], result_sha256: str
    ) -> Self:
        faults = (
            replace(f, candidate=aliases.get(f.candidate or "", f.candidate)) for f in self.faults
        )
        return self.copy_with(warnings=warnings, faults=tuple(faults), result_sha256=result_sha256)


@dataclass(frozen=True)
class Difference:
    id: str
    name: str | None
    before: str | None
    after: str | None


def run_record(season: Season, run_id: str) -> RunRecord | None:
    is_valid = re.fullmatch(r"(official|dry|round)-[a-z0-9]{1,32}", run_id)
    return season.store.get(season.keys.run_part(run_id, "run"), RunRecord) if is_valid else None


def require_run(season: Season, run_id: str) -> RunRecord:
    run = run_record(season, run_id)
    if run is None:
        raise NotFoundError("no_such_run")
    return run


def is_round(run_id: str) -> bool:
    return run_id.startswith("round-")


def require_match(season: Season, run_id: str) -> RunRecord:
    """An official or a dry run. A later round has no report."""
    if is_round(run_id):
        raise NotFoundError("no_such_run")
    return require_run(season, run_id)


def finished_runs(season: Season) -> list[RunRecord]:
    """Those of the match, newest first."""
    ids = [
        id_ for id_ in map(folder_in, season.store.folders(season.keys.runs)) if not is_round(id_)
    ]
    runs = in_parallel(lambda run_id: run_record(season, run_id), ids)
    return sorted(filter(None, runs), key=lambda run: run.finished_at, reverse=True)


def releasable_run(season: Season, run_id: str) -> RunRecord:
    is_latest = season.record.sealed and run_id == season.record.official_run
    run = run_record(season, run_id) if is_latest else None
    if run is None:
        raise ConflictError("no_run_to_release")
    if run.faults:
        raise ConflictError("failed_verification")
    return run


def snapshot_of(season: Season, run_id: str) -> MarketDocument:
    return season.store.require(season.keys.run_part(run_id, "snapshot"), MarketDocument)


def result_of(season: Season, run_id: str) -> ResultDocument:
    return season.store.require(season.keys.run_part(run_id, "result"), ResultDocument)


def verified_result(season: Season, run: RunRecord) -> Result:
    """The run's result, if it is still the one that was verified."""
    document = result_of(season, run.id)
    if document.fingerprint() != run.result_sha256:
        raise CorruptObjectError("object_corrupt", key=season.keys.run_part(run.id, "result"))
    return document.to_result()


def held_before(season: Season, run_id: str, snapshot: MarketDocument) -> ResultDocument:
    """The seats from which a round began, in the form that `refill` takes."""
    held = season.store.require(season.keys.run_part(run_id, "held"), Seating).programs
    intake, settings = intake_of(run_id), season.record.settings
    return ResultDocument(
        format=1,
        mechanism=settings.mechanism,
        choice=settings.choice,
        seed=snapshot.seed or "",
        assignment={
            c.id: held.get(season.candidate(c.id, intake).handle) for c in snapshot.candidates
        },
        blocking_pairs=(),
    )


def summary_of(season: Season, run_id: str) -> Summary:
    return season.store.require(season.keys.run_part(run_id, "summary"), StoredSummary).summary


def outcome_of(season: Season, run_id: str, language: Language) -> tuple[Market, Result]:
    """A run's market and result, with the programs' names in the reader's language."""
    if require_run(season, run_id).faults:
        raise ConflictError("failed_verification")
    market = to_market(snapshot_of(season, run_id))
    programs = [replace(p, name=season.program_name(p.id, language)) for p in market.programs]
    return replace(market, programs=programs), result_of(season, run_id).to_result()


def differences(season: Season, earlier: str, later: str) -> list[Difference]:
    """Everyone who is placed otherwise in the later run."""
    before, after = (_placements(season, require_run(season, id_).id) for id_ in (earlier, later))
    changed = []
    for handle in before.keys() | after.keys():
        (old_id, old), (new_id, new) = (
            placements.get(handle, ("", None)) for placements in (before, after)
        )
        if old != new:
            changed.append((new_id or old_id, later if new_id else earlier, old, new))
    runs = {run for _, run, _, _ in changed}
    names = {(run, c.id): c.name for run in runs for c in snapshot_of(season, run).candidates}
    listed = [Difference(id_, names.get((run, id_)), old, new) for id_, run, old, new in changed]
    return sorted(listed, key=lambda difference: difference.id)


def intake_of(run_id: str) -> int | None:
    """The intake of an official run or a round, or None for a dry run."""
    kind, _, number = run_id.partition("-")
    return None if kind == "dry" else int(number)


def _placements(season: Season, run_id: str) -> dict[str, tuple[str, str | None]]:
    """Each id and its program by handle, since a person's id can change between two runs."""
    assignment = result_of(season, run_id).assignment
    intake = intake_of(run_id)
    return {season.candidate(id_, intake).handle: (id_, to) for id_, to in assignment.items()}
