"""Which rows are people. A row with an id goes only on evidence, and any other doubt is told."""

import pytest

from matcher_lambda import load_market
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.loading.report import read_report
from matcher_lambda.formats.loading.roster_file import read_roster
from matcher_lambda.formats.sheets.cells.opening import open_sheets
from matcher_lambda.formats.sheets.readers.program_list import read_program_list
from matcher_lambda.formats.sheets.readers.roster_columns import RosterSetting
from tests.support.bad_input import as_csv
from tests.support.typed_files import FOUR, ONE, THREE, TWO, codes_of, file_of, refusal
from tests.support.workbooks import edited_zip, workbook

HEADINGS = ["ID", "Name", "Choice 1"]
PEOPLE = [[ONE, "Test Alef", "galil"], [TWO, "Test Bet", "galil"], [THREE, "Test Gimel", "galil"]]


def read(content, **said):
    return read_roster(file_of(content), ReadAs(**said), RosterSetting({"galil": []}))


def outcome(*rows):
    reading = read([HEADINGS, *rows])
    told = [code for code in codes_of(reading.warnings) if code != "id_not_israeli"]
    return [own.id for own in reading.value if own.id not in (ONE, TWO, THREE)], told


@pytest.mark.parametrize(
    ("row", "told"),
    [
        (["3", None, "galil"], []),
        (["3", "Total", "galil"], []),
        (["90525", "Count Test"], []),
        (["Total", "Test Dalet", "galil"], ["row_doubted"]),
        (["Na", "Test Dalet", "galil"], ["row_doubted"]),
        (["passport 12", "Test Dalet"], ["row_doubted"]),
        (["AB 12"], ["row_doubted"]),
        (["3"], ["row_doubted"]),
        (["0", None, "no"], []),
    ],
)
def test_a_row_with_an_id_is_a_person(row, told):
    assert outcome(*PEOPLE, row) == ([row[0]], told)


@pytest.mark.parametrize(
    ("row", "code"),
    [
        (["Total", 3], "total_skipped"),
        (["Total", "7 students"], "total_skipped"),
        (["3", "students"], "total_skipped"),
        (["4", None, "4"], "total_skipped"),
        ([None, "Total", 3], "total_skipped"),
        (["Reserves"], "note_skipped"),
        (["Class 12"], "note_skipped"),
        (["Approved by:", "Test Head"], "note_skipped"),
    ],
)
def test_a_row_that_cannot_be_a_person_is_left_out_and_told(row, code):
    assert outcome(*PEOPLE, row) == ([], [code])


def test_a_first_row_that_may_be_an_example_is_kept_and_told():
    assert outcome([FOUR, "Test Example", "galil"], *PEOPLE) == ([FOUR], ["row_doubted"])


def test_rows_that_were_only_numbered_or_filled_with_formulas_hold_nobody():
    assert outcome(*PEOPLE, [0, 0, 0], [0, 0, 0]) == ([], [])
    numbered = [["رقم", *HEADINGS], *([n, *row] for n, row in enumerate([*PEOPLE, [], []], 1))]
    assert len(read(numbered).value) == 3


def test_a_count_by_a_formula_is_a_total():
    content = workbook({"a": [HEADINGS, *PEOPLE, [2]]})
    reading = read(edited_zip(content, b"<v>2</v>", b"<f>COUNT(A2:A4)</f><v>2</v>"))
    assert (len(reading.value), codes_of(reading.warnings)) == (3, ["total_skipped"])


def test_a_table_of_which_no_row_was_read_is_an_error_and_an_empty_one_is_not():
    assert refusal(read, [HEADINGS, [None, "Test Alef"], [None, "Test Bet"]])[0] == ["no_row_read"]
    assert refusal(read, [HEADINGS, *PEOPLE], leave_out={"C": ("galil",)})[0] == ["no_row_read"]
    assert read([HEADINGS]).value == ()


def test_ids_that_differ_only_in_hyphens_are_two_people_unless_the_name_is_one():
    rows = [["2030-1-15", "Test Alef"], ["2030-11-5", "Test Bet"]]
    assert outcome(*rows) == (["2030-1-15", "2030-11-5"], ["ids_alike"])
    assert refusal(read, [HEADINGS, rows[0], [rows[1][0], "Test Alef"]])[0] == ["id_twice"]


@pytest.mark.parametrize(("title", "count"), [("Old Town", 3), ("Old list", 2), ("old 2029", 2)])
def test_a_sheet_is_not_set_aside_for_a_word_in_its_name(title, count):
    sheets = {"North": [HEADINGS, *PEOPLE[:2]], title: [HEADINGS, PEOPLE[2]]}
    assert len(read(sheets).value) == count


def test_a_name_that_is_also_a_filler_or_a_ditto_word_is_kept():
    reading = read([HEADINGS, PEOPLE[0], [TWO, "Same"], [THREE, "Na"]])
    assert [own.name for own in reading.value] == ["Test Alef", "Same", "Na"]
    assert codes_of(reading.warnings) == ["name_doubted"]


def test_a_ditto_word_is_told_and_can_be_read_as_itself():
    rows = [["ID", "Name", "City"], [ONE, "Test Alef", "Haifa"], [TWO, "Test Bet", "Same"]]
    guessed, said = read(rows), read(rows, values={"City": {"Same": "Same"}})
    assert codes_of(guessed.warnings) == ["read_as_ditto"]
    assert [own.value[1].attributes["city"] for own in (guessed, said)] == ["Haifa", "Same"]


def test_a_population_that_is_called_like_a_total_counts_if_it_has_a_column():
    bounds = [["Seats", 2], ["Population", "Min", "Max"], ["Average", 1, 2], ["Total", 1, 2]]
    sheets = {"p": bounds, "c": [["ID", "Ranking", "Average"], [ONE, 1, "yes"]]}
    report = read_report([file_of(sheets)], "galil", ()).value.program
    assert [own.name for own in report.populations] == ["Average"]


def test_a_program_with_only_a_name_is_kept_and_told():
    rows = [["Name", "Place"], ["Galil", "North"], ["Negev"], ["Arava", "South"], ["See the site."]]
    reading = read_program_list(open_sheets(file_of(rows)))
    assert [own.id for own in reading.value] == ["Galil", "Negev", "Arava"]
    assert codes_of(reading.warnings) == ["row_doubted", "note_skipped"]


def test_a_column_of_places_named_like_programs_is_an_attribute_if_a_report_uses_it(tmp_path):
    quota = [["Seats", 2], ["Population", "Min", "Max"], ["Quarter", None, 1]]
    (tmp_path / "programs").mkdir()
    rows = [[*HEADINGS, "Quarter"], [*PEOPLE[0], "negev"], [TWO, "Test Bet", "negev", "galil"]]
    (tmp_path / "candidates.csv").write_bytes(as_csv(rows))
    for name in ("galil", "negev"):
        sheets = {"p": quota, "c": [["ID", "Ranking"], [ONE, 1], [TWO, 2]]}
        (tmp_path / "programs" / f"{name}.xlsx").write_bytes(workbook(sheets))
    market = load_market(tmp_path)
    assert [own.ranking for own in market.candidates] == [("galil",), ("negev",)]
    assert [own.value for own in market.programs[0].populations] == ["galil", "negev"]
