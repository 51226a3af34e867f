"""A district brings its own tables, and a program orders by a rule."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from benchmarks.served import Served
from tests.support.people import A, B
from tests.support.site import DESKTOP, IN_HEBREW, PHONE, choose_file, confirm, press, tap
from tests.support.tables import TABLES, as_workbook

pytestmark = pytest.mark.slow


def test_from_an_empty_server_to_a_parent_who_reads_the_reason(browser, tmp_path):
    def go(name):
        council.locator("nav.side").get_by_role("link", name=name, exact=True).click()
        council.locator("#loading").wait_for(state="hidden")

    with Served(tmp_path / "data", []) as server, browser.new_context(**DESKTOP) as context:
        council = context.new_page()
        council.goto(re.search(r"http\S+#\S+", server.printed)[0].replace("/he/", "/en/"))
        go("New season")
        council.fill("#season-id", "district")
        council.fill("#council-en", "The district")
        council.fill("#title-en", "School places")
        council.fill("#deadline", f"{datetime.now(UTC) + timedelta(days=9):%Y-%m-%dT%H:%M}")
        council.check("#publish_rules")
        council.locator("#settings [type=submit]").click()
        council.wait_for_url(lambda url: "council-new" not in url)

        go("Load tables")
        choose_file(council, "#market-file", "district.xlsx", as_workbook(TABLES))
        press(council, "Read the file")
        expect(council.locator("#count-lists td")).to_have_text(["60", "0", "0"])
        press(council, "Confirm and import")
        council.locator("#market-next a").first.wait_for()

        # A second load says what it would replace.
        fewer_seats = TABLES | {"programs": TABLES["programs"].replace(",11,", ",10,", 1)}
        choose_file(council, "#market-file", "district.xlsx", as_workbook(fewer_seats))
        press(council, "Read the file")
        expect(council.locator("#replaced")).to_contain_text("school-a")
        go("Deadline day")
        expect(council.get_by_text("This site has no mail service")).to_be_visible()
        confirm(council, "Close submissions now")
        press(council, "Run the match")
        council.get_by_label("We have reviewed").check()
        press(council, "Release the results")
        expect(council.locator("#released")).to_be_visible()

        # Whatever the lottery, a grade of 9 comes too late for their first choice.
        council.fill("#find", "s105")
        council.locator("#found-list button").first.click()
        council.click("#own-link summary")
        council.click("#own-link [data-action=link]")
        expect(council.locator("#link-value")).to_have_value(re.compile("#"))
        link = council.input_value("#link-value")
        with browser.new_context(**PHONE) as phone:
            parent = phone.new_page()
            parent.goto(link)
            parent.get_by_role("link", name="See my result").click()
            reason = parent.locator("#reason-list div").first
            expect(reason).to_contain_text("school-b")
            expect(reason).to_contain_text(re.compile(r"those with a higher .*Grade.* came first"))
            expect(parent.locator("#counted")).to_contain_text("Submitted by the council")


def test_a_director_sets_a_rule_on_a_phone_and_anyone_can_read_it(site):
    site.import_roster(f"ID,Sibling,Km\n{A},yes,3\n{B},,1\n")
    site.set(publish_rules=True)
    page = site.program("negev", "editor", **IN_HEBREW)
    page.fill("#capacity", "1")
    page.select_option("#priority", "rule")
    for at, (column, first) in enumerate((("Km", "lowest"), ("Sibling", "yes"))):
        page.locator("#add-step").click()
        page.select_option(f"#step-{at}-attribute", column)
        page.select_option(f"#step-{at}-first", first)
    page.locator("#steps [data-action=up]").last.click()
    page.reload()
    expect(page.locator("#step-0-attribute")).to_have_value("Sibling")
    tap(page, "editor.check")
    expect(page.locator("#findings [data-part=rule]")).to_contain_text("Sibling")
    tap(page, "program.submit")
    expect(page.locator("#own-receipt")).to_be_visible()

    about = site.open("about")
    about.goto(f"{about.url}?program=negev")
    expect(about.locator("#about-rule")).to_contain_text('then those with a lower "Km"')
