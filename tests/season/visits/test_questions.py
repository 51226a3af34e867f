"""A program's questions, and what becomes of the answers."""

from datetime import timedelta
from io import BytesIO

import openpyxl
import pytest

from tests.support import people
from tests.support.memory import MemoryWorld
from tests.support.people import DEADLINE, NAMES, A, B, C
from tests.support.world import Actor, codes

pytestmark = pytest.mark.in_memory

WHY = {"id": "why", "label": "Why us?", "kind": "long_text", "required": True}
PLAYS = {"id": "plays", "label": {"en": "Do you play?", "he": "מנגנים?"}, "kind": "yes_no"}
TRACK = {"id": "track", "label": "Track", "kind": "choice", "options": ["Sea", "Desert"]}
DAYS = {"id": "days", "label": "Days", "kind": "choices", "options": ["Sun", "Mon", "Tue"]}
HOURS = {"id": "hours", "label": "Hours", "kind": "number"}
ALL = [WHY, PLAYS, TRACK, DAYS, HOURS]
SECRET = "=Because of the <b>quokkas</b>"


@pytest.fixture
def season():
    world = MemoryWorld().with_season()
    ask(world, ALL)
    return world


def ask(world, questions, **more):
    return world.program("galil").post("/questions", {"questions": questions, **more})


def apply(world, id_, seen=None, **answers):
    asked = {"program": "galil", "answers": answers, "seen": seen}
    return world.candidate(id_).post("/applications", asked)


def answers(world, program="galil"):
    listed = world.program(program).get("/applicants").json["applicants"]
    return {own["id"]: own["answers"] for own in listed}


def said(world, id_):
    lines = world.program("galil").do("/applicants/answers", {"id": id_})["said"]
    return [tuple(own.values()) for own in lines]


def edit(world, row="", **cells):
    staff = world.program("galil")
    rows = {own["id"]: own["cells"] for own in staff.get("/workspace").json["contents"]["rows"]}
    edits = []
    for name, value in cells.items():
        field = name.replace("_", "-")
        seen = rows.get(row, {}).get(field, {}).get("value")
        edits.append({"row": row, "field": field, "value": value, "seen": [seen]})
    assert staff.do("/workspace/edits", {"edits": edits})["conflicts"] == []


def memberships(world):
    ranking = world.program("galil").do("/workspace/checks")["report"]["program"]["ranking"]
    return {entry["candidate"]: entry["populations"] for entry in ranking}


def unsubmitted(world):
    changes = world.program("galil").get("/workspace/unsubmitted").json["changes"]
    return [(own["row"], own["field"], own["value"]) for own in changes]


@pytest.mark.on_s3
def test_answers_reach_that_program_the_council_and_their_owner_until_an_erasure(world):
    ask(world, ALL)
    given = {"why": SECRET, "plays": False, "track": "Sea", "days": ["Tue", "Sun"], "hours": "٣,5"}
    assert apply(world, A, **given).status_code == 200
    world.candidate(A).do("/applications", {"program": "negev"})
    assert answers(world) == {A: given | {"days": ["Sun", "Tue"], "hours": 3.5}}
    assert answers(world, "negev") == {A: {}}
    assert codes(world.program("golan").post("/applicants/answers", {"id": A})) == [
        "not_an_applicant"
    ]
    assert SECRET in str(world.council.get(f"{world.path_of(A)}/history").json["programs"])
    assert "Why us?: =Because of the &lt;b&gt;" in world.candidate(A).get("/data.html").text
    world.erase(A)
    assert world.traces("quokkas") == []


@pytest.mark.parametrize(
    ("given", "code"),
    [
        ({"why": " \u200f\n"}, "needs_answer"),
        ({"why": "x" * 4_001}, "answer_text"),
        ({"why": True}, "answer_text"),
        ({"track": "Moon"}, "answer_choice"),
        ({"days": ["Sun", "Sat"]}, "answer_choices"),
        ({"plays": "maybe"}, "answer_yes_no"),
        ({"hours": "1,000"}, "answer_number"),
        ({"hours": True}, "answer_number"),
        ({"age": 17}, "no_such_question"),
    ],
)
def test_a_wrong_answer_is_named_and_nothing_is_stored(season, given, code):
    assert codes(apply(season, A, **{"why": "quokkas"} | given)) == [code]
    assert (answers(season), season.traces("quokkas")) == ({}, [])


@pytest.mark.parametrize(
    ("questions", "code"),
    [
        ([WHY, WHY], "question_id_twice"),
        ([WHY | {"label": " "}], "question_blank"),
        ([WHY | {"label": "x" * 301}], "question_too_long"),
        ([TRACK | {"options": []}], "question_needs_options"),
        ([TRACK | {"options": ["Sea", "sea "]}], "question_option_twice"),
    ],
)
def test_a_faulty_question_is_named(season, questions, code):
    assert codes(ask(season, questions)) == [code]


def test_only_a_director_asks_and_never_over_a_change_that_they_have_not_seen(season):
    staff = season.program("galil")
    link = staff.do("/team", {"name": "Test Staff"})["link"]
    colleague = Actor(season, link.partition("#")[2], staff.base)
    assert codes(colleague.post("/questions", {"questions": []})) == ["not_director"]
    seen = {"questions": colleague.get("/questions").json["questions"]}
    for _ in range(2):
        assert ask(season, [WHY], seen=seen).status_code == 200
    late = ask(season, [TRACK], seen=seen)
    assert (codes(late), "Why us?" in late.text) == (["changed_unseen"], True)


def test_answers_change_one_by_one_until_the_deadline(season):
    assert codes(season.candidate(A).post("/applications", {"program": "galil"})) == [
        "needs_answer"
    ]
    apply(season, A, why="First", track="Sea", hours=0)
    seen = {"answers": {"why": "First", "track": "Sea", "hours": 0}}
    apply(season, A, seen, why="Second", track=None)
    assert codes(apply(season, A, seen, why="From an old tab")) == ["changed_unseen"]
    apply(season, A, seen, plays=True)
    season.now = DEADLINE + timedelta(seconds=1)
    assert codes(apply(season, A, why="Late")) == ["applications_closed"]
    assert answers(season) == {A: {"why": "Second", "plays": True, "hours": 0}}


def test_no_edit_of_a_question_destroys_or_misattributes_an_answer(season):
    apply(season, A, why="Friends", track="Sea", hours=4)
    before = answers(season)
    renamed = {"value": "Sea", "label": "The sea"}
    ask(season, [WHY | {"label": "Why not?"}, TRACK | {"options": [renamed]}])
    assert said(season, A) == [
        ("Why not?", "Friends", "Answered when the question read: Why us?"),
        ("Track", "The sea", None),
        ("Hours", "4", "No longer asked"),
    ]
    ask(season, [TRACK | {"options": ["Desert"], "required": True}])
    me = season.candidate(A)
    [question] = me.do("/applications/days", {"program": "galil"})["questions"]
    assert question["remarks"] == ["This question has changed. Your earlier answer: Sea"]
    assert me.do("/applications", {"program": "galil"})["applications"][0]["unanswered"] == 1
    assert answers(season) == before


def test_a_program_loses_the_answers_with_the_application_and_their_owner_does_not(season):
    apply(season, A, why=SECRET)
    me = season.candidate(A)
    me.do("/applications/cancel", {"program": "galil"})
    staff = season.program("galil")
    assert not any("quokkas" in staff.get(path).text for path in ("/workspace", "/applicants"))
    assert "quokkas" in me.get("/data.html").text
    me.do("/applications", {"program": "galil"})
    assert answers(season) == {A: {"why": SECRET}}


def test_answers_follow_a_merge_and_never_an_id_that_changes_hands(season):
    apply(season, A, why="Earlier", track="Sea")
    season.now += timedelta(minutes=1)
    apply(season, B, why="Later", hours=2)
    season.council.do(f"{season.path_of(A)}/merge", {"id": B})
    assert answers(season) == {A: {"why": "Later", "track": "Sea", "hours": 2}}
    season.register("Someone Else", A, "else@example.org")
    season.settle(for_claimant=True)
    assert season.candidate(A).do("/applications/days", {"program": "galil"})["answers"] == {}


def test_answers_fill_a_population_until_the_team_says_otherwise(season):
    for id_, plays in ((A, True), (B, True), (C, False)):
        apply(season, id_, why="So", plays=plays, track="Sea" if plays else "Desert")
        edit(season, id_, listed=True, name=NAMES[id_], rank="0" if id_ == A else "1")
    edit(season, capacity="2", kind_m="binary", name_m="Musician", from_m="plays", min_m="1")
    edit(season, kind_t="values", name_t="Track", from_t="track", max_t="1")
    edit(season, B, in_m=False)
    assert memberships(season) == {
        A: {"Musician": True, "Track": "Sea"},
        B: {"Track": "Sea"},
        C: {"Track": "Desert"},
    }
    staff = season.program("galil")
    assert staff.submit(staff.do("/workspace/checks")["report"]).status_code == 200
    assert unsubmitted(season) == []
    apply(season, C, plays=True)
    staff.do("/messages", {"kind": "reserved", "candidates": [A]})
    assert unsubmitted(season) == [(C, "in-m", False)]
    assert memberships(season)[C] == {"Musician": True, "Track": "Desert"}


def test_the_workbook_has_the_answers_as_text_and_comes_back_with_no_change(season):
    apply(season, A, why=SECRET, plays=True, days=["Sun", "Mon"], hours=2.5)
    edit(season, A, listed=True, name=NAMES[A], rank="1")
    edit(season, capacity="2", kind_m="binary", name_m="Musician", from_m="plays", min_m="1")
    staff = season.program("galil")
    content = staff.get("/workspace.xlsx").data
    sheet = openpyxl.load_workbook(BytesIO(content))["Candidates"]
    headings, row = list(sheet.iter_rows(max_row=2))
    cells = {h.value: own for h, own in zip(headings, row, strict=True)}
    why = cells["Team: Question 1, Why us?"]
    assert (why.value, why.data_type) == (SECRET, "s")
    assert cells["Team: Question 4, Days"].value == "Sun, Mon"
    assert cells["Team: Question 5, Hours"].value == 2.5
    read = staff.do("/workspace/changes", {"ticket": staff.upload(content, name="ours.xlsx")})
    assert (read["changes"], read["warnings"]) == ([], [])


def test_the_next_season_starts_with_the_questions(season):
    season.council.do("/questions", {"questions": [PLAYS | {"for_programs": True}]})
    season.council.do("/api/council/seasons", people.new_season("2031") | {"after": "2030"})
    season.season_id = "2031"
    assert len(season.program("galil").get("/questions").json["questions"]) == len(ALL)
    assert season.council.get("/questions").json["questions"][0]["for_programs"]
