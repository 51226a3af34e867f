"""The council is asked or told before a date misleads, finds whom it seeks, and loses no typing."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.support.markets import program
from tests.support.people import DEADLINE, NAMES, A, B, C, D
from tests.support.site import close_card, confirm, press

pytestmark = pytest.mark.slow


def ask(site, path, body):
    with site.cast.client(site.cast.council_token) as council:
        return council.post(f"{site.cast.base}/{path}", body)


def path_of(site, id_):
    return f"candidates/{site.cast.season.candidate(id_).handle}"


def go(page, tab):
    page.locator(".side").get_by_role("link", name=tab, exact=True).click()


def test_a_date_that_would_mislead_is_asked_about_or_explained(site):
    page = site.council("council-settings")
    page.fill("#deadline", "2030-01-01T10:00")
    press(page, "Save the settings")
    expect(page.locator("#confirmation")).to_contain_text("submissions close at once")
    press(page, "Cancel")
    assert site.cast.season.reload().phase == "open"
    confirm(page, "Save the settings")
    expect(page.locator("#done")).to_contain_text("Saved")
    ask(site, "seal", {"acknowledged": ["galil", "golan", "negev"]})
    page.fill("#deadline", "2030-01-25T10:00")
    press(page, "Save the settings")
    expect(page.locator("#done")).to_contain_text("stay sealed")
    expect(page.locator("#moved")).to_be_hidden()

    page.goto(page.url.replace("settings.html", "announcements.html?moved=deadline"))
    expect(page.locator("#not-ahead")).to_be_visible()
    expect(page.locator("#text-en")).to_have_value("")
    page.select_option("#audience", "")
    page.fill("#banner-en", "Closed today")
    page.fill("#banner-until", "2030-01-01T10:00")
    press(page, "See a preview")
    press(page, "Show the banner")
    expect(page.locator("#problems")).to_contain_text("nobody will see it")
    expect(page.locator("#banner-en")).to_be_visible()


def test_whoever_holds_up_the_run_is_named_and_a_claimant_is_found(site):
    site.import_roster(f"ID,Name,Email,Phone\n{B},Other Rival,r@example.org,0527654321\n")
    ask(site, path_of(site, B), {"phone": "050-234-5678"})
    ask(site, f"{path_of(site, A)}/extension", {"until": DEADLINE.isoformat()})
    ask(site, "close", {})
    page = site.council("council-day")
    page.check("#acknowledge")
    page.click("#run")
    expect(page.locator("#problems")).to_contain_text(NAMES[A])
    page.locator("#extensions").get_by_role("button", name=NAMES[A]).click()
    page.get_by_text("Link and extension").click()
    press(page, "End the extension")
    expect(page.locator("#extensions")).to_be_hidden()
    close_card(page)

    page.get_by_label("Find anyone").fill("rival")
    both = re.compile("050-234-5678.*052-765-4321", re.DOTALL)
    expect(page.locator("#found")).to_contain_text(re.compile("052-765-4321.*050-234-5678"))
    page.locator("#found").get_by_role("button").click()
    expect(page.locator("#claims")).to_contain_text(both)
    page.locator("#claims [data-action=holder]").click()
    press(page, "Yes, go on")
    expect(page.locator("#claims")).to_be_hidden()
    expect(page.locator("#disputes")).to_be_hidden()


def test_typing_outlives_a_redraw_and_hides_no_colleagues_change(site):
    report = {"program": program("negev", 1, {A: 1, B: 2}), "names": {A: NAMES[C], B: NAMES[D]}}
    with site.cast.client(site.cast.staff_token("negev")) as staff:
        base = f"programs/{site.cast.season.program('negev').handle}"
        staff.submit(base, json.dumps(report).encode(), "negev.json")
    page = site.council("council-candidates")
    page.locator("#doubt-list input").last.focus()
    focused = page.evaluate_handle("document.activeElement")
    page.locator("#refresh").dispatch_event("click")
    page.wait_for_function("field => !field.isConnected", arg=focused)
    page.keyboard.type("9900")
    page.locator("#doubt-list [data-action=accept]").first.click()
    press(page, "Yes, go on")
    expect(page.locator("#doubt-list input")).to_have_count(1)
    expect(page.locator("#doubt-list input")).to_have_value("9900")

    press(page, NAMES[A])
    for fold in ("Correct the details", "Link and extension"):
        page.get_by_text(fold).click()
    page.fill("#email", "ours@example.org")
    ask(site, path_of(site, A), {"email": "theirs@example.org"})
    page.locator("#candidate-tools input").fill("2030-01-25T10:00")
    page.locator("#candidate-tools [type=submit]").click()
    expect(page.locator("#correction")).to_contain_text(re.compile("It is now: .?theirs@"))
    expect(page.locator("#email")).to_have_value("ours@example.org")
    page.locator("#correction [data-action=discard]").click()
    press(page, "Yes, go on")
    expect(page.locator("#email")).to_have_value("theirs@example.org")
    close_card(page)
    expect(page.locator("#candidate")).to_be_hidden()


def test_typing_outlives_another_page_and_a_reload_but_not_the_tab(site):
    page = site.council("council-new")
    page.fill("#title-en", "Next year")
    for tab in ("Members", "New season"):
        go(page, tab)
    expect(page.locator("#title-en")).to_have_value("Next year")
    expect(page.locator("#settings")).to_contain_text("not saved")

    page.goto(page.url.replace("new.html", "announcements.html?moved=deadline"))
    expect(page.locator("#text-en")).to_have_value(re.compile("17 January 2030"))
    page.fill("#text-en", "In our own words")
    page.reload()
    expect(page.locator("#text-en")).to_have_value("In our own words")
    expect(page.locator("#subject-en")).to_have_value("The deadline has changed")
    assert page.evaluate("localStorage.length") == 0


def test_two_programs_final_lists_have_two_names(site):
    site.play_out()
    page = site.council("council-seats")
    for name in ("Galil", "Negev"):
        page.select_option("#list-of", label=name)
        with page.expect_download() as download:
            page.click("[data-file='placements.csv']")
        assert download.value.suggested_filename.endswith(f"-placements-{name}.csv")
