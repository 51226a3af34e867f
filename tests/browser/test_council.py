import base64
import re

import pytest
from playwright.sync_api import expect

from matcher_lambda.season.state.season import Season
from tests.support.people import RANKINGS, REPORTS, ROSTER, A, B, C, D
from tests.support.site import choose_file, close_card, confirm, confirm_import, press

pytestmark = pytest.mark.slow

DOT = base64.b64decode("R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAUwAOw==")


def go(page, tab):
    page.locator(".tabs").get_by_role("link", name=tab, exact=True).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(tab)
    page.locator("#content").wait_for()


def open_mailed(site, address):
    page = site.open("index")
    page.goto(site.link_mailed_to(address).replace("/he/", "/en/"))
    return page


def set_up(site, council):
    go(council, "New season")
    council.get_by_label("Start with the last season's").uncheck()
    typed = {"#season-id": "empty", "#council-en": "Our Council", "#title-en": "Next Year"}
    for field, text in {**typed, "#deadline": "2030-02-01T23:59"}.items():
        council.fill(field, text)
    council.select_option("#time-zone", "America/New_York")
    choose_file(council, "#logo-file", "logo.gif", DOT)
    council.locator("#logo-preview").wait_for()
    press(council, "Create the season")
    expect(council.locator("#stages [aria-current]")).to_contain_text("Set-up")
    assert site.open("index").locator("#council-name").inner_text() == "Test Council"
    council.get_by_role("link", name="Add the programs").click()
    expect(council.locator("#no-programs")).to_be_visible()
    choose_file(
        council, "#list-file", "programs.csv", b"ID,Name,Email\ngalil,Galil,galil@example.org\n"
    )
    confirm_import(council)
    expect(council.locator("#done")).to_contain_text("Programs imported: 1")
    press(council, "Add a program")
    for field, text in {
        "#program-id": "negev",
        "#name-en": "Negev",
        "#emails": "negev@example.org",
    }.items():
        council.fill(field, text)
    press(council, "Save the program")
    expect(council.locator("#program-list tbody tr")).to_have_count(2)
    confirm(council, "Mail everyone their link")
    expect(council.locator("#links-job")).to_contain_text("The mail is on its way")
    go(council, "Candidates")
    choose_file(council, "#roster-file", "roster.csv", ROSTER.encode())
    confirm_import(council)
    expect(council.locator("#people tbody tr")).to_have_count(4)
    confirm(council, "Mail everyone their link")
    expect(council.locator("#links-job")).to_contain_text("The mail is on its way")
    go(council, "Home")
    expect(council.locator("#task-links")).to_contain_text("Done")
    confirm(council, "Put it on the site")
    expect(council.locator("#stages [aria-current]")).to_contain_text("visits")


def move_the_deadline(site, council):
    go(council, "Settings")
    council.fill("#deadline", "2030-01-25T23:59")
    press(council, "Save the settings")
    council.get_by_role("link", name="Write an announcement about it").click()
    expect(council.locator("#text-en")).to_have_value(re.compile("25 January 2030"))
    council.get_by_label("Also show a banner").check()
    press(council, "See a preview")
    expect(council.locator("#will-do")).to_contain_text("4 candidates. It goes to the staff of 2")
    council.fill("#address", "coordinator@example.org")
    press(council, "Mail me a test")
    expect(council.locator("#done")).to_contain_text("The test is on its way")
    press(council, "Send the announcement")
    expect(council.locator("#sent-list")).to_contain_text("The announcement is in the outbox")
    expect(site.open("index").locator("#news-banner")).to_contain_text("25 January 2030")
    go(council, "Home")
    expect(council.locator("#attention")).to_contain_text("A banner is showing")
    council.get_by_role("link", name="2 programs have sent no report").click()
    expect(council.locator("#program-list tbody tr")).to_have_count(2)


def rank(page, ranking):
    for program_id in ranking:
        press(page, f"Add {program_id.title()}")
    press(page, "Check and submit")
    press(page, "Submit my ranking")
    expect(page.get_by_role("heading", name="Your ranking is in")).to_be_visible()


def test_a_councils_year_from_an_empty_season_to_an_accepted_offer(site):
    council = site.council()
    set_up(site, council)
    move_the_deadline(site, council)
    for program_id in ("galil", "negev"):
        staff = open_mailed(site, f"{program_id}@example.org")
        staff.locator("#upload").wait_for()
        choose_file(staff, "#file", "report.json", REPORTS[program_id])
        press(staff, "Check the report")
        press(staff, "Submit the report")
        expect(staff.locator("#in-force")).to_be_visible()
    pages = {
        id_: open_mailed(site, f"{name}@example.org")
        for id_, name in ((A, "alef"), (B, "bet"), (D, "dalet"))
    }
    for candidate_id, page in pages.items():
        rank(page, RANKINGS[candidate_id])
    expect(pages[A].locator("#deadline")).to_contain_text("25 January 2030 at 23:59")
    deadline = Season.load(site.deployment, "empty").record.settings.deadline
    assert deadline.isoformat() == "2030-01-26T04:59:00+00:00"
    expect(pages[A].locator("#council-name")).to_have_text("Our Council")
    assert pages[A].get_attribute("#logo", "src").startswith("data:image/png")

    council.get_by_label("Find anyone").fill("gimel")
    council.locator("#found").get_by_role("button").click()
    expect(council.locator("#view-rows tr")).to_have_count(1)
    council.click("#own-link summary")
    press(council, "Act on their behalf")
    with council.context.expect_page() as opened:
        council.get_by_role("link", name="Open it").click()
    expect(opened.value.locator("#acting-banner")).to_be_visible()
    rank(opened.value, RANKINGS[C])
    council.click("#link-close")
    close_card(council)

    go(council, "Runs and reports")
    press(council, "Start a dry run")
    expect(council.locator("[data-of=stable][data-count=matched]")).to_have_text("3")
    council.fill("#who", "bet")
    council.select_option("#where", "galil")
    press(council, "Answer")
    expect(council.locator("#answers")).to_contain_text("School = North High was full (1 of 1)")

    go(council, "Deadline day")
    expect(council.locator("#rankings")).to_have_text("4 of 4")
    confirm(council, "Close submissions now")
    press(council, "Run the match")
    expect(council.locator("#verified")).to_be_visible()
    press(council, "Release the results")
    expect(council.get_by_role("alert")).to_contain_text("Confirm that you have reviewed")
    council.get_by_label("We have reviewed").check()
    press(council, "Release the results")
    expect(council.locator("#mail-job")).to_contain_text("The mail is on its way")

    leaver, seeker = open_mailed(site, "bet@example.org"), open_mailed(site, "dalet@example.org")
    leaver.get_by_text("Not going after all?").click()
    confirm(leaver, "Give up my place")
    expect(leaver.get_by_role("heading", name="You gave up your place")).to_be_focused()
    press(seeker, "Put me on the list")
    expect(seeker.locator("#joined")).to_be_visible()
    staff = open_mailed(site, "negev@example.org")
    press(staff, "Offer a seat to Test Dalet")
    expect(staff.get_by_role("dialog")).to_contain_text("would break none of your quotas")
    press(staff, "Yes, go on")
    expect(staff.get_by_text("Offer made")).to_be_visible()
    seeker.reload()
    confirm(seeker, "Accept")
    expect(seeker.get_by_role("heading", name="Negev")).to_be_focused()
    expect(seeker.locator("#official")).to_have_text("The match itself did not place you.")
    council.get_by_label("Find anyone").fill(B)
    council.locator("#found").get_by_role("button").click()
    expect(council.locator("#card-history")).to_contain_text("Gave up the seat")
    council.get_by_text("Why not elsewhere in the official match?").click()
    expect(council.locator("#card-why")).to_contain_text("North High was full")
    close_card(council)
    go(council, "The years")
    expect(council.locator("[data-row=matched] td").last).to_have_text("3")
    go(council, "Records")
    council.locator("#log").get_by_label("Search").fill("gimel")
    expect(council.locator("#log tbody")).to_contain_text("Submitted on someone's behalf")
    council.locator("#log").get_by_label("Kind").select_option("look")
    with council.expect_download() as download:
        press(council, "Export as CSV")
    exported = download.value.path().read_text("utf-8-sig")
    assert "Opened a candidate's card" in exported
    assert "Submitted on" not in exported


def test_a_correction_is_reviewed_and_released(site):
    site.play_out()
    council = site.council("council-day")
    confirm(council, "Start a correction")
    expect(council.locator("#correcting")).to_be_visible()
    go(council, "Candidates")
    press(council, "Test Bet")
    council.get_by_text("Correct the details").click()
    council.locator("#correction").get_by_label("School").fill("Another High")
    press(council, "Save the details")
    expect(council.locator("#done")).to_be_visible()
    close_card(council)
    go(council, "Deadline day")
    press(council, "Run the match")
    expect(council.locator("#changed li")).to_have_count(3)
    council.get_by_label("We have reviewed").check()
    press(council, "Release the results")
    expect(council.locator("#released")).to_be_visible()
    expect(site.candidate(B, "result").get_by_role("heading", name="Galil")).to_be_visible()


def test_the_report_that_is_a_file_answers_why_with_no_server(site, tmp_path):
    site.play_out()
    council = site.council("council-runs")
    council.click("#run-files summary")
    with council.expect_download() as download:
        press(council, "Report as one page")
    download.value.save_as(tmp_path / "report.html")
    council.context.set_offline(True)
    council.goto((tmp_path / "report.html").as_uri())
    council.fill("#question", "bet galil")
    expect(council.locator("#found li")).to_contain_text(["North High was full"])


def test_a_season_is_backed_up_erased_and_restored(site):
    site.rank(A, "galil")
    council = site.council("council-records")
    with council.expect_download() as download:
        press(council, "Download a backup")
    archive = download.value.path().read_bytes()
    council.fill("#erase-id", site.cast.season.record.id)
    with council.expect_navigation():
        press(council, "Erase this season")
    expect(council.locator("#done")).to_have_text("The season is erased.")
    expect(site.candidate(A).locator("#unavailable")).to_be_visible()
    council.locator("#content").wait_for()
    choose_file(council, "#archive", "backup.zip", archive)
    with council.expect_navigation():
        press(council, "Restore a season")
    assert site.submission_of(A)["ranking"] == ["galil"]
    expect(council.locator("#done")).to_contain_text("Candidates: 4. Lists: 1. Programs: 3.")
    press(council, "Put it on the site")
    expect(council.locator("#done")).to_have_text("The season is on the site.")
    expect(council.locator("#other-season")).to_be_hidden()


def test_deadline_days_count_includes_a_list_that_came_after_the_last_summary(site):
    with site.cast.client(site.cast.council_token) as council:
        council.finish(site.cast.base, council.post(f"{site.cast.base}/readiness"))
    site.rank(A, "galil")
    page = site.council("council-day")
    expect(page.locator("#rankings")).to_have_text("1 of 4")
    site.rank(B, "galil")
    confirm(page, "Close submissions now")
    expect(page.locator("#rankings")).to_have_text("2 of 4")


def test_a_selection_is_written_to_and_a_first_visit_never_looks_like_nobody(site):
    page, held = site.open("index"), []
    page.route("**/readiness", lambda route: held.append(route))
    with page.expect_request("**/readiness"):
        page.goto(
            site.cast.council_token.link(site.deployment.site_url, "en", "council-candidates")
        )
    expect(page.locator("#counts [data-figure=all]")).to_have_text("4")
    held[0].continue_()
    page.locator("#people").get_by_label("Gender").select_option(label="male")
    page.locator("#people").get_by_label("Select all").check()
    press(page, "Write to them")
    for field in ("#subject-en", "#text-en"):
        page.fill(field, "<b>News</b>")
    for tab in ("Home", "Announcements"):
        go(page, tab)
    expect(page.locator("#audience")).to_have_value("selection")
    press(page, "See a preview")
    press(page, "Send the announcement")
    expect(page.locator("#sent-list")).to_contain_text("The announcement is in the outbox")
    assert {mail["To"] for mail in site.mail} == {"bet@example.org", "dalet@example.org"}
