"""A whole season in Chromium, and the ways in which a submission can go wrong."""

import re
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from infra.local.outbox import Outbox
from infra.local.stack import local_stack
from tests.support.people import DEADLINE, NAMES, REPORTS, A, B
from tests.support.site import Clock, choose_file, confirm, confirm_import, press
from tests.support.workbooks import program_workbook


@pytest.fixture(scope="module")
def stack():
    clock, outbox = Clock(), Outbox()
    with local_stack(now=clock, outbox=outbox) as deployment:
        yield deployment, clock, outbox


def upload(page, name, content):
    choose_file(page, "#file", name, content)
    press(page, "Check the report")


def submit(page, name, content):
    upload(page, name, content)
    press(page, "Submit the report")


def test_a_season_from_ranking_to_results(site):
    candidate = site.candidate(A)
    press(candidate, "Add Galil")
    press(candidate, "Add Negev")
    press(candidate, "Move Negev up")
    press(candidate, "Check and submit")
    expect(candidate.locator("#check-list bdi")).to_have_text(["Negev", "Galil"])
    press(candidate, "Submit my ranking")
    expect(candidate.get_by_role("heading", name="Your ranking is in")).to_be_focused()
    code = site.submission_of(A)["receipt"]["code"]
    expect(candidate.locator("#own-receipt")).to_contain_text(code)

    program = site.program("negev")
    submit(program, "negev.xlsx", program_workbook([[NAMES[A], int(A), 1, "yes"], ["Bet", B, 2]]))
    expect(program.locator("#in-force [data-figure=ranked]")).to_have_text("2")

    result = site.candidate(A, "result")
    council = site.council("council-day")
    confirm(council, "Close submissions now")
    press(council, "Run the match")
    expect(council.get_by_role("alert")).to_contain_text("without the programs that sent no report")
    council.get_by_label("We know").check()
    press(council, "Run the match")
    expect(council.locator("[data-figure=matched]")).to_have_text("1")
    result.reload()
    expect(result.get_by_role("heading", name="The results are not out yet")).to_be_visible()
    council.get_by_label("We have reviewed").check()
    press(council, "Release the results")
    expect(council.locator("#released")).to_be_visible()

    candidate.reload()
    candidate.get_by_role("link", name="See my result").click()
    expect(candidate.get_by_role("heading", name="Negev")).to_be_visible()
    expect(candidate.locator("#counted")).to_contain_text(code)
    program.reload()
    program.get_by_role("link", name="See our result").click()
    expect(program.locator("#group bdi")).to_have_text([NAMES[A], A, "alef@example.org"])
    expect(site.candidate(B, "result").get_by_text("You were not placed")).to_be_visible()


def test_a_late_ranking_is_refused_and_the_earlier_one_stands(site):
    site.rank(A, "galil")
    page = site.candidate(A)
    press(page, "Add Negev")
    press(page, "Check and submit")
    site.clock.now = DEADLINE + timedelta(seconds=1)
    press(page, "Submit my ranking")
    expect(page.get_by_role("alert")).to_contain_text("Anything submitted earlier still counts")
    expect(page.locator("#counted-list li:visible")).to_have_text(["Galil"])
    expect(page.locator("#draft-status")).to_contain_text("It does not count")
    assert site.submission_of(A)["ranking"] == ["galil"]


def test_a_wrong_link_is_explained_and_shows_nothing(site):
    site.rank(A, "galil")
    token = site.cast.candidate_token(A).text
    wrong = {
        token[:-4]: "This link is not valid",
        "שבור": "This link is not valid",
        None: "This page needs your personal link",
        site.cast.staff_token("galil"): "belongs to another part of the site",
    }
    for link, message in wrong.items():
        page = site.open("rank", link)
        expect(page.locator("#unavailable")).to_contain_text(message)
        expect(page.locator("#content")).to_be_hidden()
    assert site.submission_of(A)["ranking"] == ["galil"]


def test_a_malformed_upload_is_explained_and_the_earlier_report_stands(site):
    page = site.program("negev")
    submit(page, "negev.json", REPORTS["negev"])
    expect(page.locator("#in-force [data-figure=ranked]")).to_have_text("3")
    receipt = page.locator("#own-receipt").inner_text()

    upload(page, "negev.xlsx", program_workbook([[NAMES[A], A, "high"]]))
    alert = page.get_by_role("alert")
    expect(alert).to_contain_text('negev.xlsx, Candidates, row 2, column C: Ranking is "high"')
    expect(alert).to_be_focused()
    upload(page, "negev.xlsx", b"PK\x03\x04 cut short")
    expect(alert).to_contain_text("The file is damaged")
    page.reload()
    expect(page.locator("#own-receipt")).to_have_text(receipt, use_inner_text=True)


def test_the_council_removes_a_column_that_it_imported(site):
    page = site.council("council-candidates")
    expect(page.locator("#private-columns")).to_be_hidden()
    choose_file(page, "#roster-file", "more.csv", b"ID,Stream,Height\n990000044,arts,170\n")
    confirm_import(page)
    page.locator("#private-columns li", has_text="Height").get_by_role("button").click()
    press(page, "Yes, go on")
    expect(page.locator("#roster-job")).to_contain_text("The column is removed")
    expect(page.locator("#private-columns bdi")).to_have_text(["Stream"])


def test_the_council_imports_a_roster_and_downloads_the_links(site):
    page = site.council("council-candidates")
    choose_file(page, "#roster-file", "more.csv", b"ID,Name\n990000044,Test He\n")
    confirm_import(page)
    expect(page.locator("#roster-job")).to_contain_text("One candidate was imported")
    expect(page.locator("[data-figure=all]")).to_have_text("5")
    with page.expect_download() as download:
        press(page, "Export everyone's link")
    assert "Test He" in download.value.path().read_text("utf-8-sig")
    with page.expect_download() as again:
        page.get_by_role("link", name="Download").click()
    assert again.value.path().read_bytes() == download.value.path().read_bytes()


def test_a_lost_link_comes_by_mail(site):
    page = site.open("rank")
    page.locator("#unavailable").get_by_role("link", name="Get my link again").click()
    page.fill("#email", "alef@example.org")
    expect(page.locator("#id")).to_have_accessible_description(re.compile("no link without it"))
    press(page, "Send me my link")
    press(page, "Correct my details")
    page.fill("#id", A)
    press(page, "Send me my link")
    expect(page.get_by_role("heading", name="Check your e-mail")).to_be_visible()
    assert site.mail
    page.goto(f"{site.deployment.site_url}/outbox.html?language=he")
    expect(page.get_by_role("heading", level=1)).to_have_text("דואר יוצא")
    # The site's earlier seasons hold the same person, and each of them mails its own link.
    page.get_by_role("link").first.click()
    expect(page.locator("#greeting")).to_contain_text("Test Alef")
