"""Applying to a program, and booking its visit days."""

from datetime import timedelta

import icalendar
import pytest

from tests.support.memory import MemoryWorld
from tests.support.people import DEADLINE, NAMES, PROGRAMS, START, A, B, C
from tests.support.world import Actor, World, codes

pytestmark = pytest.mark.in_memory

SOON = START + timedelta(days=2)
PLACE = "Acre; by the gate, room 2\\3"


@pytest.fixture
def season():
    return MemoryWorld().with_season()


def save_day(world, start=SOON, **asked):
    times = {"starts_at": start.isoformat(), "ends_at": (start + timedelta(hours=3)).isoformat()}
    answer = world.program("galil").post("/days", times | {"place": PLACE} | asked)
    world.work()
    return answer


def new_day(world, start=SOON, **asked):
    return save_day(world, start, **asked).json["days"][-1]["id"]


def apply(world, id_, day=None, program="galil"):
    return world.candidate(id_).post("/applications", {"program": program, "day": day})


def applicants(world, program="galil"):
    listed = world.program(program).get("/applicants").json["applicants"]
    return {one["id"]: one["day"] for one in listed}


def event_in(mail):
    [file] = mail.iter_attachments()
    [event] = icalendar.Calendar.from_ical(file.get_content()).walk("VEVENT")
    return event


@pytest.mark.on_s3
def test_a_program_sees_its_own_applicants_and_nothing_else_of_them(world):
    for _ in range(2):
        assert world.candidate(A).post("/applications", {"program": "negev"}).status_code == 200
    told = world.program("negev").get("/applicants")
    [own] = told.json["applicants"]
    assert (own["id"], own["name"], own["email"]) == (A, NAMES[A], "alef@example.org")
    assert (own["attributes"]["school"], len(world.outbox)) == ("North High", 1)
    apply(world, A)
    world.candidate(A).rank("galil")
    assert world.program("negev").get("/applicants").text == told.text
    world.candidate(A).do("/applications/cancel", {"program": "negev"})
    assert (applicants(world, "negev"), applicants(world)) == ({}, {A: None})

    elsewhere = World(world.s3.meta.endpoint_url)
    Actor(elsewhere, elsewhere.council.token, "council/restore").submit(world.export("backup.zip"))
    elsewhere.work()
    assert elsewhere.candidate(A).get("/applications").json["applications"][0]["program"] == "galil"


@pytest.mark.on_s3
def test_of_two_who_book_the_last_place_in_mid_write_one_gets_it(world):
    day = new_day(world, limit=1)
    with world.before("PutObject", "/visits/", lambda: apply(world, B, day)):
        assert codes(apply(world, A, day)) == ["day_full"]
    assert applicants(world) == {B: day}
    apply(world, B)
    assert apply(world, A, day).status_code == 200


def test_a_full_day_leaves_the_earlier_booking(season):
    first, second = new_day(season), new_day(season, SOON + timedelta(days=1), limit=1)
    apply(season, A, first)
    apply(season, B, second)
    assert (codes(apply(season, A, second)), applicants(season)[A]) == (["day_full"], first)


def test_each_mail_updates_one_event_in_the_calendar(season):
    day = new_day(season)
    apply(season, A, day)
    later = SOON + timedelta(days=1)
    season.tick(minutes=1)
    for _ in range(2):
        save_day(season, later, id=day)
    save_day(season, later, id=day, limit=9)
    season.tick(minutes=1)
    season.program("galil").do("/days/cancel", {"day": day})
    booked, moved, off = map(event_in, season.outbox)
    assert (booked.start, str(booked["location"]), moved.start) == (SOON, PLACE, later)
    assert booked["uid"] == moved["uid"] == off["uid"]
    assert booked["sequence"] < moved["sequence"] < off["sequence"]
    assert (off["status"], applicants(season)) == ("CANCELLED", {A: None})
    assert codes(apply(season, B, day)) == ["day_over"]


def test_a_repeated_request_adds_one_day_and_a_moved_day_leaves_room_for_a_new_one(season):
    day = new_day(season)
    assert len(save_day(season).json["days"]) == 1
    save_day(season, SOON + timedelta(days=1), id=day)
    for _ in range(2):
        assert len(save_day(season).json["days"]) == 2


def test_a_day_that_makes_no_sense_is_refused(season):
    day = new_day(season)
    for id_ in (A, B):
        apply(season, id_, day)
    assert codes(save_day(season, id=day, limit=1)) == ["day_overbooked"]
    assert codes(save_day(season, place=" ", ends_at=SOON.isoformat())) == [
        "needs_place",
        "visit_ends_early",
    ]
    assert codes(save_day(season, START - timedelta(days=1))) == ["extension_past"]
    assert (
        codes(save_day(season, id="other")) == codes(apply(season, C, "other")) == ["no_such_day"]
    )


def test_applications_close_with_the_deadline_and_can_be_turned_off(season):
    apply(season, A)
    assert codes(apply(season, A, program="nowhere")) == ["no_such_program"]
    season.now = DEADLINE + timedelta(seconds=1)
    assert codes(apply(season, B)) == ["applications_closed"]
    assert (
        season.candidate(A).do("/applications/cancel", {"program": "galil"})["applications"] == []
    )
    off = MemoryWorld().with_season(applications=False)
    assert (codes(apply(off, A)), codes(save_day(off))) == (
        ["no_applications"],
        ["no_applications"],
    )


def test_an_application_follows_its_person(season):
    day = new_day(season, limit=2)
    apply(season, A)
    apply(season, B, day)
    apply(season, B, program="negev")
    season.council.do(f"{season.path_of(A)}/merge", {"id": B})
    season.council.do(f"{season.path_of(A)}/id", {"id": "990000044"})
    assert (applicants(season), applicants(season, "negev")) == (
        {"990000044": day},
        {"990000044": None},
    )
    assert len(season.candidate("990000044").get("/applications").json["applications"]) == 2


@pytest.mark.parametrize("how", ["erase", "withdraw", "dispute"])
def test_someone_who_has_gone_holds_no_place_and_leaves_nobody_their_application(season, how):
    day = new_day(season, limit=1)
    apply(season, A, day)
    if how == "dispute":
        season.register("Someone Else", A, "else@example.org")
        season.settle(for_claimant=True)
    else:
        season.council.do(f"{season.path_of(A)}/{how}")
    assert (apply(season, B, day).status_code, applicants(season)) == (200, {B: day})


def test_a_merge_keeps_the_visit_that_is_still_on(season):
    off, on = new_day(season), new_day(season, SOON + timedelta(days=1))
    apply(season, A, off)
    apply(season, B, on)
    season.program("galil").do("/days/cancel", {"day": off})
    season.council.do(f"{season.path_of(A)}/merge", {"id": B})
    assert applicants(season) == {A: on}


def test_nobody_hears_of_a_change_that_was_made_before_they_booked(season):
    day = new_day(season)
    save_day(season, id=day, place="Arad")
    apply(season, A, day)
    save_day(season, id=day, place="Arad", limit=9)
    assert len(season.outbox) == 1


def test_applying_again_and_again_works_but_cannot_use_up_the_mail(season):
    for _ in range(9):
        apply(season, A)
        season.dispatch()
        season.candidate(A).do("/applications/cancel", {"program": "galil"})
        season.dispatch()
    apply(season, A, new_day(season))
    assert len(season.outbox) == 15
    season.tick(hours=1)
    assert [event_in(mail)["status"] for mail in season.outbox[15:]] == ["CONFIRMED"]


def test_a_withdrawn_programs_visits_are_called_off(season):
    apply(season, A, new_day(season))
    season.dispatch()
    for _ in range(2):
        season.council.do("/programs", {"programs": [PROGRAMS[0] | {"withdrawn": True}]})
    assert [event_in(mail)["status"] for mail in season.outbox if any(mail.iter_attachments())] == [
        "CONFIRMED",
        "CANCELLED",
    ]
