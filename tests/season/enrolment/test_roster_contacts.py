"""A roster's other phones and addresses are kept for the council, and reach nobody else."""

import json
from datetime import timedelta

import pytest

from matcher_lambda.formats.documents.roster_row import extras_of
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.loading.roster_file import read_roster
from matcher_lambda.formats.sheets.readers.roster_columns import RosterSetting
from tests.support.people import NAMES, A, B
from tests.support.workbooks import workbook

pytestmark = pytest.mark.in_memory

USUAL, TEACHER, NEW = "050-234-5678", "teacher@example.org", "990000044"
KEPT = {"Home phone": USUAL, "Teacher's e-mail": TEACHER}
SHEET = f"ID,Home phone,Teacher's e-mail\n{A},0502345678,{TEACHER}\n".encode()


def read(headings, *cells):
    content = workbook({"Roster": [["ID", *headings, "Name"], [A, *cells, NAMES[A]]]})
    return read_roster(File("r.xlsx", content), setting=RosterSetting(is_for_season=True))


def kept(world, id_=A):
    return world.card(id_)["contacts"]["other"]


@pytest.mark.parametrize("heading", ["Home phone", "נייד אמא", "טלפון בבית", "Call"])
@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("050-234-5678", USUAL),
        (502345678, USUAL),
        ("502345678.0", USUAL),
        (972502345678, USUAL),
        ("(050) 234 56 78", USUAL),
        ("+1 212 736 5000", "+1 212-736-5000"),
        ("0502345678 / 0523456789", "0502345678 / 0523456789"),
        ("050-2345678 (אמא)", "050-2345678 (אמא)"),
    ],
)
def test_a_phone_is_kept_and_is_no_attribute(heading, typed, text):
    [row] = read([heading], typed).value
    assert (extras_of(row).contacts, row.attributes) == ({heading: text}, {})
    assert "234" not in row.model_dump_json()


def test_other_private_columns_are_still_left_out():
    headings = ["כתובת", "Notes", "May we phone you?", "Mother's ID", "Link"]
    [row] = read(headings, "הרצל 12", "Call 050-2345678", "yes", "039337423", "http://x").value
    assert (extras_of(row).contacts, row.attributes) == ({"כתובת": "הרצל 12"}, {})


def test_two_columns_with_one_heading_are_both_kept():
    [row] = read(["Home phone", "Home phone"], "0502345678", "none yet").value
    assert extras_of(row).contacts == {"Home phone (B)": USUAL, "Home phone (C)": "none yet"}


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("9.72502E+11", "contact_unreadable"),
        ("#NAME?", "contact_unreadable"),
        ("5" * 301, "contact_too_long"),
    ],
)
def test_a_cell_that_cannot_be_kept_is_reported_and_stops_nothing(typed, code):
    reading = read(["Home phone"], typed)
    assert [(told.code, told.place.row) for told in reading.warnings] == [(code, 2)]
    assert extras_of(reading.value[0]).contacts == {}


def test_the_review_says_how_a_column_is_used_and_what_changes(world):
    world.import_roster(SHEET)
    sheet = f"ID,HOME PHONE,Where\n{A},052-3456789,Herzl 12\n".encode()
    ticket = world.council.upload(sheet, name="r.csv", at="/roster")
    body = {"ticket": ticket, "read_as": {"columns": {"Where": "contact"}}}
    [table] = world.council.do("/roster/checks", body)["account"]["sheets"][0]["tables"]
    assert {c["label"] for c in table["columns"][1:]} == {"Contact details, for the council only"}
    job = world.council.do("/roster/changes", body)
    [person] = world.council.get(f"/roster/changes/{job['id']}").json["changed"]
    assert [tuple(detail.values()) for detail in person["details"]] == [
        ("Home phone", USUAL, "052-345-6789", True),
        ("Where", None, "Herzl 12", True),
    ]


def test_they_outlast_an_empty_cell_a_correction_and_registering(world):
    world.import_roster(SHEET)
    world.import_roster(f"ID,Name,Home phone\n{A},{NAMES[A]},\n".encode())
    world.council.do(world.path_of(A), {"phone": "0523456789"})
    world.register(NAMES[A], A, "alef@example.org")
    assert kept(world) == KEPT


def test_a_roster_in_json_keeps_them_too(world):
    rows = [{"id": A, "attributes": {"Home phone": "0502345678"}}]
    job = world.import_roster(json.dumps({"candidates": rows}).encode(), "r.json")
    assert [told["code"] for told in job["problems"]] == ["column_contact"]
    assert kept(world) == {"Home phone": USUAL}


def test_no_program_run_or_mail_gets_them_and_an_erasure_takes_them(world):
    world.import_roster(SHEET)
    galil = world.program("galil")
    world.candidate(A).do("/applications", {"program": "galil"})
    applicants = galil.get("/applicants").text
    assert (NAMES[A] in applicants, "234-5678" in applicants) == (True, False)
    world.with_submissions().run()
    world.release()
    assert world.mail_to(TEACHER) == []
    holding = world.traces("234-5678", TEACHER)
    own = world.season.keys.candidate(world.season.candidate(A).handle)
    assert own in holding
    assert [key for key in holding if "/runs/" in key] == []
    world.now += timedelta(hours=1)
    assert world.erase(A)["state"] == "done"
    assert world.traces("234-5678", "0502345678", TEACHER) == []


def test_a_merge_keeps_those_of_both(world):
    world.import_roster(SHEET)
    world.import_roster(f"ID,Name,Home phone,כתובת\n{NEW},{NAMES[A]},0523456789,הרצל 12\n".encode())
    world.council.do(f"{world.path_of(A)}/merge", {"id": NEW})
    assert kept(world) == KEPT | {"כתובת": "הרצל 12"}


def test_whoever_takes_an_id_over_does_not_inherit_them(world):
    world.import_roster(SHEET)
    assert world.register("Someone Else", A, "else@example.org") is None
    world.settle(for_claimant=True)
    assert kept(world) == {}


def test_a_disputed_row_brings_its_own_only_if_it_wins(world):
    world.import_roster(
        f"ID,Name,Email,Home phone\n{B},Someone Else,e@example.org,0502345678\n".encode()
    )
    assert kept(world, B) == {}
    world.settle(for_claimant=True)
    assert kept(world, B) == {"Home phone": USUAL}


def test_a_row_without_an_address_keeps_them_for_its_claimant(world):
    world.import_roster(f"ID,Name,Home phone\n{NEW},Test He,0502345678\n".encode())
    assert world.register("Test He", NEW, "he@example.org") is None
    world.settle(for_claimant=True)
    assert kept(world, NEW) == {"Home phone": USUAL}


def test_an_import_names_them_and_one_can_be_removed_even_after_the_release(world):
    job = world.import_roster(SHEET)
    assert [own["code"] for own in job["problems"]] == ["column_contact"] * 2
    world.import_roster(f"ID,HOME PHONE\n{B},0523456789\n".encode())
    assert world.council.get("/roster/columns").json["contact_columns"] == sorted(KEPT)
    world.played_out().council.do("/roster/columns/remove", {"column": "Home phone"})
    assert (kept(world), kept(world, B)) == ({"Teacher's e-mail": TEACHER}, {})
    assert world.council.get("/roster/columns").json["contact_columns"] == ["Teacher's e-mail"]
