"""The council can require a code beside a member's link."""

import io
import zipfile
from datetime import timedelta

import pytest

from infra.deployment.council import Council
from tests.api.test_access import routes
from tests.support.authenticator import CODES, Phone
from tests.support.people import A
from tests.support.world import Actor, codes

pytestmark = pytest.mark.in_memory

HOME = "/api/council"


@pytest.fixture
def phone(world):
    phone = Phone(world)
    phone.member.do(f"{CODES}/rule", {"required": True})
    return phone


def holder(world, link, base="council"):
    return Actor(world, link.partition("#")[2], base)


def acts(member):
    return [entry["what"] for entry in member.get("/log").json["entries"]]


def test_until_codes_are_required_a_link_is_enough(world):
    phone = Phone(world)
    assert phone.link.get(CODES).json == {"required": False, "set_up": ["Test Member"]}
    for required, status in ((True, 401), (False, 200)):
        phone.member.do(f"{CODES}/rule", {"required": required})
        assert phone.link.get(HOME).status_code == status
    assert {"set_up_authenticator", "require_codes", "stop_codes"} <= set(acts(phone.link))


def test_nobody_turns_codes_on_without_having_given_one(world):
    rule = f"{CODES}/rule", {"required": True}
    assert codes(world.council.post(*rule)) == ["authenticator_needed"]
    begun = world.council.do(f"{CODES}/setup")
    mistyped = world.council.post(f"{CODES}/confirm", {"setup": begun["setup"], "code": "12"})
    assert codes(mistyped) == ["code_not_six_digits"]
    assert codes(Phone(world).link.post(*rule)) == ["code_needed"]


def test_a_link_alone_opens_no_route_but_the_one_for_a_code(world, phone):
    before = world.stored()
    answers = {
        address: codes(phone.link.request(method, address))
        for role, method, address in routes(world)
        if role == "council"
    }
    others = {address for address, answer in answers.items() if answer != ["code_needed"]}
    assert others == {f"{CODES}/{step}" for step in ("setup", "confirm", "pass")}
    again = phone.link.post(f"{CODES}/confirm", {"setup": "0" * 32, "code": "123456"})
    assert answers[f"{CODES}/setup"] == codes(again) == ["has_authenticator"]
    assert world.stored() == before


def test_a_new_member_must_set_one_up_and_cannot_borrow_a_pass(world, phone):
    new = holder(world, phone.member.do(f"{HOME}/members", {"name": "New"})["link"])
    borrowed = Actor(world, f"{new.token}.{phone.member.token.partition('.')[2]}", "council")
    assert codes(new.get()) == codes(borrowed.get()) == ["authenticator_needed"]
    assert Phone(world, "New").member.get(HOME).json["name"] == "New"


def test_a_pass_lasts_a_working_day_and_a_code_works_once(world, phone):
    assert codes(phone.give(phone.code())) == ["code_used"]
    world.now += timedelta(hours=12)
    assert phone.member.get(HOME).status_code == 200
    world.now += timedelta(seconds=1)
    assert codes(phone.member.get(HOME)) == ["code_needed"]
    assert "sign_in" in acts(phone.signed_in())
    for steps in (0, -1):
        assert codes(phone.give(phone.code(steps))) == ["code_used"]


def test_wrong_codes_pause_signing_in_for_longer_each_time(world, phone):
    for _ in range(4):
        assert codes(phone.give(phone.wrong_code())) == ["wrong_code"]
    for minutes in (1, 2, 4):
        assert codes(phone.give(phone.wrong_code())) == ["wrong_code"]
        world.now += timedelta(minutes=minutes, seconds=-1)
        assert codes(phone.give(phone.code())) == ["too_many_codes"]
        world.now += timedelta(seconds=1)
    assert acts(phone.signed_in()).count("pause_codes") == 3
    assert codes(phone.give(phone.wrong_code())) == ["wrong_code"]
    assert phone.give(phone.code(1)).status_code == 200


def test_acting_links_end_when_codes_begin_and_at_a_reset(world):
    earlier, phone = world.acting_for(A), Phone(world)
    world.now += timedelta(seconds=1)
    phone.member.do(f"{CODES}/rule", {"required": True})
    later = holder(world, phone.member.do(f"{world.path_of(A)}/act")["link"], "candidate")
    assert (earlier.get().status_code, later.get().status_code) == (401, 200)
    world.now += timedelta(seconds=1)
    phone.member.do(f"{CODES}/reset", {"name": "Test Member"})
    assert codes(later.get()) == ["link_revoked"]


@pytest.mark.parametrize("by", ["colleague", "operator"])
def test_a_lost_phone_is_reset_and_takes_its_links_with_it(world, phone, by):
    colleague = Phone(world, "Colleague").member
    if by == "colleague":
        link = colleague.do(f"{CODES}/reset", {"name": "Test Member"})["link"]
    else:
        link = Council(world.deployment).admit("Test Member", is_reset=True)
    assert codes(phone.member.get(HOME)) == codes(phone.give(phone.code(1))) == ["link_revoked"]
    assert codes(holder(world, link).get()) == ["authenticator_needed"]
    assert "reset_authenticator" in acts(Phone(world).member)
    assert codes(colleague.post(f"{CODES}/reset", {"name": "Nobody"})) == ["no_such_member"]


def test_the_operators_link_needs_a_code_but_the_doctors_does_not(world, phone):
    council = Council(world.deployment)
    assert codes(holder(world, council.admit("Test Member")).get()) == ["code_needed"]
    assert holder(world, council.any_link()).get().status_code == 200


def test_the_key_is_stored_nowhere_and_its_salt_is_in_no_backup(world):
    phone = Phone(world)
    assert world.traces(phone.key) == []
    with zipfile.ZipFile(io.BytesIO(world.export("backup.zip"))) as backup:
        assert not any(b'"salt"' in backup.read(name) for name in backup.namelist())
