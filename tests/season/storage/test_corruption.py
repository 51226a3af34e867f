"""A stored object that cannot be read stops the work with its name. It is never skipped."""

import pytest

from tests.support.people import ASSIGNMENT, REPORTS, A

pytestmark = pytest.mark.in_memory


def messages(world, answer):
    problems = answer.json["problems"] or world.job(answer.json)["problems"]
    return " ".join(problem["message"] for problem in problems)


def spoil_each_in_turn(world, parts, act):
    store = world.deployment.data
    for part in parts:
        key, whole = next((key, one) for key, one in world.stored().items() if part in key)
        store.write(key, whole[:-9])
        assert key in messages(world, act())
        store.write(key, whole)


def test_each_object_that_a_run_or_a_release_reads(world):
    council, asked = world.with_submissions().council, {"acknowledged": list(REPORTS)}
    council.do("/close")
    council.do("/seal", asked)
    inputs = ("/season.json", "lottery", "manifest", "/candidates/", "s/candidate/", "s/program/")
    spoil_each_in_turn(world, inputs, lambda: council.post("/run", asked))
    assert world.run()["state"] == "done"
    outputs = ("/run.json", "/snapshot", "/result", "/receipts")
    spoil_each_in_turn(world, outputs, lambda: council.post("/release", {"run": "official-1"}))
    assert world.season.record.release is None
    world.release()
    assert world.placements() == ASSIGNMENT


def test_a_lost_roster_record_does_not_lose_its_ranking_in_silence(world):
    season = world.with_submissions().season
    season.store.delete(key := season.keys.candidate(season.candidate(A).handle))
    assert key in world.run()["problems"][0]["message"]


def test_a_stray_object_among_the_submissions_is_named(world):
    season = world.season
    season.store.put(key := f"{season.keys.submissions(1)}candidate/notes.txt", b"notes")
    assert key in messages(world, world.council.post("/runs"))
