"""One person is one record: nothing passes to the next holder, and no repair is undone."""

from datetime import timedelta

import pytest

from tests.support.markets import program
from tests.support.memory import MemoryWorld
from tests.support.people import NAMES, ROSTER, A, B, C
from tests.support.world import Actor, codes

FREE = "990000044"


@pytest.fixture
def world():
    return MemoryWorld().with_season()


def later(world):
    world.now += timedelta(minutes=5)


def fill_in(world, name, id_, email, school="North High"):
    """Returns the link that is mailed, unopened."""
    later(world)
    return world.claim(name, id_, email, school=school)


def merge(world, kept, other):
    return world.job(world.council.do(f"{world.path_of(kept)}/merge", {"id": other}))


@pytest.mark.parametrize("how", ["erased", "merged", "ruling"])
def test_the_next_holder_of_an_id_has_none_of_the_formers_history_or_announcements(world, how):
    words = {"subject": "Your form", "text": "We have received your psychologist's letter."}
    chosen = {"audience": "selection", "candidates": [world.season.candidate(A).handle]}
    world.council.do("/announcements", words | chosen)
    world.council.do(world.path_of(A), {"phone": "050-234-5678"})
    later(world)
    if how == "ruling":
        world.register("True Owner", A, "owner@example.org")
        world.settle(for_claimant=True)
    else:
        assert (world.erase(A) if how == "erased" else merge(world, B, A))["state"] == "done"
        later(world)
        world.council.do("/candidates", {"id": A, "name": "True Owner", "email": "o@example.org"})

    assert "psychologist" not in world.candidate(A).get("/data.html").text
    assert ("psychologist" in world.candidate(B).get("/data.html").text) == (how == "merged")
    acts = {one["what"] for one in world.council.get(f"{world.path_of(A)}/history").json["log"]}
    assert acts - {"read_candidate", "download_own_data"} == {
        "settle_for_claimant" if how == "ruling" else "add_candidate"
    }
    [correction] = (
        one for one in world.council.get("/log").json["entries"] if one["what"] == "correct"
    )
    assert "True Owner" not in str(correction)


@pytest.mark.parametrize("how", ["name and id", "nickname"])
def test_a_rank_that_does_not_follow_its_person_holds_up_the_run(world, how):
    written = NAMES[A] if how == "name and id" else "Quite Another"
    world.with_submissions()
    world.program("negev").submit(
        {"program": program("negev", 1, {A: 1}), "names": {A: written}}, 1
    )
    if how == "nickname":
        merge(world, C, A)
    else:
        world.council.do(world.path_of(A), {"name": "Right Name"})
        world.council.do(f"{world.path_of(A)}/id", {"id": FREE})
    world.council.do("/close")

    assert codes(world.council.post("/run")) == ["entries_doubted"]
    [doubt] = world.council.get("/doubts").json["entries"]
    assert (doubt["written"], doubt["is_left_behind"]) == (written, True)
    to = C if how == "nickname" else FREE
    world.council.do("/doubts", {"program": "negev", "id": A, "action": "move", "to": to})
    assert world.run()["state"] == "done"


@pytest.mark.parametrize("by_council", [True, False])
def test_merged_into_a_withdrawn_record_a_child_takes_part_with_their_list(world, by_council):
    world.candidate(B).rank("negev")
    later(world)
    world.candidate(A).rank(*(["galil"] if by_council else []))
    if by_council:
        world.council.do(f"{world.path_of(A)}/withdraw")
    merge(world, A, B)
    card = world.card(A)
    assert (card["standing"], card["submission"]["ranking"]) == ("submitted", ["negev"])


def test_the_same_roster_does_not_bring_back_a_duplicate_whose_name_was_corrected(world):
    world.council.do(world.path_of(B), {"name": NAMES[A]})
    merge(world, A, B)
    world.import_roster(ROSTER.encode())
    assert codes(world.council.post("/candidates/find", {"id": B})) == ["no_such_candidate"]


@pytest.mark.parametrize(
    "winners", [[NAMES[A]], ["Quite Another"], ["Quite Another", "Third Person"]]
)
def test_the_same_roster_undoes_no_ruling(world, winners):
    for number, name in enumerate(winners):
        later(world)
        world.register(name, A, f"winner{number}@example.org")
        world.settle(for_claimant=True)
    before = world.card(A)
    world.import_roster(ROSTER.encode())
    assert world.card(A) == before
    assert world.council.get("/disputes").json["disputes"] == []


def test_an_older_registration_link_undoes_no_later_correction(world):
    first, second, third = (
        fill_in(world, "Test Hey", FREE, "hey@example.org", school) for school in "XYZ"
    )
    third.do("")
    assert second.do("")["token"]
    assert world.card(FREE)["attributes"]["school"] == "Z"

    fourth = fill_in(world, "Test Hey", FREE, "hey@example.org", "W")
    later(world)
    world.council.do(world.path_of(FREE), {"attributes": {"school": "Right"}})
    fourth.do("")
    assert world.card(FREE)["attributes"]["school"] == "Right"

    world.council.do(f"{world.path_of(FREE)}/id", {"id": "990000051"})
    assert first.post("").status_code == 401
    assert codes(world.council.post("/candidates/find", {"id": FREE})) == ["no_such_candidate"]


@pytest.mark.parametrize("by_council", [True, False])
def test_a_link_to_a_mistyped_address_opens_nothing_once_that_is_corrected(world, by_council):
    mistyped = [fill_in(world, "Test Hey", FREE, "typo@example.org") for _ in range(2)]
    if by_council:
        mistyped[0].do("")
        later(world)
        world.council.do(world.path_of(FREE), {"email": "hey@example.org"})
    else:
        fill_in(world, "Test Hey", FREE, "hey@example.org").do("")
    assert [codes(link.post("")) for link in mistyped] == [["link_revoked"]] * 2
    assert world.council.get("/disputes").json["disputes"] == []


@pytest.mark.parametrize("again", ["dana test", "Test Dána"])
def test_a_colleague_who_is_added_again_in_other_letters_has_one_score(world, again):
    director = world.program("galil")

    def score_as(name, value, seen):
        added = director.do("/team", {"name": name})
        own = Actor(world, added["link"].partition("#")[2], world.path_of("galil")[1:])
        edits = [{"row": A, "field": "listed", "value": True}]
        edits += [{"row": A, "field": f"score-{name}", "value": value, "seen": [seen]}]
        assert own.do("/workspace/edits", {"edits": edits})["conflicts"] == []

    score_as("Dana Test", "9", None)
    [dana] = director.get("/team").json["colleagues"]
    director.do("/team/remove", {"colleague": dana["handle"]})
    score_as(again, "5", "9")
    [row] = (row for row in director.get("/workspace").json["contents"]["rows"] if row["id"])
    assert [cell["value"] for field, cell in row["cells"].items() if "score" in field] == ["5"]


def test_a_rank_that_was_only_a_draft_at_the_repair_holds_up_the_run_too(world):
    staff, cells = world.program("negev"), {"listed": True, "name": "Quite Another", "rank": "1"}
    staff.do(
        "/workspace/edits",
        {"edits": [{"row": A, "field": f, "value": v} for f, v in cells.items()]},
    )
    merge(world, C, A)
    staff.submit({"program": program("negev", 1, {A: 1}), "names": {A: "Quite Another"}})
    assert [one["is_left_behind"] for one in world.council.get("/doubts").json["entries"]] == [True]


@pytest.mark.parametrize(
    ("kept", "other", "told"), [(B, A, "merged_takes_part"), (A, B, "merged_is_withdrawn")]
)
def test_an_empty_list_withdraws_no_merged_child_in_silence(world, kept, other, told):
    world.candidate(A).rank()
    assert [one["code"] for one in merge(world, kept, other)["problems"]] == [told]
    assert world.card(kept)["standing"] == ("missing" if kept == B else "withdrawn")


def test_a_row_with_no_name_does_not_bring_back_a_duplicate(world):
    merge(world, A, B)
    world.import_roster(f"ID,School\n{A},East\n{B},East\n".encode())
    assert codes(world.council.post("/candidates/find", {"id": B})) == ["no_such_candidate"]


def test_a_late_link_changes_only_the_details_that_nobody_has_corrected_since(world):
    link = fill_in(world, NAMES[A], A, "alef@example.org", "Old")
    later(world)
    world.import_roster(f"ID,School\n{A},Right\n".encode())
    world.council.do(world.path_of(A), {"phone": "050-234-5678"})
    link.do("")
    card = world.card(A)
    assert (card["attributes"]["school"], card["attributes"]["city"]) == ("Right", "Haifa")
    assert card["contacts"]["phone"] == "050-234-5678"
