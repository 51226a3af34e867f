"""The queue of a season's jobs, in the order of their starting.

Jobs that read may overlap. One that changes people waits for all before it, and all after it wait.
"""

from collections.abc import Callable

from matcher_lambda.season.jobs.kinds import changes_people
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.store import Record


class JobQueue(Record):
    jobs: tuple[str, ...] = ()

    def before(self, job_id: str) -> list[str]:
        """The jobs ahead of this one that it cannot overlap. For one not queued, all are ahead."""
        ahead = self.jobs[: self.jobs.index(job_id)] if job_id in self.jobs else self.jobs
        return [other for other in ahead if changes_people(job_id) or changes_people(other)]


def queue_of(season: Season) -> JobQueue:
    return season.store.get(season.keys.turns, JobQueue) or JobQueue()


def join_queue(season: Season, job_id: str) -> JobQueue:
    return _change(season, lambda jobs: jobs if job_id in jobs else (*jobs, job_id))


def leave_queue(season: Season, job_id: str) -> JobQueue:
    return _change(season, lambda jobs: tuple(other for other in jobs if other != job_id))


def _change(season: Season, change: Callable[[tuple[str, ...]], tuple[str, ...]]) -> JobQueue:
    return season.store.update(
        season.keys.turns, JobQueue, lambda turns: JobQueue(jobs=change(turns.jobs)), JobQueue()
    )
