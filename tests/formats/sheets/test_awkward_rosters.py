"""Rosters as people type them and as forms export them. All of these say the same."""

from datetime import datetime

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from matcher_lambda.formats.documents.json_document import validate
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.input.problems import NOWHERE
from matcher_lambda.formats.loading.roster_file import read_roster
from matcher_lambda.formats.sheets.readers.roster_columns import RosterSetting
from tests.support.typed_files import ONE, THREE, TWO, codes_of, file_of, named, refusal
from tests.support.workbooks import members_of, workbook, zipped

PROGRAMS = {"galil": ["מכינת הגליל", "Galil"], "negev": ["Negev, South"], "arava": ["Arava"]}
HEADINGS = ["ID", "Name", "School", "Choice 1", "Choice 2"]
ROWS = [
    [ONE, "Test Alef", "North", "galil", "negev"],
    [TWO, "Test Bet", "North", "negev", "arava"],
    [THREE, "Test Gimel", "South", "arava", None],
]
MEANT = [
    (id_, name, {"school": school}, tuple(filter(None, own))) for id_, name, school, *own in ROWS
]
WHO = [row[:3] for row in ROWS]
GRID = [["1", "2", None], [None, "1", "2"], [None, None, "1"]]
TIMES = ["05/01/2030 10:00:00", "06/01/2030 10:00:00", "07/01/2030 10:00:00"]


def read(content, programs=PROGRAMS, **said):
    return read_roster(file_of(content), validate(said, ReadAs, NOWHERE), RosterSetting(programs))


def people(reading):
    return sorted((one.id, one.name, one.attributes, one.ranking) for one in reading.value)


def beside(*tables):
    return [[cell for part in parts for cell in part] for parts in zip(*tables, strict=True)]


def column(*cells):
    return [[cell] for cell in cells]


def merged(book):
    for cells in ("A1:A2", "B1:C1", "D1:D2", "E1:F1", "D3:D4"):
        book.active.merge_cells(cells)


def upper_case_parts(content):
    return zipped({name.upper(): part for name, part in members_of(content).items()})


SPLIT_NAMES = [[id_, *name.split(), *rest] for id_, name, *rest in ROWS]
CORRECTED = CellRichText(TextBlock(InlineFont(strike=True), "East "), "South")
AWKWARD = {
    "questions": (
        [
            [
                "What is your ID number?",
                "What's your full name?",
                "Which school do you attend?",
                "Your 1st choice of program",
                "And your second choice?",
            ],
            *ROWS,
        ],
        [],
    ),
    "Hebrew questions": (
        [
            [
                "מספר תעודת הזהות שלך",
                "איך קוראים לך?",
                "באיזה בית ספר את/ה לומד/ת?",
                "מה העדיפות הראשונה שלך?",
                "עדיפות ב'",
            ],
            *ROWS,
        ],
        [],
    ),
    "Microsoft Forms": (
        [
            [
                "Id",
                "Start time",
                "Completion time",
                "Email",
                "Name",
                "ת.ז.",
                "שם מלא",
                *HEADINGS[2:],
            ],
            *beside([[n, t, t, "anonymous", None] for n, t in enumerate(TIMES, 4)], ROWS),
        ],
        [],
    ),
    "a ranking question of Microsoft Forms": (
        [
            [*HEADINGS[:3], "Put them in order"],
            *beside(WHO, column("Galil;Negev, South;", "Negev, South;Arava;", "Arava;")),
        ],
        ["guessed_choices"],
    ),
    "numbered lines in one cell": (
        [
            [*HEADINGS[:3], "העדפות"],
            *beside(WHO, column("1. מכינת הגליל\n2. negev", "1) negev 2) arava", "arava")),
        ],
        ["guessed_choices"],
    ),
    "a grid under bare names": (
        [[*HEADINGS[:3], "Galil", "Negev, South", "Arava"], *beside(WHO, GRID)],
        [],
    ),
    "a grid in words": (
        [
            [*HEADINGS[:3], "Rank them - Galil", "Rank them - negev", "Rank them - Arava"],
            *beside(
                WHO,
                [["First", "2nd", "Not interested"], ["-", "ראשונה", "שנייה"], ["", "N/A", "1"]],
            ),
        ],
        [],
    ),
    "a grid under a second row": (
        [
            [*HEADINGS[:3], "Rank the programs"],
            ["Response", "Open-Ended Response", "Response", "Galil", "negev", "Arava"],
            *beside(WHO, GRID),
        ],
        [],
    ),
    "a survey tool's extra rows": (
        [HEADINGS, HEADINGS, ['{"ImportId":"QID1"}'] * 5, *ROWS],
        [],
    ),
    "headings in both languages": (
        [HEADINGS, ["תעודת זהות", "שם", "בית ספר", "עדיפות 1", "עדיפות 2"], *ROWS],
        [],
    ),
    "two merged rows of headings": (
        workbook(
            {
                "a": [
                    ["ID", "Name", None, "School", "Choices"],
                    [None, "First", "Last", None, 1, 2],
                    *SPLIT_NAMES,
                ]
            },
            merged,
        ),
        [],
    ),
    "groups above the headings": (
        [["Personal details", None, None, "עדיפות"], ["ID", "Name", "School", "1", "2"], *ROWS],
        [],
    ),
    "the surname first": (
        [
            ["ת״ז", "שם משפחה", "שם פרטי", *HEADINGS[2:]],
            *([id_, last, first, *rest] for id_, first, last, *rest in SPLIT_NAMES),
        ],
        [],
    ),
    "a surname beside the whole name": (
        [[*HEADINGS, "Surname"], *beside(ROWS, column("Alef", "Bet", "Gimel"))],
        [],
    ),
    "answered twice, and sorted since": (
        [
            ["Timestamp", *HEADINGS],
            *beside(column(*TIMES), ROWS),
            ["01/01/2030 09:00:00", ONE, "Alef", "East", "arava"],
        ],
        ["answered_twice"],
    ),
    "answered twice in a workbook": (
        {
            "a": [
                ["חותמת זמן", *HEADINGS],
                [datetime.fromisoformat("2030-01-01 09:00"), TWO, "Test Bet", "East", "galil"],
                *beside([[datetime.fromisoformat("2030-02-01 09:00")]] * 3, ROWS),
            ]
        },
        ["answered_twice"],
    ),
    "programs under any heading": (
        [[*HEADINGS[:3], "Dream", "Fallback"], *ROWS],
        ["guessed_choice", "guessed_choice"],
    ),
    "a program that is no choice": (
        [["Visited", *HEADINGS], *beside(column("Galil", "Arava", None), ROWS)],
        ["column_of_programs"],
    ),
    "words for nothing and for the same": (
        [HEADINGS, ROWS[0], [TWO, "Test Bet", "כנ״ל", "negev", "arava"], [*ROWS[2][:4], "—"]],
        [],
    ),
    "a row counter and a total": (
        [["#", *HEADINGS], *beside(column(1, 2, 3), ROWS), [4], [None, 3, "Total students"]],
        ["total_skipped"],
    ),
    "an unlabelled count": ([HEADINGS, *ROWS, [3, None, None, 3, 2]], ["total_skipped"]),
    "two sheets": (
        {"Boys": [HEADINGS, *ROWS[:2]], "Girls": [HEADINGS[::-1], ROWS[2][::-1]]},
        ["sheets_together"],
    ),
    "two tables in one sheet": ([HEADINGS, *ROWS[:2], [], HEADINGS[::-1], ROWS[2][::-1]], []),
    "a sheet of those who left": (
        {"ביטלו": [HEADINGS, ["990001034", "Test Dalet"]], "All": [HEADINGS, *ROWS]},
        ["sheet_set_aside"],
    ),
    "a sheet of names alone": (
        {"All": [HEADINGS, *ROWS], "Late": column("Test Dalet", "Test He")},
        ["sheet_unread"],
    ),
    "a row above the headings": (
        [["990001034", "Test Dalet"], HEADINGS, *ROWS],
        ["outside_table"],
    ),
    "a correction inside a cell": (
        {"a": [HEADINGS, *ROWS[:2], [THREE, "Test Gimel", CORRECTED, "arava"]]},
        [],
    ),
    "numbered questions": (
        [
            [
                "1. ID",
                "2. Full name",
                "3. School",
                "Pick 2 programs [1st]",
                "Pick 2 programs [2nd]",
            ],
            *ROWS,
        ],
        [],
    ),
    "first and last": ([["ID", "First", "Last", *HEADINGS[2:]], *SPLIT_NAMES], []),
    "a grid of scores": (
        [
            [*HEADINGS[:3], "Score for Galil", "Score for negev", "Score for Arava"],
            *beside(WHO, [[10, 8, None], [None, 9, 7], [None, None, 5]]),
        ],
        ["read_as_scores"],
    ),
    "a placement after the choices": (
        [[*HEADINGS, "Outcome"], *beside(ROWS, column("galil", "arava", "arava"))],
        ["column_of_programs"],
    ),
    "escapes": (
        [HEADINGS, *ROWS[:2], [THREE, "Test_x0020_Gimel_x000A_", "South_x000d_", "arava"]],
        [],
    ),
    "parts named in capitals": (upper_case_parts(workbook({"a": [HEADINGS, *ROWS]})), []),
}


@pytest.mark.parametrize("way", AWKWARD)
def test_an_awkward_roster_is_read_as_it_was_meant(way):
    content, warnings = AWKWARD[way]
    reading = read(content)
    assert (people(reading), codes_of(reading.warnings)) == (MEANT, warnings)


REFUSED = {
    "an id that two people gave": (
        [["Timestamp", *HEADINGS], [TIMES[0], *ROWS[0]], [TIMES[1], ONE, "Other Person"]],
        ["id_twice"],
    ),
    "a tie in a grid": ([["ID", "[Galil]", "[Arava]"], [ONE, 2, 2]], ["place_twice"]),
    "a ditto with nothing above": ([["ID", "School"], [ONE, "〃"]], ["cell_ditto"]),
    "bare ditto marks": (
        f'ID,School,Name\n{ONE},North,a\n{TWO},",b\n{THREE},",c\n'.encode(),
        ["csv_quotes"],
    ),
    "a first row with no id": ([HEADINGS, [None, *ROWS[0][1:]], ROWS[1]], ["id_missing"]),
    "no id in words": ([HEADINGS, ROWS[0], ["אין", *ROWS[1][1:]]], ["id_missing"]),
    "a lost word": ([["ID", "School"], [ONE, "??? ORT"]], ["cell_lost"]),
    "Hebrew in another code page": (
        [["ID", "School"], [ONE, "תיכון".encode("cp1255").decode("latin-1")]],
        ["cell_lost"],
    ),
    "sheets that share people": (
        {"a": [HEADINGS, *ROWS], "b": [HEADINGS, ROWS[0]]},
        ["two_sheets"],
    ),
    "a misspelt heading in a grid": (
        [["ID", "Galil", "Arva"], [ONE, 1, 2], [TWO, 2, 1]],
        ["unknown_program"],
    ),
    "no headings": (ROWS, ["roster_not_found"]),
}


@pytest.mark.parametrize("way", REFUSED)
def test_an_ambiguous_roster_is_refused_with_its_cause(way):
    content, errors = REFUSED[way]
    assert refusal(read, content)[0] == errors


@pytest.mark.parametrize(("typed", "meant"), [("הגליל", "מכינת הגליל"), ("Aarva", "Arava")])
def test_a_name_that_is_nearly_a_programs_gets_the_nearest(typed, meant):
    assert f'Did you mean "{meant}"?' in refusal(read, [["ID", "Choice 1"], [ONE, typed]])[1]


def test_a_slip_in_a_school_gets_the_usual_spelling_and_numbered_schools_do_not():
    schools = [
        "North High",
        "North High",
        "Nroth High",
        "School 1",
        "School 2",
        "עירוני א",
        "עירוני ב",
    ]
    [warning] = read(named([["ID", "School"], *enumerate(schools, 1)])).warnings
    assert (warning.values["value"], warning.values["nearest"]) == ("Nroth High", "North High")


def test_cells_that_were_merged_before_saving_as_csv_are_doubted():
    rows = [["ID", "School"], [1, "North"], [2], [3], [4, "South"], [5]]
    assert codes_of(read(named(rows)).warnings) == ["looks_merged"]


def test_a_parents_details_are_not_the_candidates():
    headings = ["Parent's name", "ת.ז. של האם", "Email (father)", "ID", "Name"]
    [one] = read([headings, ["Test Parent", TWO, "p@example.org", ONE, "Test Alef"]]).value
    assert (one.id, one.name, one.email) == (ONE, "Test Alef", None)


def test_a_counter_that_may_be_the_id_is_kept_and_doubted():
    reading = read(named([["ID", "Passport"], [1, ONE], [2, TWO]]))
    assert ([one.id for one in reading.value], codes_of(reading.warnings)) == (
        ["1", "2"],
        ["id_is_counter"],
    )


def test_choices_are_known_by_their_shape_when_no_programs_are_at_hand():
    headings = ["ID", "דרג/י את המכינות [א]", "דרג/י את המכינות [ב]"]
    [one] = read([headings, [ONE, "עדיפות 2", "עדיפות 1"]], programs=None).value
    assert (one.attributes, one.ranking) == ({}, ("ב", "א"))


def test_the_user_can_say_what_columns_without_headings_are():
    said = dict(zip("ABCDE", ["id", "name", "values:school", "choice:1", "choice:2"], strict=True))
    reading = read(ROWS, columns=said)
    assert (people(reading), reading.warnings) == (MEANT, [])


def test_the_user_can_pick_the_sheets():
    sheets = {"a": [HEADINGS, ROWS[0]], "b": [HEADINGS, *ROWS]}
    reading = read(sheets, sheets=["b"])
    assert (people(reading), reading.warnings) == (MEANT, [])


@pytest.mark.parametrize(
    ("said", "code"),
    [
        ({"sheets": ["c"]}, "no_such_sheet"),
        ({"columns": {"Height": "values"}}, "no_such_heading"),
        ({"columns": {"School": "rank"}}, "meaning_not_here"),
        ({"columns": {"School": "choice:0"}}, "unknown_meaning"),
        ({"columns": {"School": "name", "B": "name"}}, "heading_twice"),
    ],
)
def test_a_word_on_how_to_read_that_fits_nothing_is_refused(said, code):
    assert code in refusal(read, {"a": [HEADINGS, *ROWS]}, **said)[0]


def test_many_warnings_of_one_cause_become_one():
    reading = read(named([["ID", "Email"], *([n, f"{n}@gmail"] for n in range(1, 900))]))
    assert codes_of(reading.warnings) == ["address_unusable"]


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [
        ("School", "תיכון הרקפת", "רקפת"),
        ("School", "North High", "North High School"),
        ("מין", "נקבה", "נקבע"),
    ],
)
def test_a_word_more_or_a_slip_in_a_gender_gets_a_suggestion(heading, usual, odd):
    [warning] = read(named([["ID", heading], [1, usual], [2, usual], [3, odd]])).warnings
    assert (warning.values["value"], warning.values["nearest"]) == (odd, usual)


def test_a_grid_whose_heading_gives_a_scale_is_doubted_and_can_be_turned_round():
    rows = [
        ["ID", "Rank them (2 = best) [Galil]", "Rank them (2 = best) [Arava]"],
        [ONE, 1, 2],
        [TWO, 2, 1],
    ]
    assert codes_of(read(named(rows)).warnings) == ["looks_like_scores"]
    assert read(rows, higher_is_better=True).value[0].ranking == ("arava", "galil")
