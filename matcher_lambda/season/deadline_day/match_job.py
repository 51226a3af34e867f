"""A run takes a snapshot and matches it. An official run needs a seal, and a dry run does not."""

from collections.abc import Sequence
from functools import partial
from typing import cast

from matcher_lambda.core.collector import collector_paused
from matcher_lambda.core.market import Market
from matcher_lambda.core.mechanisms import Matcher
from matcher_lambda.core.result import Mechanism, Result
from matcher_lambda.core.statistics import Statistics, statistics_of
from matcher_lambda.formats.documents.market_checks import check_market
from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.documents.result_document import ResultDocument
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.documents.value_checks import check_values
from matcher_lambda.formats.exports.council_report import summarise
from matcher_lambda.formats.input.problems import NOWHERE, Problem, for_display, raise_errors
from matcher_lambda.library import draw_seed, verify
from matcher_lambda.season.deadline_day.comparison import compare_mechanisms
from matcher_lambda.season.enrolment.sense import about_snapshot
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.runs.run_record import (
    RunRecord,
    StoredSummary,
    result_of,
    run_record,
    snapshot_of,
)
from matcher_lambda.season.runs.seating import Seating
from matcher_lambda.season.runs.snapshot import take_snapshot
from matcher_lambda.season.state.lottery import Lottery
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.verifier.faults import Fault
from matcher_lambda.version import VERSION

_MOST_FAULTS = 100


def run_officially(work: Work) -> Sequence[Problem]:
    season = work.season
    if run_record(season, work.job.subject):
        return _resume_comparison(work)
    if not season.record.sealed or work.job.subject != season.record.official_run:
        raise ConflictError("run_superseded")
    lottery = season.store.require(season.keys.lottery, Lottery)
    seed = lottery.seed_with(season.record.public_text or "")
    return _run(work, _snapshot(work, seed, lottery.order), season.record.settings.mechanism)


def run_dry(work: Work) -> Sequence[Problem]:
    """All of a season's dry runs share one seed, so that they differ only as their inputs do."""
    if run_record(work.season, work.job.subject):
        return _resume_comparison(work)
    mechanism = cast(Mechanism, work.job.options["mechanism"])
    return _run(work, _snapshot(work, f"dry-{work.season.handle('dry seed')}", None), mechanism)


def seating_in(season: Season, market: Market, result: Result) -> Seating:
    handles = {season.candidate(c).handle: program for c, program in result.assignment.items()}
    return Seating(
        capacities={program.id: program.capacity for program in market.programs}, programs=handles
    )


def _snapshot(work: Work, seed: str, order: tuple[str, ...] | None) -> MarketDocument:
    season, run_id = work.season, work.job.subject
    key = season.keys.run_part(run_id, "snapshot")
    if stored := season.store.get(key, MarketDocument):
        return stored
    market, receipts = take_snapshot(work)
    season.store.create(season.keys.run_part(run_id, "receipts"), receipts)
    snapshot = season.store.create_or_get(key, market.with_lottery(seed, order))
    work.stop_if_late()
    return snapshot


def warnings_about(work: Work, snapshot: MarketDocument) -> tuple[Problem, ...]:
    """Raises `InputError` if the snapshot cannot be matched."""
    problems = list(check_market(snapshot, NOWHERE))
    raise_errors(problems)
    if not work.season.is_exact:
        problems += [*about_snapshot(work, snapshot.candidates), *check_values(snapshot)]
    return tuple(for_display(problems))


def _run(work: Work, snapshot: MarketDocument, mechanism: Mechanism) -> Sequence[Problem]:
    season, run_id = work.season, work.job.subject
    store, choice = season.store, season.record.settings.choice
    warnings = warnings_about(work, snapshot)
    market = to_market(snapshot)
    work.begin("matching")
    with collector_paused():
        matcher = Matcher(market, choice, draw_seed(market))
        result = matcher.run(mechanism, partial(work.report, "searching"))
    document = ResultDocument.of(market, result)
    store.create(season.keys.run_part(run_id, "result"), document.to_json())

    work.begin("verifying")
    # What is verified is what will be released: the stored result, whichever worker wrote it.
    document = result_of(season, run_id)
    result = document.to_result()
    faults = verify(market, result)
    if not faults:
        summary = StoredSummary(summary=summarise(market, result))
        store.create(season.keys.run_part(run_id, "summary"), summary)
        store.create(season.keys.run_part(run_id, "seating"), seating_in(season, market, result))
    finish_run(work, market, document, faults, warnings, {mechanism: statistics_of(market, result)})
    return compare_mechanisms(work, market, matcher)


def _resume_comparison(work: Work) -> Sequence[Problem]:
    market = to_market(snapshot_of(work.season, work.job.subject))
    result = result_of(work.season, work.job.subject)
    return compare_mechanisms(work, market, Matcher(market, result.choice, result.seed))


def finish_run(
    work: Work,
    market: Market,
    document: ResultDocument,
    faults: Sequence[Fault],
    warnings: tuple[Problem, ...],
    comparison: dict[Mechanism, Statistics],
) -> None:
    season, run_id = work.season, work.job.subject
    run = RunRecord(
        id=run_id,
        finished_at=season.now(),
        software=VERSION,
        mechanism=document.mechanism,
        result_sha256=document.fingerprint(),
        statistics=statistics_of(market, document.to_result()),
        comparison=comparison,
        faults=tuple(faults[:_MOST_FAULTS]),
        warnings=warnings,
    )
    season.store.create(season.keys.run_part(run_id, "run"), run)
