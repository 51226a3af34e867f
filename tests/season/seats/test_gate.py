"""Every way to a seat meets the same rules, at the moment of writing."""

from itertools import count

import pytest

from matcher_lambda.season.seats.gate import amend
from matcher_lambda.season.seats.ledger import current_seats
from tests.support.after_match import AfterMatch
from tests.support.memory import MemoryWorld
from tests.support.people import PROGRAMS, A, B, C, D
from tests.support.world import codes

CLOSED = {"programs": [PROGRAMS[2] | {"withdrawn": True}]}


@pytest.fixture
def after():
    return AfterMatch.in_memory()


def at_every_call(world, act, meanwhile, check):
    """Play `act` once for each of its storage calls, with `meanwhile` just before that call."""
    for call in count():
        happened = []
        with world.branch():
            with world.at_call(call, lambda own=happened: own.append(meanwhile())):
                act()
            if not happened:
                assert call > 5
                return
            check()


def galil_is_within_its_quota(after):
    balance = after.world.program("galil").get("/aftermarket/group").json["balance"]
    assert all(line["members"] <= line["maximum_quota"] for line in balance)


def test_a_withdrawn_program_has_no_seat_no_seekers_and_no_open_offer(after):
    after.allow("negev", extra_seats=1)
    after.answer(D, None, waits=False)
    assert after.offer("negev", D).status_code == 200
    after.open_round()
    after.council.do("/programs", CLOSED)

    assert after.world.program("negev").get("/aftermarket").json["seekers"] == []
    assert (after.view(D)["offers"], after.view(D)["with_seats"]) == ([], [])
    for refused in (after.accept(D, "negev"), after.offer("negev", D), after.place(D, "negev")):
        assert codes(refused) == ["program_has_withdrawn"]


def test_a_program_that_withdrew_in_a_cancelled_correction_offers_nothing(after):
    after.leave(B, "negev")
    after.council.do("/unseal")
    after.council.do("/programs", CLOSED)
    after.council.do("/cancel-correction")
    assert codes(after.offer("negev", D)) == ["program_has_withdrawn"]


def test_whenever_a_withdrawal_meets_a_placement_or_an_acceptance_no_seat_is_left(after):
    after.leave(C, "galil")
    after.answer(B, "negev", waits=False)
    after.offer("galil", D)
    council, me, path = after.council, after.world.candidate(D), after.world.path_of(D)

    def check():
        assert after.view(D)["seat"] is None

    for act in (
        lambda: council.post(f"{path}/seat", {"program": "galil"}),
        lambda: me.post("/aftermarket/accept", {"program": "galil"}),
    ):
        with after.world.branch():
            assert act().status_code == 200
        at_every_call(after.world, act, lambda: council.do(f"{path}/withdraw"), check)


def test_whenever_a_programs_withdrawal_meets_a_placement_the_council_hears_of_the_holder(after):
    after.leave(B, "negev")
    after.open_round()
    council, path, told = after.council, after.world.path_of(D), []

    def check():
        assert ("holders_remain" in told[-1]) == (after.view(D)["seat"] == "negev")

    at_every_call(
        after.world,
        lambda: council.post(f"{path}/seat", {"program": "negev"}),
        lambda: told.append([one["code"] for one in council.do("/programs", CLOSED)["warnings"]]),
        check,
    )


def two_offers_to_one_school(after):
    for id_, seat in ((A, "galil"), (B, "negev"), (C, "galil")):
        after.leave(id_, seat)
    after.answer(D, None, waits=False)
    assert [after.offer("galil", id_).status_code for id_ in (A, B)] == [200, 200]


def test_the_second_of_two_offers_waits_for_the_program_to_pass_its_quota(after):
    two_offers_to_one_school(after)
    staff = after.world.program("galil")
    after.accept(A, "galil")

    assert codes(after.accept(B, "galil")) == ["offer_no_longer_fits"]
    assert after.view(B)["offers"] == [{"program": "galil", "has_seat": False}]
    assert [one["passes_quota"] for one in staff.get("/aftermarket").json["seekers"]] == [True]

    staff.do("/aftermarket/offer", {"candidate": after.handle(B), "beyond_quota": True})
    assert after.accept(B, "galil").json["seat"] == "galil"


def test_two_acceptances_at_once_keep_the_quota(after):
    two_offers_to_one_school(after)
    me = after.world.candidate(A)
    at_every_call(
        after.world,
        lambda: me.post("/aftermarket/accept", {"program": "galil"}),
        lambda: after.accept(B, "galil"),
        lambda: galil_is_within_its_quota(after),
    )


def test_an_offer_of_an_earlier_version_passes_a_quota_only_if_it_did_when_made(after):
    after.leave(B, "negev")
    after.leave(C, "galil")
    after.answer(D, None, waits=False)
    after.world.candidate(B).do("/aftermarket/seeking", {"seeking": True})
    asked = {"candidate": after.handle(B), "beyond_quota": True}
    after.world.program("galil").do("/aftermarket/offer", asked)
    [offer] = current_seats(after.world.season).ledger.offers
    old = offer.model_copy(update={"beyond_quota": None})
    amend(after.world.season, lambda now: now.ledger.with_offer(old))
    assert after.accept(B, "galil").json["seat"] == "galil"


def test_a_correction_undoes_a_move_that_would_now_break_a_quota(after):
    world = after.world
    after.leave(C, "galil")
    after.answer(B, "negev", waits=False)
    assert after.place(D, "galil").status_code == 200
    after.council.do("/unseal")
    after.council.do(world.path_of(D), {"attributes": {"school": "North High"}})
    assert world.run()["state"] == "done"

    touched = after.council.get().json["run"]["correction"]["touched"]
    assert [change["person"]["id"] for change in touched] == [D]
    world.release([after.handle(D)])
    galil_is_within_its_quota(after)


def test_an_empty_list_in_a_round_keeps_the_seat_and_nobody_says_withdrawn(after):
    after.open_round(days=2)
    after.world.candidate(B).rank(replaces=1)
    assert "המקום שלך נשמר" in after.world.mail_to("bet@example.org")[-1]
    after.run_round()
    after.release_round()

    assert after.council.do("/candidates/search", {"group": "withdrawn"})["people"] == []
    assert after.world.card(B)["standing"] == "submitted"
    assert B in [row["ID"] for row in after.final_list()]


def test_a_merge_brings_a_withdrawn_record_back_with_the_seat(after):
    after.council.do(f"{after.world.path_of(D)}/withdraw")
    after.open_round()
    job = after.world.job(after.council.do(f"{after.world.path_of(D)}/merge", {"id": B}))
    assert [one["code"] for one in job["problems"]] == ["merged_takes_part"]
    assert (after.world.card(D)["withdrawn"], after.view(D)["seat"]) == (False, "negev")


@pytest.mark.parametrize("by_phone", [True, False])
def test_whoever_waits_and_takes_another_seat_waits_on_and_is_asked(after, by_phone):
    after.allow("golan", extra_seats=1)
    if by_phone:
        after.place(D, "golan")
    else:
        after.offer("golan", D)
        after.accept(D, "golan")
    after.world.program("golan").do("/aftermarket/confirm", {"candidate": after.handle(D)})
    view = after.view(D)
    assert (view["seat"], view["waits_for"]) == ("golan", ["negev", "galil"])
    assert view["is_asked_to_wait"]

    with after.world.branch():
        said = after.answer(D, "golan", waits=False).json
        assert (said["waits_for"], said["is_asked_to_wait"]) == ([], False)
    after.leave(B, "negev")
    after.play_round()
    assert after.view(D)["seat"] == "negev"


def test_whoever_had_stopped_waiting_is_not_put_back_by_a_placement(after):
    after.allow("golan", extra_seats=1)
    after.answer(D, None, waits=False)
    assert after.place(D, "golan").json["waits_for"] == []


def test_no_round_takes_someone_back_to_the_seat_that_they_left_by_phone(after):
    after.allow("golan", extra_seats=1)
    after.answer(B, "negev", waits=True)
    assert after.place(B, "golan").json["waits_for"] == ["galil"]


def test_whoever_adds_a_program_above_a_seat_in_a_round_is_asked_whether_they_wait(after):
    after.answer(C, "galil", waits=False)
    after.open_round(days=2)
    after.world.candidate(C).rank("negev", "galil", replaces=1)
    assert after.view(C)["is_asked_to_wait"]
    assert "לא ישתמש ברשימה" in after.world.mail_to("gimel@example.org")[-1]

    for waits, awaited in ((False, []), (True, ["negev"])):
        said = after.answer(C, "galil", waits=waits).json
        assert (said["is_asked_to_wait"], said["waits_for"]) == (False, awaited)


def test_whoever_has_nothing_to_wait_for_does_not_wait(after):
    view = after.give_up(C, "galil").json
    assert (view["waits_for"], after.search(group="waiting", text=C)["people"]) == ([], [])


def test_why_not_says_that_a_candidate_has_withdrawn(after):
    after.council.do(f"{after.world.path_of(A)}/withdraw")
    [reason] = after.council.get(f"{after.world.path_of(A)}/seat").json["reasons"]
    assert "has withdrawn" in reason


def test_taking_away_an_occupied_seat_is_asked_about_or_warned_of(after):
    after.allow("golan", extra_seats=1)
    after.place(D, "golan")
    path = f"{after.world.path_of('golan')}/seats"
    assert codes(after.council.post(path, {"extra_seats": 0, "only_free": True})) == [
        "seat_is_held"
    ]
    [warning] = after.council.do(path, {"extra_seats": 0})["warnings"]
    assert (warning["code"], after.view(D)["seat"]) == ("seats_overfilled", "golan")


def test_no_amendment_can_move_a_seat(after):
    after.give_up(A, "galil")
    with pytest.raises(RuntimeError, match="Only take and leave"):
        amend(after.world.season, lambda now: now.ledger.with_history([]))


def test_no_round_undoes_a_second_placement_by_phone(after):
    after.allow("golan", extra_seats=1)
    after.leave(B, "negev")
    after.place(D, "negev")
    assert after.place(D, "golan").json["waits_for"] == ["galil"]


def test_a_merge_keeps_that_someone_does_not_wait(after):
    after.council.do(f"{after.world.path_of(C)}/withdraw")
    after.answer(D, None, waits=False)
    after.open_round()
    after.council.do(f"{after.world.path_of(C)}/merge", {"id": D})
    assert (after.view(C)["waits"], after.world.card(C)["withdrawn"]) == (False, False)


def test_whoever_withdraws_by_an_empty_list_seeks_no_seat_and_has_no_offer(after):
    after.allow("golan", extra_seats=1)
    after.offer("golan", D)
    after.open_round(days=2)
    after.world.candidate(D).rank(replaces=1)
    assert after.world.program("golan").get("/aftermarket").json["seekers"] == []
    assert codes(after.accept(D, "golan")) == ["no_such_offer"]


def test_a_runs_why_not_says_that_a_candidate_had_withdrawn():
    world = MemoryWorld().with_season().with_submissions()
    world.council.do(f"{world.path_of(A)}/withdraw")
    world.run()
    asked = {"candidate": A, "program": "galil"}
    assert "has withdrawn" in world.council.do("/runs/official-1/why", asked)["sentences"][-1]
