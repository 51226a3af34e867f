"""Every file of ours that can be imported reads back unchanged."""

import io
import json

import openpyxl
import pytest

from matcher_lambda.formats.documents.roster_row import extras_of
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.loading.roster_file import read_roster
from matcher_lambda.formats.sheets.readers.roster_columns import RosterSetting
from tests.support.people import NAMES, REPORTS, A, B, C, D
from tests.support.workspace import Colleague

pytestmark = pytest.mark.in_memory

ODD = ["???", "#N/A", '"', "same", "כנ״ל", "-", "=1+1", "a_x0041_b", "0", "Total"]


def changes_by(world, content):
    body = {"ticket": world.council.upload(content, name="export", at="/roster")}
    job = world.council.do("/roster/changes", body)
    assert world.job(job)["state"] == "done", world.job(job)
    found = world.council.get(f"/roster/changes/{job['id']}").json
    return found["added"] + found["changed"]


def state_of(world):
    cards = [world.card(id_) for id_ in NAMES]
    return cards, world.council.get("/roster/columns").json, world.season.record.attributes


@pytest.fixture
def varied(world):
    """A season with every kind of column, and with texts that look like something else."""
    people = [{"id": A, "attributes": {"Musician": True}}, {"id": B, "attributes": {"Seat": "a"}}]
    world.import_roster(json.dumps({"candidates": people}).encode(), "r.json")
    sheet = (
        "ID,Phone,Mother's e-mail,Father's e-mail,Home phone,Status\n"
        f"{A},0502345678,m@example.org,f@example.org,046543210,new\n{B},none yet,,g@example.org,,\n"
    )
    world.import_roster(sheet.encode())
    body = {"ticket": world.council.upload(f"ID,Health\n{C},???\n".encode(), at="/roster")}
    world.council.do("/roster/checks", body)
    world.council.do("/roster/submissions", body)
    world.council.do(world.path_of(D), {"name": "???", "attributes": {"school": "#N/A"}})
    world.council.do(world.path_of(C), {"attributes": {"school": "same"}})
    return world.with_submissions()


@pytest.mark.parametrize("language", ["he", "en"])
@pytest.mark.parametrize("file", ["candidates.xlsx", "candidates.csv", "links.csv"])
def test_the_candidates_read_back_unchanged(varied, file, language):
    before, content = state_of(varied), varied.export(file, language=language)
    assert changes_by(varied, content) == []
    assert varied.import_roster(content, file)["state"] == "done"
    assert state_of(varied) == before


@pytest.mark.parametrize("language", ["he", "en"])
@pytest.mark.parametrize("file", ["placements.xlsx", "placements.csv"])
def test_the_final_list_brings_people_and_no_attribute(world, file, language):
    content = world.played_out().export(file, language=language)
    world.council.do("/unseal")
    before = state_of(world)
    assert world.import_roster(content, file)["state"] == "done"
    assert state_of(world) == before


@pytest.mark.parametrize("language", ["he", "en"])
@pytest.mark.parametrize("file", ["programs.xlsx", "programs.csv"])
def test_the_programs_read_back_unchanged(world, file, language):
    content = world.with_submissions().export(file, language=language)
    body = {"ticket": world.council.upload(content, name=file, at="/programs")}
    checked = world.council.do("/programs/checks", body)
    assert (checked["added"], checked["changed"], checked["warnings"]) == ([], [], [])


@pytest.mark.parametrize("text", ODD)
def test_a_workspace_reads_back_unchanged_whatever_is_written_in_it(world, text):
    dana = Colleague.of(world, "negev", "Dana")
    dana.submit(REPORTS["negev"])
    dana.set(B, name=NAMES[B], note_Dana="An ordinary note")
    dana.set(A, name=text, note_Dana=text)
    ticket = dana.upload(dana.get("/workspace.xlsx").data)
    assert dana.do("/workspace/changes", {"ticket": ticket})["changes"] == []


@pytest.mark.parametrize("text", ["???", "#N/A", '"'])
def test_a_note_that_is_typed_in_excel_is_taken_as_typed(world, text):
    dana = Colleague.of(world, "negev", "Dana")
    dana.submit(REPORTS["negev"])
    book = openpyxl.load_workbook(io.BytesIO(dana.get("/workspace.xlsx").data))
    sheet = book["Candidates"]
    column = [own.value for own in sheet[1]].index("Team: Note (Dana)") + 1
    sheet.cell(3, column, text)
    assert [own["value"] for own in dana.changes_in(book).json["changes"]] == [text]


@pytest.mark.parametrize("file", ["report.xlsx", "report.json"])
def test_a_report_reads_back_unchanged(world, file):
    galil = world.program("galil")
    galil.submit({"program": REPORTS["galil"], "names": {A: "Test ???", B: "Same", C: "Total"}})
    before = galil.get("/report").json["report"]
    assert galil.submit(galil.get(f"/{file}").data, 1, file).status_code == 200
    assert galil.get("/report").json["report"] == before


def test_our_export_raises_no_doubt_about_someone_who_has_withdrawn(varied):
    varied.council.do(f"{varied.path_of(B)}/withdraw")
    job = varied.import_roster(varied.export("candidates.csv"), "candidates.csv")
    assert not {"says_cancelled", "looks_merged"} & {own["code"] for own in job["problems"]}


def test_the_councils_own_columns_stay_its_own_in_another_season(varied):
    content = varied.export("candidates.xlsx")
    read = read_roster(File("c.xlsx", content), setting=RosterSetting(is_for_season=True))
    person = next(own for own in read.value if own.id == C)
    assert ("Health" in person.attributes, extras_of(person).private) == (False, {"Health": "???"})
