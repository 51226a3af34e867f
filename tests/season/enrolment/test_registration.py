from datetime import timedelta

import pytest
from botocore.exceptions import ClientError

from matcher_lambda.ses import refusals_translated
from tests.support.people import NAMES, ROSTER, A
from tests.support.world import Actor, codes, link_in, token_in

pytestmark = pytest.mark.in_memory

NEW = "990000044"
FORM = {
    "name": "Test He",
    "id": "99000004-4",
    "email": "he@example.org",
    "gender": "female",
    "school": "north  high",
    "city": "Haifa",
}


@pytest.fixture(autouse=True)
def lists(world):
    world.council.do("/lists", {"schools": ["North High"], "cities": {"Haifa": "Coast"}})


def register(world, **changes):
    return world.visitor.post("/registration", FORM | changes)


def open_link(world, mail=None):
    return Actor(world, token_in(mail or world.outbox[-1]), "claim").post("")


def candidate_from(world, answer):
    return Actor(world, answer.json["token"], "candidate")


def test_a_registration_counts_once_its_link_is_opened(world):
    assert register(world).status_code == 202
    assert world.council.get("/counts").json["candidates"] == len(NAMES)
    first = open_link(world)
    assert candidate_from(world, first).rank("galil").status_code == 200
    assert open_link(world, world.outbox[0]).json["token"] == first.json["token"]
    details = world.council.do("/candidates/find", {"id": NEW})
    assert details["attributes"] == {
        "gender": "female",
        "school": "North High",
        "city": "Haifa",
        "region": "Coast",
    }


def test_every_fault_is_named_at_its_field_and_nothing_is_sent(world):
    answer = register(world, name=" ", id="990000045", email="he@", gender="", school="X", city="")
    fields = [problem["place"]["field"] for problem in answer.json["problems"]]
    assert (fields, world.outbox) == (["name", "id", "email", "gender", "school", "city"], [])


def test_another_id_and_an_unlisted_school_stay_possible(world):
    register(world, id="P-123", other_id=True, school="Abroad", unlisted=True, gender="other")
    open_link(world)
    details = world.council.do("/candidates/find", {"id": "P-123"})
    assert details["attributes"] == {"school": "Abroad", "city": "Haifa", "region": "Coast"}


def test_no_answer_tells_a_visitor_who_is_registered(world):
    known, unknown = {"id": A, "email": "alef@example.org"}, {"id": NEW, "email": "x@example.org"}
    for ask in (
        lambda who: register(world, **who),
        lambda who: world.visitor.post("/lost-link", who),
    ):
        answers = [ask(who) for who in (known, unknown, known | {"email": "y@example.org"})]
        assert {(answer.status_code, answer.text) for answer in answers} == {(202, "{}")}
    assert [link_in(mail) is not None for mail in world.outbox] == [True] * 4
    assert token_in(world.outbox[3]) == world.candidate(A).token


def test_staff_get_a_lost_link_by_their_address(world):
    world.visitor.do("/lost-link", {"email": "NORTH@example.org"})
    assert token_in(world.outbox[0]) == world.program("galil").token


def test_mail_to_one_address_is_throttled_for_an_hour(world):
    assert [register(world).status_code for _ in range(5)] == [202] * 4 + [429]
    assert register(world, email="other@example.org").status_code == 202
    world.now += timedelta(hours=1)
    assert register(world).status_code == 202


@pytest.fixture
def dispute(world):
    """A second claim on the id of a candidate who has submitted."""
    world.candidate(A).rank("galil")
    register(world, id=A)
    claim_mail = world.outbox[-1]
    assert open_link(world).json["token"] is None
    [dispute] = world.council.get("/disputes").json["disputes"]
    return f"/disputes/{dispute['claim']}", claim_mail


def test_a_second_claim_overwrites_nothing_and_holds_up_the_seal(world, dispute):
    state = world.candidate(A).get().json
    assert (state["name"], state["submission"]["ranking"]) == (NAMES[A], ["galil"])
    world.council.do("/close")
    assert codes(world.council.post("/seal", {"acknowledged": ["galil", "golan", "negev"]})) == [
        "dispute_open"
    ]
    world.council.do(dispute[0], {"for_claimant": False})
    assert codes(open_link(world, dispute[1])) == ["link_revoked"]
    world.run()
    assert world.counted(A) == ["galil"]


def test_a_claimant_who_is_right_gets_the_id_without_the_others_ranking(world, dispute):
    former = world.candidate(A)
    world.council.do(dispute[0], {"for_claimant": True})
    assert codes(former.get()) == ["link_revoked"]
    state = candidate_from(world, open_link(world, dispute[1])).get().json
    assert (state["name"], state["submission"], state["revision"]) == ("Test He", None, 1)
    assert [mail["To"] for mail in world.outbox[-2:]] == ["alef@example.org", "he@example.org"]
    world.outbox.clear()
    world.council.do("/mailings", {"audience": "candidates", "letter": "reminder"})
    assert "he@example.org" in [mail["To"] for mail in world.outbox]
    world.run()
    assert world.counted(A) == []


def test_the_old_roster_does_not_give_an_id_back_to_its_former_holder(world, dispute):
    world.council.do(dispute[0], {"for_claimant": True})
    claimant = world.candidate(A)
    world.import_roster(ROSTER.encode())
    assert claimant.get().json["name"] == "Test He"


def test_a_claimant_keeps_the_rosters_own_columns_and_can_submit(world, dispute):
    world.import_roster(f"ID,Religious\n{A},yes\n".encode())
    world.council.do(dispute[0], {"for_claimant": True})
    assert world.candidate(A).rank("negev", replaces=1).status_code == 200
    world.run()
    assert world.counted(A) == ["negev"]
    assert world.snapshot().candidates[0].attributes["Religious"] is True


def test_a_claimant_after_the_release_is_not_shown_the_former_holders_result(world):
    register(world, id=A)
    claim = world.outbox[0]
    world.played_out()
    open_link(world, claim)
    world.council.do("/unseal")
    [dispute] = world.council.get("/disputes").json["disputes"]
    world.council.do(f"/disputes/{dispute['claim']}", {"for_claimant": True})
    for path in ("/result", "/aftermarket"):
        assert codes(world.candidate(A).get(path)) == ["not_in_match"]
    assert "he@" not in world.program("galil").get("/result").text


def test_one_person_with_a_new_address_keeps_their_ranking_and_gets_their_link(world, dispute):
    world.council.do(world.path_of(A), {"name": "Test He", "email": "HE@example.org"})
    world.council.do(dispute[0], {"for_claimant": False})
    state = Actor(world, token_in(world.outbox[-1]), "candidate").get().json
    assert state["submission"]["ranking"] == ["galil"]


def test_erasing_a_candidate_spares_others_and_leaves_their_link_dead_for_a_successor(world):
    erased = world.candidate(A)
    register(world)
    world.council.do(f"{world.path_of(A)}/erase")
    assert open_link(world).json["token"]
    register(world, id=A, email="successor@example.org")
    assert candidate_from(world, open_link(world)).get().status_code == 200
    assert codes(erased.get()) == ["link_revoked"]


def test_revoking_a_link_also_ends_the_one_from_registration(world):
    register(world)
    mail = world.outbox[0]
    open_link(world)
    world.council.do(f"{world.path_of(NEW)}/revoke")
    assert codes(open_link(world, mail)) == ["link_revoked"]


def test_registration_closes_with_the_season_or_by_its_setting(world):
    world.council.do("/close")
    assert codes(register(world)) == ["registration_closed"]
    world.with_season("invited", registration=False)
    assert codes(register(world)) == ["registration_closed"]


def test_a_receipt_is_mailed_once_and_counts_without_an_address(world):
    candidate = world.candidate(A)
    ticket = candidate.upload({"ranking": ["negev", "galil"]})
    candidate.submit_ticket(ticket)
    code = candidate.submit_ticket(ticket).json["receipt"]["code"]
    [mail] = world.outbox
    text = mail.get_body(("plain",)).get_content()
    assert code in text
    assert "1. נגב" in text

    world.council.do(world.path_of(A), {"email": ""})
    answer = world.candidate(A).rank("galil", replaces=1)
    assert (answer.status_code, answer.json["mailed"]) == (200, False)


@pytest.mark.parametrize(
    ("code", "state"), [("MessageRejected", "failed"), ("TooManyRequestsException", "waiting")]
)
def test_the_council_sees_a_registrant_whose_link_did_not_go(world, code, state):
    def refuse(_):
        raise ClientError({"Error": {"Code": code}}, "SendEmail")

    assert register(world.rewire(send_mail=refusals_translated()(refuse))).status_code == 202
    world.dispatch()
    [item] = world.council.get("/outbox").json[state]
    assert (item["kind"], bool(item["to"]["name"]), bool(item["cause"])) == (
        "registration",
        True,
        True,
    )
