"""One id is one person, and whoever comes to hold it inherits nothing of another."""

import pytest

from tests.support.markets import program
from tests.support.people import NAMES, PROGRAMS, REPORTS, A, B, C, D
from tests.support.world import codes, link_in

pytestmark = pytest.mark.in_memory

NEW = "990000044"


def messages_of(candidate):
    return [one["kind"] for one in candidate.get("/messages").json["messages"]]


def test_two_spellings_of_an_id_in_one_roster_are_refused(world):
    roster = b"ID,Name,Email\n99-0000044,First Child,1@example.org\n990000044,Other,2@example.org\n"
    job = world.import_roster(roster)
    assert (job["state"], [one["code"] for one in job["problems"]]) == ("failed", ["id_twice"])
    assert codes(world.council.post("/candidates/find", {"id": NEW})) == ["no_such_candidate"]


@pytest.mark.parametrize("typed", ["2030-17", "203017", "2030 17"])
def test_an_id_with_a_hyphen_is_one_person_everywhere(world, typed):
    world.with_season("31", israeli_ids=False)
    world.import_roster(b"ID,Name,Email\n2030-17,Dash Child,dash@example.org\n")
    world.visitor.do("/lost-link", {"id": typed, "email": "dash@example.org"})
    assert link_in(world.outbox[-1])
    me = world.register("Dash Child", typed, "dash@example.org")
    me.rank("negev")
    world.program("negev").submit(program("negev", 1, {typed: 1}))
    world.run()
    world.release()
    assert [c.id for c in world.snapshot().candidates if c.name == "Dash Child"] == ["2030-17"]
    assert me.get("/result").json["result"]["program"] == "negev"


@pytest.mark.parametrize("is_other_kind", [False, True])
def test_an_id_of_zeros_does_not_register(world, is_other_kind):
    form = {"name": "Zero", "id": "000000000", "other_id": is_other_kind, "email": "z@example.org"}
    places = {"gender": "male", "school": "North High", "city": "Haifa"}
    assert codes(world.visitor.post("/registration", form | places)) == ["needs_israeli_id"]


def test_an_import_that_names_another_person_opens_a_dispute(world):
    first = world.register("Someone Else", NEW, "else@example.org")
    first.rank("negev", "galil")
    roster = f"ID,Name,Email\n{NEW},True Owner,owner@example.org\n".encode()
    assert "import_disputed" in [one["code"] for one in world.import_roster(roster)["problems"]]
    assert first.get().json["name"] == "Someone Else"
    world.import_roster(roster)
    world.settle(for_claimant=True)
    assert codes(first.get()) == ["link_revoked"]
    state = world.candidate(NEW).get().json
    assert (state["name"], state["submission"]) == ("True Owner", None)
    world.run()
    assert world.counted(NEW) == []


def test_a_row_that_the_council_turned_down_is_not_disputed_again(world):
    world.register("Test He", NEW, "he@example.org")
    roster = f"ID,Name,Email\n{NEW},Wrong Row,wrong@example.org\n".encode()
    world.import_roster(roster)
    world.settle(for_claimant=False)
    world.import_roster(roster)
    assert world.council.get("/disputes").json["disputes"] == []
    assert world.card(NEW)["name"] == "Test He"


def test_a_claimant_gets_neither_the_messages_nor_the_promise_of_the_former_holder(world):
    world.register("Someone Else", NEW, "else@example.org")
    negev = world.program("negev")
    negev.submit(program("negev", 1, {NEW: 0}))
    negev.do("/messages", {"kind": "reserved", "candidates": [NEW], "line": "A bursary for you"})
    assert world.register("True Owner", NEW, "owner@example.org") is None
    world.settle(for_claimant=True)
    assert messages_of(world.candidate(NEW)) == []
    assert negev.get("/report").json["report"]["promises"] == []
    world.tick(minutes=1)
    assert NEW in world.mail_to("negev@example.org")[-1]


def test_a_claimant_keeps_the_seat_although_the_former_holder_gave_theirs_up(world):
    claim = world.claim("True Owner", C, "owner@example.org", school="South High")
    world.played_out()
    claim.do("")
    world.candidate(C).do("/aftermarket/give-up", {"program": "galil"})
    world.candidate(C).do("/aftermarket/seeking", {"seeking": True, "note": "Call me"})
    world.council.do("/unseal")
    world.settle(for_claimant=True)
    world.acting_for(C).rank("galil", replaces=1)
    world.run()
    touched = world.council.get().json["run"]["correction"]["touched"]
    assert world.release([one["candidate"] for one in touched])["state"] == "done"
    mine = world.candidate(C).get("/aftermarket").json
    assert (mine["seat"], mine["seeking"], mine["note"]) == ("galil", False, "")


def test_rows_with_no_address_are_claimed_together_and_keep_their_lists(world):
    people = {NEW: "Test He", "990000051": "Test Vav"}
    world.import_roster(("ID,Name\n" + "".join(f"{i},{n}\n" for i, n in people.items())).encode())
    for id_, name in people.items():
        world.acting_for(id_).rank("galil")
        world.register(name, id_, f"{id_}@example.org")
    disputes = world.council.get("/disputes").json["disputes"]
    assert [one["is_plain"] for one in disputes] == [True, True]
    asked = {"claims": [one["claim"] for one in disputes], "for_claimant": True}
    assert [world.council.do("/disputes", asked)["settled"] for _ in range(2)] == [2, 0]
    world.run()
    assert [world.counted(id_) for id_ in people] == [["galil"], ["galil"]]
    assert world.card(NEW)["email"] == f"{NEW}@example.org"


def test_registering_again_corrects_the_details_once_its_link_is_opened(world):
    me = world.register("Tset He", NEW, "he@example.org")
    me.rank("galil")
    again = world.claim("Test He", NEW, "he@example.org", school="South High")
    assert world.card(NEW)["name"] == "Tset He"
    again.do("")
    card = world.card(NEW)
    assert (card["name"], card["attributes"]["school"]) == ("Test He", "South High")
    assert me.get().json["submission"]["ranking"] == ["galil"]
    world.council.do(world.path_of(NEW), {"name": "Test Hei"})
    again.do("")
    assert world.card(NEW)["name"] == "Test Hei"


@pytest.mark.parametrize(("twin", "gender"), [("תמר לוי", "female"), ("עדן לוי", "male")])
def test_a_twin_who_types_the_others_id_does_not_get_their_record(world, twin, gender):
    world.register("עדי לוי", NEW, "parent@example.org")
    assert world.register(twin, NEW, "parent@example.org", gender=gender) is None
    assert world.card(NEW)["name"] == "עדי לוי"


@pytest.mark.parametrize(
    "row",
    ["Yonatan Mizrahi,other@example.org", "עדן לוי,other@example.org", "תמר לוי,p@example.org"],
)
def test_a_row_replaces_a_registration_only_if_it_is_surely_the_same_persons(world, row):
    world.register("עדי לוי", NEW, "p@example.org")
    world.import_roster(f"ID,Name,Email\n{NEW},{row}\n".encode())
    [dispute] = world.council.get("/disputes").json["disputes"]
    assert (dispute["holder"]["name"], dispute["is_from_roster"]) == ("עדי לוי", True)


def test_withdrawing_a_program_lifts_its_promises_and_says_so(world):
    negev = world.program("negev")
    negev.submit(program("negev", 1, {D: 0}))
    negev.do("/messages", {"kind": "reserved", "candidates": [D]})
    world.dispatch()
    world.council.do("/programs", {"programs": [PROGRAMS[2] | {"withdrawn": True}]})
    assert set(messages_of(world.candidate(D))) == {"reserved", "lifted"}
    assert len(world.mail_to("dalet@example.org")) == 2
    assert "has withdrawn" in str(world.candidate(D).get("/messages").json)
    assert negev.get("/report").json["report"]["promises"] == []


def test_the_aftermarket_shows_details_as_they_are_now(world):
    world.import_roster(f"ID,Scholarship\n{D},low income\n".encode())
    world.played_out().candidate(C).do("/aftermarket/give-up", {"program": "galil"})
    world.candidate(D).do("/aftermarket/seeking", {"seeking": True})
    world.council.do(world.path_of(D), {"email": "right@example.org"})
    world.council.do("/unseal")
    world.council.do("/roster/columns/remove", {"column": "Scholarship"})
    [seeker] = world.program("galil").get("/aftermarket").json["seekers"]
    assert seeker["email"] == "right@example.org"
    assert seeker["attributes"].keys() == {"gender", "school"}


def test_a_cancelled_correction_leaves_the_released_result_and_tells_who_submitted(world):
    world.played_out().council.do("/unseal")
    world.acting_for(A).rank("negev", replaces=1)
    world.outbox.clear()
    assert world.council.do("/cancel-correction")["phase"] == "released"
    assert [one["To"] for one in world.outbox] == ["alef@example.org"]
    assert world.candidate(A).get().json["submission"]["ranking"] == ["galil", "negev"]
    assert world.candidate(D).do("/aftermarket/seeking", {"seeking": True})["seeking"]
    world.council.do("/unseal")
    assert world.run()["state"] == "done"
    assert world.counted(A) == ["galil", "negev"]


def test_a_correction_mails_only_those_whose_result_changed(world):
    world.played_out().council.do("/unseal")
    world.acting_for("negev").submit(REPORTS["negev"] | {"capacity": 2}, replaces=1)
    world.run()
    world.outbox.clear()
    world.release()
    assert sorted(one["To"] for one in world.outbox) == ["dalet@example.org", "negev@example.org"]
    assert NAMES[B] not in str(world.mail_to("dalet@example.org"))
