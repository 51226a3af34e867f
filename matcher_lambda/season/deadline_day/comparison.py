"""The last step of a run: the other mechanisms' figures, for a result that can already be released.

It is a step of the run's own job, so that whoever waits for that job to be done finds all figures.
"""

import logging
from collections.abc import Sequence
from functools import partial

from matcher_lambda.core.collector import collector_paused
from matcher_lambda.core.market import Market
from matcher_lambda.core.mechanisms import Matcher
from matcher_lambda.core.result import Mechanism
from matcher_lambda.core.statistics import statistics_of
from matcher_lambda.formats.input.problems import InputError, Problem, warning
from matcher_lambda.season.jobs.job import LeaseLostError
from matcher_lambda.season.jobs.progress import OutOfTimeError, Work
from matcher_lambda.season.jobs.queue import queue_of
from matcher_lambda.season.jobs.scheduling import end_turn
from matcher_lambda.season.runs.run_record import RunRecord, require_run
from matcher_lambda.season.storage.refusals import StorageError, type_and_place

_log = logging.getLogger(__name__)

_QUICKEST_FIRST: tuple[Mechanism, ...] = ("da", "pareto-2018", "pareto-2019", "boston", "stable")


def compare_mechanisms(work: Work, market: Market, matcher: Matcher) -> Sequence[Problem]:
    """Add the figures that the run's record lacks. A mechanism that fails is only a warning."""
    season, run_id = work.season, work.job.subject
    known, has_failed = require_run(season, run_id).comparison, False
    for mechanism in (name for name in _QUICKEST_FIRST if name not in known):
        work.begin("comparing")
        try:
            with collector_paused():
                result = matcher.run(mechanism, partial(_report, work))
                figures = statistics_of(market, result)
        except (LeaseLostError, OutOfTimeError, StorageError, InputError):
            raise
        except Exception as failure:
            _log.error("Not compared: %s, %s, %s", run_id, mechanism, type_and_place(failure))
            has_failed = True
            continue
        add = partial(RunRecord.compared_with, mechanism=mechanism, figures=figures)
        season.store.update(season.keys.run_part(run_id, "run"), RunRecord, add)
        if mechanism != _QUICKEST_FIRST[-1]:
            work.stop_if_late()
    return [warning("not_compared")] if has_failed else []


def _report(work: Work, done: int, total: int) -> None:
    """A release may wait for a job that changes people, which waits for this. So this goes last."""
    if work.report("comparing", done, total):
        queue = queue_of(work.season)
        if any(job.startswith("release-") and queue.before(job) for job in queue.jobs):
            end_turn(work.season, work.job.id)
            raise OutOfTimeError
