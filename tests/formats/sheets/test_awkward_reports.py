"""Programs' workbooks whose ranks or populations may not mean what they say."""

import io

import pytest
from openpyxl import load_workbook
from openpyxl.styles import Font

from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES
from matcher_lambda.formats.loading.report import Report, read_report, report_as_workbook
from tests.support.markets import program
from tests.support.typed_files import IDS, ONE, THREE, TWO, codes_of, file_of, refusal
from tests.support.workbooks import edited_zip, workbook

SEATS = [["Number of slots", 4]]
TABLE = ["Population", "Minimum target", "Maximum quota"]
ONE_ROW = [["ID", "Ranking"], [ONE, 1]]


def read(content, **said):
    return read_report([file_of(content)], "galil", STANDARD_ATTRIBUTES, ReadAs(**said))


def ranked(*ranks, heading="Ranking"):
    """A text among the ranks is a subheading."""
    ids = iter(IDS)
    rows = [[r] if isinstance(r, str) and "%" not in r else ["Test", next(ids), r] for r in ranks]
    return {"p": SEATS, "c": [["Name", "ID", heading], *rows]}


def ranks_of(reading):
    return [entry.rank for entry in reading.value.program.ranking]


@pytest.mark.parametrize(
    "ranks",
    [
        (3, 1, 2, 5, 4),
        (1, 1, 1, 2, 2, 3),
        (0, 0, 1, 2, None, 3),
        (2, 0, 1, None, 3),
        (10, 20, 30, 40),
        (1, 1.5, 2, 2.5),
        (4, 5, 6, 7, 8, 9),
        (1, 1, 1, 1),
    ],
)
def test_ordinary_ranks_are_quiet(ranks):
    reading = read(ranked(*ranks))
    assert (ranks_of(reading), reading.warnings) == (list(ranks), [])


@pytest.mark.parametrize(
    ("ranks", "code"),
    [
        ((88, 95, 71, 64), "looks_like_scores"),
        ((5, 4, 4, 3, 2, 1), "looks_like_scores"),
        ((7.5, 9.2, 8.1), "looks_like_scores"),
        ((0.9, 0.4, 0.7), "looks_like_scores"),
        ((620, 710, 540), "looks_like_scores"),
        (("90%", "75%"), "looks_like_scores"),
        ((1, 2, 3, 1, 2), "ranks_restart"),
        ((2, 1, "Reserves", 1, 2), "ranks_restart"),
        ((1, 2, 3, 0), "zero_doubtful"),
        ((0, 1, 0, 2, 0), "zero_doubtful"),
        ((1, "לא התקבלו", 0, "Reserves", 2), "zero_doubtful"),
        ((1, None, 2, None, None, 3), "looks_merged"),
        ((1, 2, 999, 3, 999), "rank_far_last"),
        ((1, 2, "Rejected:", 3), "rejected_but_ranked"),
        ((None, None), "nobody_ranked"),
    ],
)
def test_ranks_that_may_mean_something_else_are_doubted(ranks, code):
    assert set(codes_of(read(ranked(*ranks)).warnings)) - {"note_skipped"} == {code}


@pytest.mark.parametrize(
    ("heading", "codes"),
    [("Ranking (higher is better)", ["looks_like_scores"]), ("Rank (1 = highest)", [])],
)
def test_a_heading_can_say_that_these_are_scores(heading, codes):
    assert codes_of(read(ranked(1, 3, 2, heading=heading)).warnings) == codes


def test_scores_become_ranks_from_one_and_keep_their_ties():
    reading = read(ranked(70, 95.5, 70, None, 0), higher_is_better=True)
    assert (ranks_of(reading), codes_of(reading.warnings)) == ([2, 1, 2, None, 3], ["score_zero"])


def test_a_column_called_score_is_read_as_scores_unless_the_user_says_otherwise():
    sheets = ranked(70, 95, heading="ציון")
    assert (ranks_of(read(sheets)), codes_of(read(sheets).warnings)) == ([2, 1], ["read_as_scores"])
    said = read(sheets, higher_is_better=False)
    assert (ranks_of(said), said.warnings) == ([70, 95], [])


def test_a_zero_from_a_formula_is_doubted():
    content = edited_zip(workbook(ranked(0, 1, 2)), b"<v>0</v>", b"<f>Z9</f><v>0</v>")
    assert codes_of(read(content).warnings) == ["zero_from_formula"]


def test_what_is_struck_out_does_not_count():
    def strike(book):
        book["c"]["A2"].font = book["c"]["C3"].font = Font(strike=True)

    reading = read(workbook(ranked(1, 2, 3), strike))
    ranks = {entry.candidate: entry.rank for entry in reading.value.program.ranking}
    assert (ranks, codes_of(reading.warnings)) == (
        {TWO: None, THREE: 3},
        ["struck_row", "struck_cell"],
    )


def test_a_hidden_copy_is_set_aside_and_sheets_that_each_count_from_one_are_doubted():
    def hide(book):
        book["copy"].sheet_state = "hidden"

    more = {"copy": [["ID", "Ranking"], [ONE, 9]], "girls": [["ID", "Ranking"], [THREE, 1]]}
    reading = read(workbook(ranked(1, 2) | more, hide))
    assert ranks_of(reading) == [1, 2, 1]
    assert {"sheet_set_aside", "sheets_together", "ranks_restart"} <= set(
        codes_of(reading.warnings)
    )


def populations(*rows, headings=TABLE, seats=SEATS, candidates=ONE_ROW):
    return {"p": [*seats, headings, *rows], "c": candidates}


@pytest.mark.parametrize(
    ("sheets", "code"),
    [
        (populations(["Gender", "40%", None]), "count_percent"),
        (populations(["Gender", None, 0.6]), "count_percent"),
        (populations(["Gender", 40, 60], headings=[*TABLE[:2], "Maximum (%)"]), "count_percent"),
        (populations(["Gender", 1, 2], headings=[*TABLE[:2], "At most"]), "populations_headings"),
        (populations(seats=[["Slots (boys)", 2], ["Slots (girls)", 2]]), "slots_twice"),
        (populations(seats=[[None, "Boys", "Girls"], ["Seats", 2, 3]]), "slots_split"),
        (populations(["Haifa", None, 2]), "population_without_column"),
    ],
)
def test_a_number_that_is_no_count_of_candidates_is_refused(sheets, code):
    assert refusal(read, sheets)[0] == [code]


@pytest.mark.parametrize(
    ("sheets", "code"),
    [
        (populations(["City", 1, 2, 5], headings=[*TABLE, "Per year"]), "setting_unknown"),
        (populations(["City", 1, 2, None, "but Haifa 5"]), "cell_without_heading"),
        (populations(["Gender", None, 60]), "bound_far_above"),
        (populations(seats=[*SEATS, ["Of them boys", 2]]), "outside_table"),
    ],
)
def test_what_has_no_effect_in_the_populations_sheet_is_told(sheets, code):
    assert codes_of(read(sheets).warnings) == [code]


@pytest.mark.parametrize(
    ("boys", "girls", "name"), [("בנים", "בנות", "מגדר"), ("Men", "Women", "Gender")]
)
def test_boys_and_girls_are_filled_from_the_rosters_gender(boys, girls, name):
    reading = read(populations([boys, 1, 2], [girls, None, "no limit"], ["City", "-", 1]))
    gender = next(one for one in reading.value.program.populations if one.is_gender)
    assert (gender.name, gender.attribute, reading.warnings) == (name, "gender", [])
    assert (gender.bounds_for("male"), gender.bounds_for("female")) == ((1, 2), (0, None))


def test_a_column_is_found_under_a_question_and_a_misspelt_one_is_suggested():
    def with_heading(heading):
        return populations(["Musician", 1], candidates=[[*ONE_ROW[0], heading], [ONE, 1, "V"]])

    [entry] = read(with_heading("Are you a musician? (V/X)")).value.program.ranking
    assert entry.populations == {"Musician": True}
    assert 'Did you mean "Musicain"?' in refusal(read, with_heading("Musicain"))[1]


def test_a_dash_beside_roster_filled_cells_leaves_the_roster_in_force():
    candidates = [[*ONE_ROW[0], "School"], [ONE, 1, "-"], [TWO, 2, "N/A"]]
    report = read(populations(["School", None, 1], candidates=candidates)).value.program
    assert (report.populations[0].attribute, report.ranking[0].populations) == ("school", {})


def test_a_hebrew_workbook_reads_right_to_left_with_its_values_in_hebrew():
    gender = {"name": "מגדר", "attribute": "gender", "overrides": {"male": {"max": 2}}}
    document = program("galil", 1, {ONE: 1}, [gender], {ONE: {"מגדר": "female"}})
    book = load_workbook(io.BytesIO(report_as_workbook(Report(program=document), ["gender"], "he")))
    cells = [c for sheet in book for row in sheet for c in row if isinstance(c.value, str)]
    assert {"זכר", "נקבה"} <= {cell.value for cell in cells}
    assert {cell.alignment.readingOrder for cell in cells} == {2}
