"""The workspace goes to Excel and comes back."""

import csv
import io
from datetime import date, timedelta

import pytest

from tests.support.markets import program
from tests.support.people import NAMES, REPORTS, A, B, C, D
from tests.support.workspace import Colleague, cell_in
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

NOTE = "=1+1\nShe plays the oud"


@pytest.fixture
def dana(world):
    dana = Colleague.of(world, "negev", "Dana")
    dana.submit(REPORTS["negev"])
    dana.set(A, note_Dana=NOTE, score_Dana="8,5", status="dropped_out", attendance="came")
    Colleague.of(world, "negev", "Omer").set(B, score_Omer="0", note_Omer="Late")
    world.candidate(C).do("/applications", {"program": "negev"})
    return dana


def found(answer):
    return {(c["row"], c["field"], c["value"], c["is_newer"]) for c in answer.json["changes"]}


@pytest.mark.parametrize("language", ["he", "en"])
def test_an_untouched_download_changes_nothing_and_can_be_submitted(dana, language):
    book = dana.download(language)
    answer = dana.changes_in(book)
    assert (answer.json["changes"], answer.json["warnings"]) == ([], [])
    book.save(file := io.BytesIO())
    submitted = dana.submit(file.getvalue(), replaces=1).json
    assert (submitted["ranked"], submitted["warnings"][0]["code"]) == (3, "team_columns_unread")
    assert dana.unsubmitted == 0


def test_it_holds_applicants_and_everyones_notes_as_text(dana):
    book = dana.download()
    assert [cell_in(book, C, h).value for h in ("Name", "Team: Email")] == [
        NAMES[C],
        "gimel@example.org",
    ]
    note = cell_in(book, A, "Team: Note (Dana)")
    assert (note.value, note.data_type) == (NOTE, "s")
    assert cell_in(book, B, "Team: Score (Omer)").value == 0
    assert (cell_in(book, A, "Team: Mean").value, cell_in(book, C, "Team: Gender").value) == (
        8.5,
        "female",
    )


def test_an_upload_lists_its_changes_and_marks_those_that_would_undo_newer_work(world, dana):
    book = dana.download()
    world.now += timedelta(hours=1)
    dana.set(B, rank="8")
    typed = {"Ranking": 2, "Team: Status": "suitable", "Team: Score (Dana)": 7}
    for heading, value in (typed | {"Team: Score (Omer)": 1}).items():
        cell_in(book, C, heading).value = value
    assert found(dana.changes_in(book)) == {
        (C, "rank", "2", False),
        (C, "status", "suitable", False),
        (C, "score-Dana", "7", False),
        (B, "rank", "1", True),
    }
    assert C not in dana.rows
    cell_in(book, C, "Team: Status").value = "great"
    assert codes(dana.changes_in(book)) == ["unknown_status", "not_your_column"]


def test_scores_are_not_taken_for_ranks_while_nobody_is_ranked(world):
    staff = Colleague.of(world, "galil")
    staff.set(A, score_="9")
    assert staff.download()["Populations"]["B2"].value is None
    assert staff.changes_in(staff.download()).json["changes"] == []


def test_an_old_file_does_not_undo_a_later_report_id_correction_or_erasure(world, dana):
    book = dana.download()
    world.now += timedelta(hours=1)
    dana.submit(program("negev", 1, {B: 9, A: 2, D: 3}), replaces=1)
    dana.do("/workspace/id", {"row": D, "id": "990000044"})
    world.erase(A)
    changes = found(dana.changes_in(book))
    assert {row for row, *_ in changes} == {A, B, D, "990000044"}
    assert all(is_newer for *_, is_newer in changes)


def test_what_a_file_cannot_change_is_told(dana):
    book = dana.download()
    cell_in(book, A, "Team: Score (Omer)").value = 1
    cell_in(book, B, "ID").value = "990000044"
    warnings = dana.changes_in(book).json["warnings"]
    assert {warning["code"] for warning in warnings} == {"not_your_column", "id_retyped"}


def test_a_note_that_was_edited_in_excel_keeps_its_lines(dana):
    book = dana.download()
    cell_in(book, A, "Team: Note (Dana)").value = "Calm\r\nPlays the oud"
    assert found(dana.changes_in(book)) == {(A, "note-Dana", "Calm\nPlays the oud", False)}


def test_a_sort_of_some_columns_is_refused_and_a_copied_row_is_not(dana):
    book = dana.download()
    sheet = book["Candidates"]
    sheet.append([own.value for own in sheet[2]])
    sheet.cell(sheet.max_row, 2).value = "990000044"
    assert dana.changes_in(book).status_code == 200
    for column in "ABC":
        one, other = sheet[f"{column}2"], sheet[f"{column}3"]
        one.value, other.value = other.value, one.value
    assert codes(dana.changes_in(book))[0] == "columns_out_of_step"


def test_a_score_that_excel_made_a_date_is_pointed_out(dana):
    book = dana.download()
    score = cell_in(book, A, "Team: Score (Dana)")
    score.value, score.number_format = date(2030, 5, 8), "d-mmm"
    assert [own["code"] for own in dana.changes_in(book).json["warnings"]] == ["score_not_number"]


def test_the_check_names_the_ranked_who_are_marked_out_or_were_declined(dana):
    dana.do("/messages", {"kind": "declined", "candidates": [C]})
    dana.set(C, rank="4")
    out, declined, *_ = dana.do("/workspace/checks")["warnings"]
    assert (out["code"], declined["code"]) == ("ranked_but_out", "ranked_but_declined")
    assert A in out["message"]
    assert NAMES[C] in declined["message"]


def changes_in_csv(colleague, rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    ticket = colleague.upload(text.getvalue().encode(), name="negev.csv")
    return colleague.post("/workspace/changes", {"ticket": ticket})


def test_the_sheet_of_candidates_alone_comes_back_as_csv_and_spares_newer_work(world, dana):
    dana.set("", kind_1="binary", name_1="Musician", min_1="1")
    book = dana.download()
    world.now += timedelta(hours=1)
    dana.set(B, rank="8")
    cell_in(book, C, "Musician").value = "yes"
    answer = changes_in_csv(dana, book["Candidates"].values)
    assert found(answer) == {(C, "in-1", True, False), (B, "rank", "1", True)}
    assert answer.json["warnings"] == []


def test_a_plain_list_leaves_the_plan_and_the_columns_that_it_lacks(dana):
    dana.set("", kind_1="binary", name_1="Musician", min_1="1")
    dana.set(A, in_1=True)
    rows = [("ID", "Name", "Rank", "Ride"), *((i, NAMES[i], 2, "by bus") for i in (A, B, D))]
    answer = changes_in_csv(dana, rows)
    ranks = {change for change in found(answer) if change[1] != "name"}
    assert ranks == {(B, "rank", "2", False), (D, "rank", "2", False)}
    assert [warning["code"] for warning in answer.json["warnings"]] == ["column_not_kept"]


@pytest.mark.parametrize(
    ("typed", "status"),
    [("מתאימה", "suitable"), ("מתאים", "suitable"), ("לא מתאימה", "unsuitable")],
)
def test_a_status_can_be_typed_for_one_gender(dana, typed, status):
    book = dana.download()
    cell_in(book, C, "Team: Status").value = typed
    assert found(dana.changes_in(book)) == {(C, "status", status, False)}


def test_a_file_that_is_submitted_directly_names_the_changes_that_it_lacks(dana):
    def warnings():
        checked = dana.do("/checks", {"ticket": dana.upload(REPORTS["negev"], replaces=1)})
        return {own["code"]: own["message"] for own in checked["warnings"]}

    assert not {"rows_left_behind", "plan_left_behind"} & warnings().keys()
    dana.set(D, rank="8", name=NAMES[D])
    dana.set("", capacity="5")
    assert NAMES[D] in warnings()["rows_left_behind"]
    assert "plan_left_behind" in warnings()
