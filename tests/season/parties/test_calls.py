"""The council's notes of its calls."""

from datetime import timedelta

import pytest

from matcher_lambda.formats.input import limits
from matcher_lambda.season.parties import calls
from matcher_lambda.season.parties.roster import find_candidate
from matcher_lambda.season.state.members import Member
from matcher_lambda.season.storage.refusals import ConflictError
from tests.support.memory import MemoryWorld
from tests.support.people import NAMES, A, B, C, D
from tests.support.world import Actor, codes


@pytest.fixture
def world():
    return MemoryWorld().with_season()


def note(world, id_, text, by=None, **more):
    world.now += timedelta(seconds=1)
    return (by or world.council).do(f"{world.path_of(id_)}/calls", {"text": text, **more})["calls"]


def texts(world, id_):
    return [call["text"] for call in world.card(id_)["calls"]]


def uncalled(world):
    return {
        own["id"] for own in world.council.do("/candidates/search", {"called": False})["people"]
    }


def test_a_note_says_who_and_when_and_the_table_shows_who_has_none(world):
    note(world, A, "No answer")
    [call] = note(world, A, "No answer")
    assert (call["by"], call["at"]) == ("Test Member", "2030-01-10T12:00:01Z")
    assert [entry["what"] for entry in world.log()].count("note_call") == 1
    assert uncalled(world) == {B, C, D}
    world.council.do(f"{world.path_of(A)}/calls/{call['id']}/remove")
    assert uncalled(world) == set(NAMES)


def test_a_full_members_words_reach_the_help_desk_only_if_shared_and_never_the_candidate(world):
    desk, path = world.help_desk, world.path_of(A)
    note(world, A, "Zebra: at risk")
    note(world, A, "Zebra: call after six", shared=True)
    seen = note(world, A, "Zebra: lost the link", desk)
    assert [call["text"] for call in seen] == [
        "Zebra: lost the link",
        "Zebra: call after six",
        None,
    ]
    assert desk.get(path).json["calls"] == seen
    answers = [desk.post(f"{path}/calls/{call['id']}/remove").status_code for call in seen]
    assert answers == [200, 403, 403]
    assert "Zebra" not in world.candidate(A).get("/data.html").text


def test_notes_follow_a_merge_and_are_in_a_backup(world):
    for id_, text in ((B, "First"), (A, "Second"), (B, "Third")):
        note(world, id_, text)
    world.council.do(f"{world.path_of(A)}/merge", {"id": B})
    assert (texts(world, A), uncalled(world)) == (["Third", "Second", "First"], {C, D})
    other = MemoryWorld()
    restoring = Actor(other, other.council.token, "council/restore")
    other.job(restoring.submit(world.export("backup.zip")).json)
    assert texts(other, A) == ["Third", "Second", "First"]


def test_an_erasure_takes_their_notes_and_their_name_from_others(world):
    note(world, A, "Zebra")
    note(world, B, f"Twin of {NAMES[A]}")
    record = find_candidate(world.season, A)
    world.now += timedelta(hours=1)  # a file that has just been uploaded is spared
    world.erase(A)
    assert world.traces("Zebra", NAMES[A]) == []
    assert texts(world, B)[0].startswith("Twin of ")
    with pytest.raises(ConflictError):
        calls.note_call(world.season, Member(name="Late"), record, calls.NewCall(text="Zebra"))
    assert calls.calls_of(world.season, world.season.candidate(A).handle) == ()


def test_whoever_takes_an_id_over_gets_no_note_even_from_a_card_left_open(world):
    note(world, A, "Zebra")
    world.register("Someone Else", A, "else@example.org")
    world.settle(for_claimant=True)
    late = world.council.post(f"{world.path_of(A)}/calls", {"text": "Late", "name": NAMES[A]})
    assert codes(late) == ["card_changed"]
    assert (texts(world, A), uncalled(world)) == ([], set(NAMES))


def test_notes_have_limits(world, monkeypatch):
    path = f"{world.path_of(A)}/calls"
    long = world.council.post(path, {"text": "x" * (limits.CALL_LENGTH + 1)})
    assert codes(long) == ["json_text_too_long"]
    monkeypatch.setattr(limits, "CALLS", 1)
    note(world, A, "")
    assert codes(world.council.post(path, {"text": "More"})) == ["too_many_calls"]
