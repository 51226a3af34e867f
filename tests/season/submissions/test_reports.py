"""A program's report in the portal: checking it, getting it back, and its result."""

import io
import json

import pytest
from openpyxl import load_workbook

from tests.support.people import NAMES, REPORTS, A, B, C
from tests.support.workbooks import program_workbook
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

POPULATIONS = [["Seats", 2], ["Population", "Min", "Max"], ["School", None, 1]]


def check(staff, content):
    return staff.post("/checks", {"ticket": staff.upload(content)}).json


def test_a_check_stores_nothing_and_uses_only_rightly_named_candidates(world):
    staff = world.program("galil")
    named = check(staff, program_workbook([[NAMES[A], A, 1], [NAMES[B], B, 1]], POPULATIONS))
    assert "School = North High was full" in named["preview"]["left_out"][0]["reason"]
    guessed = check(staff, program_workbook([["X", A, 1], ["Y", B, 1]], POPULATIONS))
    assert [warning["code"] for warning in guessed["warnings"]] == ["not_registered"] * 2
    assert "North High" not in json.dumps(guessed)
    assert staff.get("/report").json == {"submission": None, "report": None}


def test_the_preview_is_the_same_whatever_the_rankings_and_the_seasons_lottery(world):
    tied = program_workbook([[name, id_, 1] for id_, name in NAMES.items()], POPULATIONS)
    before = check(world.program("galil"), tied)["preview"]
    for season_id in ("a", "b"):
        world.with_season(season_id).with_submissions()
        assert check(world.program("galil"), tied)["preview"] == before


def test_downloading_and_uploading_changes_nothing(world):
    staff = world.program("galil")
    staff.submit(program_workbook([[NAMES[A], int(A), 0, "x"], ["Gimel", C, None]]))
    first = staff.get("/report").json["report"]
    for revision, (kind, language) in enumerate(
        [("xlsx", "he"), ("xlsx", "en"), ("json", "en")], 1
    ):
        content = staff.request("GET", f"/report.{kind}", **{"Accept-Language": language}).data
        assert staff.submit(content, revision).status_code == 200
        assert staff.get("/report").json["report"] == first


def test_every_submitted_version_can_be_had_again(world):
    staff = world.program("galil")
    for revision in range(2):
        staff.submit(REPORTS["galil"] | {"capacity": 5 + revision}, revision)
    assert [one["capacity"] for one in staff.get("/versions").json["versions"]] == [6, 5]
    assert staff.get("/report.json?revision=1").json["capacity"] == 5
    assert codes(staff.get("/report.json?revision=3")) == ["no_such_revision"]


def test_the_workbook_of_the_institutions_other_program_is_refused(world):
    world.program("galil").submit(REPORTS["galil"])
    content = world.program("galil").get("/report.xlsx").data
    assert codes(world.program("golan").submit(content)) == ["other_program"]


def test_the_result_downloads_with_names_as_text(world):
    world.import_roster(f"ID,Name\n{A},=1+1\n".encode())
    world.with_submissions().run()
    staff = world.program("galil")
    assert codes(staff.get("/result.xlsx")) == ["not_released"]
    world.release()
    group, balance = load_workbook(io.BytesIO(staff.get("/result.xlsx").data))
    assert [(cell.value, cell.data_type) for cell in group[2][:2]] == [("=1+1", "s"), (A, "s")]
    assert [cell.value for cell in balance[2]] == ["School", "North High", 1, None, 1]
