"""Named staff, each with a link of their own."""

import pytest

from matcher_lambda.season.delivery.bounces import note_bounce
from tests.support.people import PROGRAMS, REPORTS, A
from tests.support.world import Actor, codes, token_in

pytestmark = pytest.mark.in_memory


def add(world, name, by=None, **asked):
    director = by or world.program("galil")
    link = director.do("/team", {"name": name, **asked})["link"]
    return Actor(world, link.partition("#")[2], director.base)


def remove(world, name):
    staff = world.program("galil")
    [own] = (one for one in staff.get("/team").json["colleagues"] if one["name"] == name)
    staff.do("/team/remove", {"colleague": own["handle"]})


def test_what_a_colleague_does_shows_under_their_name(world):
    dana = add(world, "Test Dana", email="dana@example.org")
    assert token_in(world.outbox[-1]) == dana.token
    assert dana.submit(REPORTS["galil"]).json["by"] == "Test Dana"
    dana.do("/messages", {"kind": "suitable", "candidates": [A], "line": "You are in"})
    dana.do("/lookups", {"people": [{"id": A, "name": "Test Alef"}]})
    [batch] = world.council.get(f"{world.path_of('galil')}/messages").json["batches"]
    assert (batch["author"], batch["line"], batch["candidates"]) == ("Test Dana", "You are in", [A])
    assert [one["by"] for one in world.log() if one["what"] == "look_up"] == ["Test Dana"]
    assert Actor(world, dana.token, world.program("negev").base).get("/report").status_code == 403


def test_each_link_is_revoked_alone_and_for_good(world):
    dana, eli, shared = add(world, "Test Dana"), add(world, "Test Eli"), world.program("galil")
    assert add(world, "test  dana").token == dana.token
    remove(world, "Test Eli")
    again = add(world, "Test Eli")
    assert [one.get("/report").status_code for one in (dana, eli, again, shared)] == [
        200,
        401,
        200,
        200,
    ]
    world.council.do(f"{world.path_of('galil')}/revoke")
    assert [one.get("/report").status_code for one in (dana, shared)] == [200, 401]


def test_a_corrected_address_revokes_the_link_that_went_to_the_wrong_one(world):
    wrong = add(world, "Test Dana", email="dena@example.org")
    right = add(world, "Test Dana", email="dana@example.org")
    assert [one.get("/report").status_code for one in (wrong, right)] == [401, 200]


def test_the_director_learns_whether_a_link_was_mailed(world):
    def is_mailed(**asked):
        return world.program("galil").do("/team", {"name": "Test Dana", **asked})["is_mailed"]

    assert (is_mailed(), is_mailed(email="dana@example.org")) == (False, True)
    note_bounce(world.season, "gone@example.org", "bounced", "", "")
    assert not is_mailed(email="gone@example.org")


def test_only_a_director_or_the_council_changes_the_team(world):
    dana = add(world, "Test Dana", by=world.acting_for("galil"), is_director=True)
    eli = add(world, "Test Eli", by=dana)
    assert codes(eli.post("/team", {"name": "Test Eli", "is_director": True})) == ["not_director"]
    assert codes(dana.post("/team", {"name": " ", "email": "x"})) == ["needs_name", "needs_address"]
    added = {one["by"] for one in world.log() if one["what"] == "add_colleague"}
    assert added == {"Test Member", "Test Dana"}


def test_asking_for_a_link_again_by_name_takes_nothing_away(world):
    dana = add(world, "Test Dana", email="dana@example.org", is_director=True)
    assert add(world, "Test Dana").token == dana.token
    assert dana.get("/team").json["colleagues"][0]["email"] == "dana@example.org"


def test_no_named_link_outlives_the_split_of_an_institution(world):
    dana = add(world, "Test Dana")
    world.council.do("/programs", {"programs": [PROGRAMS[0] | {"institution": "South"}]})
    stayed = world.program("golan")
    assert add(world, "Test Dana", by=stayed).token != dana.token
    assert codes(Actor(world, dana.token, stayed.base).get("/report")) == ["link_revoked"]
