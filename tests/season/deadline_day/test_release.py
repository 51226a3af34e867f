"""No result is readable before release, and then all are."""

import json
from dataclasses import replace
from hashlib import sha256

import pytest

from matcher_lambda import match
from matcher_lambda.core.mechanisms import Matcher
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.season.worker import JobCrashedError
from tests.support.people import ASSIGNMENT, REPORTS, D
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

RUN = {"run": "official-1"}


def readable(world):
    actors = [*map(world.candidate, ASSIGNMENT), *map(world.program, REPORTS)]
    return {actor.get("/result").json["result"] is not None for actor in actors}


def public(world):
    return json.loads(world.stored(world.deployment.site)["season.json"])


@pytest.mark.on_s3
def test_all_results_appear_with_the_last_write(world):
    world.with_submissions()
    assert readable(world) == {False}
    world.run()
    seen = [readable(world)]
    with world.before("PutObject", "/season.json", lambda: seen.append(readable(world))):
        world.release()
    assert seen == [{False}, {False}]
    assert readable(world) == {True}
    assert world.placements() == ASSIGNMENT


@pytest.mark.on_s3
def test_a_release_that_dies_shows_nothing_and_can_be_resumed(world):
    world.with_submissions().run()

    def die():
        raise TimeoutError

    with (
        world.before("PutObject", "/releases/official-1/program/", die),
        pytest.raises(JobCrashedError),
    ):
        world.release()
    assert readable(world) == {False}
    job = world.council.get().json["jobs"]["release"]
    assert (job["state"], job["can_resume"]) == ("failed", True)
    world.council.do(f"/jobs/{job['id']}/resume")
    assert world.placements() == ASSIGNMENT


def test_nothing_can_be_released_before_a_run_has_finished(world):
    assert codes(world.council.post("/release", RUN)) == ["no_run_to_release"]
    world.with_submissions().council.do("/close")
    world.council.post("/run")
    assert codes(world.council.post("/release", RUN)) == ["no_run_to_release"]


@pytest.mark.on_s3
def test_a_run_from_before_reopening_cannot_be_released(world):
    world.with_submissions().run()
    with world.before("PutObject", "/releases/", lambda: world.council.post("/reopen")):
        job = world.release()
    assert job["problems"][0]["code"] == "run_superseded"
    assert codes(world.council.post("/release", RUN)) == ["no_run_to_release"]
    assert readable(world) == {False}


def test_the_seed_is_secret_until_release_and_then_fits_its_commitment(world):
    world.with_submissions().run()
    secret = world.snapshot().seed.partition(":")[0]
    assert secret not in json.dumps([public(world), world.council.get().json])
    world.release()
    assert public(world)["seed"] == f"{secret}:"
    assert public(world)["commitment"] == sha256(secret.encode()).hexdigest()


def test_the_snapshot_alone_recomputes_the_result(world):
    world.with_submissions().run()
    world.release()
    assert match(to_market(world.snapshot())).assignment == world.placements()


def test_a_result_that_fails_verification_cannot_be_released(world, monkeypatch):
    run = Matcher.run

    def faulty_run(*arguments):
        result = run(*arguments)
        return replace(result, assignment={**result.assignment, D: "negev"})

    monkeypatch.setattr(Matcher, "run", faulty_run)
    world.with_submissions().run()
    assert D in world.council.get().json["run"]["faults"][0]
    assert codes(world.council.post("/release", RUN)) == ["failed_verification"]
    assert readable(world) == {False}


@pytest.mark.on_s3
def test_a_result_that_changed_after_verification_cannot_be_released(world):
    world.with_submissions().run()
    key = world.season.keys.run_part("official-1", "result")
    changed = world.stored()[key].replace(f'"{D}": null'.encode(), f'"{D}": "negev"'.encode())
    world.s3.put_object(Bucket=world.deployment.data.bucket, Key=key, Body=changed)
    assert key in world.release()["problems"][0]["message"]
    assert readable(world) == {False}


@pytest.mark.on_s3
@pytest.mark.parametrize("kind", ["run", "release"])
def test_an_overview_that_shows_a_job_as_done_shows_what_it_made(world, kind):
    world.with_submissions().council.do("/close")
    if kind == "release":
        world.run()
    world.council.post(f"/{kind}", {"run": "official-1"} if kind == "release" else {})
    with world.before("GetObject", f"jobs/{kind}-official-1", world.work):
        overview = world.council.get().json
    assert overview["jobs"][kind]["state"] == "done"
    assert overview["run"]["id"] == "official-1"
    assert overview["phase"] == {"run": "sealed", "release": "released"}[kind]
