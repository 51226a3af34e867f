"""An erased person is nowhere, whatever else was going on."""

from copy import copy
from datetime import timedelta

import pytest

from matcher_lambda.season.delivery.bounces import note_bounce
from matcher_lambda.season.records.stored_kinds import _kinds, kind_of
from matcher_lambda.season.state.deployment import Backups
from matcher_lambda.season.storage.keys import SeasonKeys
from matcher_lambda.season.storage.store import Record, UndeclaredKindError
from tests.support.every_route import play_the_year
from tests.support.markets import program
from tests.support.people import NAMES, REPORTS, A, B, C, D
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

NEW, RIGHT = "990000044", "990000051"
OF_A = (NAMES[A], "alef@", A)
EVERYONE = {"acknowledged": list(REPORTS)}


@pytest.mark.on_s3
def test_an_erasure_waits_for_a_release(world):
    world.with_submissions().run()
    release, path = world.council.post("/release", {"run": "official-1"}).json, world.path_of(A)
    with world.after("GetObject", "official-1/receipts", lambda: world.council.do(f"{path}/erase")):
        world.work()
    assert world.job(release)["state"] == "done"
    assert world.traces(*OF_A) == []
    assert world.program("galil").get("/aftermarket").json["free"] == 1


@pytest.mark.on_s3
def test_an_erasure_waits_for_a_dry_run(world):
    dry, path = world.with_submissions().council.post("/runs").json, world.path_of(A)
    with world.before("PutObject", "/receipts.json", lambda: world.council.do(f"{path}/erase")):
        world.work()
    assert world.job(dry)["state"] == "done"
    assert world.traces(*OF_A) == []


@pytest.mark.on_s3
def test_a_summary_waits_for_an_erasure(world):
    council = world.with_submissions().council
    with world.before("ListObjectsV2", "inbox/2030/claims", lambda: council.do("/readiness")):
        assert world.erase(A)["state"] == "done"
    assert council.do("/candidates/search")["counts"]["all"] == 3
    assert world.traces(*OF_A) == []


@pytest.mark.on_s3
def test_a_seal_waits_for_an_erasure(world):
    world.with_submissions().council.do("/close")
    answers = []

    def seal():
        answers.append(codes(world.council.post("/seal", EVERYONE)))

    with world.before("ListObjectsV2", "/disputes/", seal):
        world.erase(A)
    assert answers == [["people_changing"]]
    assert world.run()["state"] == "done"


def test_a_seal_waits_for_an_import(world):
    world.with_submissions().council.do("/close")
    world.council.submit(f"ID,School\n{A},Right High\n".encode(), name="r.csv", at="/roster")
    assert codes(world.council.post("/run", EVERYONE)) == ["people_changing"]
    world.work()
    world.run()
    assert world.snapshot().candidates[0].attributes["school"] == "Right High"


def test_a_season_whose_seal_listed_an_erased_persons_list_can_still_be_run(world):
    """Version 0.1.0 left this behind when a seal overlapped an erasure."""
    world.with_submissions().council.do("/close")
    world.council.do("/seal", EVERYONE)
    season = world.season
    key = season.keys.manifest(1)
    listed = season.store.read(key).content
    world.erase(A)
    season.store.write(key, listed)
    assert world.run()["state"] == "done"
    assert [one.id for one in world.snapshot().candidates] == [B, C, D]


def test_an_erasure_says_what_it_will_touch_frees_the_seat_and_can_be_repeated(world):
    path = world.played_out().path_of(B)
    review = world.council.get(f"{path}/erasure").json
    assert [one["program"] for one in review["reports"]] == ["galil", "negev"]
    assert review["seat"] == "negev"
    for _ in range(2):
        assert world.erase(B)["state"] == "done"
        world.now += timedelta(minutes=5)
    assert world.mail_to("negev@example.org")
    world.candidate(D).do("/aftermarket/seeking", {"seeking": True})
    offer = {"candidate": world.season.candidate(D).handle}
    world.program("negev").do("/aftermarket/offer", offer)
    assert world.candidate(D).do("/aftermarket/accept", {"program": "negev"})["seat"] == "negev"


def test_an_erasure_reaches_a_claim_that_was_refused(world):
    world.register("Typo Child", A, "typo@example.org")
    world.settle(for_claimant=False)
    world.register("Typo Child", NEW, "typo@example.org")
    world.erase(NEW)
    assert world.traces("Typo Child", "typo@") == []
    assert world.card(A)["name"] == NAMES[A]


def test_a_refused_claimant_who_never_came_back_can_be_erased(world):
    world.register("Typo Child", A, "typo@example.org")
    world.settle(for_claimant=False)
    [loser] = world.council.get("/disputes").json["turned_away"]
    world.council.do(f"/candidates/{loser['handle']}/erase")
    assert world.traces("Typo Child", "typo@") == []
    assert world.council.get("/disputes").json["turned_away"] == []
    assert world.card(A)["name"] == NAMES[A]


@pytest.mark.parametrize("erased", ["the lost claim", "the id's holder"])
def test_erasing_what_is_left_of_a_lost_claim_spares_its_makers_own_record(world, erased):
    world.register("Typo Child", A, "typo@example.org")
    world.settle(for_claimant=False)
    me = world.register("Typo Child", NEW, "typo@example.org")
    me.rank("negev")
    report = {"program": program("negev", 1, {NEW: 0}), "names": {NEW: "Typo Child"}}
    world.program("negev").submit(report)
    world.program("negev").do("/messages", {"kind": "reserved", "candidates": [NEW]})
    world.run()
    world.release()
    [loser] = world.council.get("/disputes").json["turned_away"]
    path = f"/candidates/{loser['handle']}" if erased == "the lost claim" else world.path_of(A)
    world.council.do(f"{path}/erase")
    assert me.get("/aftermarket").json["seat"] == "negev"
    [member] = world.program("negev").get("/result").json["result"]["group"]
    assert member["name"] == "Typo Child"
    assert len(me.get("/messages").json["messages"]) == 1


def test_an_erasure_reaches_a_former_holder(world):
    world.register("Typo Child", NEW, "typo@example.org").rank("galil")
    world.council.do("/runs")
    world.register("True Owner", NEW, "owner@example.org")
    world.settle(for_claimant=True)
    world.register("Typo Child", RIGHT, "typo@example.org")
    world.erase(RIGHT)
    assert world.traces("Typo Child", "typo@") == []
    assert world.card(NEW)["name"] == "True Owner"


def test_an_erasure_finds_an_id_that_was_taken_over_in_another_spelling(world):
    world.with_season("31", israeli_ids=False).with_submissions().council.do("/runs")
    world.register("True Owner", A.lstrip("0"), "owner@example.org")
    world.settle(for_claimant=True)
    world.now += timedelta(minutes=5)
    assert world.erase(A)["state"] == "done"
    assert [key for key in world.traces("True Owner", A.lstrip("0")) if "/31/" in key] == []


def test_every_stored_object_is_of_a_declared_kind_and_every_kind_is_met(world):
    play_the_year(world)
    note_bounce(
        world.season, "north@example.org", "bounced", world.season.record.staff[0].handle, "link"
    )
    world.council.post(f"{world.path_of('negev')}/resend")
    world.log()
    keys = SeasonKeys("2030")
    stored = {key: content for key, content in world.every_version() if key.startswith(keys.root)}
    for key, content in stored.items():
        assert kind_of(keys, key).model.model_validate_json(content)
    unmet = {kind.pattern for _, kind in _kinds(keys)} - {kind_of(keys, k).pattern for k in stored}
    assert unmet == {f"{prefix}*" for prefix in keys.old_copies}


@pytest.mark.on_s3
def test_storing_an_undeclared_kind_fails_at_once(world):
    store, key = world.season.store, f"{world.season.keys.root}new-kind.json"
    for save in (store.write, store.create, lambda k, new: store.update(k, Record, copy, new)):
        with pytest.raises(UndeclaredKindError, match="new-kind"):
            save(key, Record())
    assert store.read(key) is None


def test_an_erasure_says_that_backups_which_nobody_rotates_still_hold_the_person(world):
    made = Backups(last_at=world.now, is_overdue=False, kept_days=None)
    world.rewire(backups=lambda: made)
    assert [own["code"] for own in world.erase(A)["problems"]] == ["old_backups_hold"]
