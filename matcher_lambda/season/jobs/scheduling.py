"""Whether it is a job's turn, and waking the jobs whose turn has come."""

from contextlib import suppress

from matcher_lambda.season.jobs.job import JobRecord, job_record, start_job, state_of
from matcher_lambda.season.jobs.kinds import changes_people
from matcher_lambda.season.jobs.queue import JobQueue, leave_queue, queue_of
from matcher_lambda.season.state.deployment import Deployment, JobEvent
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import SeasonKeys
from matcher_lambda.season.storage.refusals import ConflictError, CorruptObjectError


def job_in_the_way(season: Season, turns: JobQueue, job_id: str) -> JobRecord | None:
    """The first job ahead that is still at work. Those that have ended or died are cleared."""
    for other in turns.before(job_id):
        job = job_record(season, other)
        if job and _is_at_work(season, job):
            return job
        end_turn(season, other, waking=False)
    return None


def _is_at_work(season: Season, job: JobRecord) -> bool:
    state = job.state_at(season.now())
    if state == "stalled" and (changes_people(job.id) or job.waits_for):
        start_job(season, job.kind, job.subject, job.by)
        return True
    if state == "stalled":
        # Its worker may only be slow, and must not go on once another job has begun.
        def evict(now: JobRecord) -> JobRecord:
            return now.without_worker() if now == job else now

        evicted = season.store.update(season.keys.job(job.id), JobRecord, evict)
        return evicted.state_at(season.now()) in ("queued", "running")
    if state == "failed":
        return job.has_just_crashed(season.now()) and changes_people(job.id)
    return state != "done"


def end_turn(season: Season, job_id: str, *, waking: bool = True) -> None:
    turns = leave_queue(season, job_id)
    for other in turns.jobs if waking else ():
        job = job_record(season, other)
        if job and job.waits_for and job.state == "queued":
            season.deployment.invoke_matcher(JobEvent(season=season.record.id, job=other))


def require_nobody_changing(season: Season) -> None:
    """A seal waits for an import, a repair or an erasure."""
    if job := job_in_the_way(season, queue_of(season), "seal"):
        raise ConflictError("people_changing" if job.state != "failed" else "change_crashed")


def take_over_jobs(deployment: Deployment, season_id: str) -> list[JobEvent]:
    """The season's unfinished jobs, for a matcher that knows that it is the only one."""
    store, events = deployment.data, []
    for key in list(store.keys(SeasonKeys(season_id).jobs)):
        # One damaged record must not keep the other jobs from running. The council's pages name it.
        with suppress(CorruptObjectError):
            job = store.update(key, JobRecord, lambda job: job.taken_over(deployment.now()))
            if job.state == "queued":
                events.append(JobEvent(season=season_id, job=job.id))
    return events


def revive_stalled(season: Season) -> None:
    """Lambda ends a chain of 16 invocations, and can lose one. The council has asked for each job.

    One that stalls again and again in the same place is left to the council.
    """
    for job in filter(None, (job_record(season, job_id) for job_id in queue_of(season).jobs)):
        now = season.now()
        if state_of(season, job) == "stalled" and job.can_be_revived(now):
            key = season.keys.job(job.id)
            new = season.store.update(key, JobRecord, lambda old: old.revived(season.now()))
            if new.state == "queued":
                season.deployment.invoke_matcher(JobEvent(season=season.record.id, job=job.id))
