"""The council breaks a run down by any column, and chooses those of the final list."""

import csv
import io
import re

import pytest
from openpyxl import load_workbook

from tests.support.memory import MemoryWorld
from tests.support.people import NAMES, A, B, C, D
from tests.support.world import codes

HIDDEN = "Health"
CELLS = {A: "Asthma", B: "asthma", C: "", D: "Asthma"}


@pytest.fixture(scope="module")
def played():
    world = MemoryWorld().with_season()
    rows = "".join(f"{id_},{NAMES[id_]},{cell}\n" for id_, cell in CELLS.items())
    world.import_roster(f"ID,Name,{HIDDEN} (council only)\n{rows}".encode())
    assert world.season.record.private_columns == (HIDDEN,)
    return world.played_out()


@pytest.fixture
def world(played):
    with played.branch():
        yield played


def chart(world, by):
    headers = {"Accept-Language": "en"}
    answer = world.council.request("POST", "/runs/official-1/breakdown", {"by": by}, **headers).json
    return answer, " ".join(re.sub("<[^>]*>", " ", answer["html"]).split())


def final_list(world, **asked):
    content = world.export("placements.csv", **asked).decode("utf-8-sig")
    return list(csv.reader(io.StringIO(content)))


def test_a_run_is_broken_down_by_its_first_attribute_unless_another_is_picked(world):
    answer, text = chart(world, "")
    offered = [(own["name"], own["is_council_only"]) for own in answer["attributes"]]
    assert offered == [("gender", False), ("school", False), (HIDDEN, True)]
    assert (answer["by"], answer["is_of_run"]) == ("gender", True)
    assert "female Small group 2 of 2 made a list 100% (2) 100% (2)" in text
    assert " male Small group 2 of 2 made a list 50% (1) 0% (0)" in text
    assert chart(world, "בית ספר")[0]["by"] == "school"
    refused = world.council.post("/runs/official-1/breakdown", {"by": "height"})
    assert codes(refused) == ["no_such_attribute"]


def test_a_council_only_column_is_counted_in_one_spelling_and_the_look_is_logged(world):
    answer, text = chart(world, HIDDEN)
    assert not answer["is_of_run"]
    assert "Asthma Small group 3 of 3 made a list 67% (2) 33% (1)" in text
    assert "(no value) Small group 1 of 1" in text
    [entry] = (own for own in world.log() if own["what"] == "read_breakdown")
    assert HIDDEN in entry["about"]


def test_an_erased_person_is_in_no_group_of_such_a_column(world):
    world.erase(D)
    assert "Asthma Small group 2 of 2" in chart(world, HIDDEN)[1]


def test_a_roster_that_is_not_all_read_gives_no_figures(world, monkeypatch):
    monkeypatch.setattr("matcher_lambda.season.state.copies.MOST_READ_IN_A_REQUEST", 1)
    answer, text = chart(world, HIDDEN)
    assert (answer["is_whole"], text) == (False, "")


def test_the_report_has_a_council_only_column_only_if_it_is_asked_for(world):
    usual = world.export("report.html", run="official-1").decode()
    assert "Hidden High" in usual
    assert "Asthma" not in usual
    content = world.export("report.xlsx", run="official-1", attributes=[HIDDEN])
    rows = load_workbook(io.BytesIO(content))["By attribute"].values
    assert (HIDDEN, "Asthma", 3, 3, 2, 1) in [row[:6] for row in rows]


def test_the_final_list_gains_just_the_chosen_columns(world):
    asked = [HIDDEN.lower(), "מגדר", "gender"]
    rows = final_list(world, attributes=asked)
    assert [row[:-2] for row in rows] == final_list(world)
    assert {row[0]: row[-2:] for row in rows} == {
        "ID": [HIDDEN, "Gender"],
        A: ["Asthma", "female"],
        B: ["asthma", "male"],
        C: ["", "female"],
    }
    book = load_workbook(io.BytesIO(world.export("placements.xlsx", attributes=asked)))
    assert next(book.worksheets[0].values)[-2:] == (HIDDEN, "Gender")
    assert any(f"{HIDDEN}, Gender" in entry["about"] for entry in world.log())


def test_a_programs_list_never_has_a_column_that_programs_may_not_see(world):
    assert final_list(world, program="negev", attributes=["school"])[1][-1] == "North High"
    asked = {"file": "placements.csv", "program": "negev", "attributes": [HIDDEN.upper()]}
    assert codes(world.council.post("/exports", asked)) == ["column_not_for_programs"]

    started = world.council.post("/exports", asked | {"attributes": ["school"]}).json
    world.season.change("Test Member", "hide_column", lambda own: own.with_column_hidden("school"))
    job = world.job(started)
    assert (job["state"], job["download"]) == ("failed", None)


def test_no_other_file_takes_attributes(world):
    refused = world.council.post("/exports", {"file": "links.csv", "attributes": ["gender"]})
    assert codes(refused) == ["file_takes_no_attributes"]
