"""A workspace and the report that counts."""

from datetime import timedelta

import pytest

from tests.support import people
from tests.support.markets import program
from tests.support.people import REPORTS, A, B, C, D
from tests.support.workspace import Colleague

pytestmark = pytest.mark.in_memory


@pytest.fixture
def staff(world):
    return Colleague.of(world, "galil")


def ranks(staff):
    return {id_: row.get("rank") for id_, row in staff.rows.items() if id_}


def unsubmitted(world):
    return world.council.get("/programs/unsubmitted").json["programs"]


def test_it_starts_from_the_report_and_everyone_sees_when_it_differs(world, staff):
    staff.submit(REPORTS["galil"])
    assert ranks(staff) == {A: "1", B: "2", C: "3", D: "4"}
    staff.set(A, rank="1.0", note_="Good", status="suitable")
    staff.set("990000044")
    assert (staff.unsubmitted, unsubmitted(world)) == (0, {})
    staff.set(B, rank="9")
    staff.set(C, listed=False)
    assert (staff.unsubmitted, unsubmitted(world)) == (2, {"galil": 2})
    changes = staff.get("/workspace/unsubmitted").json["changes"]
    assert {(c["row"], c["field"], c["value"]) for c in changes} == {
        (B, "rank", "2"),
        (C, "listed", True),
    }
    staff.submit_workspace()
    assert (staff.contents["submitted"], unsubmitted(world)) == ({A: 1, B: 9, D: 4}, {})
    assert "Good" not in staff.get("/report").text


def test_a_report_uploaded_elsewhere_replaces_all_but_the_unsubmitted_changes(world, staff):
    staff.set("", capacity="2")
    for id_, rank in ((A, "1"), (B, "2"), (C, "3")):
        staff.set(id_, rank=rank)
    staff.submit_workspace()
    world.now += timedelta(hours=1)
    staff.set(B, rank="7")
    staff.submit(program("galil", 3, {A: 5, B: 6, "990000044": 1}), replaces=1)
    assert ranks(staff) == {A: "5", B: "7", C: None, "990000044": "1"}
    assert (staff.rows[""], staff.unsubmitted) == ({"capacity": "3"}, 1)
    staff.submit(program("galil", 3, {A: 5, B: 7, D: 1}), replaces=2)
    assert ranks(staff) == {A: "5", B: "7", C: None, D: "1"}


def test_an_edit_between_the_check_and_the_submission_is_not_lost(world, staff):
    staff.submit(REPORTS["galil"])
    world.now += timedelta(hours=1)
    staff.set(A, rank="5")
    checked = staff.do("/workspace/checks")["report"]
    staff.set(A, rank="1")
    staff.submit(checked, replaces=1)
    assert (staff.rows[A]["rank"], staff.unsubmitted) == ("1", 1)


def test_any_report_comes_back_from_the_workspace_as_it_was(staff):
    populations = [
        {"name": "Musician", "min": 1},
        {"name": "School", "attribute": "school", "max": 1, "overrides": {"Far": {"max": 2}}},
        {"name": "Stream", "gender": True},
    ]
    ranking = [
        {"candidate": C, "rank": 0, "populations": {"Musician": True, "School": False}},
        {"candidate": A, "rank": 0.00001, "populations": {"Stream": "a", "School": "Far"}},
        {"candidate": B, "rank": None},
    ]
    staff.submit({"id": "galil", "capacity": 2, "populations": populations, "ranking": ranking})
    before = staff.get("/report").json["report"]
    staff.submit_workspace()
    assert (staff.get("/report").json["report"], staff.unsubmitted) == (before, 0)


def test_next_season_starts_from_the_seats_and_populations_alone(world, staff):
    staff.submit(REPORTS["galil"])
    staff.set(A, note_="Good")
    world.council.do("/api/council/seasons", people.new_season("2031") | {"after": "2030"})
    world.season_id = "2031"
    later = Colleague.of(world, "galil")
    report = later.do("/workspace/checks")["report"]["program"]
    assert (report["capacity"], report["ranking"], unsubmitted(world)) == (2, [], {})
    assert [(own["name"], own["max"]) for own in report["populations"]] == [("School", 1)]
    later.submit(program("galil", 5, {A: 1}))
    assert (later.rows[""]["capacity"], later.unsubmitted) == ("5", 0)
