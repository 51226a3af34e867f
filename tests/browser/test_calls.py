"""The council answers calls from its desk."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from tests.support.after_match import SETTINGS
from tests.support.people import NAMES, A, B
from tests.support.site import PHONE, confirm, press

pytestmark = pytest.mark.slow

# Chromium can crash if a page is closed while its own question is open, so the event stands in.
MAY_LEAVE = "dispatchEvent(new Event('beforeunload', { cancelable: true }))"


def open_card(page, text):
    page.get_by_label("Find anyone").fill(text)
    page.locator("#found").get_by_role("button").click()


def test_a_colleague_of_a_program_is_found_and_their_link_revoked(site):
    site.act(A, "candidate/applications", program="negev", day=site.visit_day("negev"))
    site.colleague("negev", "Test Dana")
    page = site.council()
    page.get_by_role("link", name="One application has had no answer").click()
    expect(page.locator("#program-list tbody th")).to_have_text(["Negev"])
    open_card(page, "dana")
    expect(page.locator("#day-list")).to_contain_text("Booked: 1")
    expect(page.locator("#team-list")).to_contain_text("Test Dana")
    press(page, "Add someone, or revoke a link")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Open it").click()
    confirm(opened.value, "Revoke the link of Test Dana")
    expect(opened.value.locator("#no-colleagues")).to_be_visible()


def test_a_phone_is_found_however_it_is_typed_and_filters_unfold_on_a_phone(site):
    site.import_roster(f"ID,Name,Phone\n{B},{NAMES[B]},502345678\n")
    page = site.council("council-candidates", device=PHONE)
    expect(page.locator("#people tbody tr")).to_have_count(4)
    for typed in ("0502345678", "+972 50-234-5678", "050 234"):
        page.locator("#people [type=search]").fill(typed)
        expect(page.locator("#people tbody th")).to_have_text([NAMES[B]])
    expect(page.locator("#people").get_by_label("Gender")).to_be_hidden()
    press(page, "Filters")
    expect(page.locator("#people").get_by_label("Gender")).to_be_visible()


def test_whoever_gives_up_a_seat_can_be_taken_off_the_waiting_lists_at_once(site):
    site.set(**SETTINGS)
    site.play_out()
    page = site.council()
    open_card(page, A)
    confirm(page, "Record: gives up the seat")
    expect(page.locator("#confirmation")).to_contain_text("on the waiting lists of")
    press(page, "Yes, go on")
    expect(page.locator("#card-waits")).not_to_contain_text("Negev")


def test_typing_is_not_dropped_without_a_question(site):
    page = site.council("council-settings")
    open_card(page, A)
    page.get_by_text("Correct the details").click()
    page.fill("#email", "new@example.org")
    page.keyboard.press("Escape")
    press(page, "Cancel")
    expect(page.locator("#email")).to_have_value("new@example.org")
    page.locator("#candidate header button").click()
    press(page, "Yes, go on")
    expect(page.locator("#candidate")).to_be_hidden()
    assert page.evaluate(MAY_LEAVE)
    page.fill("#contact-setting", "03-1234567")
    assert not page.evaluate(MAY_LEAVE)


def test_two_people_of_one_name_are_told_apart(site):
    site.import_roster(f"ID,Name\n990000044,{NAMES[A]}\n")
    page = site.council("council-candidates")
    press(page, "They are two people")
    expect(page.locator("#duplicates")).to_be_hidden()


def test_a_member_is_warned_before_their_link_ends(site):
    page = site.council()
    expect(page.locator("#checking")).to_be_hidden()
    expect(page.locator("#attention")).not_to_contain_text("Your link")
    page.clock.set_fixed_time(site.clock.now + timedelta(days=27))
    page.reload()
    expect(page.locator("#attention")).to_contain_text("Your link stops working within 3 days")
