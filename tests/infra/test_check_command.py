import json
import shutil

import pytest

from tests.support.command import mechinot
from tests.support.shared import SAVED, TYPED
from tests.support.workbooks import program_workbook


@pytest.mark.parametrize(
    ("path", "kind"),
    [
        ("pasted", "market"),
        ("hebrew-excel/candidates.csv", "roster"),
        ("hebrew-excel/programs/p0001.xlsx", "program"),
        ("csv-only/programs/p0001.populations.csv", "program"),
        ("json-programs/programs/p0001.json", "program"),
    ],
)
def test_check_tells_what_kind_of_file_it_has(path, kind):
    found = json.loads(mechinot("check", SAVED / path, "--json").stdout)
    assert (found["ok"], found["kind"]) == (True, kind)


def test_check_with_a_roster_names_the_populations_that_cross():
    folder = SAVED / "clean"
    done = mechinot("check", folder / "programs/p0000.xlsx", "--roster", folder / "candidates.csv")
    assert "populations are not laminar" in done.stdout


def test_an_error_is_a_fault_and_a_missing_file_is_bad_input(tmp_path):
    path = tmp_path / "galil.xlsx"
    mechinot("check", path, status=2)
    path.write_bytes(program_workbook([["a", 1, "high"]]))
    [problem] = json.loads(mechinot("check", path, "--json", status=1).stdout)["problems"]
    assert problem["place"] == {
        "file": "galil.xlsx",
        "sheet": "Candidates",
        "row": 2,
        "column": "C",
    }
    assert "שורה" in mechinot("check", path, "--language", "he", status=1).stdout


def test_a_report_goes_from_json_to_a_workbook_and_back(tmp_path):
    source = SAVED / "json-programs/programs/p0000.json"
    mechinot("workbook", source, "--out", tmp_path / "p0000.xlsx", "--language", "he")
    mechinot("workbook", tmp_path / "p0000.xlsx", "--out", tmp_path / "again.json")
    again, first = (json.loads(path.read_bytes()) for path in (tmp_path / "again.json", source))
    assert again["populations"] == first["populations"]
    assert [(e["candidate"], e["rank"]) for e in again["ranking"]] == [
        (e["candidate"], e["rank"]) for e in first["ranking"]
    ]
    assert "capacity" in json.loads(mechinot("schema", "program").stdout)["required"]


def test_how_to_read_a_file_can_be_saved_for_every_command(tmp_path):
    folder = shutil.copytree(TYPED / "scores", tmp_path / "market")
    galil = folder / "programs" / "galil.xlsx"
    assert "--higher-is-better" in mechinot("match", folder).stderr
    shown = mechinot("check", galil, "--higher-is-better", "--column", "D=yes_no", "--save").stdout
    assert "דירוג → Rank or score  [97.5, 95, 92.5, 90]" in shown
    done = mechinot("match", folder, "--seed", "typed", "--json")
    meant = json.loads((TYPED / "cases.json").read_text("utf-8"))["scores"]["assignment"]
    assert (json.loads(done.stdout)["assignment"], "Warning" in done.stderr) == (meant, False)


def test_each_template_is_known_for_what_it_is(tmp_path):
    for name in ("roster", "programs"):
        mechinot("template", name, "--out", tmp_path / "blank.xlsx", "--language", "he")
        found = json.loads(mechinot("check", tmp_path / "blank.xlsx", "--json").stdout)
        assert (found["kind"], found["problems"]) == (name, [])
