"""Colleagues edit one workspace at once."""

from collections import Counter

import pytest

from matcher_lambda.formats.input import limits
from tests.support.people import NAMES, A, B
from tests.support.workspace import Colleague
from tests.support.world import codes

pytestmark = pytest.mark.in_memory


@pytest.fixture
def team(world):
    return [Colleague.of(world, "negev", name) for name in ("Dana", "Omer")]


@pytest.mark.on_s3
def test_edits_of_other_fields_both_win_and_the_second_on_one_field_sees_the_first(world, team):
    dana, omer = team
    dana.set(A)
    with world.before("PutObject", "/workspaces/", lambda: omer.send(A, "rank", "2")):
        assert dana.send(A, "score-Dana", "9").json["conflicts"] == []
    [conflict] = dana.send(A, "rank", "1").json["conflicts"]
    assert (conflict["cell"]["value"], conflict["cell"]["by"]) == ("2", "Omer")
    assert dana.rows[A] == {"listed": True, "name": NAMES[A], "rank": "2", "score-Dana": "9"}
    for _ in range(2):
        assert dana.send(A, "rank", "1", seen="2").json["conflicts"] == []
    assert omer.rows[A[1:].zfill(9)]["rank"] == "1"


def test_nobody_writes_in_a_colleagues_name_or_in_a_row_that_is_gone(team):
    dana, _ = team
    dana.set(A)
    for field, value in (("note-Omer", "x"), ("note-", "x"), ("status", "x"), ("capacity", "1")):
        assert codes(dana.send(A, field, value)) == ["not_a_cell"]
    assert dana.send(B, "note-Dana", "x").json["conflicts"][0]["cell"] is None
    assert B not in dana.rows


def test_a_full_workspace_refuses_to_grow_but_can_shrink(team, monkeypatch):
    dana, _ = team
    dana.set(A, note_Dana="x" * 2000)
    monkeypatch.setattr(limits, "WORKSPACE_BYTES", 16_000)
    assert codes(dana.send(A, "score-Dana", "9" * 2000)) == ["workspace_full"]
    dana.set(A, note_Dana="x" * 1500)


def test_applicants_appear_and_leave_and_an_unchanged_workspace_is_not_sent_again(world, team):
    dana, _ = team
    edition = dana.get("/workspace").json["edition"]
    assert dana.get(f"/workspace?edition={edition}").json["contents"] is None
    world.candidate(A).do("/applications", {"program": "negev"})
    contents = dana.get(f"/workspace?edition={edition}").json["contents"]
    assert [own["name"] for own in contents["applicants"]] == [NAMES[A]]
    dana.set(A, name="Someone Else")
    assert dana.contents["misnamed"] == [A]
    world.candidate(A).do("/applications/cancel", {"program": "negev"})
    assert dana.contents["applicants"] == []


def test_every_fault_of_the_report_is_named_at_its_field(team):
    dana, _ = team
    dana.set("", kind_a="values", min_a="3", max_a="2", exception_a_b=True, max_a_b="x")
    dana.set(A, rank="high")
    fields = [p["place"]["field"] for p in dana.post("/workspace/checks").json["problems"]]
    assert {"capacity", "name-a", "min-a", "value-a-b", "max-a-b", f"rank-{A}"} <= set(fields)


@pytest.mark.on_s3
def test_saving_a_cell_and_opening_take_no_more_calls_in_a_larger_workspace(world, team):
    dana, _ = team
    calls, counted = Counter(), []

    def count(event_name, **_):
        calls[event_name] += 1

    world.s3.meta.events.register("before-call.s3", count)
    for size in (100, 600):
        edits = [{"row": f"x{n}", "field": "listed", "value": True} for n in range(size)]
        dana.do("/workspace/edits", {"edits": edits})
        calls.clear()
        dana.send(f"x{size - 1}", "rank", "1")
        saving = calls.total()
        dana.get("/workspace")
        counted.append((saving, calls.total()))
    world.s3.meta.events.unregister("before-call.s3", count)
    assert counted[0] == counted[1]
    assert counted[0][0] <= 5


def test_a_decline_needs_no_report_and_a_message_under_anothers_name_is_held_back(world, team):
    dana, _ = team
    names = {A: NAMES[A], B: "Someone Else"}
    dana.do("/messages", {"kind": "declined", "candidates": [A, B], "names": names})
    got = [len(world.candidate(id_).get("/messages").json["messages"]) for id_ in (A, B)]
    assert got == [1, 0]
