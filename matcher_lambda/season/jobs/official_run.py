"""The official run: the snapshot of a sealed intake, and its match."""

from collections.abc import Sequence

from matcher_lambda.core.statistics import statistics_of
from matcher_lambda.formats.market_checks import check_market
from matcher_lambda.formats.market_document import MarketDocument
from matcher_lambda.formats.problems import NOWHERE, Problem, for_display, raise_errors
from matcher_lambda.formats.result_document import ResultDocument
from matcher_lambda.formats.to_market import to_market
from matcher_lambda.library import match, verify
from matcher_lambda.season.jobs.snapshot import take_snapshot
from matcher_lambda.season.jobs.work import Work
from matcher_lambda.season.lottery import Lottery
from matcher_lambda.season.refusals import ConflictError
from matcher_lambda.season.runs import RunRecord
from matcher_lambda.version import VERSION

_MOST_FAULTS = 100


def run_officially(work: Work) -> Sequence[Problem]:
    season, run_id = work.season, work.job.subject
    if not season.record.sealed or run_id != season.record.official_run:
        raise ConflictError("run_superseded")
    snapshot = _snapshot(work)
    problems = list(check_market(snapshot, NOWHERE))
    raise_errors(problems)

    work.begin("matching")
    market, settings = to_market(snapshot), season.record.settings
    document = ResultDocument.of(market, match(market, settings.mechanism, settings.choice))
    key = season.keys.run_part(run_id, "result")
    season.store.create(key, document.to_json())

    work.begin("verifying")
    # What is verified is what will be released: the stored result, whichever worker wrote it.
    document = season.store.require(key, ResultDocument)
    result = document.to_result()
    faults = verify(market, result)
    run = RunRecord(
        id=run_id,
        finished_at=season.now(),
        software=VERSION,
        result_sha256=document.fingerprint(),
        statistics=statistics_of(market, result),
        faults=tuple(faults[:_MOST_FAULTS]),
        warnings=tuple(for_display(problems)),
    )
    season.store.create(season.keys.run_part(run_id, "run"), run)
    return ()


def _snapshot(work: Work) -> MarketDocument:
    season, run_id = work.season, work.job.subject
    key = season.keys.run_part(run_id, "snapshot")
    if stored := season.store.get(key, MarketDocument):
        return stored
    market, receipts = take_snapshot(work)
    lottery = season.store.require(season.keys.lottery, Lottery)
    seed = lottery.seed_with(season.record.public_text or "")
    season.store.create(season.keys.run_part(run_id, "receipts"), receipts)
    snapshot = market.model_copy(update={"seed": seed, "lottery": lottery.order})
    return season.store.create_or_get(key, snapshot)
