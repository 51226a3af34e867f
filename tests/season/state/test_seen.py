"""Nobody overwrites what they have not seen."""

from datetime import timedelta

import pytest

from tests.support.after_match import CONFIRM_BY, AfterMatch
from tests.support.memory import MemoryWorld
from tests.support.people import DEADLINE, A
from tests.support.world import codes


@pytest.fixture
def world():
    return MemoryWorld().with_season(title={"he": "שנה", "en": "Year"})


def present_in(answer):
    assert (answer.status_code, codes(answer)) == (409, ["changed_unseen"])
    return answer.json["present"]


def settings_of(world):
    return world.council.get("/settings").json["season"]["settings"]


def test_a_stale_plus_is_refused_with_the_seats_that_there_are(world):
    AfterMatch.of(world).allow("negev", extra_seats=4)
    path = f"{world.path_of('negev')}/seats"
    refused = world.council.post(path, {"extra_seats": 1, "seen": {"extra_seats": 0}})
    assert present_in(refused) == {"extra_seats": 4}
    assert refused.json["problems"][0]["message"].endswith("4")
    assert world.council.post(path, {"extra_seats": 1}).status_code == 200


def test_opening_a_round_that_is_open_keeps_its_date(world):
    until = AfterMatch.of(world).open_round(days=3)["under_way"]["until"]
    refused = world.council.post("/rounds/open", {"seen": {"state": None, "until": None}})
    assert present_in(refused) == {"state": "open", "until": until}
    assert (
        world.council.do("/rounds/open", {"seen": present_in(refused)})["under_way"]["until"]
        is None
    )


@pytest.mark.parametrize("title", ["Year", {"he": "Year", "en": "Year"}])
def test_two_tabs_edit_two_languages_but_not_one(world, title):
    world.council.do("/settings", settings_of(world) | {"title": title})
    seen = settings_of(world)

    def save(seen, **texts):
        edited = {"title": {"he": "Year", "en": "Year"} | texts, "seen": seen}
        return world.council.post("/settings", seen | edited)

    save(seen, en="English")
    save(seen, he="עברית")
    assert settings_of(world)["title"] == {"he": "עברית", "en": "English"}
    told = present_in(save(seen, he="אחרת"))
    assert told["title"] == {"he": "עברית", "en": "Year"}
    save(told, he="אחרת")
    assert settings_of(world)["title"] == {"he": "אחרת", "en": "English"}


def test_the_lists_keep_what_each_tab_added_and_removed(world):
    seen = {"schools": ["Old", "Stays"], "cities": {"Haifa": None}}
    world.council.do("/lists", seen)
    world.council.do(
        "/lists",
        {
            "schools": ["Old", "Stays", "First"],
            "cities": {"Haifa": None, "Akko": None},
            "seen": seen,
        },
    )
    world.council.do(
        "/lists", {"schools": ["Stays", "Second"], "cities": {"Haifa": "North"}, "seen": seen}
    )
    lists = world.council.get("/lists").json
    assert lists["schools"] == ["Stays", "First", "Second"]
    assert lists["cities"] == {"Haifa": "North", "Akko": None}


def test_whenever_two_corrections_of_different_details_meet_both_stay(world):
    path, council = world.path_of(A), world.council
    for call in range(4):
        with world.branch():
            made = []
            theirs = {"email": "right@example.org", "attributes": {"city": "Akko"}}
            with world.at_call(
                call, lambda own=made, asked=theirs: own.append(council.post(path, asked))
            ):
                council.post(path, {"phone": "050-234-5678", "attributes": {"school": "East"}})
            card = world.card(A)
            assert made
            assert (card["contacts"]["phone"], card["email"]) == ("050-234-5678", theirs["email"])
            assert card["attributes"] == {"gender": "female", "school": "East", "city": "Akko"}


def test_a_correction_of_a_detail_that_was_corrected_meanwhile_is_refused(world):
    seen = {
        "name": "Test Alef",
        "phone": "",
        "attributes": {"school": "North High", "gender": "female"},
    }
    world.council.do(world.path_of(A), {"attributes": {"school": "East"}, "seen": seen})
    refused = world.council.post(world.path_of(A), {"attributes": {"school": "West"}, "seen": seen})
    assert present_in(refused)["attributes"]["school"] == "East"
    world.council.do(world.path_of(A), {"name": "Test Aleph", "seen": seen})
    assert world.card(A)["attributes"] == {"gender": "female", "school": "East"}


def test_a_programs_form_keeps_a_colleagues_edit_and_adds_no_id_twice(world):
    def negev():
        return world.council.get("/programs").json["programs"][2]["entry"]

    seen = negev()
    for edit in ({"place": "South"}, {"emails": ["new@example.org"]}):
        world.council.do("/programs", {"programs": [seen | edit], "seen": {"negev": seen}})
    assert (negev()["place"], negev()["emails"]) == ("South", ["new@example.org"])
    again = {"programs": [{"id": "negev", "name": "Another"}], "seen": {"negev": None}}
    assert present_in(world.council.post("/programs", again)) == {"negev": negev()}


def test_a_banner_an_extension_and_a_visit_day_are_not_replaced_unseen(world):
    later, staff = (DEADLINE + timedelta(days=2)).isoformat(), world.program("galil")
    world.council.do("/banner", {"banner": {"text": "Theirs"}})
    assert present_in(
        world.council.post("/banner", {"banner": {"text": "Ours"}, "seen": {"banner": None}})
    )
    path = f"{world.path_of(A)}/extension"
    world.council.do(path, {"until": later})
    assert present_in(world.council.post(path, {"until": None, "seen": {"until": None}}))["until"]

    [seen] = staff.do(
        "/days", {"starts_at": DEADLINE.isoformat(), "ends_at": later, "place": "Gate"}
    )["days"]
    day = {name: seen[name] for name in ("id", "starts_at", "ends_at", "place", "limit")} | {
        "seen": seen
    }
    staff.do("/days", day | {"place": "Hall"})
    assert staff.do("/days", day | {"limit": 9})["days"][0]["place"] == "Hall"
    assert present_in(staff.post("/days", day | {"place": "Yard"}))["place"] == "Hall"


def test_a_program_does_not_shorten_an_extension_that_it_has_not_seen(world):
    after, staff = AfterMatch.of(world), world.program("galil")
    seen = {"confirm_by": staff.get("/aftermarket/group").json["group"][0]["confirm_by"]}
    long, short = ((CONFIRM_BY + timedelta(days=days)).isoformat() for days in (9, 1))
    card = world.council.do(
        f"{world.path_of(A)}/seat/extension", {"seat": "galil", "until": long, "seen": seen}
    )
    asked = {"candidate": after.handle(A), "until": short, "seen": seen}
    assert present_in(staff.post("/aftermarket/extend", asked)) == {
        "confirm_by": card["confirm_by"]
    }
