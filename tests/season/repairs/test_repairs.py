"""A name beside another's id, and the council's repairs, after which all follows the person."""

from datetime import timedelta

import pytest

from matcher_lambda.formats.input.person_names import is_anothers
from tests.support.markets import program
from tests.support.people import NAMES, REPORTS, ROSTER, A, B, C, D
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

NEW, FREE = "990000044", "990000051"
EVERYONE = {"acknowledged": list(REPORTS)}


def promise(world, id_, name, replaces=0):
    """Negev ranks this name at 0 beside this id, and reserves its one seat."""
    negev = world.program("negev")
    report = {"program": program("negev", 1, {id_: 0}), "names": {id_: name}}
    answer = negev.submit(report, replaces)
    assert answer.status_code == 200, answer.json
    negev.do("/messages", {"kind": "reserved", "candidates": [id_]})
    return answer.json


def kinds(candidate):
    return [one["kind"] for one in candidate.get("/messages").json["messages"]]


def ranked_by_negev(world):
    report = world.program("negev").get("/report").json["report"]
    return [one["candidate"] for one in report["program"]["ranking"]], report["promises"]


@pytest.mark.parametrize(
    ("written", "registered", "expected"),
    [
        ("Noa", "Noa Levi", False),
        ("Levi Noa", "Noa Levi", False),
        ("Dani Cohen", "Daniel Cohen", False),
        ("יוסי כהן", "יוסף כהן", False),
        ("נועה לוי", "Noa Levi", False),
        ("Ноа Леви", "Noa Levi", False),
        ("נעה כהן", "נועה כהן", False),
        ("נועם כהן", "נועה כהן", True),
        ("רוני לוי", "רותם לוי", True),
        ("Tamar Levi", "Noa Levi", True),
        ("תמר כהן", "נועה לוי", True),
    ],
)
def test_only_a_plainly_different_name_is_anothers(written, registered, expected):
    assert is_anothers(written, registered) is expected


def test_a_promise_beside_anothers_id_is_held_back_until_the_council_moves_it(world):
    for id_ in (A, C):
        world.candidate(id_).rank("negev")
    promise(world, A, NAMES[C])
    assert kinds(world.candidate(A)) == kinds(world.candidate(C)) == []
    assert len(world.mail_to("alef@example.org")) == 1  # the receipt
    world.council.do("/close")
    assert codes(world.council.post("/run", EVERYONE)) == ["entries_doubted"]
    [doubt] = world.council.get("/doubts").json["entries"]
    assert (doubt["registered"]["id"], doubt["is_promised"]) == (A, True)
    assert [one["id"] for one in doubt["likely"]] == [C]
    world.council.do("/doubts", {"program": "negev", "id": A, "action": "move", "to": C})
    assert ranked_by_negev(world) == ([C], [C])
    assert (kinds(world.candidate(A)), kinds(world.candidate(C))) == ([], ["reserved"])
    assert len(world.mail_to("gimel@example.org")) == 2
    assert C in world.mail_to("negev@example.org")[-1]
    world.run()
    world.release()
    assert (world.placements()[A], world.placements()[C]) == (None, "negev")


def test_a_program_is_told_the_same_of_anothers_id_as_of_an_unknown_one(world):
    wrong = promise(world, A, "Nobody Known")["warnings"]
    unknown = promise(world.with_season("31"), NEW, "Nobody Known")["warnings"]
    assert [one["code"] for one in wrong] == [one["code"] for one in unknown] != []


@pytest.mark.parametrize(("action", "messages"), [("accept", ["reserved"]), ("remove", [])])
def test_a_doubted_entry_can_be_accepted_or_removed(world, action, messages):
    promise(world, A, "Called Otherwise")
    world.council.do("/doubts", {"program": "negev", "id": A, "action": action})
    assert kinds(world.candidate(A)) == messages
    assert len(world.mail_to("alef@example.org")) == len(messages)
    assert world.run()["state"] == "done"


def test_a_first_name_alone_raises_no_doubt(world):
    promise(world, A, "Alef")
    assert kinds(world.candidate(A)) == ["reserved"]
    assert world.council.get("/doubts").json["total"] == 0


def test_everything_follows_a_changed_id_and_the_old_one_is_free(world):
    me = world.register("Test He", NEW, "he@example.org")
    me.rank("negev")
    promise(world, NEW, "Test He")
    world.dispatch()
    job = world.job(world.council.do(f"{world.path_of(NEW)}/id", {"id": FREE}))
    assert job["state"] == "done"
    assert ranked_by_negev(world) == ([FREE], [FREE])
    assert (kinds(me), me.get().json["submission"]["ranking"]) == (["reserved"], ["negev"])
    assert FREE in world.mail_to("he@example.org")[-1]
    assert FREE in world.mail_to("negev@example.org")[-1]
    owner = world.register("True Owner", NEW, "owner@example.org")
    assert (kinds(owner), owner.get().json["submission"]) == ([], None)
    world.run()
    world.release()
    assert me.get("/result").json["result"]["program"] == "negev"


def test_an_id_that_someone_has_cannot_be_given_to_another(world):
    assert codes(world.council.post(f"{world.path_of(A)}/id", {"id": B})) == ["id_registered"]


def test_a_duplicate_is_flagged_and_merged_with_its_later_list_and_its_entries(world):
    world.candidate(A).rank("galil")
    world.now += timedelta(hours=1)
    double = world.register(NAMES[A], NEW, "alef@example.org")
    double.rank("negev")
    promise(world, NEW, NAMES[A])
    world.council.do("/readiness")
    [pair] = world.council.get("/doubts").json["duplicates"]
    assert {one["id"] for one in pair} == {A, NEW}
    assert world.job(world.council.do(f"{world.path_of(A)}/merge", {"id": NEW}))["state"] == "done"
    assert codes(double.get()) == ["link_revoked"]
    assert (ranked_by_negev(world), kinds(world.candidate(A))) == (([A], [A]), ["reserved"])
    world.run()
    assert [c.id for c in world.snapshot().candidates if c.name == NAMES[A]] == [A]
    assert world.counted(A) == ["negev"]


def test_the_council_adds_a_candidate_once_and_they_get_their_link(world):
    new = {"id": "99000004-4", "name": "Test He", "email": "he@example.org"}
    assert world.council.do("/candidates", new)["id"] == NEW
    assert len(world.mail_to("he@example.org")) == 1
    other = new | {"name": "Someone Else"}
    assert codes(world.council.post("/candidates", other)) == ["id_registered"]
    assert world.candidate(NEW).rank("galil").status_code == 200


def test_a_withdrawn_candidate_is_not_placed_and_can_come_back(world):
    world.with_submissions().council.do(f"{world.path_of(B)}/withdraw")
    assert B in world.mail_to("negev@example.org")[-1]
    assert codes(world.candidate(B).post("/tickets", {"replaces": 1})) == ["withdrawn"]
    world.run()
    assert world.counted(B) == []
    world.council.do("/unseal")
    world.council.do(f"{world.path_of(B)}/reinstate")
    world.run()
    assert world.counted(B) == ["galil", "negev"]


def test_withdrawing_after_the_release_frees_the_seat(world):
    world.played_out().council.do(f"{world.path_of(B)}/withdraw")
    assert world.program("negev").get("/aftermarket").json["free"] == 1
    assert len(world.mail_to("negev@example.org")) == 1


def test_a_report_with_no_names_joins_by_id(world):
    world.candidate(D).rank("negev")
    world.program("negev").submit(program("negev", 1, {D: 1}))
    world.run()
    world.release()
    assert world.placements()[D] == "negev"


def test_a_name_that_nearly_fits_is_doubted_if_it_is_exactly_anothers(world):
    eitan = world.register("איתן לוי", NEW, "eitan@example.org")
    itai = world.register("איתי לוי", FREE, "itai@example.org")
    promise(world, NEW, "איתי לוי")
    assert kinds(eitan) == []
    [doubt] = world.council.get("/doubts").json["entries"]
    assert [one["id"] for one in doubt["likely"]] == [FREE]
    world.council.do("/doubts", {"program": "negev", "id": NEW, "action": "move", "to": FREE})
    assert (kinds(eitan), kinds(itai)) == ([], ["reserved"])


def test_a_claimant_with_a_like_name_gets_nothing_that_was_written_to_the_former_holder(world):
    world.register("איתי לוי", NEW, "itai@example.org")
    promise(world, NEW, "איתי לוי")
    world.register("איתן לוי", NEW, "eitan@example.org")
    world.settle(for_claimant=True)
    assert kinds(world.candidate(NEW)) == []
    assert world.council.get("/doubts").json["total"] == 1


def test_two_entries_with_each_others_ids_are_put_right_at_once(world):
    report = {"program": program("negev", 1, {A: 0, B: 2}), "names": {A: NAMES[B], B: NAMES[A]}}
    world.program("negev").submit(report)
    world.program("negev").do("/messages", {"kind": "reserved", "candidates": [A]})
    asked = {"program": "negev", "id": A, "action": "move", "to": B}
    world.council.do("/doubts", asked)
    assert codes(world.council.post("/doubts", asked)) == ["entry_fits"]
    assert ranked_by_negev(world) == ([B, A], [B])
    assert (kinds(world.candidate(A)), kinds(world.candidate(B))) == ([], ["reserved"])


def test_old_files_do_not_undo_a_change_of_id_in_silence(world):
    world.council.do(f"{world.path_of(A)}/id", {"id": FREE})
    problems = world.import_roster(ROSTER.encode())["problems"]
    assert [one["code"] for one in problems] == ["id_was_changed"]
    assert codes(world.council.post("/candidates/find", {"id": A})) == ["no_such_candidate"]
    promise(world, A, NAMES[A])
    [stray] = world.council.get("/doubts").json["entries"]
    assert [one["id"] for one in stray["likely"]] == [FREE]
    assert world.run()["state"] == "done"


def test_a_rank_beside_a_mistyped_id_is_shown_even_if_the_right_id_has_an_unranked_row(world):
    names = dict.fromkeys((FREE, A), NAMES[A])
    world.program("negev").submit(
        {"program": program("negev", 1, {FREE: 1, A: None}), "names": names}
    )
    [stray] = world.council.get("/doubts").json["entries"]
    assert [one["id"] for one in stray["likely"]] == [A]


def test_a_change_of_id_alone_is_no_change_of_result(world):
    world.played_out().council.do("/unseal")
    world.council.do(f"{world.path_of(A)}/id", {"id": FREE})
    world.run()
    assert world.council.get().json["run"]["correction"]["changed"] == []


def test_a_seat_from_the_aftermarket_follows_a_merge(world):
    double = world.register(NAMES[D], NEW, "dalet@example.org")
    world.played_out().candidate(B).do("/aftermarket/give-up", {"program": "negev"})
    double.do("/aftermarket/seeking", {"seeking": True})
    offer = {"candidate": world.season.candidate(NEW).handle}
    world.program("negev").do("/aftermarket/offer", offer)
    double.do("/aftermarket/accept", {"program": "negev"})
    world.council.do("/unseal")
    world.council.do(f"{world.path_of(D)}/merge", {"id": NEW})
    world.run()
    assert world.release()["state"] == "done"
    assert world.candidate(D).get("/aftermarket").json["seat"] == "negev"


def test_an_erasure_does_not_take_an_entry_that_is_anothers(world):
    promise(world, A, NAMES[C])
    assert codes(world.council.post(f"{world.path_of(A)}/erase")) == ["erasure_doubted"]


def test_an_erasure_finds_an_earlier_spelling_beside_a_mistyped_id(world):
    promise(world, NEW, NAMES[A])
    world.council.do(world.path_of(A), {"name": "Test Aleff"})
    world.now += timedelta(minutes=5)
    world.erase(A)
    assert [key for key in world.traces(NAMES[A]) if "/uploads/" not in key] == []


def test_a_promise_to_someone_who_withdraws_no_longer_binds(world):
    promise(world, A, NAMES[A])
    world.council.do(f"{world.path_of(A)}/withdraw")
    assert ranked_by_negev(world) == ([A], [])


def test_a_change_of_id_is_not_left_half_done_by_entries_of_other_people(world):
    names = {A: NAMES[B], FREE: NAMES[C]}
    world.program("negev").submit({"program": program("negev", 1, {A: 1, FREE: 2}), "names": names})
    assert world.job(world.council.do(f"{world.path_of(A)}/id", {"id": FREE}))["state"] == "done"
    assert world.card(FREE)["id"] == FREE
