"""The step "This is how we read it", in which a user corrects how their file was understood."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.bad_input import as_csv
from tests.support.people import NAMES, SPELLINGS, A, B, C, in_arabic_digits
from tests.support.site import PHONE, button, cell, choose_file, press
from tests.support.workbooks import workbook

pytestmark = pytest.mark.slow

FORM = [
    ["ID", "Start time", "Email", "Name", "Pupil code", "Who are you?", "Where do you learn?"],
    [1, "1/5/30 10:00:00", "anonymous", None, "AB1234", "Test He", "East High"],
    [2, "1/5/30 10:05:00", "anonymous", None, "CD5678", "Test Vav", "East High"],
    [3, "1/6/30 09:00:00", "anonymous", None, A, NAMES[A], "West High"],
    [4, "1/7/30 09:00:00", "anonymous", None, "AB1234", "Test He", "West High"],
]
SCORES = [[NAMES[id_], id_, score] for id_, score in {A: 71, B: 95, C: 88}.items()]


def read_column_as(page, heading, label):
    page.locator(".read-as tr", has_text=heading).get_by_role("combobox").select_option(label=label)
    expect(page.locator("#account-busy")).to_be_hidden()


def assert_accessible(page):
    assert Axe().run(page).violations_count == 0
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_forms_export_is_corrected_before_anything_is_stored(site):
    page = site.council("council-candidates")
    choose_file(page, "#roster-file", "answers.csv", as_csv(FORM))
    press(page, "Read the file")
    expect(page.locator("#import-warnings")).to_contain_text("looks like a count of the rows")
    read_column_as(page, "Pupil code", "ID")
    read_column_as(page, "Who are you?", "Name")
    read_column_as(page, "Where do you learn?", "School (values)")
    expect(page.locator("#added-title")).to_have_text("Would be added: 2")
    expect(page.locator("#changed")).to_contain_text("West High")
    left_out = page.locator("#account [data-part=left-out]")
    expect(left_out.get_by_text("The same person answered again later")).to_be_visible()
    expect(page.locator("[data-figure=all]")).to_have_text("4")
    assert_accessible(page)
    press(page, "Confirm and import")
    expect(page.locator("[data-figure=all]")).to_have_text("6")
    page.locator("#people").get_by_role("button", name="Test He").click()
    expect(page.get_by_label("School", exact=True)).to_have_value("West High")


def test_a_reading_with_errors_cannot_be_confirmed(site):
    page = site.council("council-programs", device=PHONE)
    choose_file(page, "#list-file", "programs.csv", b"Name,Where\nArava,South\nCarmel,South\n")
    press(page, "Read the file")
    expect(page.locator("#added")).to_contain_text("Carmel")
    read_column_as(page, "Where", "ID")
    expect(page.locator("#account-errors")).to_contain_text("also in row 2")
    expect(button(page, "Confirm and import")).to_be_hidden()
    assert_accessible(page)
    read_column_as(page, "Where", "Place")
    press(page, "Confirm and import")
    expect(page.locator("#done")).to_contain_text("Programs imported: 2")


def test_a_sheet_of_scores_is_corrected_and_submitted(site):
    sheets = {
        "Seats": [["Number of slots", 1]],
        "June": [["Name", "ID", "Verdict"], *SCORES],
        "May": [["Name", "ID", "Verdict"], SCORES[0]],
    }
    page = site.program("negev")
    choose_file(page, "#file", "negev.xlsx", workbook(sheets))
    press(page, "Check the report")
    expect(page.locator("#problems")).to_contain_text("No sheet of candidates was found")
    expect(page.locator("#submit")).to_be_hidden()
    read_column_as(page, "Verdict", "Rank or score")
    expect(page.locator("#advice")).to_contain_text("looks like scores")
    page.locator(".sheet", has_text="May").get_by_label("Read this sheet").check()
    expect(page.locator("#account-errors")).to_be_visible()
    page.locator(".sheet", has_text="May").get_by_label("Read this sheet").uncheck()
    page.get_by_label("Higher is better").check()
    expect(page.locator("#no-advice")).to_be_visible()
    expect(page.locator("#preview-group")).to_contain_text(NAMES[B])
    assert_accessible(page)
    page.locator("#submit").click()
    expect(page.locator("#own-receipt")).to_be_visible()
    with site.cast.client(site.cast.staff_token("negev")) as client:
        handle = client.get("programs")["programs"][0]["handle"]
        ranking = client.get(f"programs/{handle}/report")["report"]["program"]["ranking"]
    assert {entry["candidate"]: entry["rank"] for entry in ranking} == {A: 3, B: 1, C: 2}


def test_an_offices_roster_is_put_right_on_the_page(site):
    rows = [
        ["ID", "Name", "Gender", "Status", "Health", "Track"],
        ["990000044", "Тест Первый", 1, "Active", "asthma", "arts"],
        ["990000051", "Тест Вторая", 2, "Active", None, "law"],
        ["990000069", "Тест Третий", 1, "Cancelled", None, "law"],
    ]
    page = site.council("council-candidates", device=PHONE)
    choose_file(page, "#roster-file", "r.csv", as_csv(rows).decode().encode("cp1251"))
    press(page, "Read the file")
    page.get_by_label("The file's encoding").select_option(label="Russian (Windows-1251)")
    expect(page.locator("#import-warnings")).to_contain_text("neither male nor female")
    for heading in ("Gender", "Status"):
        page.locator(f".read-as tr:has(th:has-text('{heading}')) summary").click()
    cell(page, 'Read "1" in Gender as').fill("male")
    cell(page, 'Read "2" in Gender as').fill("female")
    expect(page.locator(".read-as")).to_contain_text("Values changed or left out: 1")
    cell(page, 'Leave out these rows: "Cancelled" in Status').focus()
    expect(page.locator(".read-as")).to_contain_text("Values changed or left out: 2")
    cell(page, 'Leave out these rows: "Cancelled" in Status').check()
    expect(page.locator("#added-title")).to_have_text("Would be added: 2")
    expect(cell(page, "Programs may see column E (Health)")).not_to_be_checked()
    cell(page, "Programs may see column F (Track)").check()
    expect(page.locator("#import-warnings")).to_contain_text("will see the column")
    assert_accessible(page)
    press(page, "Confirm and import")
    expect(page.locator("#private-columns")).to_contain_text("Health")
    expect(page.locator("#column-list")).to_contain_text("Track")
    page.locator("#people").get_by_role("button", name="Тест Первый").click()
    expect(page.locator("#candidate-facts")).to_contain_text("asthma")
    expect(page.get_by_label("Gender", exact=True).last).to_have_value("male")


def test_the_council_hears_before_the_run_of_a_quota_that_bars_people(site):
    sheets = {
        "Seats": [["Seats", 1], ["Population", "Min", "Max"], ["Musician", 0, 0]],
        "List": [["ID", "Ranking", "Musician"], [A, 1, "yes"]],
    }
    program = site.program("negev")
    choose_file(program, "#file", "negev.xlsx", workbook(sheets))
    press(program, "Check the report")
    expect(program.locator("#advice")).to_contain_text("can never be placed here")
    program.locator("#submit").click()
    expect(program.locator("#own-receipt")).to_be_visible()
    page = site.council("council-day")
    expect(page.locator("#before-run")).to_contain_text("can never be placed here")


def test_a_page_searches_as_the_server_does(site):
    cases = [*SPELLINGS, (A, in_arabic_digits(A)), ("050-234-5678", "972 50 234 5678")]
    missed = site.council("council-candidates").evaluate(
        """async (cases) => {
          const own = document.querySelector("link[href$='lib/text.js']").href;
          const { fold, searchFor } = await import(own);
          return cases.filter(([known, typed]) => !searchFor(typed)(fold(known)));
        }""",
        [*cases, ("Test Alef", "Bet")],
    )
    assert missed == [["Test Alef", "Bet"]]
