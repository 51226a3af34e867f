"""Admitting the help desk, and keeping a full member."""

import pytest

from infra.deployment.council import Council
from matcher_lambda.season.state import members
from matcher_lambda.season.storage.refusals import ConflictError
from tests.support.authenticator import CODES, Phone
from tests.support.memory import MemoryWorld
from tests.support.people import A
from tests.support.world import Actor, codes

MEMBERS = "/api/council/members"


@pytest.fixture
def world():
    return MemoryWorld().with_season()


def test_a_new_link_or_a_recovery_never_makes_a_full_member_of_the_help_desk(world):
    council, desk = world.council, world.help_desk
    assert council.do(MEMBERS, {"name": "test helper"})["role"] == "help_desk"
    council.do(f"{CODES}/reset", {"name": "Test Helper"})
    Council(world.deployment).admit("Test Helper")
    assert council.get(MEMBERS).json["help_desk"] == ["Test Helper"]
    checking = Actor(world, Council(world.deployment).any_link().partition("#")[2], "council")
    assert checking.get().json["role"] == "full"
    desk = world.help_desk
    council.do(MEMBERS, {"name": "Test Helper", "role": "full"})
    assert desk.get("/log").status_code == 200


def test_a_move_to_the_help_desk_ends_their_acting_for_anyone(world):
    link = world.council.do(MEMBERS, {"name": "Second"})["link"]
    acting = world.acting_for(A)
    Actor(world, link.partition("#")[2], "").do(
        MEMBERS, {"name": "Test Member", "role": "help_desk"}
    )
    assert codes(acting.get()) == ["link_revoked"]


def test_the_last_full_member_stays(world):
    council, _ = world.council, world.help_desk
    assert codes(council.post(MEMBERS, {"name": "Test Member", "role": "help_desk"})) == [
        "limit_self"
    ]
    # As by a member whom this one has removed since their request was let in.
    with pytest.raises(ConflictError):
        members.dismiss_member(world.deployment, "Test Member")
    with pytest.raises(ConflictError):
        members.admit_member(world.deployment, "Test Member", "help_desk")
    assert council.get(MEMBERS).json["members"] == ["Test Helper", "Test Member"]


def test_the_help_desk_gives_codes_like_anyone(world):
    desk = world.help_desk
    Phone(world, "Third Member").signed_in(steps_ahead=1).do(f"{CODES}/rule", {"required": True})
    assert desk.post("/candidates/search").status_code in (401, 403)
    signed_in = Phone(world, "Test Helper").signed_in(steps_ahead=1)
    assert signed_in.post("/candidates/search").status_code == 200
    assert codes(signed_in.post(f"{CODES}/rule", {"required": False})) == ["full_members_only"]


def test_the_help_desk_resends_a_link_without_seeing_it(world):
    world.forget_mail()
    assert world.help_desk.do(f"{world.path_of(A)}/resend") == {"link": None}
    assert len(world.mail_to("alef@example.org")) == 1


def test_after_the_release_the_help_desk_reads_the_seat_and_nothing_of_why(world):
    desk, path = world.played_out().help_desk, world.path_of(A)
    history = desk.get(f"{path}/history").json
    assert (desk.get(path).json["seat"], history["programs"], history["log"]) == ("galil", [], [])
