"""A job in one worker's hands: it reports progress, and so renews its lease."""

import secrets
from collections.abc import Callable, Sequence
from typing import TypeVar

from matcher_lambda.season.jobs.records import LEASE, JobRecord
from matcher_lambda.season.parallel import in_parallel
from matcher_lambda.season.season import Season

T = TypeVar("T")
R = TypeVar("R")

_BATCH = 200
# SES can be as slow as one letter a second, and a batch must end within the lease.
_MAIL_BATCH = 32


class LeaseLostError(Exception):
    """Another worker has the job."""


class Work:
    def __init__(self, season: Season, job_id: str):
        """Claim the job. Raises `LeaseLostError` if it is done or in other hands."""
        self.season = season
        self._key = season.keys.job(job_id)
        self._worker = secrets.token_hex(8)
        self.job = season.store.update(self._key, JobRecord, self._claim)

    def _claim(self, job: JobRecord) -> JobRecord:
        now = self.season.now()
        if job.worker != self._worker and job.state_at(now) in ("running", "done"):
            raise LeaseLostError
        mine = {"state": "running", "worker": self._worker, "lease_until": now + LEASE}
        return job.model_copy(update={**mine, "problems": ()})

    def save(self, **changes: object) -> None:
        def change(job: JobRecord) -> JobRecord:
            if job.worker != self._worker:
                raise LeaseLostError
            return job.model_copy(update={**changes, "lease_until": self.season.now() + LEASE})

        self.job = self.season.store.update(self._key, JobRecord, change)

    def renew(self) -> None:
        self.save()

    def begin(self, step: str) -> None:
        self.save(step=step, done=0, total=0)

    def gather(self, step: str, call: Callable[[T], R], items: Sequence[T]) -> list[R]:
        """Call for every item, in parallel, and return the answers in order."""
        answers: list[R] = []
        for start in range(0, len(items), _BATCH):
            self.save(step=step, done=start, total=len(items))
            answers += in_parallel(call, items[start : start + _BATCH])
        return answers

    def carry_out(self, step: str, call: Callable[[T], object], items: Sequence[T]) -> None:
        """Call at least once for every item, going on from where an earlier worker stopped."""
        first = self.job.done if self.job.step == step else 0
        batch = _MAIL_BATCH if step == "sending" else _BATCH
        for start in range(first, len(items), batch):
            self.save(step=step, done=start, total=len(items))
            in_parallel(call, items[start : start + batch])
        self.save(step=step, done=len(items), total=len(items))
