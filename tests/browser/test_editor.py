import json

import pytest
from playwright.sync_api import expect

from tests.support.people import NAMES, REPORTS, A, B, C
from tests.support.site import button, loosely, press
from tests.support.workbooks import program_workbook

POPULATIONS = [
    ["Number of slots", 2],
    ["Population", "Minimum target", "Maximum quota", "Value"],
    ["Musician", 1],
    ["School", None, 1],
    ["School", None, 2, "South High"],
    ["Observance", None, 2],
]
ROWS = [[NAMES[A], int(A), 1, None, "secular"], [NAMES[B], B, 1], [NAMES[C], C, 0, "yes"]]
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
        {"candidate": A, "rank": 1, "populations": {"Observance": "secular", "Musician": False}},
        {"candidate": B, "rank": 1.0},
        {"candidate": C, "rank": 0, "populations": {"Musician": True}},
    ],
}


@pytest.fixture
def staff(site):
    with site.cast.client(site.cast.staff_token("negev")) as client:
        client.base = f"programs/{site.cast.season.program('negev').handle}"
        yield client


def cell(page, label):
    return page.get_by_label(loosely(label))


def add_population(page, kind, **fields):
    press(page, "Add a population")
    page.locator(".population").last.locator("[name=kind]").select_option(kind)
    for name, text in fields.items():
        page.locator(".population").last.locator(f"[name={name}]").fill(text)


def paste(page, text):
    page.get_by_text("Paste from Excel").click()
    page.get_by_label("Pasted rows").fill(text)
    press(page, "Add these rows")


def submit(page):
    press(page, "Check the report")
    press(page, "Submit the report")
    expect(page.get_by_role("heading", name="This report is in")).to_be_visible()


def test_the_editor_excel_and_json_give_one_document(site, staff):
    page = site.program("negev", "editor")
    page.get_by_label("Seats", exact=True).fill("2")
    add_population(page, "binary", name="Musician", min="1")
    add_population(page, "roster:school", max="1")
    press(page, "Add an exception for one value")
    page.locator(".override [name=value]").fill("South High")
    page.locator(".override [name=max]").fill("2")
    add_population(page, "values", name="Observance", max="2")
    for field, text in {"#new-id": A[1:], "#new-name": NAMES[A], "#new-rank": "1"}.items():
        page.fill(field, text)
    page.keyboard.press("Enter")
    expect(cell(page, "School of Test Alef")).to_have_attribute("placeholder", "North High")
    cell(page, "Observance of Test Alef").fill("secular")
    paste(page, f"{NAMES[B]}\t{B}\t1\n{NAMES[C]}\t{C}\t0\n")
    cell(page, "Musician of Test Gimel").check()

    press(page, "Check the report")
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
    submit(page)
    assert staff.get(f"{staff.base}/report")["report"] == from_editor


@pytest.mark.slow
def test_a_thousand_rows_are_paged_sorted_filtered_and_kept_over_a_reload(site):
    page = site.program("negev", "editor")
    paste(page, "ID\tRanking\n" + "".join(f"x{n}\t{1000 - n}\n" for n in range(1000)))
    expect(page.locator("#showing")).to_have_text("1–50 of 1,000")
    assert page.locator("#rows tr").count() == 50
    press(page, "Rank")
    expect(page.locator("#rows th").first).to_have_text("x999")
    page.get_by_label("Filter").fill("x77")
    expect(page.locator("#rows tr")).to_have_count(11)
    cell(page, "Rank of x777").fill("high")
    press(page, "Remove x770")
    press(page, "Bring back x770")

    page.reload()
    expect(page.locator("#draft-status")).to_contain_text("This is a draft")
    expect(page.locator("#showing")).to_have_text("1–50 of 1,000")
    press(page, "Check the report")
    expect(page.get_by_role("alert").get_by_role("link")).to_have_count(2)
    page.get_by_role("link", name="x777").click()
    expect(cell(page, "Rank of x777")).to_be_focused()


def test_a_colleagues_submission_is_announced_and_neither_version_is_lost(site, staff):
    site.report("negev")
    page = site.program("negev", "editor")
    seats = page.get_by_label("Seats", exact=True)
    seats.fill("7")
    press(page, "Check the report")
    expect(button(page, "Submit the report")).to_be_visible()
    staff.submit(staff.base, json.dumps(REPORTS["negev"] | {"capacity": 9}).encode(), replaces=1)
    press(page, "Submit the report")
    expect(page.get_by_role("alert")).to_contain_text("Another version was submitted meanwhile")

    page.reload()
    expect(page.locator("#draft-status")).to_contain_text("A colleague submitted")
    press(page, "Set mine aside and open theirs")
    expect(seats).to_have_value("9")
    press(page, "Go back to it")
    expect(seats).to_have_value("7")
    press(page, "Check the report")
    press(page, "Submit the report")
    expect(page.get_by_role("alert")).to_contain_text("Confirm that this report should replace")
    page.get_by_label("Replace their version").check()
    press(page, "Submit the report")
    expect(page.locator("#own-receipt")).to_be_visible()
    assert [v["capacity"] for v in staff.get(f"{staff.base}/versions")["versions"]] == [7, 9, 1]


def test_each_of_an_institutions_programs_has_its_own_draft(site):
    page = site.program("galil", "editor")
    seats = page.get_by_label("Seats", exact=True)
    seats.fill("5")
    page.get_by_label("Program", exact=True).select_option("golan")
    expect(seats).to_have_value("")
    page.get_by_label("Program", exact=True).select_option("galil")
    expect(seats).to_have_value("5")


def test_a_promise_is_sent_shown_enforced_and_lifted(site, staff):
    staff.submit(staff.base, program_workbook(ROWS, POPULATIONS[:3]))
    editor, page = site.program("negev", "editor"), site.program("negev", "messages")
    page.get_by_label("A place is reserved").check()
    expect(page.locator("[name=recipient]")).to_have_count(1)
    page.get_by_label("Test Gimel").check()
    page.get_by_label("A personal line").fill("<i>Welcome</i>")
    press(page, "Send the message")
    press(page, "Yes, go on")
    expect(page.locator("#sent")).to_be_visible()
    submit(editor)  # its own promise is no colleague's version

    press(editor, "Go on editing")
    cell(editor, "Rank of Test Gimel").fill("2")
    press(editor, "Check the report")
    expect(editor.get_by_role("alert")).to_contain_text("was promised a place")
    candidate = site.candidate(C)
    candidate.get_by_text("A message from a program").click()
    expect(candidate.locator("#messages")).to_contain_text("<i>Welcome</i>")

    council = site.council("council-programs")
    council.get_by_text("One place promised").click()
    press(council, "Lift the promise")
    press(council, "Yes, go on")
    expect(council.get_by_text("One place promised")).to_be_hidden()
    submit(editor)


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
