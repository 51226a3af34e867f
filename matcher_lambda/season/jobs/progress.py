"""A job in one worker's hands: it reports progress, and so renews its lease."""

import secrets
import threading
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import timedelta
from functools import partial
from typing import Literal, TypeVar

from matcher_lambda.formats.input.problems import Problem, for_display
from matcher_lambda.season.jobs.job import LEASE, JobRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.store import ObjectVersion

T = TypeVar("T")
R = TypeVar("R")

_BATCH = 200
# Enough for a batch, or for the steps that follow the last one and cannot be cut in two.
SPARE_SECONDS = 240
_BETWEEN_REPORTS = timedelta(seconds=2)


class OutOfTimeError(Exception):
    """The job has saved its place, and must go on in a new invocation."""


class Work:
    def __init__(self, season: Season, job_id: str, seconds_left: Callable[[], float]):
        """Claim the job. Raises `LeaseLostError` if it is done or in other hands."""
        self.season = season
        self._seconds_left = seconds_left
        self._key = season.keys.job(job_id)
        self._worker = secrets.token_hex(8)
        self._renewing = threading.Lock()
        self.job = season.store.update(
            self._key, JobRecord, lambda job: job.claimed_by(self._worker, season.now())
        )

    def save(self, change: Callable[[JobRecord], JobRecord]) -> None:
        self.job = self.season.store.update(
            self._key,
            JobRecord,
            lambda job: change(job.renewed_by(self._worker, self.season.now())),
        )

    def end(self, state: Literal["done", "failed"], problems: Iterable[Problem]) -> None:
        shown = for_display(problems)
        self.save(lambda job: job.in_state(state).with_problems(shown))

    def renew(self) -> None:
        self.save(lambda job: job)

    def renew_if_due(self) -> None:
        """From any thread, within a batch that may outlast the lease."""
        with self._renewing:
            if self.job.lease_until - self.season.now() < LEASE * 2 / 3:
                self.renew()

    def begin(self, step: str) -> None:
        self.save(lambda job: job.at_start_of(step))

    def report(self, step: str, done: int, total: int) -> bool:
        """For a long computation to call often. Returns whether it was time to save."""
        is_due = self.job.lease_until - self.season.now() <= LEASE - _BETWEEN_REPORTS
        if is_due:
            self.save(lambda job: job.with_progress(step, done, total))
        return is_due

    @property
    def is_late(self) -> bool:
        return self._seconds_left() < SPARE_SECONDS

    def stop_if_late(self) -> None:
        """Call this only after some progress, so that no invocation ends where it began."""
        if self.is_late:
            raise OutOfTimeError

    def in_batches(self, step: str, items: Sequence[T], done: int = 0) -> Iterator[Sequence[T]]:
        for start in range(0, len(items), _BATCH):
            self.save(
                partial(
                    JobRecord.with_progress, step=step, done=done + start, total=done + len(items)
                )
            )
            yield items[start : start + _BATCH]

    def gather(self, step: str, call: Callable[[T], R], items: Sequence[T]) -> list[R]:
        """The answers for a few items, in order. A later worker would start them again."""
        return [
            answer for batch in self.in_batches(step, items) for answer in in_parallel(call, batch)
        ]

    def in_parallel(self, call: Callable[[T], R], items: Sequence[T]) -> list[R]:
        """However long it takes, the lease is kept."""

        def renewing(item: T) -> R:
            self.renew_if_due()
            return call(item)

        return in_parallel(renewing, items)

    def for_each(
        self,
        step: str,
        call: Callable[[T], object],
        items: Mapping[str, T],
        after_batch: Callable[[], object] = lambda: None,
    ) -> None:
        """Call at least once for every item, going on from where an earlier worker stopped.

        The place is an item's name, which must not be personal, and not its number, which would
        skip one if another had gone meanwhile. In the step `sending`, False counts as `missed`.
        If `after_batch` raises, the batch is done again on resuming.
        """
        if self.job.step != step:
            self.begin(step)
        names = sorted(items)
        first = bisect_right(names, self.job.place)
        is_mail = step == "sending"
        self.save(lambda job: job.with_progress(step, first, len(names)))
        for start in range(first, len(names), _BATCH):
            if start > first:
                self.stop_if_late()
            batch = names[start : start + _BATCH]
            answers = self.in_parallel(call, [items[name] for name in batch])
            after_batch()
            missed = self.job.missed + (answers.count(False) if is_mail else 0)
            self.save(
                partial(
                    JobRecord.advanced_to, place=batch[-1], done=start + len(batch), missed=missed
                )
            )

    def purge(self, prefix: str, should_delete: Callable[[ObjectVersion], bool]) -> None:
        """Delete these versions for good. An interrupted purge resumes by listing what is left."""
        self.season.store.purge(prefix, should_delete, self.renew, self.stop_if_late)
