"""Who sees a roster's columns, and what becomes the candidate's own."""

from datetime import timedelta

import pytest

from tests.support.markets import program
from tests.support.people import NAMES, A, B
from tests.support.shared import OFFICE
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

SHEET = f"ID,Health,Track\n{A},asthma,arts\n".encode()
PHONE, PARENT = "050-234-5678", "mother@example.org"
CONTACTS = f"ID,Phone,Parent's e-mail\n{A},0502345678,{PARENT}\n".encode()
ON_HEALTH = program("galil", 2, {A: 1}, [{"name": "H", "attribute": "Health", "max": 1}])


def reviewed(world, content, **read_as):
    body = {"ticket": world.council.upload(content, name="r", at="/roster"), "read_as": read_as}
    checked = world.council.do("/roster/checks", body)
    job = world.job(world.council.do("/roster/submissions", body))
    assert job["state"] == "done", job
    return checked


def seen_by_program(world, id_=A):
    asked = {"people": [{"id": id_, "name": NAMES[id_]}]}
    attributes = world.program("galil").do("/lookups", asked)["people"][0]["attributes"]
    return {name: value for name, value in attributes.items() if name not in ("gender", "school")}


def test_in_a_review_an_unknown_column_is_the_councils_until_it_is_ticked(world):
    [table] = reviewed(world, SHEET)["account"]["sheets"][0]["tables"]
    sharing = {column["heading"]: column["sharing"] for column in table["columns"]}
    assert (sharing["ID"], sharing["Track"]["is_shown"]) == (None, False)
    assert world.card(A)["private"] == {"Health": "asthma", "Track": "arts"}
    assert seen_by_program(world) == {}
    reviewed(world, SHEET, columns={"Track": sharing["Track"]["otherwise"]})
    assert world.card(A)["private"] == {"Health": "asthma"}
    assert seen_by_program(world) == {"Track": "arts"}


def test_in_one_step_an_unknown_column_is_shown_and_named_but_a_private_one_stays_so(world):
    reviewed(world, f"ID,Health\n{B},none known\n".encode())
    told = {own["code"]: own["message"] for own in world.import_roster(SHEET)["problems"]}
    assert ('"Track"' in told["column_shown"], '"Health"' in told["column_kept"]) == (True, True)
    assert seen_by_program(world) == {"Track": "arts"}


def test_an_offices_medical_columns_reach_no_program_or_run_and_go_with_an_erasure(world):
    reviewed(world, (OFFICE / "roster-health-and-birth-date.xlsx").read_bytes())
    reviewed(world, SHEET)
    assert world.card("990003022")["private"]["מידע רפואי"] == "סוכרת נעורים"
    world.candidate(A).do("/applications", {"program": "galil"})
    galil = world.program("galil")
    shown = galil.get("/applicants").text + galil.get("/api/programs").text
    assert [word for word in ("asthma", "Health") if word in shown] == []
    assert "asthma" in world.candidate(A).get("/data.html").text
    world.played_out()
    assert {key.split("/")[2] for key in world.traces("asthma") if key.startswith("seasons/")} == {
        "candidates"
    }
    world.now += timedelta(hours=1)
    world.erase(A)
    assert world.traces("asthma") == []


def test_a_program_cannot_set_a_quota_on_a_column_that_it_may_not_see(world):
    reviewed(world, SHEET)
    assert codes(world.program("galil").submit(ON_HEALTH)) == ["column_not_shown"]


def test_a_column_is_hidden_for_everyone_unless_a_report_uses_it(world):
    world.import_roster(f"ID,Health,Track\n{A},asthma,arts\n{B},diabetes,law\n".encode())
    world.candidate(B).do("/applications", {"program": "galil"})
    assert world.program("galil").submit(ON_HEALTH).status_code == 200
    assert "law" in world.program("galil").get("/applicants").text
    reviewed(world, SHEET, columns={"Track": "private"})
    assert world.card(B)["private"] == {"Track": "law"}
    assert "law" not in world.program("galil").get("/workspace").text
    ticket = world.council.upload(SHEET, name="r", at="/roster")
    body = {"ticket": ticket, "read_as": {"columns": {"Health": "private"}}}
    assert codes(world.council.post("/roster/checks", body)) == ["column_in_use"]


def test_a_private_column_follows_a_merge_but_not_an_id_and_can_be_removed(world):
    reviewed(world, f"ID,Name,Health\n990000044,{NAMES[A]},asthma\n{B},,diabetes\n".encode())
    world.council.do(f"{world.path_of(A)}/merge", {"id": "990000044"})
    world.register("Someone Else", B, "else@example.org")
    world.settle(for_claimant=True)
    assert (world.card(A)["private"], world.card(B)["private"]) == ({"Health": "asthma"}, {})
    world.council.do("/roster/columns/remove", {"column": "Health"})
    assert world.card(A)["private"] == {}
    assert world.council.get("/roster/columns").json["private_columns"] == []


def test_a_rosters_phone_and_parent_are_the_records_own(world):
    world.import_roster(CONTACTS)
    own = {"phone": PHONE, "parent_email": PARENT, "parent_consents": False, "other": {}}
    assert world.card(A)["contacts"] == own
    headings = world.export("candidates.csv").decode("utf-8-sig").splitlines()[0].split(",")
    assert [heading for heading in headings if "Phone" in heading] == ["Phone"]
    world.council.do("/mailings", {"audience": "candidates", "letter": "reminder"})
    assert len(world.mail_to(PARENT)) == 1


def test_the_same_roster_again_undoes_no_correction_of_them(world):
    world.import_roster(CONTACTS)
    world.council.do(world.path_of(A), {"phone": "0523456789", "parent_email": ""})
    world.import_roster(CONTACTS)
    contacts = world.card(A)["contacts"]
    assert (contacts["phone"], contacts["parent_email"]) == ("052-345-6789", None)


@pytest.mark.parametrize(
    ("typed", "phone"), [("0502345678 / 0523456789", PHONE), ("ask the teacher", None)]
)
def test_a_cell_that_holds_more_than_a_phone_is_kept_as_typed_too(world, typed, phone):
    world.import_roster(f"ID,Mobile\n{A},{typed}\n".encode())
    contacts = world.card(A)["contacts"]
    assert (contacts["phone"], contacts["other"]) == (phone, {"Mobile": typed})


def test_a_claimant_of_a_row_without_an_address_keeps_its_phone(world):
    world.import_roster(b"ID,Name,Phone\n990000044,Test He,0502345678\n")
    world.register("Test He", "990000044", "he@example.org")
    world.settle(for_claimant=True)
    assert world.card("990000044")["contacts"]["phone"] == PHONE
