"""Later rounds in a season: open, run, review, release."""

from datetime import datetime, timedelta

import pytest

from tests.support.after_match import SETTINGS, AfterMatch
from tests.support.markets import program
from tests.support.memory import MemoryWorld
from tests.support.people import ASSIGNMENT, NAMES, PROGRAMS, REPORTS, A, B, C, D
from tests.support.world import Actor, World, codes

NEW = "990000044"
REFILLED = {A: None, B: "galil", C: "galil", D: "negev"}


def with_a_vacancy(after):
    """A round would move B up to the seat that A has left, and give D the seat of B."""
    after.answer(B, "negev", waits=True)
    after.leave(A, "galil")
    after.mailed()
    return after


def problems(job):
    return [problem["code"] for problem in job["problems"]]


def verified(after, run, terminal, tmp_path):
    (tmp_path / "audit.zip").write_bytes(after.world.export("audit.zip", run=run))
    commitment = after.world.season.record.commitment
    return terminal("verify", tmp_path / "audit.zip", "--commitment", commitment).out


def test_a_round_moves_nobody_until_it_is_released_and_mails_just_those_concerned(
    world, terminal, tmp_path
):
    after = with_a_vacancy(AfterMatch.of(world))
    after.pass_the_date()
    after.open_round()
    review = after.run_round()
    moves = [(move["id"], move["before"], move["after"]) for move in review["moves"]]
    assert moves == [(B, "negev", "galil"), (D, None, "negev")]
    assert (after.seats(), after.mailed()) == (ASSIGNMENT | {A: None}, [])
    for _ in range(2):
        assert after.release_round()["state"] == "done"
    assert (after.seats(), after.mailed()) == (REFILLED, ["bet", "dalet", "negev", "north"])
    assert world.placements() == ASSIGNMENT
    assert after.view(B)["status"] == "confirmed"
    assert datetime.fromisoformat(after.view(D)["confirm_by"]) == world.now + timedelta(days=7)
    [released] = after.council.get("/rounds").json["released"]
    assert (released["moved_up"], released["newly_placed"]) == (1, 1)
    assert "a later round" in verified(after, review["id"], terminal, tmp_path)

    elsewhere = World(world.s3.meta.endpoint_url)
    Actor(elsewhere, elsewhere.council.token, "council/restore").submit(world.export("backup.zip"))
    elsewhere.work()
    assert AfterMatch(elsewhere).view(B) == after.view(B)


def test_nobody_is_moved_who_has_not_agreed(after):
    after.leave(A, "galil")
    after.answer(D, None, waits=False)
    after.play_round()
    assert after.seats() == ASSIGNMENT | {A: None}


def test_a_program_that_was_given_up_is_not_given_back(after):
    after.give_up(C, "galil")
    after.open_round(days=1)
    after.world.candidate(C).rank("negev", "galil", replaces=1)
    after.run_round()
    after.release_round()
    assert after.seats() == ASSIGNMENT | {C: None, D: "galil"}


def test_before_a_round_lists_grow_and_an_institution_moves_a_seat(after):
    world = after.world
    assert codes(world.candidate(D).post("/tickets", {"replaces": 1})) == ["too_late"]
    after.leave(C, "galil")
    after.open_round(days=2)
    after.mailed()
    after.council.do("/placements/notices", {"notice": "round"})
    assert after.mailed() == ["dalet", "negev", "north"]
    assert world.program("galil").submit(REPORTS["galil"] | {"capacity": 1}, 1).status_code == 200
    assert world.program("golan").submit(program("golan", 1, {D: 0}), 1).status_code == 200
    promise = {"kind": "reserved", "candidates": [D]}
    assert codes(world.program("golan").post("/messages", promise)) == ["no_promises_in_round"]
    assert after.view(D)["with_seats"] == ["golan"]
    assert world.candidate(D).rank("negev", "galil", "golan", replaces=1).status_code == 200
    world.now += timedelta(days=3)
    assert codes(world.candidate(D).post("/tickets", {"replaces": 2})) == ["too_late"]
    assert codes(after.council.post("/rounds/cancel")) == ["round_has_submissions"]
    after.run_round()
    after.release_round()
    assert after.seats() == ASSIGNMENT | {C: None, D: "golan"}
    assert world.candidate(D).get("/result").json["result"]["ranking"] == ["negev", "galil"]


def test_a_program_and_a_candidate_who_missed_the_match_can_join(after):
    world, late = after.world, {"programs": [{"id": "arava", "name": "Arava"}]}
    after.play_round()
    assert codes(after.council.post("/programs", late)) == ["needs_open_round"]
    after.open_round(days=1)
    after.council.do("/programs", late)
    after.council.do("/candidates", {"id": NEW, "name": "Test He", "email": "he@example.org"})
    assert world.program("arava").submit(program("arava", 1, {NEW: 1})).status_code == 200
    assert world.candidate(NEW).rank("arava").status_code == 200
    after.run_round()
    after.release_round()
    assert world.candidate(NEW).get("/result").json["result"]["program"] is None
    assert after.seats([NEW]) == {NEW: "arava"}
    assert world.program("arava").get("/result.xlsx").status_code == 200
    assert [
        one["id"] for one in world.program("arava").get("/aftermarket/group").json["group"]
    ] == [NEW]


def test_a_seat_that_came_by_hand_is_safe_and_its_holder_can_still_move_up(after):
    after.allow("golan", extra_seats=1)
    after.place(D, "golan")
    after.play_round()
    assert after.answer(D, "golan", waits=True).json["above"] == ["negev", "galil"]
    after.leave(B, "negev")
    after.play_round()
    assert [event["program"] for event in after.view(D)["history"]] == ["golan", "negev"]


def test_a_withdrawn_program_takes_nobody_in_and_the_council_frees_its_seats(after):
    free = f"{after.world.path_of('galil')}/seats/free"
    after.answer(B, "negev", waits=True)
    after.allow("negev", extra_seats=1)
    assert codes(after.council.post(free)) == ["program_takes_part"]
    after.open_round()
    saved = after.council.do("/programs", {"programs": [PROGRAMS[0] | {"withdrawn": True}]})
    assert [warning["code"] for warning in saved["warnings"]] == ["holders_remain"]
    assert (after.seats(), after.view(B)["above"]) == (ASSIGNMENT, [])
    assert after.mailed() == ["alef", "bet", "dalet", "gimel", "negev"]
    after.world.tick(minutes=1)
    for _ in range(2):
        after.council.do(free)
    assert after.mailed() == ["alef", "gimel", "north"]
    after.play_round()
    assert after.seats() == {A: "negev", B: "negev", C: None, D: None}


def an_offer_takes_the_seat(after):
    after.allow("galil", may_pass_over=True)
    after.offer("galil", A)
    assert after.accept(A, "galil").status_code == 200


@pytest.mark.parametrize(
    ("meanwhile", "code"),
    [
        (an_offer_takes_the_seat, "round_seats_changed"),
        (lambda after: after.answer(B, "negev", waits=False), "round_movers_changed"),
        (lambda after: after.give_up(B, "negev"), "round_movers_changed"),
        (
            lambda after: after.council.do(f"{after.world.path_of(D)}/withdraw"),
            "round_movers_changed",
        ),
        (lambda after: after.world.erase(D), "round_movers_changed"),
    ],
)
def test_a_round_that_is_out_of_date_moves_nobody_and_can_be_run_again(after, meanwhile, code):
    with_a_vacancy(after).open_round()
    stale = after.run_round()["id"]
    meanwhile(after)
    seats = after.seats([A, B, C])
    assert (problems(after.release_round()), after.seats([A, B, C])) == ([code], seats)
    after.play_round()
    assert codes(after.council.post("/rounds/release", {"run": stale})) == ["round_superseded"]
    assert len(after.council.get("/rounds").json["released"]) == 1


def test_a_seat_given_up_by_someone_else_does_not_hold_up_a_release(after):
    with_a_vacancy(after).open_round()
    after.run_round()
    after.leave(C, "galil")
    assert (after.release_round()["state"], after.seats()) == ("done", REFILLED | {C: None})


def test_a_round_that_fails_verification_cannot_be_released(after, monkeypatch):
    monkeypatch.setattr("matcher_lambda.core.refill._move_up", lambda _: None)
    with_a_vacancy(after).open_round()
    review = after.run_round()
    assert "has room for them" in review["faults"][0]
    assert codes(after.council.post("/rounds/release", {"run": review["id"]})) == [
        "failed_verification"
    ]


def test_the_official_result_is_final_unless_the_round_is_cancelled(after):
    after.open_round(days=1)
    for step in ("/unseal", "/seal", "/run"):
        assert codes(after.council.post(step)) == ["rounds_begun"]
    assert after.council.get().json["phase"] == "released"
    after.run_round()
    after.council.do("/rounds/cancel")
    assert [run["id"] for run in after.council.get("/runs").json["runs"]] == ["official-1"]
    after.council.do("/unseal")
    assert (after.world.run()["state"], after.world.release()["state"]) == ("done", "done")
    with_a_vacancy(after).play_round()
    assert after.seats() == REFILLED


def test_an_id_that_is_corrected_in_a_round_keeps_its_seat_and_its_answer(after):
    with_a_vacancy(after).open_round()
    after.council.do(f"{after.world.path_of(B)}/id", {"id": NEW})
    after.run_round()
    after.release_round()
    assert [row["ID"] for row in after.final_list(program="galil")] == [NEW, C]


def test_a_merge_in_a_round_keeps_one_seat_with_its_answer_and_frees_the_id(after):
    world = after.world
    after.answer(B, "negev", waits=True)
    after.open_round()
    assert codes(after.council.post(f"{world.path_of(A)}/merge", {"id": B})) == ["merge_two_seats"]
    after.council.do(f"{world.path_of(D)}/merge", {"id": B})
    view = after.view(D)
    assert (view["seat"], view["status"], view["waits"]) == ("negev", "confirmed", True)
    after.council.do("/candidates", {"id": B, "name": "Test He", "email": "he@example.org"})
    assert (after.view(B)["seat"], after.view(B)["history"]) == (None, [])
    after.allow("golan", extra_seats=1)
    after.place(B, "golan")
    assert {row["Name"]: row["Program"] for row in after.final_list()} == {
        NAMES[A]: "galil",
        NAMES[C]: "galil",
        "Test He": "golan",
        NAMES[D]: "negev",
    }


def test_someone_added_in_a_cancelled_round_has_a_page_and_no_past_deadline(after):
    after.pass_the_date()
    after.open_round()
    after.council.do("/candidates", {"id": NEW, "name": "Test He", "email": "he@example.org"})
    after.council.do("/rounds/cancel")
    assert after.world.candidate(NEW).get("/result").json["result"]["program"] is None
    assert "2030" not in after.world.mail_to("he@example.org")[0].partition("http")[0]


def test_a_seat_that_the_council_gives_back_is_where_it_was_on_the_list(after):
    after.give_up(A, "galil")
    after.place(A, "galil", passing_over=True)
    assert (after.view(A)["left"], after.answer(A, "galil", waits=True).json["above"]) == ([], [])


def test_during_a_round_an_offer_is_refused_alike_whoever_waits(after):
    after.leave(A, "galil")
    after.open_round(days=1)
    for waits in (False, True):
        after.answer(B, "negev", waits=waits)
        assert codes(after.offer("galil", D)) == ["offer_in_round"]


def test_a_promise_that_the_match_kept_does_not_bind_a_rounds_report():
    world = MemoryWorld().with_season(**SETTINGS).with_submissions()
    negev = world.program("negev")
    negev.submit(program("negev", 1, {B: 0}), replaces=1)
    negev.do("/messages", {"kind": "reserved", "candidates": [B]})
    world.run()
    world.release()
    AfterMatch(world).open_round(days=1)
    assert negev.submit(program("negev", 1, {D: 1}), replaces=3).status_code == 200


def test_an_erased_mover_is_nowhere_and_the_round_still_verifies(after, terminal, tmp_path):
    with_a_vacancy(after).play_round()
    run = after.world.season.record.rounds[0].run
    after.world.candidate(B).do("/aftermarket/survey", {"truthful": "no"})
    after.search()
    handle = after.handle(B)
    after.world.now += timedelta(hours=1)
    assert after.world.erase(B)["state"] == "done"
    assert after.world.traces(B, NAMES[B], "bet@") == []
    assert [key for key, _ in after.world.every_version() if handle in key] == []
    assert "Erased candidates: 1" in verified(after, run, terminal, tmp_path)
    assert after.world.program("galil").get("/aftermarket").json["free"] == 1
    after.play_round()
