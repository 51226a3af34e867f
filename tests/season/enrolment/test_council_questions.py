"""The council's questions at registration, whose answers are columns of the roster."""

from datetime import timedelta

import pytest

from tests.support.markets import program
from tests.support.memory import MemoryWorld
from tests.support.people import DEADLINE, A, B
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

NEW, PERSON = "990000044", ("Test He", "990000044", "he@example.org")
PLAYS = {"id": "plays", "label": "Do you play?", "kind": "yes_no", "column": "Musician"}
PLAYS |= {"required": True, "for_programs": True}
NEEDS = {"id": "needs", "label": "Support needs", "kind": "text"}
SPEAKS = {"id": "speaks", "label": "Speaks", "kind": "choices", "options": ["a; b", "c", "d"]}
GIVEN = {"plays": True, "needs": "quokkas", "speaks": ["a; b", "d"]}


@pytest.fixture
def season():
    world = MemoryWorld().with_season(languages=["en", "he"])
    ask(world, PLAYS, NEEDS, SPEAKS)
    return world


def ask(world, *questions, **more):
    answer = world.council.post("/questions", {"questions": questions, **more})
    world.work()
    return answer


def seen_by_galil(world, id_):
    world.candidate(id_).do("/applications", {"program": "galil"})
    return "".join(world.program("galil").get(path).text for path in ("/workspace", "/applicants"))


def own(world, id_):
    return world.candidate(id_).get("/answers").json["answers"]


def test_programs_see_only_what_the_council_lets_them_and_the_form_says_which(season):
    asked = season.visitor.get("/registration").json["questions"]
    assert [one["remarks"][0].split()[0] for one in asked] == ["Programs", "Only", "Only"]
    season.register(*PERSON, answers=GIVEN)
    assert own(season, NEW) == GIVEN
    seen = seen_by_galil(season, NEW)
    assert ("Do you play?" in seen, "quokkas" in seen) == (True, False)
    assert b"quokkas" in season.export("candidates.csv")
    assert "quokkas" in season.candidate(NEW).get("/data.html").text
    season.erase(NEW)
    assert season.traces("quokkas") == []


def test_a_form_names_a_missing_answer_with_its_other_faults(season):
    form = {"name": "", "id": NEW, "email": "he@example.org", "gender": "male"}
    answer = season.visitor.post("/registration", form | {"school": "S", "city": "C"})
    assert codes(answer) == ["needs_name", "needs_answer"]


def test_an_imported_candidate_answers_later_and_a_target_counts_it(season):
    assert season.candidate(B).get().json["unanswered"] == 1
    for id_, plays in ((A, False), (B, True)):
        season.candidate(id_).do("/answers", {"answers": {"plays": plays}})
        season.candidate(id_).rank("galil")
    target = {"name": "Musician", "attribute": "Musician", "min": 1}
    season.program("galil").submit({"program": program("galil", 1, {A: 1, B: 2}, [target])})
    assert codes(ask(season, PLAYS | {"for_programs": False})) == ["column_in_use"]
    season.now = DEADLINE + timedelta(seconds=1)
    late = season.candidate(A).post("/answers", {"answers": {"plays": True}})
    assert codes(late) == ["answers_closed"]
    season.run()
    season.release()
    assert season.placements()[B] == "galil"


def test_answers_change_sides_only_when_the_council_means_it_and_pending_ones_follow(season):
    season.candidate(A).do("/answers", {"answers": GIVEN})
    shown = NEEDS | {"for_programs": True}
    assert codes(ask(season, shown)) == ["answers_were_private"]
    ask(season, shown, show_earlier=True)
    assert "quokkas" in seen_by_galil(season, A)
    claim = season.claim(*PERSON, answers={"needs": "quokkas too"})
    ask(season, NEEDS)
    claim.do("")
    assert "quokkas" not in seen_by_galil(season, NEW)
    assert [season.card(id_)["attributes"].get("Support needs") for id_ in (A, NEW)] == [None] * 2
    assert (own(season, A)["needs"], own(season, NEW)["needs"]) == ("quokkas", "quokkas too")


def test_a_removed_question_keeps_its_answers_until_their_column_is_removed(season):
    season.candidate(A).do("/answers", {"answers": GIVEN})
    column = {"column": "Support needs"}
    assert codes(season.council.post("/roster/columns/remove", column)) == ["column_is_asked"]
    assert [one["id"] for one in ask(season, PLAYS).json["retired"]] == ["needs", "speaks"]
    assert own(season, A) == GIVEN
    season.council.do("/roster/columns/remove", column)
    assert own(season, A).keys() == {"plays", "speaks"}


def test_a_question_takes_no_heading_that_is_another_details(season):
    assert codes(ask(season, NEEDS | {"id": "x", "label": "City"})) == ["question_column_taken"]
    assert codes(ask(season, NEEDS, NEEDS | {"id": "x"})) == ["question_column_taken"]


def test_the_later_answer_stays_and_nobody_inherits_one(season):
    season.register(*PERSON, answers=GIVEN)
    season.now += timedelta(minutes=1)
    older = season.claim(*PERSON, answers={"plays": False, "needs": "Second"})
    season.now += timedelta(minutes=1)
    season.candidate(NEW).do("/answers", {"answers": {"needs": "Third"}})
    older.do("")
    assert own(season, NEW) == GIVEN | {"plays": False, "needs": "Third"}
    season.council.do(f"{season.path_of(A)}/merge", {"id": NEW})
    assert own(season, A)["needs"] == "Third"
    ask(season, PLAYS | {"required": False})
    season.register("Someone Else", A, "else@example.org")
    season.settle(for_claimant=True)
    assert own(season, A) == {}


def test_the_councils_export_comes_back_with_the_answers_as_they_were(season):
    season.candidate(A).do("/answers", {"answers": GIVEN})
    assert season.import_roster(season.export("candidates.csv"))["state"] == "done"
    assert own(season, A) == GIVEN
    assert "quokkas" not in seen_by_galil(season, A)


def test_an_erasure_takes_a_free_answer_out_of_the_runs(world):
    ask(world, NEEDS | {"for_programs": True})
    world.candidate(A).do("/answers", {"answers": {"needs": "quokkas"}})
    world.played_out()
    assert world.season.keys.run_part("official-1", "snapshot") in world.traces("quokkas")
    world.erase(A)
    assert world.traces("quokkas") == []
