"""Notes follow their person, and go with them."""

import re
from datetime import timedelta

import pytest

from tests.support.people import NAMES, A, B, C
from tests.support.workspace import Colleague
from tests.support.world import Actor, codes

pytestmark = pytest.mark.in_memory

NEW = "990000044"


@pytest.fixture
def staff(world):
    staff = Colleague.of(world, "negev")
    world.candidate(A).do("/applications", {"program": "negev"})
    staff.set("", capacity="1")
    staff.set(A, rank="1", note_="Plays the oud")
    return staff


@pytest.mark.on_s3
def test_an_erased_person_is_in_no_row_note_or_copy(world, staff):
    staff.set(B, note_=f"Came with {NAMES[A].upper()}, and sings")
    staff.set(C, note_="Alef Test (039-337-423) and Alef Tester")
    staff.set(NEW, name=NAMES[A], note_="Plays the oud well")
    assert world.erase(A)["state"] == "done"
    assert world.traces(A[1:], NAMES[A], NAMES[A].upper(), "the oud") == []
    assert staff.rows[B]["note-"] == "Came with […], and sings"
    assert staff.rows[C]["note-"] == "[…] ([…]) and Alef Tester"
    waiting = {"row": A, "field": "listed", "value": True, "applied": True}
    assert staff.do("/workspace/edits", {"edits": [waiting]})["conflicts"][0]["cell"] is None
    assert A not in staff.rows


def test_a_backup_brings_the_notes_back(world, staff):
    backup = world.export("backup.zip")
    world.council.do("/erase", {"confirm": "2030"})
    assert world.traces("the oud") == []
    Actor(world, world.council.token, "council/restore").submit(backup)
    world.work()
    assert staff.rows[A]["note-"] == "Plays the oud"
    assert [own["id"] for own in staff.contents["applicants"]] == [A]


@pytest.mark.parametrize("is_submitted", [False, True])
def test_a_row_follows_a_change_of_id(world, staff, is_submitted):
    if is_submitted:
        staff.submit_workspace()
    before = staff.rows[A]
    world.council.do(f"{world.path_of(A)}/id", {"id": NEW})
    assert (staff.rows[NEW], A in staff.rows) == (before, False)
    assert [own["id"] for own in staff.contents["applicants"]] == [NEW]
    assert staff.unsubmitted == (0 if is_submitted else 2)


def test_a_merge_keeps_the_notes_on_both_records(world, staff):
    world.council.do("/candidates", {"id": NEW, "name": NAMES[A], "email": "alef@example.org"})
    staff.set(NEW, name=NAMES[A], note_="And sings", status="invited")
    world.council.do(f"{world.path_of(A)}/merge", {"id": NEW})
    own = staff.rows[A]
    assert (own["note-"], own["status"], own["rank"]) == (
        "Plays the oud\n\nAnd sings",
        "invited",
        "1",
    )
    assert NEW not in staff.rows


@pytest.mark.on_s3
def test_the_team_corrects_an_id_but_not_onto_someone_else(world, staff):
    for name in (None, NAMES[C]):
        staff.set(NEW, name=name, note_="Quiet")
        assert codes(staff.post("/workspace/id", {"row": NEW, "id": A})) == ["row_in_the_way"]
    with world.before("PutObject", "/workspaces/", lambda: staff.send(NEW, "rank", "4")):
        staff.do("/workspace/id", {"row": NEW, "id": C})
    assert (staff.rows[C]["note-"], staff.rows[C]["rank"], NEW in staff.rows) == (
        "Quiet",
        "4",
        False,
    )


def test_two_ids_that_the_council_swaps_take_their_notes_along(world, staff):
    staff.set(B, name=NAMES[C], rank="2", note_="Gimel's")
    staff.set(C, name=NAMES[B], rank="3", note_="Bet's")
    staff.submit_workspace()
    world.council.do("/doubts", {"program": "negev", "id": B, "action": "move", "to": C})
    assert [staff.rows[id_]["note-"] for id_ in (B, C)] == ["Bet's", "Gimel's"]
    assert staff.unsubmitted == 0


def test_an_erasure_blanks_their_phone_and_their_parents_address(world, staff):
    world.council.do(world.path_of(A), {"phone": "050-234-5678", "parent_email": "p@example.org"})
    staff.set(B, note_="Call 0502345678, +972 50 234 5678 or p@example.org, not 050-234-5679")
    world.erase(A)
    assert staff.rows[B]["note-"] == "Call […], […] or […], not 050-234-5679"


def test_a_merge_notes_what_it_replaces_and_keeps_both_histories(world, staff):
    world.council.do("/candidates", {"id": NEW, "name": NAMES[A], "email": "alef@example.org"})
    staff.set(A, score_="3")
    staff.submit_workspace()
    world.now += timedelta(hours=1)
    staff.set(NEW, name=NAMES[A], score_="9", rank="1")
    staff.submit_workspace()
    world.council.get(world.path_of(NEW))
    mails = sum(len(world.card(id_)["mail"]) for id_ in (A, NEW))
    world.now += timedelta(hours=1)
    world.council.do(f"{world.path_of(A)}/merge", {"id": NEW})
    own = staff.rows[A]
    assert own["score-"] == "9"
    assert re.fullmatch(r"Plays the oud\n\n\D+3\D*", own["note-"])
    assert staff.contents["submission"]["by"] == world.council.get("/log").json["entries"][0]["by"]
    assert len(world.card(A)["mail"]) == mails + 1
    history = world.council.get(f"{world.path_of(A)}/history").json["log"]
    assert "add_candidate" in [entry["what"] for entry in history]


@pytest.mark.on_s3
def test_an_erasure_finds_a_name_however_it_is_spaced_a_street_and_a_files_name(world, staff):
    roster = f"ID,Address,Town\n{A},17 Xylophone St,Haifa\n".encode()
    world.import_roster(roster, name=f"Test_Alef {A}.csv")
    staff.set(B, note_="Alef, Test; Test\u00a0Alef; Test\nAlef; at 17 Xylophone St, Haifa")
    world.erase(A)
    assert staff.rows[B]["note-"] == "[…]; […]; […]; at […], Haifa"
    assert world.traces(A, "Test_Alef", "Xylophone") == []


def test_erasing_a_name_of_separators_alone_leaves_other_notes_whole(world, staff):
    world.council.do(world.path_of(A), {"name": "____"})
    staff.set(B, note_="Calm, (and) kind")
    world.erase(A)
    assert staff.rows[B]["note-"] == "Calm, (and) kind"
