"""The job of a trial. It saves its place, and gives way to any job that waits for it."""

import secrets
from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, Literal

from pydantic import Field

from matcher_lambda.core.empty_seats import empty_seats
from matcher_lambda.core.lying import best_lie, could_gain
from matcher_lambda.core.market import Market
from matcher_lambda.core.reruns import Reruns
from matcher_lambda.core.result import Result
from matcher_lambda.core.what_if import compared_with, effect_of, single_changes, totals_of
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Count, Id, MarketDocument
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.library import match
from matcher_lambda.season.jobs.job import JobRecord, job_record, start_job
from matcher_lambda.season.jobs.progress import OutOfTimeError, Work
from matcher_lambda.season.jobs.queue import queue_of
from matcher_lambda.season.jobs.scheduling import end_turn
from matcher_lambda.season.runs.run_record import (
    Difference,
    intake_of,
    require_match,
    snapshot_of,
    verified_result,
)
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError, NotFoundError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.trials.findings import (
    StoredEffects,
    StoredGain,
    StoredLies,
    effects_of,
    lies_of,
    missed_by,
)
from matcher_lambda.trials import alteration_of

Search = Literal["each", "lists"]

_FEW = Field(max_length=limits.TRIAL_CHANGES)


class Dropped(Document):
    program: Id
    population: Id


class TrialRequest(Document):
    """New `seats` by program, populations whose bounds to `drop`, and programs to do `without`."""

    seats: Annotated[dict[Id, Count], _FEW] = Field(default_factory=dict)
    drop: Annotated[tuple[Dropped, ...], _FEW] = ()
    without: Annotated[tuple[Id, ...], _FEW] = ()


class TrialOutcome(Record):
    """The main figures `before` and `after`, and who `gains` and who `loses`."""

    before: dict[str, int]
    after: dict[str, int]
    gains: tuple[Difference, ...]
    loses: tuple[Difference, ...]


def require_triable(season: Season, run_id: str) -> None:
    """While lists can still change, the season's own lottery must not be tried out."""
    if require_match(season, run_id).faults:
        raise ConflictError("failed_verification")
    release = season.record.release
    is_known = season.record.sealed or (release and release.run == run_id)
    if intake_of(run_id) is not None and not is_known:
        raise ConflictError("trial_needs_dry_run")


def start_trial(season: Season, by: str, run_id: str, asked: TrialRequest) -> JobRecord:
    require_triable(season, run_id)
    season.store.create(season.keys.job_input(subject := secrets.token_hex(8)), asked)
    return start_job(season, "trial", subject, by, run=run_id)


def start_search(season: Season, by: str, run_id: str, search: Search) -> JobRecord:
    """A run is searched once, whoever asks."""
    require_triable(season, run_id)
    return start_job(season, "trial", f"{search}-{run_id}", by, run=run_id, search=search)


def search_job(season: Season, run_id: str, search: Search) -> JobRecord | None:
    return job_record(season, f"trial-{search}-{run_id}")


def run_trial(work: Work) -> Sequence[Problem]:
    season, run_id = work.season, work.job.options["run"]
    require_triable(season, run_id)
    snapshot = snapshot_of(season, run_id)
    result = verified_result(season, require_match(season, run_id))
    market, search = to_market(snapshot), work.job.options.get("search")
    if search is None:
        _try_changes(work, market, result)
        return ()
    reruns = Reruns(market, result.mechanism, result.choice, result.seed)
    if search == "each":
        _try_each(work, reruns, market, result)
    else:
        _try_lists(work, reruns, snapshot)
    return ()


def _try_changes(work: Work, market: Market, usual: Result) -> None:
    season = work.season
    if (asked := season.store.get(season.keys.job_input(work.job.subject), TrialRequest)) is None:
        raise NotFoundError("no_such_job")
    dropped = [(own.program, own.population) for own in asked.drop]
    altered = alteration_of(market, asked.seats, dropped, asked.without).applied_to(market)
    work.begin("matching")
    searching = partial(work.report, "searching")
    result = match(altered, usual.mechanism, usual.choice, usual.seed, on_progress=searching)
    result, names = compared_with(usual, result, market), {c.id: c.name for c in market.candidates}

    def those(*, gaining: bool) -> tuple[Difference, ...]:
        changes = (own for own in result.changes if own.gains == gaining)
        return tuple(
            Difference(c.candidate, names[c.candidate], c.before, c.after) for c in changes
        )

    before, after = totals_of(market, altered, result)
    outcome = TrialOutcome(
        before=before, after=after, gains=those(gaining=True), loses=those(gaining=False)
    )
    season.store.write(season.keys.export(work.job.id), outcome)


def _try_each(work: Work, reruns: Reruns, market: Market, result: Result) -> None:
    season, run_id, changes = work.season, work.job.options["run"], single_changes(market)
    found = effects_of(season, run_id) or StoredEffects(
        total=len(changes),
        empty=tuple(empty_seats(market, result)),
        missed=dict(missed_by(market, result)),
    )
    effects = list(found.effects)

    def save() -> None:
        season.store.write(season.keys.run_part(run_id, "effects"), found.with_effects(effects))

    for change in changes[len(effects) :]:
        effects.append(effect_of(reruns, *change))
        _pause_if_due(work, len(effects), len(changes), save)
    save()


def _try_lists(work: Work, reruns: Reruns, snapshot: MarketDocument) -> None:
    season, run_id = work.season, work.job.options["run"]
    places = {own.id: place for place, own in enumerate(snapshot.candidates)}
    people = sorted((places[reruns.market.candidate_ids[c]], c) for c in could_gain(reruns))
    found = lies_of(season, run_id) or StoredLies(total=len(people))

    def save() -> None:
        season.store.write(season.keys.run_part(run_id, "lies"), found)

    for place, candidate in people[found.tried :]:
        gain = best_lie(reruns, candidate, work.renew_if_due)
        found = found.after(StoredGain.of(gain, place) if gain else None)
        _pause_if_due(work, found.tried, len(people), save)
    save()


def _pause_if_due(work: Work, done: int, total: int, save: Callable[[], None]) -> None:
    """A release may wait for a job that changes people, which waits for this. So this goes last."""
    is_due = work.report("trying", done, total)
    if is_due or work.is_late:
        save()
        work.save(lambda job: job.advanced_to(job.place, done, 0))
        work.stop_if_late()
        queue = queue_of(work.season)
        if any(work.job.id in queue.before(other) for other in queue.jobs):
            end_turn(work.season, work.job.id)
            raise OutOfTimeError
