import json
import shutil

import pytest

from matcher_lambda import InputError, load_market, match
from tests.support.shared import SAVED

EXPECTED = json.loads((SAVED / "expected.json").read_text("utf-8"))


def check(folder):
    result = match(load_market(folder, on_warning=lambda _: None), seed=EXPECTED["seed"])
    assert result.assignment == EXPECTED["assignment"]


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SAVED / "csv-only", tmp_path / "market")


@pytest.mark.parametrize("way", ["clean", "csv-only", "hebrew-excel", "json-programs", "pasted"])
def test_one_market_saved_in_any_way_has_one_result(way):
    check(SAVED / way)


def test_stray_files_of_excel_and_macos_are_passed_over(folder):
    for name in (".DS_Store", "._p0000.csv", "~$p0000.xlsx", "Thumbs.db"):
        (folder / name).write_bytes(b"\x00\x01")
        (folder / "programs" / name).write_bytes(b"\x00\x01")
    check(folder)


def test_two_files_for_one_program_are_refused(folder):
    shutil.copy(SAVED / "clean" / "programs" / "p0000.xlsx", folder / "programs")
    with pytest.raises(InputError, match=r"Both p0000\.csv and p0000\.xlsx"):
        load_market(folder)


def test_the_problems_of_all_files_come_at_once(folder):
    (folder / "programs" / "p0000.populations.csv").unlink()
    (folder / "programs" / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600))
    with pytest.raises(InputError) as caught:
        load_market(folder)
    errors = {(p.place.file, p.code) for p in caught.value.problems if p.severity == "error"}
    assert errors == {("p0000.csv", "populations_sheet_missing"), ("old.xls", "old_format")}
