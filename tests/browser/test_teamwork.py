"""A team's work is not undone unseen, a lost answer alarms nobody, and a phone shows the people."""

import io
from datetime import timedelta

import openpyxl
import pytest
from playwright.sync_api import expect

from matcher_lambda.formats.documents.market_document import ProgramDocument
from tests.support.markets import program
from tests.support.people import NAMES, A, B, C
from tests.support.site import IN_HEBREW, cell, choose_file, loosely, press
from tests.support.workspace import cell_in

pytestmark = pytest.mark.slow


@pytest.fixture
def staff(site):
    """The program has submitted three ranks."""
    report = ProgramDocument.model_validate(program("negev", 1, {A: 1, B: 2, C: 3}))
    site.cast.submit_report(report, NAMES)
    with site.cast.client(site.cast.staff_token("negev")) as client:
        client.base = f"programs/{site.cast.season.program('negev').handle}"
        yield client


def downloaded(page, name):
    with page.expect_download() as download:
        press(page, name)
    return openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes()))


def choose(page, book):
    book.save(file := io.BytesIO())
    choose_file(page, "#file", "negev.xlsx", file.getvalue())


def colleague_ranks(site, staff, ranks):
    site.clock.now += timedelta(hours=1)
    report = ProgramDocument.model_validate(program("negev", 1, ranks))
    staff.submit(staff.base, report.model_dump_json().encode(), replaces=1)


def receipts(staff):
    return [own["receipt"]["code"] for own in staff.get(f"{staff.base}/versions")["versions"]]


def lose_the_answer(page):
    """The server takes the report, and a network's own page comes in place of its answer."""

    def intercept(route):
        route.fetch()
        route.fulfill(content_type="text/html", body="Log in")

    page.route("**/submissions", intercept, times=1)
    press(page, "Submit the report")
    expect(page.locator("#problems")).to_be_visible()


def test_an_old_workbook_replaces_a_colleagues_report_only_after_a_question(site, staff):
    page = site.program("negev")
    book = downloaded(page, "Download as a workbook")
    colleague_ranks(site, staff, {A: 1, B: 9, C: 3})
    page.reload()
    choose(page, book)
    press(page, "Check the report")
    expect(page.locator("#advice li").first).to_contain_text(NAMES[B])
    expect(page.locator("#conflict")).to_contain_text("This file is older")
    press(page, "Submit the report")
    expect(page.locator("#problems")).to_contain_text("Confirm that this report should replace")
    assert len(receipts(staff)) == 2
    page.get_by_label("Replace their version").check()
    press(page, "Submit the report")
    expect(page.locator("#own-receipt")).to_be_visible()
    assert len(receipts(staff)) == 3


def test_an_upload_leaves_its_doubtful_changes_unticked_and_says_why_at_the_top(site, staff):
    page = site.program("negev", "editor")
    book = downloaded(page, "Download for Excel")
    colleague_ranks(site, staff, {A: 1, B: 2, C: 9})
    cell_in(book, A, "Name").value, cell_in(book, B, "Name").value = NAMES[B], NAMES[A]
    cell_in(book, C, "Team: Attendance").value, cell_in(book, C, "Team: Mean").value = "✓", 8
    choose(page, book)
    told = ["work is newer", "Scores were typed under", "names or of ids seems to have been sorted"]
    for words in told:
        expect(page.locator("#changes-warnings")).to_contain_text(words)
    expect(page.locator("#change-table tbody tr")).to_have_count(4)
    expect(page.locator("#change-table tbody tr:has(:checked)")).to_contain_text(["Came"])
    press(page, "Apply the ticked changes")
    expect(cell(page, "Attendance of Test Gimel")).to_have_value("came")
    expect(cell(page, "Rank of Test Gimel")).to_have_value("9")


def test_whoever_no_longer_fits_the_filter_is_not_selected(site):
    for id_ in (A, B, C):
        site.act(id_, "candidate/applications", program="negev")
    page = site.program("negev", "editor")
    page.locator("[data-part=filters]").get_by_label("Status").select_option("none")
    cell(page, "Status of Test Alef").select_option("suitable")
    page.locator("#candidates").get_by_label("Select all").check()
    cell(page, "Status of Test Bet").select_option("suitable")
    press(page, "Send a message")
    page.check("[name=kind][value=declined]")
    expect(page.locator("#sent-to li")).to_have_text([loosely(f"{NAMES[C]} ({C})")])
    press(page, "Go back")
    cell(page, "Select Test Alef").check()
    press(page, "Send a message")
    page.click("[name=kind][value=declined]")
    expect(page.locator("#caution")).to_contain_text(NAMES[A])


def test_submitting_again_after_a_lost_answer_gives_the_receipt(site, staff):
    page = site.program("negev", "editor")
    before = page.locator("#submitted-status").text_content()
    site.clock.now += timedelta(hours=1)
    press(page, "Check and submit")
    lose_the_answer(page)
    page.evaluate("dispatchEvent(new Event('online'))")
    expect(page.locator("#submitted-status")).not_to_have_text(before)
    press(page, "Submit the report")
    latest, _ = receipts(staff)
    expect(page.locator("#own-receipt")).to_contain_text(latest)


def test_a_corrected_file_after_a_lost_answer_replaces_no_colleague(site, staff):
    page = site.program("negev")
    choose_file(page, "#file", "negev.json", program("negev", 2, {A: 1}))
    press(page, "Check the report")
    lose_the_answer(page)
    press(page, "Go back")
    choose_file(page, "#file", "negev.json", program("negev", 3, {A: 1}))
    press(page, "Check the report")
    press(page, "Submit the report")
    expect(page.locator("#in-force [data-figure=capacity]")).to_have_text("3")


def test_a_phone_opens_on_the_people_and_keeps_their_names_in_sight(site, staff):
    page = site.program("negev", "editor", **IN_HEBREW)
    names = page.locator("#candidates tbody th")
    expect(page.locator("#check")).to_be_in_viewport(ratio=1)
    expect(names.nth(2)).to_be_in_viewport(ratio=1)
    boxes = page.locator("#candidates tbody tr").first.get_by_role("textbox")
    expect(boxes.nth(0)).to_have_attribute("placeholder", "דירוג")
    expect(boxes.nth(1)).to_have_attribute("placeholder", "ציון")
    page.locator("#candidates tbody td").last.scroll_into_view_if_needed()
    expect(names.nth(2)).to_be_in_viewport(ratio=1)
    page.locator("#candidates tbody .tick input").first.check()
    expect(page.locator("#write")).to_be_in_viewport(ratio=1)
    page.click("#tools")
    expect(page.locator("#download")).to_be_visible()
