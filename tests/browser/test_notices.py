"""A program's free notices and the check-in of someone who did not book, in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.support.live import wait_until
from tests.support.people import NAMES, A, B, C, D
from tests.support.site import IN_HEBREW, confirm, press, tap

pytestmark = pytest.mark.slow


def await_notice(site, id_):
    with site.cast.client(site.cast.candidate_token(id_)) as client:
        wait_until(lambda: client.get("candidate/messages")["messages"])


def test_at_the_gate_a_phone_writes_to_the_day_and_adds_those_who_did_not_book(site):
    site.act(A, "candidate/applications", program="galil", day=site.visit_day("galil"))
    site.act(B, "candidate/applications", program="galil")
    page = site.program("galil", "applicants", **IN_HEBREW)
    page.locator("#days [data-action=write]").tap()
    expect(page.locator("#notice-to li")).to_have_text([NAMES[A]])
    page.fill("#notice-text", "להביא <b>מגפיים</b>")
    tap(page, "notice.send")
    expect(page.locator("#notice-subject")).to_be_focused()
    page.reload()
    page.locator("#days [data-action=write]").tap()
    expect(page.locator("#notice-text")).to_have_value("להביא <b>מגפיים</b>")
    page.fill("#notice-subject", "ציוד")
    tap(page, "notice.send")
    tap(page, "site.confirm")
    expect(page.locator("#notice-outcome")).to_contain_text("ההודעה בדרך")

    shown = []
    for id_, name in ((C, NAMES[C]), ("990000044", "Test He"), (B, "Another Name")):
        page.fill("#filter", name)
        page.locator("#walk-in-title").tap()
        page.fill("#walk-in-id", id_)
        tap(page, "visits.add_walk_in")
        if id_ == B:
            expect(page.locator("#confirmation")).to_contain_text(NAMES[B])
            tap(page, "site.confirm")
        guest = page.locator("#guests li", has_text=NAMES.get(id_, name))
        expect(guest.locator("[data-action=came]")).to_have_attribute("aria-pressed", "true")
        shown.append(guest.locator("span").first.inner_text().replace(name, ""))
    assert shown[0] == shown[1], "registered or not"
    expect(page.locator("#saving")).to_have_attribute("data-state", "saved")
    page.reload()
    expect(page.locator("#guests [data-action=came][aria-pressed=true]")).to_have_count(3)

    await_notice(site, A)
    hers = site.candidate(A, **IN_HEBREW)
    hers.locator("#new-messages").tap()
    expect(hers.locator("#message-list")).to_contain_text("להביא <b>מגפיים</b>")


def test_a_mistyped_id_is_questioned_while_its_owner_is_still_at_the_gate(site):
    site.visit_day("galil")
    page = site.program("galil", "applicants")
    page.click("#walk-in-title")
    page.fill("#walk-in-name", NAMES[A])
    page.fill("#walk-in-id", "039337432")
    press(page, "Add, and mark as came")
    expect(page.locator("#confirmation")).to_contain_text("not a valid Israeli id")
    page.keyboard.press("Escape")
    expect(page.locator("#guests li")).to_have_count(0)
    page.fill("#walk-in-id", "3933742-3")
    press(page, "Add, and mark as came")
    expect(page.locator("#guests li")).to_have_count(1)

    page.click("#walk-in-title")
    page.fill("#walk-in-name", "Test Passport")
    page.fill("#walk-in-id", "AB123456")
    confirm(page, "Add, and mark as came")
    expect(page.locator("#guests li")).to_have_count(2)


def test_a_selection_and_the_group_are_written_to_and_the_council_reads_it(site):
    site.import_roster(f"ID,Phone\n{A},050-234-5678\n")
    site.act(D, "candidate/applications", program="galil")
    site.play_out()
    page = site.program("galil", "editor")
    page.locator("#candidates").get_by_label("Select all").check()
    press(page, "Write a notice")
    expect(page.locator("#notice-left-out")).to_contain_text("will not get it")
    expect(page.locator("#notice-hint")).to_contain_text("council can read")
    page.fill("#notice-subject", "Thanks")
    page.fill("#notice-text", "Good luck")
    confirm(page, "Send the notice")
    expect(page.locator("#outcome")).to_contain_text("one candidate")

    page = site.program("galil", "program-result")
    expect(page.locator("#group a[href^=tel]")).to_have_count(1)
    press(page, "Write to the group")
    page.fill("#notice-subject", "Welcome")
    page.fill("#notice-text", "We start in August")
    confirm(page, "Send the notice")
    expect(page.locator("#notice-outcome")).to_contain_text("candidates")
    await_notice(site, C)
    expect(site.candidate(C, "result").locator("#notices")).to_contain_text("We start in August")

    council = site.council("council-programs")
    press(council, "Galil")
    council.get_by_text("Messages that it sent").click()
    expect(council.locator("#sent [data-slot=subject]")).to_have_text(["Welcome", "Thanks"])
    expect(council.locator("#sent")).to_contain_text(NAMES[D])
