import csv
import io

import pytest

from tests.support.people import NAMES, ROSTER, A
from tests.support.world import Actor, codes

pytestmark = pytest.mark.in_memory


def test_importing_again_updates_details_and_keeps_the_link_and_ranking(world):
    candidate = world.candidate(A)
    candidate.rank("galil")
    assert world.import_roster(f"ת.ז.,שם\n{int(A)},שם חדש\n".encode("cp1255"))["state"] == "done"
    state = candidate.get().json
    assert (state["name"], state["submission"]["ranking"]) == ("שם חדש", ["galil"])
    assert world.council.get("/counts").json["candidates"] == len(NAMES)


def test_a_roster_with_an_error_imports_nobody(world):
    job = world.import_roster(b"ID,Name\n1,One\n2,Two\n1,Again\n")
    assert (job["state"], job["can_resume"]) == ("failed", False)
    assert job["problems"][0]["place"] == {"file": "roster.csv", "row": 4, "column": "A"}
    assert world.council.get("/counts").json["candidates"] == len(NAMES)


def test_choices_in_a_roster_are_not_taken_for_submissions(world):
    job = world.import_roster(f"ID,Choice 1\n{A},galil\n".encode())
    assert [problem["code"] for problem in job["problems"]] == ["choices_ignored"]
    assert world.candidate(A).get().json["submission"] is None


def test_a_sealed_roster_cannot_change(world):
    world.run()
    assert codes(world.council.submit(b"ID\n1\n", at="/roster")) == ["roster_sealed"]


def test_exported_links_work_and_names_stay_text(world):
    world.import_roster(b"ID,Name\n77,=1+1\n")
    content = world.export("links.csv")
    rows = {row["ID"]: row for row in csv.DictReader(io.StringIO(content.decode("utf-8-sig")))}
    assert rows["77"]["Name"] == "'=1+1"
    assert rows["galil"]["Link"] == rows["golan"]["Link"] != rows["negev"]["Link"]
    holder = Actor(world, rows[A]["Link"].partition("#")[2], "candidate")
    assert holder.get().json["name"] == NAMES[A]


def test_a_heading_in_another_case_updates_the_same_attribute(world):
    for heading, value in (("Religious", "yes"), ("religious", "no")):
        world.import_roster(f"ID,{heading}\n{A},{value}\n".encode())
    attributes = world.council.do("/candidates/find", {"id": "03933742-3"})["attributes"]
    assert attributes == {"gender": "female", "school": "North High", "Religious": "no"}


def test_importing_the_same_roster_again_undoes_no_correction(world):
    corrected = {"email": "right@example.org", "attributes": {"school": "West High"}}
    world.council.do(world.path_of(A), corrected)
    candidate = world.candidate(A)
    assert world.import_roster(ROSTER.encode())["problems"] == []
    assert candidate.get().status_code == 200
    details = str(world.council.get(world.path_of(A)).json)
    assert ("right@example.org" in details, "West High" in details) == (True, True)


def test_a_new_address_revokes_the_link_and_the_council_is_told_whose(world):
    candidate = world.candidate(A)
    [problem] = world.import_roster(ROSTER.replace("alef@", "new@").encode())["problems"]
    assert (problem["code"], A in problem["message"]) == ("readdressed", True)
    assert codes(candidate.get()) == ["link_revoked"]
    assert "revoke_link" in [entry["what"] for entry in world.log()]


def test_private_columns_stay_out_and_the_council_hears_what_programs_will_see(world):
    sheet = f"ID,Parent's e-mail,טלפון נייד,Notes,Stream\n{A},p@example.org,050,asthma,arts\n"
    problems = world.import_roster(sheet.encode())["problems"]
    told = [one["code"] for one in problems]
    assert told == ["column_private", "phone_unusable", "column_shown", "column_contact"]
    seen = world.program("galil").post("/lookups", {"people": [{"id": A, "name": NAMES[A]}]}).text
    assert [word for word in ("p@example", "050", "asthma", "arts") if word in seen] == ["arts"]


def test_exported_links_that_come_back_as_a_roster_reach_no_program(world):
    token = world.candidate(A).token
    assert world.import_roster(world.export("links.csv"))["state"] == "done"
    seen = world.program("galil").post("/lookups", {"people": [{"id": A, "name": NAMES[A]}]}).text
    assert ("North High" in seen, token in seen) == (True, False)


def test_a_filler_replaces_no_name_or_address(world):
    candidate = world.candidate(A)
    assert world.import_roster(f"ID,Name,Email\n{A},-,N/A\n".encode())["state"] == "done"
    assert candidate.get().json["name"] == NAMES[A]


def test_the_council_hears_when_a_roster_brings_back_someone_erased(world):
    world.council.do(f"{world.path_of(A)}/erase")
    problems = world.import_roster(ROSTER.encode())["problems"]
    assert [one["code"] for one in problems] == ["erased_before"]
