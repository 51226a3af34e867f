from datetime import timedelta

import pyotp
import pytest
from playwright.sync_api import expect

from tests.support.people import NAMES, A
from tests.support.site import IN_HEBREW, confirm, press, tap

pytestmark = pytest.mark.slow


def enter(page, code):
    page.fill("#code-digits", code)
    press(page, "Continue")


def set_up(site, page):
    expect(page.locator("#code-qr")).to_be_visible()
    phone = pyotp.TOTP(page.inner_text("#code-key").replace(" ", ""))
    enter(page, phone.at(site.clock.now))
    expect(page.locator("#code-dialog")).to_be_hidden()
    return phone


def test_two_members_come_to_use_codes(site):
    page = site.council("council-members")
    page.fill("#member-name", "Colleague")
    press(page, "Make their link")
    expect(page.locator("#link-dialog")).to_be_visible()
    link = page.input_value("#link-value")
    page.click("#link-close")
    press(page, "Set up my authenticator")
    phone = set_up(site, page)
    confirm(page, "Require codes")
    expect(page.locator("#codes-gap")).to_contain_text("Colleague")

    colleague = site.open("how")
    colleague.goto(link)
    set_up(site, colleague)
    expect(colleague.locator("#content")).to_be_visible()
    colleague.goto(link.replace("council.html", "council-settings.html"))
    expect(colleague.locator("#content")).to_be_visible()

    site.clock.now += timedelta(hours=13)
    page.reload()
    press(page, "Cancel")
    page.click("#reload")
    enter(page, "12")
    expect(page.locator("#code-problem")).to_contain_text("six digits")
    enter(page, phone.at(site.clock.now))
    page.locator("#members li", has_text="Test Member").get_by_text("Reset").click()
    press(page, "Yes, go on")
    page.click("#link-close")
    set_up(site, page)
    press(page, "Lock this browser")
    expect(page.locator("#code-digits")).to_be_focused()


def test_a_candidate_downloads_their_data(site):
    page = site.candidate(A, **IN_HEBREW)
    with page.expect_download() as download:
        tap(page, "site.own_data")
    text = download.value.path().read_text("utf-8")
    assert NAMES[A] in text
    assert 'dir="rtl"' in text
