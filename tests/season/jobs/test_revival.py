"""A job that the council has asked for goes on by the clock when its invocation is lost."""

from matcher_lambda.season.jobs.progress import Work
from tests.support.memory import MemoryWorld
from tests.support.people import NAMES, A


def test_an_erasure_whose_invocation_was_dropped_goes_on():
    world = MemoryWorld().with_season()
    world.council.post(f"{world.path_of(A)}/erase")
    for _ in range(5):
        world.queue.clear()
        world.tick(minutes=1)
        assert world.queue == []
        world.tick(minutes=3)
        assert len(world.queue) == 1
    world.work()
    assert world.traces(NAMES[A]) == []


def test_a_job_that_dies_in_the_same_place_each_time_is_left_to_the_council():
    world, starts = MemoryWorld().with_season(), 0
    world.council.post(f"{world.path_of(A)}/erase")
    while world.queue:
        Work(world.season, world.queue.pop().job, lambda: 900)
        starts += 1
        world.tick(minutes=4)
    assert starts == 4
    assert [job["state"] for job in world.council.get("/jobs").json["troubled"]] == ["stalled"]
