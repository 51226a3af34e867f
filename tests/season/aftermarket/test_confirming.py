"""Confirming a seat, waiting, extensions, reminders and lapses."""

from datetime import datetime, timedelta

from matcher_lambda.wording import say
from tests.support.after_match import CONFIRM_BY, AfterMatch
from tests.support.memory import MemoryWorld
from tests.support.people import ASSIGNMENT, REPORTS, A, B, C, D
from tests.support.world import codes

LATER = CONFIRM_BY + timedelta(days=3)


def due(view):
    return view["confirm_by"] and datetime.fromisoformat(view["confirm_by"])


def test_a_season_without_the_settings_asks_for_no_answer():
    after = AfterMatch.in_memory(confirm_by=None, waiting_lists=False, survey=False)
    assert [after.view(A)["status"], after.view(D)["waits"]] == [None, False]
    assert codes(after.answer(A, "galil")) == ["no_confirmations"]
    assert codes(after.council.post("/rounds/open")) == ["no_waiting_lists"]
    assert codes(after.council.post("/placements/lapse", {"candidates": []})) == [
        "no_confirmations"
    ]
    assert codes(after.world.candidate(A).post("/aftermarket/survey", {})) == ["no_survey"]


def test_only_those_who_say_so_and_the_unplaced_wait(after):
    assert [after.view(c)["waits"] for c in (A, B, D)] == [False, False, True]
    view = after.answer(B, "negev", waits=True).json
    assert (view["status"], view["confirm_by"], view["above"]) == ("confirmed", None, ["galil"])
    assert after.answer(D, None, waits=False).json["waits"] is False
    assert [one["id"] for one in after.search(group="waiting")["people"]] == [B]


def test_an_answer_names_its_seat_and_writes_nothing_that_others_write(after):
    assert codes(after.answer(B, "galil")) == ["seat_changed"]
    before = after.world.stored()
    after.answer(B, "negev", waits=True)
    after.world.candidate(D).do("/aftermarket/seeking", {"seeking": True})
    written = [key for key, content in after.world.stored().items() if before.get(key) != content]
    assert [key.split("/", 2)[2] for key in written] == [
        f"answers/{after.handle(B)}.json",
        f"seekers/{after.handle(D)}.json",
    ]


def test_a_program_records_and_extends_but_learns_nothing_of_waiting(after):
    negev, about = after.world.program("negev"), {"candidate": after.handle(B)}
    assert due(negev.do("/aftermarket/extend", about | {"until": LATER.isoformat()})) == LATER
    assert due(after.view(B)) == LATER
    assert negev.do("/aftermarket/confirm", about)["status"] == "confirmed"
    seen = negev.get("/aftermarket/group").json
    after.answer(B, "negev", waits=True)
    negev.do("/aftermarket/confirm", about)
    assert (negev.get("/aftermarket/group").json, after.view(B)["waits"]) == (seen, True)
    assert codes(negev.post("/aftermarket/confirm", {"candidate": after.handle(A)})) == [
        "not_in_group"
    ]


def test_the_result_and_a_reminder_give_each_their_date(world):
    usual = world.council.get("/settings").json["season"]["settings"]
    world.council.do("/settings", usual | {"confirm_by": CONFIRM_BY.isoformat()})
    world.with_submissions().run()
    world.release()
    assert "24.01.2030" in world.mail_to("alef@example.org")[-1]
    after = AfterMatch(world)
    after.answer(A, "galil")
    extension = {"seat": "negev", "until": LATER.isoformat()}
    after.council.do(f"{world.path_of(B)}/seat/extension", extension)
    after.mailed()
    for _ in range(2):
        after.council.do("/placements/notices", {"notice": "confirm"})
    assert "27.01.2030" in world.mail_to("bet@example.org")[0]
    assert after.mailed() == ["bet", "gimel"]


def test_nothing_lapses_until_the_council_has_seen_who_would(after):
    assert after.search(group="overdue")["overdue"] == []
    after.pass_the_date()
    assert (after.seats(), after.view(A)["status"]) == (ASSIGNMENT, "overdue")
    overdue = after.search(group="overdue")["overdue"]
    assert overdue == [after.handle(c) for c in (A, B, C)]
    after.answer(C, "galil")
    after.council.do(
        f"{after.world.path_of(B)}/seat/extension", {"seat": "negev", "until": LATER.isoformat()}
    )
    job = after.world.job(after.council.do("/placements/lapse", {"candidates": overdue}))
    assert [problem["code"] for problem in job["problems"]] == ["seats_not_lapsed"]
    assert (after.seats(), after.mailed()) == (ASSIGNMENT | {A: None}, ["alef", "bet", "north"])
    view = after.view(A)
    assert (view["left"], view["above"], view["history"][0]["how"]) == (
        ["galil"],
        ["negev"],
        "lapsed",
    )
    assert codes(after.answer(A, "galil")) == ["seat_changed"]


def test_a_seat_that_a_correction_gives_needs_its_own_answer_by_its_own_date(after):
    world = after.world
    after.answer(A, "galil")
    after.allow("golan", extra_seats=1)
    after.pass_the_date()
    after.council.do("/unseal")
    assert codes(after.council.post("/placements/lapse", {"candidates": []})) == [
        "correction_under_way"
    ]
    assert codes(after.council.post("/rounds/open")) == ["correction_under_way"]
    world.acting_for("negev").submit(REPORTS["negev"] | {"capacity": 2}, 1)
    assert world.program("negev").get("/aftermarket/group").json["capacity"] == 1
    world.run()
    world.release()
    assert (after.view(A)["status"], due(after.view(D))) == (
        "confirmed",
        world.now + timedelta(days=7),
    )
    assert world.program("golan").get("/aftermarket").json["free"] == 1
    assert say("mail.correction_confirm", "he") in world.mail_to("dalet@example.org")[-1]


def test_whoever_wins_an_id_inherits_no_answer(after):
    world = after.world
    after.answer(A, "galil", waits=True)
    world.candidate(A).do("/aftermarket/survey", {"truthful": "no"})
    after.council.do("/unseal")
    world.import_roster(f"ID,Name,Email\n{A},Someone Else,else@example.org\n".encode())
    world.settle(for_claimant=True)
    world.acting_for(A).rank("galil", replaces=1)
    world.run()
    world.release()
    view = after.view(A)
    assert (view["seat"], view["status"], view["waits"]) == ("galil", "unconfirmed", False)
    assert view["has_answered_survey"] is False


def test_results_are_not_released_with_a_date_that_has_passed():
    world = MemoryWorld().with_season(confirm_by=CONFIRM_BY.isoformat()).with_submissions()
    world.run()
    world.now = LATER
    assert codes(world.council.post("/release", {"run": "official-1"})) == ["confirm_date_passed"]
