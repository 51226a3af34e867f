"""The program, and the council at the import and before the run, hear what cannot be meant."""

import pytest

from tests.support.markets import program
from tests.support.people import NAMES, A, B

pytestmark = pytest.mark.in_memory

BOYS = {"name": "Gender", "attribute": "gender", "overrides": {"male": {"max": 1}}}
REPORT = program("galil", 2, {A: 1, B: 2}, [BOYS])
CODED = "ID,Gender\n" + "".join(f"{id_},{1 + at % 2}\n" for at, id_ in enumerate(NAMES))


def codes_in(problems):
    return {own["code"] for own in problems}


def before_run(world):
    world.council.do("/readiness")
    return codes_in(world.council.get("/warnings").json["warnings"])


def test_everyone_hears_of_a_quota_on_boys_in_a_roster_of_codes(world):
    galil = world.program("galil")
    assert codes_in(galil.submit(REPORT).json["warnings"]) == {"nameless"}
    both = {"gender_unknown", "gender_of_nobody"}
    assert codes_in(world.import_roster(CODED.encode())["problems"]) == both
    checked = galil.do("/checks", {"ticket": galil.upload(REPORT, 1)})
    assert codes_in(checked["warnings"]) == {"nameless", "gender_of_nobody"}
    assert before_run(world) == both
    assert world.run()["state"] == "done"
    assert codes_in(world.council.get().json["run"]["warnings"]) == both


def test_mapping_the_codes_ends_the_warnings(world):
    world.program("galil").submit(REPORT)
    world.import_roster(CODED.encode())
    ticket = world.council.upload(CODED.encode(), at="/roster")
    read_as = {"values": {"Gender": {"1": "female", "2": "male"}}}
    job = world.job(world.council.do("/roster/submissions", {"ticket": ticket, "read_as": read_as}))
    assert (job["problems"], before_run(world)) == ([], set())


def test_a_cancellation_in_the_councils_own_column_is_told_until_they_are_withdrawn(world):
    body = {"ticket": world.council.upload(f"ID,Status\n{A},Cancelled\n".encode(), at="/roster")}
    assert "says_cancelled" in codes_in(world.council.do("/roster/checks", body)["warnings"])
    world.council.do("/roster/submissions", body)
    assert before_run(world) == {"says_cancelled"}
    world.council.do(f"{world.path_of(A)}/withdraw")
    assert before_run(world) == set()


def test_a_roster_without_names_is_told_only_if_it_brings_someone_new(world):
    assert world.import_roster(f"ID,City\n{A},Haifa\n".encode())["problems"] == []
    new = world.import_roster(b"ID,City\n990000044,Haifa\n")
    assert codes_in(new["problems"]) == {"nobody_named"}


def test_advice_quotes_no_free_text_of_people_whom_the_program_did_not_name(world):
    world.import_roster(f"ID,Story\n{A},lives with an aunt\n".encode())
    probe = {"name": "S", "attribute": "Story", "overrides": {"lives with": {"max": 1}}}
    answer = world.program("galil").submit(program("galil", 1, {B: 1}, [probe]))
    assert "override_unused" in codes_in(answer.json["warnings"])
    assert "aunt" not in answer.text
