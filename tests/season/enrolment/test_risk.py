"""Who is at risk, and who may know."""

from datetime import timedelta

import pytest

from tests.support.markets import program
from tests.support.memory import MemoryWorld
from tests.support.people import NAMES, A, B, C, D
from tests.support.world import codes


@pytest.fixture
def world():
    return MemoryWorld().with_season()


def risks(world, **asked):
    found = world.council.do("/candidates/search", asked)["people"]
    return {own["id"]: own["risks"] for own in found if own["risks"] or asked}


def summary(world):
    world.council.do("/readiness")
    return world.council.do("/candidates/search")["risk"]


def test_unranked_is_told_apart_from_unreported_and_follows_the_list_at_once(world):
    world.program("galil").submit(program("galil", 2, {A: 1}))
    for id_, ranking in {A: ["galil"], B: ["galil"], C: ["galil", "negev"]}.items():
        world.candidate(id_).rank(*ranking)
    assert summary(world)["unreported"] == ["golan", "negev"]
    assert risks(world) == {B: ["at_risk", "unranked"], C: ["unreported"]}
    assert risks(world, risk="at_risk").keys() == {B}
    history = world.council.get(f"{world.path_of(B)}/history").json
    assert history["risk"]["risks"] == ["at_risk", "unranked"]
    world.candidate(A).rank("golan", replaces=1)
    world.candidate(B).rank(replaces=1)
    assert risks(world) == {A: ["unreported"], C: ["unreported"]}


def test_a_rule_ranks_whoever_lists_it_unless_they_are_left_out_by_hand(world):
    report = program("galil", 2, {B: None}) | {"priority": []}
    assert world.program("galil").submit(report).status_code == 200
    world.candidate(B).rank("galil")
    summary(world)
    world.candidate(A).rank("galil")
    assert risks(world) == {B: ["at_risk", "unranked"]}


def test_a_dry_run_counts_only_against_the_list_that_it_had(world):
    world.with_submissions().council.do("/runs")
    ran_at, world.now = world.now, world.now + timedelta(hours=1)
    world.council.do("/runs", {"mechanism": "boston"})
    assert summary(world)["dry_run_at"] == ran_at.isoformat().replace("+00:00", "Z")
    assert risks(world) == {D: ["at_risk", "unplaced"]}
    world.candidate(D).rank("galil", "negev", replaces=1)
    assert risks(world) == {D: ["resubmitted"]}
    world.run()
    assert (summary(world), risks(world)) == (None, {})


def test_whoever_takes_an_id_over_inherits_no_dry_run(world):
    world.with_submissions().council.do("/runs")
    summary(world)
    world.register("Someone Else", D, "else@example.org")
    world.settle(for_claimant=True)
    me = world.candidate(D)
    assert me.rank("negev", replaces=me.get().json["revision"]).status_code == 200
    assert risks(world) == {}


def test_nothing_that_a_candidate_or_the_help_desk_gets_depends_on_reports_or_dry_runs(world):
    for id_ in NAMES:
        world.candidate(id_).rank("galil")
    desk, me, path = world.help_desk, world.candidate(D), world.path_of(D)

    def seen():
        summary(world)
        world.dispatch()
        cards = [
            desk.get(f"{world.path_of(id_)}{part}").json
            for id_ in (A, D)
            for part in ("", "/history")
        ]
        found = desk.do("/candidates/search")
        return (
            cards,
            found,
            me.get().json,
            me.get("/data.html").text,
            world.mail_to("dalet@example.org"),
        )

    desk.get(path)
    before = seen()
    staff = world.program("galil")
    staff.submit(program("galil", 1, {A: 0, B: 1, "990000044": 2}))
    staff.do("/messages", {"kind": "reserved", "candidates": [A]})
    world.council.do("/runs")
    assert seen() == before
    assert risks(world)[D] == ["at_risk", "unranked", "unplaced"]
    assert "message" in [mail["kind"] for mail in world.card(A)["mail"]]
    for asked in ({"risk": "at_risk"}, {"group": "ranked_missing"}):
        assert codes(desk.post("/candidates/search", asked)) == ["full_members_only"]


def test_the_help_desks_table_is_no_export(world):
    desk = world.help_desk
    table = desk.post("/candidates/search").text
    assert not any(mark in table for mark in (*NAMES, "@example.org"))
    [found] = desk.do("/candidates/search", {"text": A})["people"]
    assert desk.get(f"/candidates/{found['handle']}").json["email"] == "alef@example.org"
