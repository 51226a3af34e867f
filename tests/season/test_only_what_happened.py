"""The server holds back what would mislead, and records a thing only once it has happened."""

from datetime import timedelta

import pytest

from tests.support.after_match import AfterMatch
from tests.support.markets import program
from tests.support.memory import MemoryWorld
from tests.support.people import REPORTS, START, A, B, C, D


@pytest.fixture
def world():
    return MemoryWorld().with_season()


def kinds(world, id_):
    return [one["kind"] for one in world.candidate(id_).get("/messages").json["messages"]]


def test_suitable_after_a_promise_is_held_back_and_the_others_get_it(world):
    staff = world.program("negev")
    staff.submit(program("negev", 1, {A: 0, B: 1}))
    staff.do("/messages", {"kind": "reserved", "candidates": [A]})
    assert staff.get("/workspace").json["contents"]["held_back"]["suitable"] == [A]

    answer = staff.do("/messages", {"kind": "suitable", "candidates": [A, B]})
    assert (answer["held"], [one["code"] for one in answer["warnings"]]) == ([A], ["held_suitable"])
    assert (kinds(world, A), kinds(world, B)) == (["reserved"], ["suitable"])


def test_a_seats_holder_is_not_told_that_they_are_not_considered(world):
    after = AfterMatch.of(world)
    after.allow("golan", extra_seats=1)
    after.place(D, "golan")
    after.open_round(days=2)
    answer = world.program("golan").do("/messages", {"kind": "declined", "candidates": [D, C]})
    assert (answer["held"], kinds(world, D), kinds(world, C)) == ([D], [], ["declined"])


def test_a_visit_day_that_is_over_stays_as_it_was(world):
    def times(days):
        start = START + timedelta(days=days)
        return {"starts_at": start.isoformat(), "ends_at": (start + timedelta(hours=3)).isoformat()}

    staff, me = world.program("galil"), world.candidate(A)
    [day] = staff.do("/days", times(1) | {"place": "Gate"})["days"]
    me.do("/applications", {"program": "galil", "day": day["id"]})
    world.now += timedelta(days=2)
    before, world.outbox[:] = me.get("/applications").json, []

    moved = staff.do("/days", times(4) | {"id": day["id"], "place": "Gate"})
    for answer in (moved, staff.do("/days/cancel", {"day": day["id"]})):
        assert [one["code"] for one in answer["warnings"]] == ["day_is_history"]
    assert (me.get("/applications").json, world.outbox) == (before, [])


def test_a_refused_act_is_not_in_the_log(world):
    after = AfterMatch.of(world)
    council, acting, staff = world.council, world.acting_for(A), world.acting_for("negev")
    path, past = world.path_of(A), {"until": START.isoformat()}
    member = {"candidate": after.handle(B)}
    before = world.log()
    for refused in (
        council.post(f"{path}/seat/answer", {"seat": "negev"}),
        council.post(f"{path}/seat/extension", past | {"seat": "galil"}),
        council.post(f"{path}/seat", {"program": "negev", "instead_of": "galil"}),
        council.post(path, {"email": "nobody"}),
        acting.post("/aftermarket/accept", {"program": "negev"}),
        acting.post("/aftermarket/seeking", {"seeking": True}),
        staff.post("/aftermarket/offer", member),
        staff.post("/aftermarket/withdraw", member),
        staff.post("/aftermarket/extend", member | past),
    ):
        assert 400 <= refused.status_code < 500, refused.json
    council.do("/api/council/members/dismiss", {"name": "Nobody"})
    assert world.log() == before


def test_a_list_that_was_refused_as_late_is_not_in_the_candidates_own_file(world):
    me, council, outcomes = world.candidate(A), world.council, set()
    ticket = me.upload({"ranking": ["negev"]})

    def seal():
        council.do("/close")
        council.do("/seal", {"acknowledged": list(REPORTS)})

    for call in range(16):
        with world.branch():
            with world.at_call(call, seal):
                is_received = me.submit_ticket(ticket).status_code == 200
            assert ("Negev" in me.get("/data.html").text) == is_received, call
            outcomes.add(is_received)
    assert outcomes == {True, False}


def test_a_failed_mailing_stays_in_view_and_a_hopeless_export_raises_no_alarm(world):
    started = world.council.post("/mailings", {"audience": "candidates", "letter": "reminder"})
    world.queue.clear()
    world.with_submissions().run()
    job = world.job(world.council.do("/exports", {"file": "audit.zip", "run": "official-1"}))
    assert (job["problems"][0]["code"], job["can_resume"]) == ("audit_before_release", False)

    def troubled():
        return [one["id"] for one in world.council.get("/counts").json["troubled"]]

    assert troubled() == []
    for _ in range(30):
        world.now += timedelta(minutes=1)
        world.council.do("/readiness")
    assert troubled() == [started.json["id"]]
