"""An ordinary file reads as a clean one does, and an ambiguous one is refused with its cause."""

import io
import zipfile
from datetime import date

import pytest
from openpyxl.styles import PatternFill

from matcher_lambda import InputError
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES
from matcher_lambda.formats.loading.report import read_report
from matcher_lambda.formats.loading.roster_file import read_roster
from tests.support.people import A, B
from tests.support.workbooks import POPULATIONS, program_workbook, workbook

ROWS = [["Alef", A, 1, "yes"], ["Bet", B, 2.5, "no"]]
HEADINGS = ["Name", "ID", "Ranking", "Musician"]
ROSTER = f'שם,ת.ז.,מין,בית ספר\r\nאלף,{A},נקבה,"אורט ע""ש רבין"\r\nבית,{B},זכר,"אורט ע""ש רבין"\r\n'


def read(content):
    return read_report([File("galil.xlsx", content)], "galil", STANDARD_ATTRIBUTES)


def errors(content):
    with pytest.raises(InputError) as caught:
        read(content)
    found = [problem for problem in caught.value.problems if problem.severity == "error"]
    return [(one.code, one.place.row, one.place.column) for one in found]


def rewritten(content, change):
    """The workbook with the XML of its second sheet changed."""
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(out, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet2" in name else old.read(name))
    return out.getvalue()


def format_far_down(book):
    for row in (500, 1_048_576):
        book["Candidates"].cell(row, 2).fill = PatternFill("solid", "FFFF00")


def shifted(rows):
    return [["Our list for next year"], [], *([None, None, *row] for row in rows), [], ["A note."]]


ORDINARY = {
    "sheets swapped, and an extra one": workbook(
        {"Notes": [["Call Bet"]], "x": [HEADINGS, *ROWS], "y": POPULATIONS}
    ),
    "titles, notes and margins": workbook(
        {"a": shifted(POPULATIONS), "b": shifted([HEADINGS, *ROWS])}
    ),
    "other spellings": workbook(
        {
            "a": [["מס' מקומות:", "2"], ["אוכלוסיה", "MIN", " max "], ["Musician", "1"]],
            "b": [["שם מלא", "\u200fת.ז", "RANK", "musician"], *ROWS],
        }
    ),
    "marks, odd spaces and numbers as text": program_workbook(
        [["\u202bAlef\u00a0", f"\u200e{A} ", " 1", "✓"], ["Bet", int(B), "2,5", "-"]]
    ),
    "a subheading among the ids": program_workbook([ROWS[0], [None, "Reserves"], ROWS[1]]),
    "formatted to the last row": program_workbook(ROWS, touch=format_far_down),
    "a formula's saved value": rewritten(
        program_workbook(ROWS), lambda xml: xml.replace(b"<v>2.5</v>", b"<f>5/2</f><v>2.5</v>")
    ),
}


@pytest.mark.parametrize("way", ORDINARY)
def test_an_ordinary_workbook_reads_as_a_clean_one(way):
    assert read(ORDINARY[way]).value == read(program_workbook(ROWS)).value


def test_filtered_rows_are_read_and_mentioned():
    def hide(book):
        book["Candidates"].row_dimensions[3].hidden = True

    reading = read(program_workbook(ROWS, touch=hide))
    assert len(reading.value.program.ranking) == 2
    assert [warning.code for warning in reading.warnings] == ["hidden_rows"]


def test_every_bad_cell_is_named_at_once():
    rows = [
        ["a", 11, "#N/A"],
        ["b", 12, "=1+1"],
        ["c", 13, date(2030, 2, 1)],
        ["d", "3.93E+07", 1],
        ["e", 14, -1],
        ["f", "011", 1, "#REF!"],
    ]
    assert sorted(errors(program_workbook(rows)), key=lambda found: found[1:]) == [
        ("cell_error", 2, "C"),
        ("cell_formula", 3, "C"),
        ("cell_date", 4, "C"),
        ("id_rounded", 5, "B"),
        ("rank_not_number", 6, "C"),
        ("id_twice", 7, "B"),
        ("cell_error", 7, "D"),
    ]


def test_a_population_that_nothing_fills_is_an_error():
    assert errors(program_workbook(ROWS, headings=["Musicain"])) == [
        ("population_without_column", 3, "A")
    ]


def test_a_heading_that_cannot_be_read_is_not_passed_over():
    populations = [*POPULATIONS[:2], ["School", None, 1]]
    content = program_workbook([["a", 1, 1, "North"]], populations, headings=["=Populations!A3"])
    assert errors(content) == [("heading_unreadable", 1, "D")]


def zipped(**members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(500), "old_format"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (zipped(mimetype="application/vnd.oasis.opendocument.spreadsheet"), "old_format"),
        (program_workbook(ROWS)[:-200], "workbook_damaged"),
        (b"%PDF-1.7", "not_text"),
    ],
    ids=["xls", "password", "ods", "cut", "pdf"],
)
def test_a_file_that_cannot_be_read_says_how_to_save_it(content, code):
    assert errors(content) == [(code, None, None)]


def test_a_zip_bomb_and_an_oversize_sheet_are_refused_before_any_parsing(monkeypatch):
    monkeypatch.setattr("matcher_lambda.formats.sheets.cells.xlsx.load_workbook", None)
    bomb = rewritten(program_workbook(ROWS), lambda xml: xml + b" " * limits.UNZIPPED_BYTES)
    rows = b"<row><c><v>1</v></c></row>" * (limits.FILLED_ROWS + 100)
    long = rewritten(
        program_workbook(ROWS), lambda x: x.replace(b"</sheetData>", rows + b"</sheetData>")
    )
    assert errors(bomb) == [("unzipped_too_large", None, None)]
    assert errors(long) == [("too_many_rows", None, None)]


@pytest.mark.parametrize(
    "content",
    [
        ROSTER.encode("utf-8-sig"),
        ROSTER.encode("cp1255"),
        ROSTER.replace(",", "\t").encode("utf-16"),
        f"sep=;\r\n{ROSTER.replace(',', ';')}".encode(),
        ROSTER.replace(A, A[1:]).replace("נקבה", "F").replace("זכר", "בן").encode(),
        f"{ROSTER.rpartition('זכר')[0]}זכר,אורט  ע״ש רבין\r\n".encode(),
    ],
    ids=["bom", "cp1255", "utf-16", "semicolons", "zeros and genders", "quote marks"],
)
def test_a_roster_reads_alike_however_it_was_saved(content):
    first, second = read_roster(File("candidates.csv", content)).value
    assert (first.id, first.name, second.id) == (A, "אלף", B)
    assert (first.attributes["gender"], second.attributes["gender"]) == ("female", "male")
    assert first.attributes["school"] == second.attributes["school"]


def test_another_code_page_is_refused_and_not_misread():
    with pytest.raises(InputError, match="Line 2 has letters"):
        read_roster(File("candidates.csv", "ID,Name\n1,Тест Иванов\n".encode("cp1251")))


def test_an_id_of_letters_alone_in_its_row_is_a_candidate():
    roster = read_roster(File("candidates.csv", b"ID,Choice 1\na,galil\nb,\n")).value
    assert [candidate.id for candidate in roster] == ["a", "b"]
