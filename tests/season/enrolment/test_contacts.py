"""A phone and a parent's address, where the season asks for them."""

import pytest

from tests.support.after_match import CONFIRM_BY
from tests.support.bodies import PERSON, REGISTRATION
from tests.support.memory import MemoryWorld
from tests.support.world import codes, link_in

pytestmark = pytest.mark.in_memory

NEW = PERSON["id"]
PARENT = {"parent_email": "parent@example.org", "parent_consents": True}


def register(world, **more):
    return world.register(PERSON["name"], NEW, PERSON["email"], **more)


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ("0502345678", "050-234-5678"),
        ("\u202a+972 (50) 234 5678\u202c", "050-234-5678"),
        ("+1 202 555 0143", "+1 202-555-0143"),
        ("", None),
    ],
)
def test_a_phone_is_kept_in_one_form_and_shown_where_one_applies(typed, kept):
    world = MemoryWorld().with_season(ask_phone="optional", ask_parent="optional")
    register(world, phone=typed, **PARENT).do("/applications", {"program": "galil"})
    told = world.program("galil").get("/applicants")
    assert told.json["applicants"][0]["phone"] == world.card(NEW)["contacts"]["phone"] == kept
    assert "parent@" not in told.text


def test_what_is_required_or_mistyped_is_named_at_its_field():
    world = MemoryWorld().with_season(ask_phone="required", ask_parent="required")
    form = REGISTRATION | {"phone": "050-12", "parent_email": "", "parent_consents": False}
    answer = world.visitor.post("/registration", form)
    assert codes(answer) == ["needs_phone", "needs_parent_email", "needs_parent_consents"]
    assert answer.json["problems"][0]["place"]["field"] == "phone"


def test_what_the_season_does_not_ask_for_is_not_kept():
    world = MemoryWorld().with_season()
    register(world, phone="0502345678", **PARENT)
    assert world.traces("234-5678", "parent@") == []


def test_a_parent_gets_each_date_and_never_a_link_and_is_erased_with_their_child():
    world = MemoryWorld().with_season(ask_parent="required", confirm_by=CONFIRM_BY.isoformat())
    register(world, **PARENT)
    world.council.do("/mailings", {"audience": "candidates", "letter": "reminder"})
    world.with_submissions().run()
    world.release()
    copies = [mail for mail in world.outbox if mail["To"] == "parent@example.org"]
    assert [link_in(mail) for mail in copies] == [None] * 3
    assert not any("#" in mail.get_body(("plain",)).get_content() for mail in copies)
    dates = ["17.01.2030", "17.01.2030", "24.01.2030"]
    assert all(map(str.__contains__, world.mail_to("parent@example.org"), dates))
    world.erase(NEW)
    assert world.traces("parent@") == []


def test_a_parent_who_is_added_by_registering_again_is_told_once():
    world = MemoryWorld().with_season(ask_parent="optional")
    for more in ({}, PARENT, PARENT):
        register(world, **more)
    assert len(world.mail_to("parent@example.org")) == 1


def test_the_council_corrects_a_phone_and_removes_a_parents_address():
    world = MemoryWorld().with_season(ask_parent="optional")
    register(world, **PARENT)
    path = world.path_of(NEW)
    assert codes(world.council.post(path, {"phone": "050-12"})) == ["needs_phone"]
    assert world.council.do(path, {"phone": "0502345678"})["contacts"]["parent_consents"]
    assert world.council.do(path, {"parent_email": ""})["contacts"] == {
        "phone": "050-234-5678",
        "parent_email": None,
        "parent_consents": False,
        "other": {},
    }
