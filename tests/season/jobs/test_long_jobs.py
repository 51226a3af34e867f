"""A job near Lambda's time limit saves its place, and goes on in a new invocation."""

from collections import Counter
from types import SimpleNamespace

import pytest

from tests.support.people import ASSIGNMENT, NAMES, ROSTER, A, B
from tests.support.whole_season import SEATS, play_whole_season
from tests.support.world import Actor

pytestmark = pytest.mark.in_memory


@pytest.fixture(autouse=True)
def always_late(world, monkeypatch):
    """Each invocation has time for one item."""
    monkeypatch.setattr("matcher_lambda.season.jobs.progress._BATCH", 1)
    world.context = SimpleNamespace(get_remaining_time_in_millis=lambda: 1000)


def invoke_once(world):
    world.deliver(world.queue.pop(0), world.context)


@pytest.mark.slow
def test_a_whole_season_ends_the_same_and_can_be_backed_up(world):
    invocations, matcher = Counter(), world.matcher

    def counted(event, context):
        invocations[event["job"]] += 1
        matcher(event, context)

    world.matcher = counted
    play_whole_season(world)
    archive = world.export("backup.zip")
    world.council.do("/erase", {"confirm": "2030"})
    world.job(Actor(world, world.council.token, "council/restore").submit(archive).json)
    assert {c: world.candidate(c).get("/aftermarket").json["seat"] for c in SEATS} == SEATS
    continued = {job.partition("-")[0] for job, count in invocations.items() if count > 1}
    assert continued == {"mail", "outbox", "dry", "run", "release", "export", "restore"}


def test_a_job_that_reads_in_two_steps_comes_to_an_end(world):
    world.with_submissions().council.post("/readiness")
    for _ in range(20):
        if world.queue:
            invoke_once(world)
    assert world.queue == []
    assert world.council.get("/readiness").json["counts"]["submitted"] == 4


@pytest.mark.on_s3
def test_a_run_reads_nothing_twice(world):
    world.with_submissions().council.do("/close")
    job, reads = world.council.post("/run").json, Counter()

    def count(params, **_):
        reads[params["Key"]] += "/candidates/" in params["Key"] or "/submissions/" in params["Key"]

    world.s3.meta.events.register("before-parameter-build.s3.GetObject", count)
    invoke_once(world)
    assert world.council.get(f"/jobs/{job['id']}").json["state"] == "queued"
    assert world.job(job)["state"] == "done"
    assert list((+reads).values()) == [1] * 11
    world.release()
    assert world.placements() == ASSIGNMENT


def test_what_changed_between_two_invocations_is_read_again(world):
    world.with_submissions().council.do("/close")
    job = world.council.post("/run").json
    for _ in NAMES:
        invoke_once(world)
    assert world.council.post(world.path_of(A), {"name": "Test Renamed"}).status_code == 200
    world.job(job)
    assert "Test Renamed" in [candidate.name for candidate in world.snapshot().candidates]


def test_a_mailing_reaches_each_once_though_one_leaves_and_counts_all_whom_it_cannot(world):
    world.council.do(world.path_of(B), {"email": ""})
    job = world.council.post("/mailings", {"audience": "candidates", "letter": "link"}).json
    invoke_once(world)
    world.dispatch()
    season = world.season
    season.store.delete(min(season.store.keys(season.keys.candidates)))
    [problem] = world.job(job)["problems"]
    assert problem["code"] == "not_mailed"
    assert sorted(mail["To"][0] for mail in world.outbox) == ["a", "d", "g"]


def test_an_import_warns_of_every_link_that_it_revoked_and_of_no_other(world):
    moved = ROSTER.replace("@example.org", "@new.example.org").encode()
    problems = world.import_roster(moved)["problems"]
    assert [one["message"].split()[0] for one in problems] == sorted(NAMES)
    assert world.import_roster(moved)["problems"] == []


@pytest.mark.parametrize("whole_season", [False, True])
@pytest.mark.on_s3
def test_an_erasure_goes_on_with_what_is_left(world, monkeypatch, whole_season):
    world.played_out()
    monkeypatch.setattr("matcher_lambda.season.storage.store._DELETED_AT_ONCE", 60)
    if whole_season:
        world.council.post("/erase", {"confirm": "2030"})
    else:
        world.council.post(f"{world.path_of(A)}/erase")
    invoke_once(world)
    assert len(world.queue) == 1
    world.work()
    left = list(world.every_version())
    assert [key for key, content in left if A.encode() in content] == []
    assert any("/2030/" in key for key, _ in left) != whole_season
