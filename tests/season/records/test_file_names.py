"""A downloaded file's name says which program and which run it is of."""

import pytest

from tests.support.memory import MemoryStore, MemoryWorld


@pytest.fixture
def world(monkeypatch):
    monkeypatch.setattr(MemoryStore, "download_url", lambda _, key, file_name: file_name)
    return MemoryWorld().with_season().played_out()


def name_of(world, file, **asked):
    return world.job(world.council.do("/exports", {"file": file, **asked}))["download"]


def test_each_program_and_each_run_has_a_name_of_its_own(world):
    assert name_of(world, "placements.xlsx") == "2030-placements.xlsx"
    assert name_of(world, "placements.xlsx", program="galil") == "2030-placements-Galil.xlsx"
    assert (
        name_of(world, "inquiry.html", run="official-1", program="negev")
        == "2030-inquiry-Negev.html"
    )
    assert name_of(world, "audit.zip", run="official-1") == "2030-audit.zip"
    dry = world.council.do("/runs")["id"].removeprefix("dry-")
    assert name_of(world, "report.html", run=dry) == f"2030-report-{dry}.html"


def test_a_name_is_fit_for_a_file_and_two_programs_of_one_name_are_told_apart(world):
    twins = [{"id": id_, "name": '../עין פרת: נח"ל'} for id_ in ("galil", "negev")]
    world.council.do("/programs", {"programs": twins})
    assert (
        name_of(world, "placements.csv", program="galil") == "2030-placements-galil-עין-פרת-נחל.csv"
    )
