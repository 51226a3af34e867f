"""A run's own result comes first. The comparison of mechanisms cannot fail or delay its release."""

from datetime import timedelta
from typing import get_args

import pytest

from matcher_lambda.core import mechanisms
from matcher_lambda.core.result import Mechanism
from matcher_lambda.season.worker import JobCrashedError
from tests.support.people import ASSIGNMENT, D
from tests.support.roles import MATCHER, acting_as

pytestmark = pytest.mark.in_memory

ALL = list(get_args(Mechanism))


@pytest.fixture
def during_search(world, monkeypatch):
    """Takes what happens in place of the first search, which is given its `progress`."""
    world.with_submissions()
    pending = []

    def search(_matching, progress):
        if pending:
            with acting_as(None):
                pending.pop()(acting_as(MATCHER)(progress))

    monkeypatch.setattr(mechanisms, "search_for_stability", search)
    return pending.append


def compared(world):
    return list(world.council.get("/runs").json["runs"][0]["comparison"])


def test_a_run_can_be_released_while_it_is_compared(world, during_search):
    seen = []

    def release(_progress):
        seen.extend([compared(world), world.release()["state"], world.placements()])

    during_search(release)
    job = world.run()
    assert seen == [["da", "pareto-2018", "pareto-2019", "boston"], "done", ASSIGNMENT]
    assert (job["state"], job["problems"], compared(world)) == ("done", [], ALL)


def test_a_mechanism_that_fails_is_only_a_warning(world, during_search):
    during_search(lambda _: 1 / 0)
    job = world.run()
    assert (job["state"], [p["code"] for p in job["problems"]]) == ("done", ["not_compared"])
    assert "stable" not in compared(world)
    assert world.release()["state"] == "done"


def test_a_comparison_whose_worker_crashed_goes_on_after_the_release(world, monkeypatch):
    world.with_submissions()
    with monkeypatch.context() as patch:
        patch.setattr("matcher_lambda.season.deadline_day.comparison.require_run", None)
        with pytest.raises(JobCrashedError):
            world.run()
    assert (compared(world), world.release()["state"]) == (["pareto-2019"], "done")
    world.council.do("/jobs/run-official-1/resume")
    assert compared(world) == ALL


@pytest.mark.parametrize(("mechanism", "step"), [("stable", "searching"), ("da", "comparing")])
def test_a_long_search_shows_progress_and_keeps_its_lease(world, during_search, mechanism, step):
    seen = []

    def search(progress):
        for done in (100, 200, 300):
            world.now += timedelta(seconds=40)
            progress(done, 900)
        seen.append(world.council.get(f"/jobs/{job['id']}").json)

    during_search(search)
    job = world.council.post("/runs", {"mechanism": mechanism}).json
    world.work()
    assert [(j["state"], j["step"], j["done"], j["total"]) for j in seen] == [
        ("running", step, 300, 900)
    ]


def test_a_comparison_gives_way_when_a_release_waits_behind_an_erasure(world, during_search):
    ended = []

    def search(progress):
        world.council.do(f"{world.path_of(D)}/erase")
        ended.append(world.release()["state"])
        world.now += timedelta(seconds=5)
        progress(1, 900)
        ended.append("the search went on")

    during_search(search)
    assert world.run()["state"] == "done"
    assert (ended, world.season.phase, compared(world)) == (["queued"], "released", ALL)
