"""The directory is as fresh as its sources, and no copy outlives an erasure."""

from datetime import timedelta

import pytest

from matcher_lambda.season.state import copies
from tests.support.after_match import AfterMatch
from tests.support.memory import MemoryWorld
from tests.support.people import NAMES, ROSTER, A, B


@pytest.fixture
def world(monkeypatch):
    monkeypatch.setattr(copies, "_WORTH_STORING", 1)
    return MemoryWorld().with_season()


def found(world, **asked):
    return [one["id"] for one in world.council.do("/candidates/search", asked)["people"]]


def test_someone_just_added_is_found(world):
    assert found(world, text="Newcomer") == []
    world.council.do("/candidates", {"id": "990000044", "name": "Test Newcomer"})
    assert found(world, text="Newcomer") == ["990000044"]


def test_everything_counts_whoever_has_come_back(world):
    world.candidate(A).rank()
    world.council.do("/readiness")
    assert found(world, group="withdrawn") == [A]
    world.candidate(A).rank("galil", replaces=1)

    audience = world.council.do("/announcements/audience", {"audience": "submitted"})
    assert (audience["candidates"], world.council.get("/counts").json["rankings"]) == (1, 1)
    assert found(world, group="submitted") == [A]


def test_a_clock_that_was_ahead_freezes_nothing(world):
    world.now += timedelta(days=2)
    world.council.do("/readiness")
    world.now -= timedelta(days=2)
    world.with_submissions().council.do("/readiness")
    assert world.council.do("/candidates/search", {"text": A})["people"][0]["ranked_by"] == 2


def test_a_request_that_cannot_read_everything_says_so_and_the_next_goes_on(world, monkeypatch):
    world.with_submissions()
    world.season.store.purge(world.season.keys.copies, lambda _: True)
    monkeypatch.setattr(copies, "MOST_READ_IN_A_REQUEST", 3)
    answers = [world.council.get("/readiness").json for _ in range(3)]
    assert [one["is_whole"] for one in answers] == [False, True, True]
    assert answers[-1]["counts"]["submitted"] == 4
    assert not world.council.get(f"{world.path_of(A)}/history").json["is_whole"]


def test_an_erasure_leaves_the_others_names_and_histories_whole(world, monkeypatch):
    path = world.path_of(B)
    for _ in range(40):
        world.council.do(path, {"phone": "050-234-5678"})
    before = world.council.get(f"{path}/history").json["log"]
    world.erase(A)
    monkeypatch.setattr(copies, "MOST_READ_IN_A_REQUEST", 10)

    history = world.council.get(f"{path}/history").json
    assert (history["is_whole"], history["log"]) == (True, before)
    assert NAMES[B] in history["log"][-1]["about"][0]


def test_an_erasure_that_waits_behind_an_import_takes_its_file_too(world):
    world.council.submit(ROSTER.encode() + b"990000044,Test Hey,,,\n", at="/roster")
    world.now += timedelta(hours=1)
    world.erase(A)
    assert world.traces(NAMES[A], "alef@") == []


@pytest.mark.parametrize("page", ["workspace", "search", "reminder"])
def test_whenever_an_erasure_meets_a_reader_no_trace_is_left(world, page):
    world.candidate(A).do("/applications", {"program": "negev"})
    AfterMatch.of(world)
    world.now += timedelta(hours=1)  # an upload that has just arrived is spared
    world.season.store.purge(world.season.keys.copies, lambda _: True)
    council, staff, path = world.council, world.program("negev"), world.path_of(A)
    read = {
        "workspace": lambda: staff.get("/workspace"),
        "search": lambda: council.post("/placements/search", {}),
        "reminder": lambda: council.do("/placements/notices", {"notice": "confirm"}),
    }[page]
    for call in range(0, 60, 3 if page == "reminder" else 2):
        with world.branch():
            erased = []
            with world.at_call(call, lambda own=erased: own.append(council.do(f"{path}/erase"))):
                read()
            world.work()
            assert not erased or world.traces(NAMES[A], "alef@", A) == [], call
