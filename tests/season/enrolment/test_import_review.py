"""The council and the programs see how a file was read, and correct that, before it counts."""

import io

import pytest
from openpyxl import load_workbook

from matcher_lambda.season.parties.roster import CandidateRecord
from tests.support.markets import program
from tests.support.people import NAMES, ROSTER, A, B, C, D
from tests.support.workbooks import workbook
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

NEW = "990000044"


def posted(world, at, content, **read_as):
    ticket = world.council.upload(content, name="typed", at=at)
    return {"ticket": ticket, "read_as": read_as}


def meanings(answer):
    [table] = [table for sheet in answer["account"]["sheets"] for table in sheet["tables"]][-1:]
    return [column["meaning"] for column in table["columns"]]


def details_of(world, id_):
    return world.council.do("/candidates/find", {"id": id_})


def warnings_of(world, sheet):
    job = world.import_roster(sheet.encode())
    assert job["state"] == "done"
    return {one["code"]: one for one in job["problems"]}


def test_a_review_says_who_would_be_added_or_changed_and_stores_nothing(world):
    sheet = ROSTER.replace("alef@", "new@").replace("South High", "West High") + f"{NEW},Test He\n"
    before = world.stored()
    body = posted(world, "/roster", sheet.encode())
    checked = world.council.do("/roster/checks", body)
    assert meanings(checked) == ["id", "name", "email", "values:gender", "values:school"]
    job = world.council.do("/roster/changes", body)
    changes = world.council.get(f"/roster/changes/{job['id']}").json
    assert changes["counts"] == {"added": 1, "changed": 2, "unchanged": 2}
    assert [one["id"] for one in changes["added"]] == [NEW]
    assert {one["id"]: one["details"][0]["after"] for one in changes["changed"]} == {
        A: "new@example.org",
        C: "West High",
    }
    lasting = {k: v for k, v in world.stored().items() if "inbox/" not in k and "/jobs/" not in k}
    assert lasting.items() <= before.items()


def test_a_refusal_comes_with_its_account_and_the_same_ticket_can_be_read_another_way(world):
    body = posted(world, "/roster", b"Pupil,Who\nAB12,Test He\n")
    refused = world.council.post("/roster/checks", body)
    assert (codes(refused), meanings(refused.json)[0]) == (["roster_not_found"], "private:Pupil")
    assert world.job(world.council.do("/roster/submissions", body))["state"] == "failed"
    body["read_as"] = {"columns": {"Pupil": "id", "B": "name"}}
    assert world.job(world.council.do("/roster/submissions", body))["state"] == "done"
    assert details_of(world, "AB12")["name"] == "Test He"


def test_an_import_checks_each_row_as_the_form_does(world):
    world.council.do("/lists", {"schools": ["North High"], "cities": {"Haifa": "North"}})
    world.council.do("/readiness")
    found = warnings_of(
        world,
        "ID,Email,School,City,Region\n"
        f"{NEW},Test He <he@example.org>,north high,haifa,\n"
        "990000045,he@example,Nroth High,Hiafa,\n"
        "990000051,BET@example.org,,Haifa,South\n",
    )
    assert {code: one["place"].get("row") for code, one in found.items()} == {
        "nobody_named": None,
        "id_not_israeli": 3,
        "address_unusable": 3,
        "school_not_listed": 3,
        "city_not_listed": 3,
        "address_shared": 4,
        "region_differs": 4,
    }
    assert 'Did you mean "Haifa"?' in found["city_not_listed"]["message"]
    new = details_of(world, NEW)
    assert new["email"] == "he@example.org"
    assert new["attributes"] == {"school": "North High", "city": "Haifa", "region": "North"}
    assert details_of(world, "990000045")["email"] is None


def test_columns_of_programs_and_of_phones_reach_no_program(world):
    found = warnings_of(world, f"ID,Dream,Call\n{A},Galil,050-1234567\n{B},נגב,0521234567\n")
    assert set(found) == {"choices_ignored", "column_contact"}
    assert world.council.get("/roster/columns").json["columns"] == []


def placed_with_a_target(world):
    """The one seat goes to whoever is promoted first. A is the best, and only C says 1."""
    target = {"name": "Musician", "attribute": "Musician", "min": 1}
    assert world.program("negev").submit(program("negev", 1, {A: 1, C: 2}, [target])).json
    for id_ in (A, C):
        world.candidate(id_).rank("negev")
    world.run()
    world.release()
    return [id_ for id_, place in world.placements().items() if place]


def test_a_stored_rosters_no_is_no_population(world):
    """As version 0.1.0 stored it."""
    season = world.season
    for id_, cell in {A: "X", B: "N/A", C: "V", D: "X"}.items():
        key = season.keys.candidate(season.candidate(id_).handle)
        change = {"attributes": {"Musician": cell}}
        season.store.update(key, CandidateRecord, lambda old, c=change: old.model_copy(update=c))
    assert placed_with_a_target(world) == [C]


@pytest.mark.parametrize(("meaning", "placed"), [("yes_no", C), ("values", A)])
def test_the_councils_word_on_a_column_of_ones_and_zeros_reaches_the_match(world, meaning, placed):
    sheet = f"ID,Musician\n{A},0\n{C},1\n".encode()
    world.council.do("/roster/submissions", posted(world, "/roster", sheet, columns={"B": meaning}))
    world.import_roster(sheet)
    assert placed_with_a_target(world) == [placed]


def test_a_list_of_programs_needs_no_ids(world):
    sheet = (
        "שם המכינה,איש קשר - מייל,אתר\nגליל,Test Staff <g@example.org>,\nמכינת ערבה,,example.org\n"
    )
    body = posted(world, "/programs", sheet.encode())
    checked = world.council.do("/programs/checks", body)
    assert [one["id"] for one in checked["added"]] == ["מכינת ערבה"]
    assert [(one["id"], one["details"]) for one in checked["changed"]] == [("galil", ["emails"])]
    assert len(world.season.record.programs) == 3
    for _ in range(2):
        assert world.council.do("/programs/submissions", body)["count"] == 2
    record = world.season.record
    assert (len(record.programs), record.emails["galil"]) == (4, ("g@example.org",))
    assert record.programs[0].name == {"en": "Galil", "he": "גליל"}


@pytest.mark.parametrize("language", ["he", "en"])
@pytest.mark.parametrize(
    ("at", "row", "read"),
    [
        (
            "/roster",
            [NEW, "Test He", "he@example.org", "נקבה"],
            ["id", "name", "email", "values:gender"],
        ),
        ("/programs", ["ערבה", "Arava", "a@example.org"], ["name:he", "name:en", "email"]),
    ],
)
def test_a_template_is_read_without_a_warning(world, language, at, row, read):
    blank = world.council.request("GET", f"{at}/template.xlsx", **{"Accept-Language": language})
    book, saved = load_workbook(io.BytesIO(blank.data)), io.BytesIO()
    book.active.append(row)
    book.save(saved)
    checked = world.council.do(f"{at}/checks", posted(world, at, saved.getvalue()))
    assert (checked["count"], checked["warnings"]) == (1, [])
    assert meanings(checked)[: len(read)] == read
    assert "unused" not in meanings(checked)


def test_a_program_says_that_higher_is_better_and_its_receipt_holds_ranks(world):
    rows = [[NAMES[id_], id_, score] for id_, score in {A: 71, B: 95, C: 88}.items()]
    content = workbook({"p": [["Seats", 2]], "c": [["Name", "ID", "Ranking"], *rows]})
    galil = world.program("galil")
    body = {"ticket": galil.upload(content, name="galil.xlsx")}
    assert [one["code"] for one in galil.do("/checks", body)["warnings"]] == ["looks_like_scores"]
    assert (
        galil.do("/submissions", body | {"read_as": {"higher_is_better": True}})["warnings"] == []
    )
    ranking = galil.get("/report").json["report"]["program"]["ranking"]
    assert {entry["candidate"]: entry["rank"] for entry in ranking} == {A: 3, B: 1, C: 2}
