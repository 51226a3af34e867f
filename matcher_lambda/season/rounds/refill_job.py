"""A later round's run: take a snapshot of who waits for what, refill the seats, and verify."""

from collections.abc import Sequence

from matcher_lambda.formats.documents.market_document import CandidateDocument, MarketDocument
from matcher_lambda.formats.documents.result_document import ResultDocument
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.library import refill, verify
from matcher_lambda.season.aftermarket.capacities import count_stated_seats
from matcher_lambda.season.deadline_day.match_job import finish_run, warnings_about
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.runs.run_record import held_before, result_of
from matcher_lambda.season.runs.seating import Seating
from matcher_lambda.season.runs.snapshot import take_snapshot
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.state.lottery import Lottery
from matcher_lambda.season.storage.refusals import ConflictError


def run_round(work: Work) -> Sequence[Problem]:
    season, run_id = work.season, work.job.subject
    record = season.record
    if not (record.round_under_way and record.sealed and run_id == record.round_run):
        raise ConflictError("round_superseded")
    snapshot = _snapshot(work)
    warnings = warnings_about(work, snapshot)
    market, held = to_market(snapshot), held_before(season, run_id, snapshot).to_result()
    work.begin("matching")
    document = ResultDocument.of(market, refill(market, held))
    season.store.create(season.keys.run_part(run_id, "result"), document.to_json())

    work.begin("verifying")
    document = result_of(season, run_id)
    faults = verify(market, document.to_result(), after=held)
    finish_run(work, market, document, faults, warnings, comparison={})
    return ()


def _snapshot(work: Work) -> MarketDocument:
    season, run_id = work.season, work.job.subject
    key = season.keys.run_part(run_id, "snapshot")
    if stored := season.store.get(key, MarketDocument):
        return stored
    submitted, receipts = take_snapshot(work)
    count_stated_seats(season, [listing.id for listing in season.record.programs])
    directory = directory_of(season, work, as_released=True)
    now = directory.now
    # An earlier attempt may have stored the seats, and the lists must then fit those.
    held = season.store.create_or_get(
        season.keys.run_part(run_id, "held"), Seating(capacities=now.capacities, programs=now.seats)
    )

    def waiting(candidate: CandidateDocument) -> CandidateDocument:
        handle = season.candidate(candidate.id).handle
        own, seat = directory.everyone.get(handle), held.programs.get(handle)
        if own and own.would_wait and own.seat == seat:
            return candidate.with_ranking(own.ranking)
        return candidate.with_ranking([seat] if seat else [])

    lottery = season.store.require(season.keys.lottery, Lottery)
    candidates = tuple(map(waiting, submitted.candidates))
    market = MarketDocument(
        format=1,
        seed=lottery.seed_with(season.record.public_text or ""),
        lottery=lottery.order,
        candidates=candidates,
        programs=tuple(p.with_capacity(held.capacities[p.id]) for p in submitted.programs),
    )
    season.store.create(season.keys.run_part(run_id, "receipts"), receipts)
    snapshot = season.store.create_or_get(key, market)
    work.stop_if_late()
    return snapshot
