"""A file undoes no newer work unseen, and its slips in Excel are told."""

import io
from datetime import timedelta

import openpyxl
import pytest

from tests.support.markets import program
from tests.support.people import NAMES, A, B, C, D
from tests.support.workspace import Colleague, cell_in, column_in
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

RANKS = {A: 1, B: 2, C: 3, D: 4}


@pytest.fixture
def dana(world):
    """She has submitted four ranks, and a population that holds the first candidate."""
    dana = Colleague.of(world, "negev", "Dana")
    dana.set("", capacity="2", kind_k="binary", name_k="Musician", min_k="1")
    for id_, rank in RANKS.items():
        dana.set(id_, rank=str(rank), in_k=id_ == A or None)
    world.now += timedelta(microseconds=1_500)
    dana.submit_workspace()
    world.now += timedelta(hours=1)
    return dana


@pytest.fixture
def omer(world, dana):
    return Colleague.of(world, "negev", "Omer")


def download(world, colleague, name="workspace"):
    book = openpyxl.load_workbook(io.BytesIO(colleague.get(f"/{name}.xlsx").data))
    world.now += timedelta(hours=1)
    return book


def as_bytes(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def doubts(colleague, book):
    changes = colleague.changes_in(book).json["changes"]
    assert all(c["is_newer"] == (c["doubt"] in ("newer", "undated")) for c in changes)
    return {(c["row"], c["field"]): c["doubt"] for c in changes}


def under_report(colleague, book):
    checked = colleague.do("/checks", {"ticket": colleague.upload(as_bytes(book))})
    return checked["undoes_newer"], {own["code"]: own["message"] for own in checked["warnings"]}


def named_in(message):
    return {id_ for id_ in RANKS if NAMES[id_] in message}


def reverse(book, heading):
    cells = column_in(book, heading)[1:]
    for own, value in zip(cells, [own.value for own in reversed(cells)], strict=True):
        own.value = value


@pytest.mark.parametrize("name", ["workspace", "report"])
@pytest.mark.parametrize("in_excel", [False, True])
def test_only_what_a_colleague_submitted_since_is_newer(world, dana, omer, name, in_excel):
    book, theirs = download(world, dana, name), download(world, omer, name)
    cell_in(book, D, "Ranking").value = 7
    assert not under_report(dana, book)[0]
    if in_excel:
        cell_in(theirs, B, "Ranking").value, theirs["Populations"]["B2"] = 9, 3
        assert omer.submit(as_bytes(theirs), replaces=1).status_code == 200
    else:
        omer.set(B, rank="9")
        omer.set("", capacity="3")
        omer.submit_workspace()
    undoes, warnings = under_report(dana, book)
    assert (undoes, named_in(warnings["rows_undone"])) == (True, {B})
    assert "plan_undone" in warnings
    newer = {(B, "rank"): "newer", ("", "capacity"): "newer"}
    assert doubts(dana, book) == newer | {(D, "rank"): None}
    assert dana.submit(as_bytes(book), replaces=2).status_code == 200


def test_a_submitted_rank_that_the_workspace_did_not_take_is_guarded(world, dana, omer):
    dana.set(B, rank="5")
    book, theirs = download(world, dana), download(world, omer)
    cell_in(theirs, B, "Ranking").value = 9
    omer.submit(as_bytes(theirs), replaces=1)
    assert dana.rows[B]["rank"] == "5"
    assert named_in(under_report(dana, book)[1]["rows_undone"]) == {B}


def test_submitting_what_the_file_already_holds_makes_nothing_newer(world, dana, omer):
    dana.set(B, rank="5")
    book = download(world, dana)
    omer.submit_workspace()
    cell_in(book, B, "Ranking").value = 6
    assert not under_report(dana, book)[0]
    assert doubts(dana, book) == {(B, "rank"): None}


def test_a_colleagues_row_that_a_later_report_dropped_is_named(world):
    staff = Colleague.of(world, "galil")
    staff.submit({"program": program("galil", 1, {A: 1, B: 2}), "names": NAMES})
    book = download(world, staff, "report")
    staff.submit(program("galil", 1, {A: 1}), replaces=1)
    assert named_in(under_report(staff, book)[1]["rows_undone"]) == {B}


@pytest.mark.parametrize("name", ["workspace", "report"])
def test_a_renamed_population_is_still_the_files_own(world, dana, omer, name):
    book = download(world, dana, name)
    omer.set("", name_k="Music")
    omer.set(B, in_k=True)
    omer.submit_workspace()
    cell_in(book, C, "Musician").value = "yes"
    assert doubts(dana, book) == {("", "name-k"): "newer", (B, "in-k"): "newer", (C, "in-k"): None}


@pytest.mark.parametrize(
    "plan",
    [
        {"kind_k": None},
        {"kind_n": "binary", "name_n": "Driver", "min_n": "1"},
        {"kind_k": "values", "name_k": "Instrument"},
    ],
)
def test_a_population_that_a_colleague_removed_added_or_remade_is_left_whole(
    world, dana, omer, plan
):
    book = download(world, dana)
    omer.set("", **plan)
    assert set(doubts(dana, book).values()) == {"newer"}


def test_an_exception_whose_value_was_corrected_is_left_whole(world, dana, omer):
    dana.set("", kind_k="values", exception_k_e=True, value_k_e="Oud", max_k_e="1")
    dana.set(A, in_k="Oud")
    book = download(world, dana)
    omer.set("", value_k_e="Lute")
    assert set(doubts(dana, book).values()) == {"newer"}


@pytest.mark.parametrize("deleted", ["empty columns", "team's columns", "instructions"])
def test_the_time_of_the_download_outlasts_tidying(world, dana, omer, deleted):
    book = download(world, dana)
    omer.set(B, rank="9")
    cell_in(book, D, "Ranking").value = 7
    for top, *cells in reversed(list(book["Candidates"].columns)):
        is_empty, is_teams = not any(own.value for own in cells), "Team:" in (top.value or "")
        if is_teams if deleted == "team's columns" else is_empty:
            book["Candidates"].delete_cols(top.column)
    if deleted == "instructions":
        del book["Instructions"]
    assert doubts(dana, book) == {(B, "rank"): "newer", (D, "rank"): None}


@pytest.mark.parametrize(("kept", "own"), [(5, "undated"), (4, None)])
def test_a_file_without_a_time_spares_a_colleagues_edits(world, dana, omer, kept, own):
    """With a team's column left it is known for a download, which her own edits may postdate."""
    book = download(world, dana)
    omer.set(B, rank="9")
    cell_in(book, D, "Ranking").value = 7
    book["Candidates"].delete_cols(kept + 1, 50)
    del book["Instructions"]
    assert doubts(dana, book) == {(B, "rank"): "undated", (D, "rank"): own}


@pytest.mark.parametrize(("name", "heading"), [("workspace", "Name"), ("report", "ID")])
def test_names_or_ids_that_were_sorted_alone_are_told(world, dana, name, heading):
    book = download(world, dana, name)
    reverse(book, heading)
    [told] = dana.changes_in(book).json["warnings"]
    assert (told["code"], named_in(told["message"])) == ("names_sorted_alone", {A, D})
    assert set(doubts(dana, book).values()) == {"sorted"}
    assert "names_sorted_alone" in under_report(dana, book)[1]


def test_scores_that_were_sorted_alone_are_told_and_new_ranks_or_names_are_not(world, dana):
    for id_, rank in RANKS.items():
        dana.set(id_, score_Dana=str(10 - rank))
    book = download(world, dana)
    reverse(book, "Team: Score (Dana)")
    for own, rank in zip(column_in(book, "Ranking")[1:], (2, 1, 4, 3), strict=True):
        own.value = rank
    cell_in(book, A, "Name").value, cell_in(book, B, "Name").value = "Test One", "Test Two"
    assert [own["code"] for own in dana.changes_in(book).json["warnings"]] == [
        "column_sorted_alone"
    ]
    doubted = {address for address, doubt in doubts(dana, book).items() if doubt}
    assert doubted == {(id_, "score-Dana") for id_ in RANKS}


@pytest.mark.parametrize(
    "marks",
    [("✓", "✗"), ("yes", "no"), ("V", "X"), ("כן", "לא"), (1, 0), (True, False), ("נכחה", "נעדר")],
)
def test_attendance_can_be_marked_as_anywhere_else(world, dana, marks):
    book = download(world, dana)
    for id_, mark in zip((A, B), marks, strict=True):
        cell_in(book, id_, "Team: Attendance").value = mark
    changes = dana.changes_in(book).json["changes"]
    assert {own["row"]: own["value"] for own in changes} == {A: "came", B: "absent"}


def test_an_x_alone_under_attendance_is_not_guessed(world, dana):
    book = download(world, dana)
    cell_in(book, A, "Team: Attendance").value = "x"
    assert codes(dana.changes_in(book)) == ["unknown_attendance"]


def test_scores_under_the_mean_are_pointed_to_their_column_and_a_stale_mean_is_not(
    world, dana, omer
):
    for id_ in (A, B):
        omer.set(id_, score_Omer="6")
    book = download(world, dana)
    omer.set(A, score_Omer="9")
    cell_in(book, A, "Team: Score (Dana)").value = cell_in(book, B, "Team: Score (Dana)").value = 7
    cell_in(book, D, "Team: Mean").value = "=AVERAGE(H5,J5)"
    assert dana.changes_in(book).json["warnings"] == []
    cell_in(book, C, "Team: Mean").value = 8
    [told] = dana.changes_in(book).json["warnings"]
    assert (told["code"], named_in(told["message"])) == ("typed_under_mean", {C})
    assert "Team: Score (Dana)" in told["message"]


def test_a_long_list_of_names_ends_with_how_many_more_there_are(world):
    staff, ids = Colleague.of(world, "galil"), [f"candidate-{n:08}" for n in range(30)]
    staff.submit(program("galil", 1, dict.fromkeys(ids, 1)))
    book = download(world, staff, "report")
    staff.submit(program("galil", 1, dict.fromkeys(ids, 2)), replaces=1)
    assert f"{ids[8]}, +21" in under_report(staff, book)[1]["rows_undone"]
