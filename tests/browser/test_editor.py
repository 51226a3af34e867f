import json

import pytest
from playwright.sync_api import expect

from tests.support.people import NAMES, REPORTS, A, B, C
from tests.support.site import button, cell, confirm, press
from tests.support.workbooks import program_workbook

pytestmark = pytest.mark.slow

POPULATIONS = [
    ["Number of slots", 2],
    ["Population", "Minimum target", "Maximum quota", "Value"],
    ["Musician", 1],
    ["School", None, 1],
    ["School", None, 2, "South High"],
    ["Observance", None, 2],
]
ROWS = [[NAMES[C], C, 0, "yes"], [NAMES[A], int(A), 1, None, "secular"], [NAMES[B], B, 1]]
DOCUMENT = {
    "id": "negev",
    "capacity": 2,
    "populations": [
        {"name": "Musician", "min": 1},
        {
            "name": "School",
            "attribute": "school",
            "max": 1,
            "overrides": {"South High": {"max": 2}},
        },
        {"name": "Observance", "max": 2},
    ],
    "ranking": [
        {"candidate": C, "rank": 0, "populations": {"Musician": True}},
        {"candidate": A, "rank": 1, "populations": {"Observance": "secular", "Musician": False}},
        {"candidate": B, "rank": 1.0},
    ],
}


@pytest.fixture
def staff(site):
    with site.cast.client(site.cast.staff_token("negev")) as client:
        client.base = f"programs/{site.cast.season.program('negev').handle}"
        yield client


def add_population(page, kind, **fields):
    press(page, "Add a population")
    page.locator(".population").last.locator("[name=kind]").select_option(kind)
    for name, text in fields.items():
        page.locator(".population").last.locator(f"[name={name}]").fill(text)


def paste(page, text):
    page.evaluate("() => { document.getElementById('adding').open = true }")
    page.get_by_label("Or paste rows").fill(text)
    press(page, "Add these rows")


def submit(page, check="Check the report"):
    press(page, check)
    press(page, "Submit the report")
    expect(page.get_by_role("heading", name="This report is in")).to_be_visible()


def test_the_editor_excel_and_json_give_one_document(site, staff):
    page = site.program("negev", "editor")
    page.get_by_label("Seats", exact=True).fill("2")
    add_population(page, "binary", name="Musician", min="1")
    add_population(page, "roster:school", max="1")
    press(page, "Another target or quota for one value, such as one school")
    page.locator(".override [name=value]").fill("South High")
    page.locator(".override [name=max]").fill("2")
    add_population(page, "values", name="Observance", max="2")
    page.get_by_text("Add candidates who did not apply").click()
    for field, text in {"#new-id": A[1:], "#new-name": NAMES[A], "#new-rank": "1"}.items():
        page.fill(field, text)
    page.keyboard.press("Enter")
    expect(cell(page, "School of Test Alef")).to_have_attribute("placeholder", "North High")
    cell(page, "Observance of Test Alef").fill("secular")
    paste(page, f"{NAMES[B]}\t{B}\t1\n{NAMES[C]}\t{C}\t0\n")
    cell(page, "Musician of Test Gimel").check()

    press(page, "Check and submit")
    expect(page.locator("#left-out")).to_contain_text("One candidate at rank 1 would not get in")
    expect(page.locator("#preview-balance")).to_contain_text("North High")
    press(page, "Submit the report")
    expect(page.locator("#own-receipt")).to_be_visible()

    from_editor = staff.get(f"{staff.base}/report")["report"]
    excel = program_workbook(ROWS, POPULATIONS, headings=("Musician", "Observance"))
    for revision, content in enumerate((excel, json.dumps(DOCUMENT).encode()), start=1):
        staff.submit(staff.base, content, replaces=revision)
        assert staff.get(f"{staff.base}/report")["report"] == from_editor
    page.reload()
    expect(page.locator("#draft-status")).to_contain_text("agrees with the submitted report")
    submit(page, "Check and submit")
    assert staff.get(f"{staff.base}/report")["report"] == from_editor


def test_a_thousand_rows_are_paged_sorted_filtered_and_kept_over_a_reload(site):
    page = site.program("negev", "editor")
    paste(page, "ID\tRanking\n" + "".join(f"x{n}\t{1000 - n}\n" for n in range(1000)))
    rows, showing = page.locator("#candidates tbody tr"), page.locator("#candidates .pager span")
    expect(showing).to_have_text("1–50 of 1,000")
    assert rows.count() == 50
    press(page, "Rank")
    expect(rows.first).to_contain_text("x999")
    page.get_by_label("Search by name").fill("x77")
    expect(rows).to_have_count(11)
    cell(page, "Rank of x777").fill("high")
    cell(page, "Select x770").check()
    press(page, "Remove from the table")
    expect(rows).to_have_count(10)
    press(page, "Bring back x770")

    page.reload()
    expect(page.locator("#draft-status")).to_contain_text("No report is submitted yet")
    expect(showing).to_have_text("1–50 of 1,000")
    press(page, "Check and submit")
    expect(page.get_by_role("alert").get_by_role("link")).to_have_count(2)
    page.get_by_role("link", name="x777").click()
    expect(cell(page, "Rank of x777")).to_be_focused()


def test_a_submission_during_the_review_is_announced_and_neither_version_is_lost(site, staff):
    site.report("negev")
    page = site.program("negev", "editor")
    page.locator("#plan summary").click()
    page.get_by_label("Seats", exact=True).fill("7")
    press(page, "Check and submit")
    expect(button(page, "Submit the report")).to_be_visible()
    staff.submit(staff.base, json.dumps(REPORTS["negev"] | {"capacity": 9}).encode(), replaces=1)
    press(page, "Submit the report")
    page.get_by_label("Replace their version").check()
    press(page, "Submit the report")
    expect(page.locator("#own-receipt")).to_be_visible()
    assert [v["capacity"] for v in staff.get(f"{staff.base}/versions")["versions"]] == [7, 9, 1]


def test_each_of_an_institutions_programs_has_its_own_workspace(site):
    page = site.program("galil", "editor")
    seats = page.get_by_label("Seats", exact=True)
    seats.fill("5")
    page.get_by_label("Program", exact=True).select_option("golan")
    expect(seats).to_have_value("")
    page.get_by_label("Program", exact=True).select_option("galil")
    expect(seats).to_have_value("5")


def test_a_promise_is_sent_shown_enforced_and_lifted(site, staff):
    staff.submit(staff.base, program_workbook(ROWS, POPULATIONS[:3]))
    page = site.program("negev", "editor")
    page.locator("#candidates").get_by_label("Select all").check()
    press(page, "Send a message")
    page.get_by_role("radio", name="A place is reserved").check()
    expect(page.locator("#sent-to li")).to_contain_text([NAMES[C]])
    expect(page.locator("#not-sent-to")).to_contain_text("2 of those whom you ticked")
    page.get_by_label("A personal line").fill("<i>Welcome</i>")
    confirm(page, "Send the message")
    expect(page.locator("#outcome")).to_contain_text("on its way")

    cell(page, "Rank of Test Gimel").fill("2")
    press(page, "Check and submit")
    expect(page.get_by_role("alert")).to_contain_text("was promised a place")
    candidate = site.candidate(C)
    press(candidate, "Messages")
    expect(candidate.locator("#message-list")).to_contain_text("<i>Welcome</i>")

    council = site.council("council-programs")
    expect(council.locator("#program-list tbody").get_by_text("Unsubmitted")).to_have_count(1)
    press(council, "Negev")
    confirm(council, "Lift the promise")
    expect(council.locator("#promises")).to_be_hidden()
    submit(page, "Check and submit")


def test_two_csv_files_upload_together_and_come_back_as_a_workbook(site, staff):
    page = site.program("negev")
    files = {"a.csv": f"שם;ת.ז.;דירוג\nאלף;{A};1\n", "b.csv": "מספר מקומות;3\n"}
    chosen = [
        {"name": n, "mimeType": "text/csv", "buffer": t.encode("cp1255")} for n, t in files.items()
    ]
    page.set_input_files("#file", chosen)
    submit(page)
    with page.expect_download() as download:
        press(page, "Download as a workbook")
    assert download.value.suggested_filename == "negev.xlsx"
    again = staff.submit(staff.base, download.value.path().read_bytes(), replaces=1)
    assert (again["capacity"], again["ranked"]) == (3, 1)
