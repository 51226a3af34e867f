"""What an office types is read unaided where it is plain, and can be put right where it is not."""

import pytest

from matcher_lambda.formats.documents.account import SpreadsheetError
from matcher_lambda.formats.documents.column_types import type_column
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.documents.roster_row import extras_of
from matcher_lambda.formats.input.addresses import addresses_in, is_address
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.loading.report import read_report
from matcher_lambda.formats.loading.roster_file import read_roster
from matcher_lambda.formats.sheets.cells.opening import open_sheets
from matcher_lambda.formats.sheets.readers.program_list import read_program_list
from matcher_lambda.formats.sheets.readers.roster_columns import RosterSetting
from tests.support.shared import OFFICE
from tests.support.typed_files import FOUR, ONE, THREE, TWO, codes_of, file_of, named, refusal
from tests.support.workbooks import workbook

IN_SEASON = RosterSetting(is_for_season=True, unknown_columns="private")


def roster(content, **said):
    file = File.read(OFFICE / content) if isinstance(content, str) else file_of(content)
    return read_roster(file, ReadAs(**said), IN_SEASON)


def genders(reading):
    return [own.attributes.get("gender") for own in reading.value]


def report(seats=(("Seats", 4),), least=None, most=None, rank=1):
    bounds = [*seats, ["Population", "Min", "Max"], ["Musician", least, most]]
    sheets = {"p": bounds, "c": [["ID", "Ranking", "Musician"], [ONE, rank, "yes"]]}
    return read_report([file_of(sheets)], "galil", ())


def test_limits_in_words_are_read():
    reading = read_report([File.read(OFFICE / "report-limits-in-words.xlsx")], "galil", ())
    program, [own] = reading.value.program, reading.value.program.populations
    assert (program.capacity, own.min, own.max, reading.warnings) == (4, 1, 2, [])


@pytest.mark.parametrize(
    ("seats", "told"),
    [
        ([["Seats", "4 places"]], []),
        ([["Seats", "٤"]], []),
        ([["Seats", "עד 4 חניכים"]], []),
        ([["מספר מקומות: 4"]], []),
        ([["# of slots:", 4]], []),
        ([['סה"כ מקומות במכינה', 4]], []),
        ([["Seats", "4 (maybe 5)"]], ["number_among_words"]),
        ([["Seats", "כ-4"]], ["number_among_words"]),
        ([["Seats", "4 classes"]], ["number_among_words"]),
    ],
)
def test_the_seats_are_found_among_words(seats, told):
    reading = report(seats)
    assert (reading.value.program.capacity, codes_of(reading.warnings)) == (4, told)


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        ({"least": "up to 2"}, "count_not_number"),
        ({"most": "לפחות 2"}, "count_not_number"),
        ({"most": "fewer than 3"}, "count_not_number"),
        ({"most": "2-3"}, "count_not_number"),
        ({"most": "-2"}, "count_not_number"),
        ({"most": "40 percent"}, "count_percent"),
        ({"rank": "0 (rejected)"}, "rank_not_number"),
        ({"rank": "1 or 2"}, "rank_not_number"),
    ],
)
def test_words_that_change_a_number_are_refused(cells, code):
    assert refusal(report, **cells)[0] == [code]


@pytest.mark.parametrize(
    ("typed", "told"), [("2nd", []), ("מקום 2", []), ("2 (if he moves)", ["number_among_words"])]
)
def test_a_rank_is_found_among_words(typed, told):
    reading = report(rank=typed)
    assert (reading.value.program.ranking[0].rank, codes_of(reading.warnings)) == (2, told)


def test_an_id_is_found_before_a_remark():
    reading = roster(named([["ID"], [ONE], [TWO], [THREE], [f"{FOUR} (new)"]]))
    assert (reading.value[3].id, codes_of(reading.warnings)) == (FOUR, ["number_among_words"])


@pytest.mark.parametrize(
    "heading", ["מין (1-זכר, 2-נקבה)", "Sex: male=1 female=2", "M/F (1/2)", "1=boy 2=girl 3=other"]
)
def test_gender_codes_are_read_as_their_heading_says(heading):
    reading = roster(named([["ID", heading], [ONE, 2], [TWO, 1]]))
    assert (genders(reading), reading.warnings) == (["female", "male"], [])


def test_gender_codes_with_no_key_are_told_and_can_be_mapped():
    rows = named([["ID", "Gender"], [ONE, 2], [TWO, 1]])
    assert codes_of(roster(rows).warnings) == ["gender_unknown"]
    mapped = roster(rows, values={"Gender": {"1": "זכר", "2": "female"}})
    assert (genders(mapped), mapped.warnings) == (["female", "male"], [])
    assert genders(roster("roster-gender-as-ministry-codes.xlsx")) == ["female", "male"] * 4


def test_a_column_of_boys_and_girls_is_the_gender_under_any_heading():
    reading = roster(named([["ID", "בן/בת"], [ONE, "בת"], [TWO, "בן"]]))
    assert genders(reading) == ["female", "male"]
    assert codes_of(reading.warnings) == ["guessed_attribute"]


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([["ID", "Boy", "Girl"], [ONE, "X"], [TWO, None, "X"]], "gender_as_marks"),
        ([["ID", "ס.ב."], *([own[:8], own[8]] for own in (ONE, TWO, THREE))], "check_digit_apart"),
    ],
)
def test_a_detail_in_two_columns_is_told(rows, code):
    assert codes_of(roster(named(rows)).warnings) == [code]


def test_rows_are_left_out_by_a_value_and_a_misspelt_one_is_told():
    name = "roster-cancelled-in-a-status-column.xlsx"
    reading = roster(name, leave_out={"status": ("cancelled",)})
    assert (len(reading.value), reading.warnings) == (6, [])
    misspelt = roster(name, leave_out={"Status": ("Canceled",)})
    assert set(codes_of(misspelt.warnings)) == {"no_such_value", "says_cancelled"}


@pytest.mark.parametrize(
    "heading", ["שם משפחה ופרטי", "Surname and first name", "שם ומשפחה", "Student (Last, First)"]
)
def test_a_heading_can_ask_for_both_names(heading):
    assert roster([["ID", heading], [ONE, "Test Alef"]]).value[0].name == "Test Alef"


def test_a_parents_name_under_a_heading_for_the_group_is_not_the_candidates():
    rows = [
        ["פרטי התלמיד", None, None, "פרטי ההורה"],
        ["ת.ז.", "שם מלא", "טלפון", "שם", "טלפון", "מייל"],
        [ONE, "Test Alef", "0502345678", "Test Parent", "0523456789", "p@example.org"],
    ]
    [own] = roster(rows).value
    assert (own.name, own.email) == ("Test Alef", None)
    assert (extras_of(own).phone, extras_of(own).parent_email) == ("050-234-5678", "p@example.org")


def test_a_person_who_is_merged_over_two_rows_is_one_and_loses_nothing():
    reading = roster("roster-second-parent-on-a-second-row.xlsx")
    assert (len(reading.value), reading.warnings) == (8, [])
    assert extras_of(reading.value[0]).contacts == {"טלפון הורים": "050-2340010 / 052-2340020"}


def test_a_second_row_that_says_something_else_is_told():
    rows = [["ID", "Name", "School"], [ONE, "Test Alef", "North"], [None, None, "South"]]
    reading = roster(workbook({"a": rows}, lambda book: book.active.merge_cells("A2:A3")))
    assert reading.value[0].attributes == {"school": "North"}
    assert codes_of(reading.warnings) == ["second_row_differs"]


def test_a_link_is_read_from_behind_its_words():
    def link(book):
        book.active["B2"].hyperlink = "https://example.org/Join?A=1"
        book.active["C2"].hyperlink = "mailto:Galil@example.org?subject=Hi"
        book.active["B4"].hyperlink = "https://old.example.org"

    rows = [
        ["Name", "Website", "Email"],
        ["Galil", "here", "write to us"],
        ["Negev", '=HYPERLINK("https://example.org/n","here")'],
        ["Arava", "new.example.org"],
    ]
    galil, negev, arava = read_program_list(open_sheets(file_of(workbook({"a": rows}, link)))).value
    assert (galil.link, galil.emails) == ("https://example.org/Join?A=1", ("Galil@example.org",))
    assert (negev.link, arava.link) == ("https://example.org/n", "https://new.example.org")
    typed = open_sheets(File.read(OFFICE / "programs-website-as-linked-words.xlsx"))
    assert read_program_list(typed).value[0].link == "https://alon.example.org/"


@pytest.mark.parametrize(
    "cell",
    [
        "Test Alef alef@example.org",
        "אלף alef@example.org",
        "Alef alef@example.org",
        "Office: alef@example.org",
        "אמא:alef@example.org",
        "Office - alef@example.org",
        "alef@example.org (mother)",
    ],
)
def test_a_name_beside_an_address_is_passed_over(cell):
    assert addresses_in(cell) == ["alef@example.org"]


@pytest.mark.parametrize("cell", ["test alef@example.org", "alef@example.co il"])
def test_half_an_address_is_not_taken_for_the_whole(cell):
    assert not all(map(is_address, addresses_in(cell)))


def test_western_letters_are_read_and_told():
    reading = roster("roster-western-excel.csv")
    assert reading.value[0].name == "Generated José Muñoz"
    assert codes_of(reading.warnings) == ["encoding_guessed"]


@pytest.mark.parametrize(("name", "encoding"), [("Тест Ёлкин", "cp1251"), ("اختبار علي", "cp1256")])
def test_another_encoding_is_refused_with_a_choice_and_then_read(name, encoding):
    content = f"ID,Name\n{ONE},{name}\n".encode(encoding)
    with pytest.raises(SpreadsheetError) as refused:
        roster(content)
    assert refused.value.account.encoding == "utf-8"
    assert roster(content, encoding=encoding).value[0].name == name


@pytest.mark.parametrize("pair", [("да", "нет"), ("نعم", "لا"), ("Ja", "Nein"), ("١", "٠")])
def test_yes_and_no_are_read_in_other_languages(pair):
    assert type_column(pair).says == dict(zip(pair, (True, False), strict=True))


def test_an_answer_that_only_mentions_school_starts_as_the_councils():
    question = "What difficulties did you have at school?"
    [person] = roster(named([["ID", question], [ONE, "ADHD"]])).value
    assert (person.attributes, extras_of(person).private) == ({}, {question: "ADHD"})


@pytest.mark.parametrize("group", ["Parent", "פרטי ההורים", "אמא"])
def test_an_address_under_a_parents_heading_is_not_the_candidates(group):
    rows = [["ID", "Name", group], ["ID", "Name", "Phone", "Email"]]
    [person] = roster([*rows, [ONE, "Test One", "0502345678", "p@example.org"]]).value
    extras = extras_of(person)
    assert (person.email, extras.phone, extras.parent_email) == (None, None, "p@example.org")


def test_an_address_in_brackets_after_a_name_is_read():
    assert addresses_in("Fay (f@example.org)") == ["f@example.org"]


def test_a_heading_or_two_of_an_export_do_not_make_a_roster_our_own():
    rows = named([["ID", "Status", "Ranked by"], [ONE, "new", "a teacher"]])
    [person] = read_roster(file_of(rows)).value
    assert person.attributes == {"Status": "new", "Ranked by": "a teacher"}
