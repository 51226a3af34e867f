"""What a new matcher resumes, and what a job that met a full disk holds up."""

from datetime import timedelta

import pytest

from matcher_lambda.season.jobs.scheduling import take_over_jobs
from matcher_lambda.season.storage.refusals import StorageFullError
from matcher_lambda.season.worker import JobCrashedError
from tests.support.memory import MemoryWorld
from tests.support.people import REPORTS, A
from tests.support.world import codes


def stopped_by_a_full_disk(start):
    def refuse():
        raise StorageFullError("disk_full")

    world = MemoryWorld().with_season()
    world.council.do("/close")
    job = start(world).json
    with world.at_call(12, refuse), pytest.raises(JobCrashedError):
        world.work()
    return world, job["id"]


def importing(world):
    return world.council.submit(f"ID,School\n{A},New High\n".encode(), at="/roster")


def erasing(world):
    return world.council.post(f"{world.path_of(A)}/erase")


def test_a_half_done_import_holds_up_the_seal_until_it_is_resumed():
    world, job_id = stopped_by_a_full_disk(importing)
    assert codes(world.council.get(f"/jobs/{job_id}")) == ["disk_full"]
    assert codes(world.council.post("/seal", {"acknowledged": list(REPORTS)})) == ["change_crashed"]
    world.queue += take_over_jobs(world.deployment, "2030")
    assert world.job({"id": job_id})["state"] == "done"


@pytest.mark.parametrize(("start", "is_resumed"), [(importing, False), (erasing, True)])
def test_days_later_an_erasure_is_resumed_but_an_import_is_not(start, is_resumed):
    world, job_id = stopped_by_a_full_disk(start)
    world.now += timedelta(days=2)
    resumed = [event.job for event in take_over_jobs(world.deployment, "2030")]
    assert resumed == [job_id] * is_resumed
