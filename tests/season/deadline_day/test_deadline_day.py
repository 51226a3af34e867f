import json
from datetime import timedelta

import pytest

from tests.support.people import ASSIGNMENT, DEADLINE, REPORTS, new_season
from tests.support.world import codes

pytestmark = pytest.mark.in_memory


def acts(world):
    return sorted(json.loads(act)["what"] for key, act in world.stored().items() if "/log/" in key)


def test_the_match_cannot_run_while_submissions_are_open(world):
    assert codes(world.with_submissions().council.post("/run")) == ["still_open"]


def test_the_deadline_closes_submissions_by_itself(world):
    world.with_submissions().now = DEADLINE + timedelta(seconds=1)
    assert world.council.get().json["phase"] == "closed"
    assert world.job(world.council.do("/run"))["state"] == "done"


def test_a_program_that_sent_nothing_needs_acknowledging_and_has_no_seats(world):
    world.program("galil").submit(REPORTS["galil"])
    assert world.council.do("/close")["missing"] == ["golan", "negev"]
    refusal = world.council.post("/run", {"acknowledged": ["golan"]})
    assert "no seats: negev." in refusal.json["problems"][0]["message"]
    world.council.do("/run", {"acknowledged": ["golan", "negev"]})
    assert [program.capacity for program in world.snapshot().programs] == [2, 0, 0]
    [about] = [own["about"] for own in world.log() if own["what"] == "seal"]
    assert [text.replace("\u2068", "").replace("\u2069", "") for text in about] == [
        "without Golan",
        "without Negev",
    ]


def test_repeating_every_step_changes_nothing(world):
    world.with_submissions().run()
    world.release()
    before = world.stored()
    world.run()
    world.release()
    assert world.stored() == before


@pytest.mark.on_s3
def test_a_job_that_is_delivered_twice_runs_once(world):
    world.with_submissions().council.do("/close")
    world.council.post("/run")
    [event] = world.queue
    with world.before("PutObject", "/snapshot", lambda: world.deliver(event)):
        world.work()
    before = world.stored()
    world.deliver(event)
    assert world.stored() == before
    world.release()
    assert world.placements() == ASSIGNMENT


def test_a_job_that_never_started_shows_as_stalled_and_resumes(world):
    world.with_submissions().council.do("/close")
    started = world.council.post("/run").json
    world.queue.clear()
    world.now += timedelta(minutes=2)
    assert world.job(started)["state"] == "stalled"
    assert world.job(world.council.do(f"/jobs/{started['id']}/resume"))["state"] == "done"


def test_a_public_draw_comes_after_the_seal_and_is_fixed_once(world):
    council = world.with_season("drawn", public_draw="The national lottery").council
    world.with_submissions().council.do("/close")
    assert codes(council.post("/run", {"public_text": "1 2 3"})) == ["seal_before_draw"]
    council.do("/seal")
    assert codes(council.post("/run")) == ["draw_missing"]
    council.do("/run", {"public_text": "1 2 3"})
    seed = world.snapshot().seed
    assert seed.endswith(":1 2 3")
    council.do("/reopen")
    council.do("/close")
    council.do("/run", {"public_text": "4 5 6"})
    assert world.snapshot().seed == seed


def test_the_councils_acts_are_logged(world):
    world.with_submissions().run()
    world.release()
    assert {"open", "close", "seal", "start_run", "release"} <= set(acts(world))


def test_a_season_is_never_overwritten(world):
    other = new_season(title="Another")
    assert codes(world.council.post("/api/council/seasons", other)) == ["season_exists"]


def test_a_season_cannot_use_boston_or_an_unknown_time_zone(world):
    wrong = new_season("next", mechanism="boston", time_zone="Israel/Haifa")
    problems = world.council.post("/api/council/seasons", wrong).json["problems"]
    paths = {problem["place"]["path"] for problem in problems}
    assert paths == {"settings > mechanism", "settings > time_zone"}


def test_unsealing_from_a_stale_page_does_not_close_an_open_season(world):
    assert world.council.do("/unseal")["phase"] == "open"
