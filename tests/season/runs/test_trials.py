"""Trials on the site."""

from types import SimpleNamespace

import pytest

from matcher_lambda import what_if_each, what_if_lists
from matcher_lambda.formats.documents.to_market import to_market
from tests.support.memory import MemoryWorld
from tests.support.people import ASSIGNMENT, B, C, D
from tests.support.tables import as_upload, load
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

RUN = "/runs/official-1"
LATE = SimpleNamespace(get_remaining_time_in_millis=lambda: 1000)


def outcome(world, run, **asked):
    return world.council.get(f"/trials/{world.council.do(f'{run}/trials', asked)['id']}").json


@pytest.mark.on_s3
def test_a_trial_shows_who_gains_and_changes_nothing(world):
    world.with_submissions().run()
    world.forget_mail()
    found = outcome(world, RUN, drop=[{"program": "galil", "population": "school"}])
    moves = [[(own["id"], own["after"]) for own in found[side]] for side in ("gains", "loses")]
    assert moves == [[(B, "galil"), (D, "negev")], [(C, None)]]
    assert (found["before"]["first_choices"], found["after"]["first_choices"]) == (2, 3)
    failed = world.job(world.council.do(f"{RUN}/trials", {"without": ["nowhere"]}))
    assert [own["code"] for own in failed["problems"]] == ["unknown_program"]
    assert [own["id"] for own in world.council.get("/runs").json["runs"]] == ["official-1"]
    assert world.outbox == []
    assert codes(world.program("galil").post("/result/costs")) == ["not_released"]
    assert world.council.get(f"{RUN}/overview").json["standing"] == "releasable"
    world.release()
    assert world.placements() == ASSIGNMENT
    world.erase(D)
    assert world.traces(D) == []


def test_while_lists_can_change_only_a_trial_lottery_is_tried(world):
    world.with_submissions().run()
    world.council.do("/unseal", {})
    assert codes(world.council.post(f"{RUN}/trials", {})) == ["trial_needs_dry_run"]
    assert codes(world.council.post(f"{RUN}/searches", {"search": "each"})) == [
        "trial_needs_dry_run"
    ]
    dry = f"/runs/{world.council.do('/runs')['id'].removeprefix('dry-')}"
    assert outcome(world, dry, without=["negev"])["after"]["seats"] == 2
    standings = [world.council.get(f"{own}/overview").json["standing"] for own in (RUN, dry)]
    assert standings == ["superseded", "dry"]


def test_a_search_goes_on_across_invocations_and_gives_way_to_an_erasure_and_a_release(world):
    world.with_submissions().run()
    market = to_market(world.snapshot())
    for search in ("each", "lists"):
        world.council.post(f"{RUN}/searches", {"search": search})
    for event in [world.queue.pop(0), world.queue.pop(0)]:
        world.deliver(event, LATE)
    assert world.council.get(f"{RUN}/trials").json["each"] is None
    world.council.post(f"{world.path_of(B)}/erase")
    release = world.council.post("/release", {"run": "official-1"}).json
    world.context, order, deliver = LATE, [], world.deliver
    world.deliver = lambda event, *rest: deliver(event, *rest) or order.append(world.season.phase)
    world.work()
    assert world.job(release)["state"] == "done"
    assert order.count("released") > 2, "the searches went on after it"

    found, expected = world.council.get(f"{RUN}/trials").json, what_if_each(market)
    effects = [
        (own["placed"], own["filled"])
        for own in found["each"]["seats"] + found["each"]["populations"]
    ]
    assert effects == [(own.placed, own.filled) for own in expected.seats + expected.populations]
    assert found["lists"]["tried"] == what_if_lists(market).tried == 2


def costs_when(barred, unlisted, better):
    """Of a program with ten seats, which takes one boy."""
    kinds = ["barred"] * (barred + 1) + ["unlisted"] * unlisted + ["better"] * better
    lists = {"barred": "galil,", "unlisted": "negev,", "better": "negev,galil"}
    tables = {
        "programs": "ID,Seats,Priority\ngalil,10,\nnegev,50,lottery\n",
        "candidates": "ID,Gender,Choice 1,Choice 2\n"
        + "".join(f"p{n},m,{lists[kind]}\n" for n, kind in enumerate(kinds)),
        "ranks": "Program,ID,Ranking\n"
        + "".join(f"galil,p{n},{n + 1}\n" for n in range(len(kinds))),
        "quotas": "Program,Population,Maximum quota\ngalil,Gender,1\n",
    }
    world = MemoryWorld().with_season()
    load(world, as_upload(tables))
    world.run()
    world.release()
    assert world.program("galil").do("/result/costs")["is_ready"] is False
    assert world.program("negev").do("/result/costs") == {
        "is_ready": True,
        "done": 0,
        "total": 0,
        "costs": None,
    }
    return world.program("galil").do("/result/costs")["costs"]


def test_a_program_gets_one_total_for_those_who_chose_otherwise_and_no_small_number():
    told = costs_when(barred=6, unlisted=7, better=0)
    assert told == costs_when(barred=6, unlisted=2, better=5)
    assert (told["empty"], told["elsewhere"], told["barred"]) == (9, 7, 6)
    assert told["populations"] == [{"population": "Gender", "more": 6}]
    few = costs_when(barred=2, unlisted=7, better=0)
    assert (few["elsewhere"], few["barred"], few["populations"][0]["more"]) == (None, None, None)
