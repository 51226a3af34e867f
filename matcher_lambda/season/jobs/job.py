"""A job's record, and starting a job."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Literal, Self

from pydantic import AwareDatetime, Field

from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.jobs.kinds import JOBS, JobKind, declared
from matcher_lambda.season.jobs.queue import join_queue
from matcher_lambda.season.state.deployment import JobEvent
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import name_in
from matcher_lambda.season.storage.refusals import NotFoundError
from matcher_lambda.season.storage.store import Record

JobState = Literal["queued", "running", "stalled", "done", "failed"]

LEASE = timedelta(seconds=45)
# A change that crashed is half done, so others wait for its retry. They must not wait for ever.
_AFTER_A_CRASH = timedelta(hours=1)
# A worker that is silent for less than this beyond its lease may only be slow.
_SLOW_STEP, _REVIVALS = timedelta(minutes=3), 3
_LATEST = 24
# Resuming cannot mend these: what the job was asked to do can no longer be done, or not yet.
_IN_VAIN = frozenset(
    {
        "audit_before_release",
        "selection_expired",
        "round_movers_changed",
        "round_seats_changed",
        "round_superseded",
        "run_superseded",
    }
)


class LeaseLostError(Exception):
    """Another worker has the job."""


class JobRecord(Record):
    """`subject` is what the job works on, such as a run.

    Within its `step` it has `done` all items up to `place`, and could not do `missed` of them.
    """

    kind: JobKind
    subject: str
    options: dict[str, str] = Field(default_factory=dict)
    by: str
    created_at: AwareDatetime
    state: JobState = "queued"
    worker: str | None = None
    lease_until: AwareDatetime
    step: str | None = None
    done: int = 0
    total: int = 0
    place: str = ""
    missed: int = 0
    problems: tuple[Problem, ...] = ()
    # The job that must end first.
    waits_for: str | None = None
    # How often the clock has started it again since it last moved on.
    revivals: int = 0

    @property
    def id(self) -> str:
        return f"{self.kind}-{self.subject}"

    @property
    def has_crashed(self) -> bool:
        """It stopped half-way through no fault of its input."""
        codes = {problem.code for problem in self.problems}
        return self.state == "failed" and not codes.isdisjoint({"job_crashed", "disk_full"})

    @property
    def is_in_vain(self) -> bool:
        return any(problem.code in _IN_VAIN for problem in self.problems)

    @property
    def is_worth_resuming(self) -> bool:
        """A file with errors needs correcting, not another try."""
        return not (self.is_in_vain or any(problem.area == "problem" for problem in self.problems))

    def has_just_crashed(self, now: datetime) -> bool:
        return self.has_crashed and now < self.lease_until + _AFTER_A_CRASH

    def state_at(self, now: datetime) -> JobState:
        is_silent = self.state in ("queued", "running") and now > self.lease_until
        return "stalled" if is_silent else self.state

    def requeued(self, now: datetime) -> Self:
        if self.state_at(now) not in ("stalled", "failed"):
            return self
        return self.copy_with(state="queued", worker=None, lease_until=now + LEASE, problems=())

    def can_be_revived(self, now: datetime) -> bool:
        """An import or a mailing that stalled long ago may be out of date."""
        is_wanted = (
            JOBS[self.kind].failure == "retried"
            or self.kind == "erase"
            or now < self.lease_until + _AFTER_A_CRASH
        )
        is_overdue = self.state_at(now - _SLOW_STEP) == "stalled"
        return is_wanted and is_overdue and self.revivals < _REVIVALS

    def revived(self, now: datetime) -> Self:
        if not self.can_be_revived(now):
            return self
        # One that was handed on had made progress. One that was running has died.
        return self.requeued(now).copy_with(revivals=self.revivals + (self.state == "running"))

    def claimed_by(self, worker: str, now: datetime) -> Self:
        if self.worker != worker and self.state_at(now) in ("running", "done"):
            raise LeaseLostError
        return self.copy_with(
            state="running", worker=worker, lease_until=now + LEASE, problems=(), waits_for=None
        )

    def renewed_by(self, worker: str, now: datetime) -> Self:
        if self.worker != worker:
            raise LeaseLostError
        return self.copy_with(lease_until=now + LEASE)

    def without_worker(self) -> Self:
        return self.copy_with(worker=None)

    def at_start_of(self, step: str) -> Self:
        return self.copy_with(step=step, done=0, total=0, place="", missed=0)

    def with_progress(self, step: str, done: int, total: int) -> Self:
        return self.copy_with(step=step, done=done, total=total)

    def advanced_to(self, place: str, done: int, missed: int) -> Self:
        return self.copy_with(place=place, done=done, missed=missed, revivals=0)

    def in_state(self, state: JobState, waits_for: str | None = None) -> Self:
        return self.copy_with(state=state, waits_for=waits_for)

    def with_option(self, name: str, text: str) -> Self:
        return self.copy_with(options=self.options | {name: text})

    def with_problems(self, problems: Iterable[Problem]) -> Self:
        return self.copy_with(problems=tuple(problems))

    def taken_over(self, now: datetime) -> Self:
        """Its worker is known to be gone, so there is no lease to wait out.

        An import or a mailing that crashed long ago may be out of date, and is left to the council.
        """
        is_retried = JOBS[self.kind].failure == "retried"
        is_still_wanted = self.has_just_crashed(now) or (self.has_crashed and is_retried)
        if self.state == "running" or is_still_wanted:
            return self.copy_with(state="queued", worker=None, lease_until=now + LEASE, problems=())
        return self


def start_job(season: Season, kind: JobKind, subject: str, by: str, **options: str) -> JobRecord:
    """Start the job, or resume it if it has stalled or failed. One that is done stays done."""
    now = season.now()
    new = JobRecord(
        kind=kind,
        subject=subject,
        options=options,
        by=by,
        created_at=now,
        lease_until=now + LEASE,
    )

    job = season.store.update(
        season.keys.job(new.id), JobRecord, lambda job: job.requeued(now), new
    )
    if job.state == "queued":
        join_queue(season, job.id)
        if JOBS[kind].is_logged:
            details = {name: text for name, text in job.options.items() if name != "read_as"}
            season.log(by, f"start_{kind}", **details)
        season.deployment.invoke_matcher(JobEvent(season=season.record.id, job=job.id))
    return job


def job_record(season: Season, job_id: str) -> JobRecord | None:
    is_valid = re.fullmatch(r"[a-z0-9_-]{1,80}", job_id)
    return season.store.get(season.keys.job(job_id), JobRecord) if is_valid else None


def failed_jobs(season: Season) -> list[JobRecord]:
    """Those that have stalled or failed, among the latest jobs and those that are kept in view."""
    store, keys = season.store, season.keys
    listed = [item.key for item in sorted(store.listing(keys.jobs), key=lambda item: item.modified)]
    finished = set(map(name_in, store.keys(keys.finished_jobs)))
    older = (key for key in listed[:-_LATEST] if name_in(key) not in finished)
    watched = [key for key in older if declared(name_in(key)).failure != "seen"]
    jobs = store.require_all(watched + listed[-_LATEST:], JobRecord)
    troubled = (job for job in jobs if state_of(season, job) in ("stalled", "failed"))
    return [job for job in troubled if not (job.is_in_vain and JOBS[job.kind].failure == "seen")]


def state_of(season: Season, job: JobRecord) -> JobState:
    """A job that waits for its turn renews no lease, and is in no trouble while the other works."""
    state = job.state_at(season.now())
    ahead = job_record(season, job.waits_for) if state == "stalled" and job.waits_for else None
    is_waiting = ahead and ahead.state_at(season.now()) in ("queued", "running")
    return "queued" if is_waiting else state


def require_job(season: Season, job_id: str) -> JobRecord:
    job = job_record(season, job_id)
    if job is None:
        raise NotFoundError("no_such_job")
    return job
