"""The council can take back a column that programs should not have seen."""

import pytest

from tests.support.markets import program
from tests.support.people import ASSIGNMENT, NAMES, A, B
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

SHEET = f"ID,Height,Stream\n{A},tall,arts\n{B},short,arts\n".encode()


@pytest.fixture(autouse=True)
def imported(world):
    world.import_roster(SHEET)


def remove(world, column="Height"):
    return world.council.post("/roster/columns/remove", {"column": column})


def seen(world):
    people = [{"id": id_, "name": NAMES[id_]} for id_ in (A, B)]
    text = world.program("galil").post("/lookups", {"people": people}).text
    return [word for word in ("tall", "short", "arts") if word in text]


def columns(world):
    return world.council.get("/roster/columns").json["columns"]


def test_a_removed_column_reaches_no_program_and_the_match_is_the_same(world):
    world.with_submissions()
    assert (columns(world), seen(world)) == (["Height", "Stream"], ["tall", "short", "arts"])
    assert world.job(remove(world).json)["state"] == "done"
    assert (columns(world), seen(world)) == (["Stream"], ["arts"])
    assert ["Height"] in [one["about"] for one in world.log() if one["what"] == "remove_column"]
    world.run()
    world.release()
    assert world.placements() == ASSIGNMENT
    assert "tall" not in world.snapshot().model_dump_json()


def test_the_same_roster_brings_it_back_with_its_warning(world):
    world.job(remove(world).json)
    assert "column_shown" in [one["code"] for one in world.import_roster(SHEET)["problems"]]
    assert seen(world) == ["tall", "short", "arts"]


@pytest.mark.parametrize("is_asked_first", [False, True])
def test_a_column_that_fills_a_population_stays(world, is_asked_first):
    negev, quota = world.program("negev"), {"name": "Build", "attribute": "Height", "max": 1}
    ticket = negev.upload(program("negev", 1, {A: 1}, [quota]))
    job = remove(world).json if is_asked_first else None
    assert negev.submit_ticket(ticket).status_code == 200
    [problem] = (world.job(job) if job else remove(world).json)["problems"]
    assert (problem["code"], "Height" in problem["message"]) == ("column_in_use", True)
    assert seen(world) == ["tall", "short", "arts"]


@pytest.mark.parametrize("column", ["Weight", "gender"])
def test_only_an_extra_column_can_go(world, column):
    assert codes(remove(world, column)) == ["no_such_column"]


def test_a_sealed_roster_keeps_its_columns(world):
    world.run()
    assert codes(remove(world)) == ["roster_sealed"]


@pytest.mark.on_s3
def test_someone_erased_meanwhile_stops_nothing(world):
    season, job = world.season, remove(world).json
    key = season.keys.candidate(season.candidate(B).handle)
    with world.before("GetObject", key, lambda: season.store.delete(key)):
        assert world.job(job)["state"] == "done"
    assert seen(world) == ["arts"]


@pytest.mark.on_s3
def test_a_corrupt_record_stops_the_removal_by_name(world):
    season, job = world.season, remove(world).json
    key = season.keys.candidate(season.candidate(B).handle)
    season.store.client.put_object(Bucket=season.store.bucket, Key=key, Body=b"{")
    [problem] = world.job(job)["problems"]
    assert key in problem["message"]
    assert columns(world) == ["Height", "Stream"]
