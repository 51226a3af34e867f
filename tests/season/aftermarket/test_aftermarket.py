"""Nobody holds two seats, no seat goes twice, and the official result stays."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from matcher_lambda.season.seats.ledger import Ledger, Person
from tests.support.people import ASSIGNMENT, REPORTS, A, B, C, D
from tests.support.world import codes

pytestmark = pytest.mark.in_memory


@pytest.fixture
def market(world):
    """C has given up a seat at galil, and both C and D are looking."""
    world.played_out()
    do(world, C, "give-up", program="galil")
    for candidate_id in (C, D):
        do(world, candidate_id, "seeking", seeking=True)
    return world


def do(world, candidate_id, act, **asked):
    return world.candidate(candidate_id).post(f"/aftermarket/{act}", asked)


def offer(world, program_id, candidate_id, act="offer", **asked):
    handle = world.season.candidate(candidate_id).handle
    return world.program(program_id).post(f"/aftermarket/{act}", {"candidate": handle, **asked})


def seats(world):
    return {c: world.candidate(c).get("/aftermarket").json["seat"] for c in ASSIGNMENT}


def seekers(world, program_id):
    return [one["id"] for one in world.program(program_id).get("/aftermarket").json["seekers"]]


def test_there_is_no_aftermarket_before_the_release(world):
    world.with_submissions().run()
    assert codes(world.program("galil").post("/aftermarket/assigned", {"id": A})) == [
        "not_released"
    ]
    assert codes(world.candidate(A).get("/aftermarket")) == ["not_released"]


def test_a_check_by_id_says_yes_or_no_and_is_logged(market):
    staff = market.program("golan")
    answers = [
        staff.post("/aftermarket/assigned", {"id": id_}).json for id_ in ("3933742-3", C, "5")
    ]
    assert answers == [{"assigned": True}, {"assigned": False}, {"assigned": False}]
    assert [one["by"] for one in market.log() if one["what"] == "check_assigned"] == ["Golan"] * 3


def test_only_a_program_with_a_free_seat_sees_those_who_opted_in(market):
    assert (seekers(market, "galil"), seekers(market, "negev")) == ([C, D], [])
    assert codes(offer(market, "negev", D)) == ["no_free_seat"]
    assert codes(do(market, A, "seeking", seeking=True)) == ["has_a_seat"]
    do(market, C, "seeking", seeking=False)
    assert (seekers(market, "galil"), codes(offer(market, "galil", C))) == ([D], ["not_seeking"])


def test_seekers_come_in_pages_with_open_offers_first_and_can_be_searched(market):
    def found(**asked):
        answer = market.program("galil").do("/aftermarket/search", asked)
        return answer["total"], [one["id"] for one in answer["seekers"]]

    assert (found(page_size=1), found(skip=1), found(skip=2)) == ((2, [C]), (2, [D]), (2, []))
    do(market, D, "seeking", seeking=True, note="Plays the oud. 050-234-5678")
    assert found(text="+972502345678") == (1, [D])
    assert (found(text="OUD plays"), found(text=C), found(text="tuba")) == (
        (1, [D]),
        (1, [C]),
        (0, []),
    )
    assert [one["id"] for one in offer(market, "galil", D).json["seekers"]] == [C, D]
    assert found(page_size=1) == (2, [D])
    assert market.program("negev").do("/aftermarket/search", {"text": C})["seekers"] == []


def test_an_accepted_offer_stands_beside_the_official_result(market):
    offer(market, "galil", D)
    assert len(market.mail_to("dalet@example.org")) == 1
    for _ in range(2):
        assert do(market, D, "accept", program="galil").json["seat"] == "galil"
    assert seats(market) == ASSIGNMENT | {C: None, D: "galil"}
    assert market.placements() == ASSIGNMENT
    moves = market.program("galil").get("/aftermarket").json["movements"]
    assert [(one["id"], one["joined"]) for one in moves] == [(C, False), (D, True)]


def test_a_declined_or_withdrawn_offer_cannot_be_accepted(market):
    offer(market, "galil", C)
    offer(market, "galil", D)
    do(market, C, "decline", program="galil")
    offer(market, "galil", D, "withdraw")
    assert [codes(do(market, c, "accept", program="galil")) for c in (C, D)] == [
        ["no_such_offer"]
    ] * 2


def test_a_program_sees_first_that_an_offer_would_break_a_quota(market):
    do(market, B, "give-up", program="negev")
    do(market, B, "seeking", seeking=True)
    [broken] = offer(market, "galil", B, "quotas").json["broken"]
    assert (broken["value"], broken["members"], broken["maximum_quota"]) == ("North High", 2, 1)
    assert offer(market, "galil", D, "quotas").json["broken"] == []
    assert codes(offer(market, "galil", B)) == ["offer_breaks_quota"]
    assert offer(market, "galil", B, beyond_quota=True).status_code == 200


@pytest.mark.on_s3
def test_of_two_acceptances_of_a_last_seat_in_mid_write_one_wins(market):
    offer(market, "galil", C)
    offer(market, "galil", D)
    with market.before(
        "PutObject", "aftermarket", lambda: do(market, D, "accept", program="galil")
    ):
        assert codes(do(market, C, "accept", program="galil")) == ["seat_taken"]
    assert (seats(market)[C], seats(market)[D]) == (None, "galil")


@pytest.mark.on_s3
def test_of_two_simultaneous_acceptances_of_a_last_seat_one_wins(market):
    offer(market, "galil", C)
    offer(market, "galil", D)
    with ThreadPoolExecutor(2) as pool:
        answers = pool.map(lambda c: do(market, c, "accept", program="galil").status_code, (C, D))
    assert sorted(answers) == [200, 409]
    assert list(seats(market).values()).count("galil") == 2


@pytest.mark.on_s3
def test_accepting_two_offers_at_once_gives_one_seat(market):
    do(market, B, "give-up", program="negev")
    offer(market, "galil", D)
    offer(market, "negev", D)
    with market.before(
        "PutObject", "aftermarket", lambda: do(market, D, "accept", program="negev")
    ):
        assert codes(do(market, D, "accept", program="galil")) == ["has_a_seat"]
    assert market.program("galil").get("/aftermarket").json["free"] == 1


def correct(world, program_id, **changes):
    world.council.do("/unseal")
    assert world.acting_for(program_id).submit(REPORTS[program_id] | changes, 1).status_code == 200
    world.run()
    return world.council.get().json["run"]["correction"]


@pytest.mark.on_s3
def test_a_correction_shows_whom_it_moves_and_what_it_undoes_before_it_is_released(market):
    offer(market, "galil", D)
    do(market, D, "accept", program="galil")
    seed, review = market.snapshot().seed, correct(market, "negev", capacity=2)
    assert [(one["id"], one["after"]) for one in review["changed"]] == [(D, "negev")]
    [touched] = review["touched"]
    assert (touched["person"]["id"], market.placements()) == (D, ASSIGNMENT)
    assert codes(market.council.post("/release", {"run": "official-2"})) == ["aftermarket_changed"]

    paused = []
    market.outbox.clear()
    with market.before(
        "PutObject", "/releases/", lambda: paused.append(do(market, A, "give-up", program="galil"))
    ):
        market.release([touched["candidate"]])
    assert codes(paused[0]) == ["aftermarket_paused"]
    assert seats(market) == ASSIGNMENT | {C: None, D: "negev"}
    assert (market.snapshot().seed, len(market.outbox)) == (seed, 3)


def test_a_correction_that_takes_a_seat_away_undoes_the_placement_in_it(market):
    offer(market, "galil", D)
    do(market, D, "accept", program="galil")
    review = correct(market, "galil", capacity=1)
    assert sorted(one["person"]["id"] for one in review["touched"]) == [C, D]
    market.release([one["candidate"] for one in review["touched"]])
    assert seats(market) == ASSIGNMENT | {C: None}


def test_a_seeker_whom_version_0_1_0_kept_in_the_ledger_is_listed_and_can_leave(market):
    season, handle = market.season, market.season.candidate(D).handle
    do(market, D, "seeking", seeking=False)
    old = {"seeking": {handle: Person(id=D, name="Test Dalet", note="Call me")}}
    season.store.update(season.keys.ledger, Ledger, lambda ledger: ledger.model_copy(update=old))
    assert (seekers(market, "galil"), market.candidate(D).get("/aftermarket").json["note"]) == (
        [D, C],
        "Call me",
    )
    do(market, D, "seeking", seeking=False)
    assert seekers(market, "galil") == [C]


def test_whoever_took_a_seat_and_gave_it_up_is_not_back_on_the_list(market):
    offer(market, "galil", D)
    do(market, D, "accept", program="galil")
    do(market, D, "give-up", program="galil")
    assert seekers(market, "galil") == [C]
