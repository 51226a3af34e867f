"""A name is one name however its letters are typed, and a number one number in any digits."""

import pytest

from matcher_lambda.formats.input.person_names import is_anothers, stored_name_key
from matcher_lambda.season.state.season_record import SeasonRecord
from tests.support.markets import program
from tests.support.people import NAMES, SPELLINGS, A, B, in_arabic_digits

pytestmark = pytest.mark.in_memory

NEW = "990000044"


def found(world, text):
    world.council.do("/readiness")
    return [own["id"] for own in world.council.do("/candidates/search", {"text": text})["people"]]


@pytest.mark.parametrize(("registered", "typed"), SPELLINGS)
def test_search_doubts_and_duplicates_compare_alike(world, registered, typed):
    world.council.do(world.path_of(A), {"name": registered})
    assert found(world, typed) == [A]
    world.program("galil").submit({"program": program("galil", 1, {A: 1}), "names": {A: typed}})
    world.council.do("/candidates", {"id": NEW, "name": typed})
    world.council.do("/readiness")
    doubts = world.council.get("/doubts").json
    assert doubts["entries"] == []
    assert [{own["id"] for own in pair} for pair in doubts["duplicates"]] == [{A, NEW}]


def test_other_names_are_still_other_names():
    assert is_anothers("أحمد حسن", "فاطمة يوسف")
    assert is_anothers("José Muñoz", "Zoë Müller")


def test_a_stored_fingerprint_keeps_the_form_of_version_0_2_0():
    assert stored_name_key("Zoë  Müller-כהן") == "müller zoë כהנ"


@pytest.mark.parametrize("zero", ["٠", "۰"])
def test_an_id_in_arabic_or_persian_digits_is_the_same_id(world, zero):
    typed = in_arabic_digits(A, zero)
    assert (world.card(typed)["id"], found(world, typed)) == (A, [A])
    world.register("Test He", in_arabic_digits(NEW, zero), "he@example.org")
    assert world.card(NEW)["id"] == NEW
    assert world.import_roster(f"ID,City\n{typed},Haifa\n".encode())["problems"] == []
    assert world.card(A)["attributes"]["city"] == "Haifa"
    world.candidate(A).rank("galil")
    world.program("galil").submit(program("galil", 1, {typed: 1}))
    world.run()
    world.release()
    assert world.placements()[A] == "galil"


def test_an_older_season_keeps_the_record_that_it_stored_under_arabic_digits(world):
    season, typed = world.season, in_arabic_digits(NEW)
    season.store.update(season.keys.record, SeasonRecord, lambda old: old.copy_with(id_form=2))
    world.import_roster(f"ID,Name\n{typed},Test He\n".encode())
    assert world.card(typed)["id"] == typed
    assert world.card(in_arabic_digits(B))["name"] == NAMES[B]


@pytest.mark.parametrize(
    "typed", ["972502345678", "+972 50-234-5678", "00972502345678", "97250234", "٠٥٠٢٣٤٥٦٧٨"]
)
def test_a_phone_is_found_however_it_is_dialled(world, typed):
    world.council.do(world.path_of(A), {"phone": "0502345678"})
    assert found(world, typed) == [A]
