"""A full member finds who is at risk, and the help desk notes a call."""

import pytest
from playwright.sync_api import expect

from tests.support.people import NAMES, A, B, C, D
from tests.support.site import press

pytestmark = pytest.mark.slow


def test_the_council_finds_whom_to_call_and_the_help_desk_sees_only_its_part(site):
    site.report("negev")
    site.rank(C, "negev")
    page = site.council("council-members")
    page.locator("#member-name").fill("Test Helper")
    page.get_by_label("Help desk only").check()
    press(page, "Make their link")
    expect(page.locator("#link-text")).to_contain_text("help desk")
    desk = site.open("council", page.locator("#link-value").input_value().partition("#")[2])
    expect(desk.locator("nav.side a:visible")).to_have_text(
        ["Candidates", "Guide (opens in a new tab)"]
    )
    desk.locator("#people").get_by_label("Calls").select_option("not_called")
    press(desk, NAMES[C])
    desk.get_by_label("What was said").fill("Will add two programs")
    press(desk, "Note the call")
    expect(desk.locator("#call-list")).to_contain_text("Test Helper")
    expect(desk.locator("#candidate summary:visible").last).to_have_text(
        "Link", use_inner_text=True
    )
    expect(desk.locator("#card-risk")).to_be_hidden()
    expect(desk.locator("#people tbody tr:not(.unfitting) th")).to_have_text(
        [NAMES[i] for i in (A, B, D)]
    )

    page = site.council("council-candidates")
    press(page, "1 at risk")
    expect(page.locator("#people tbody th")).to_have_text([NAMES[C]])
    expect(page.locator("#risk")).to_contain_text("must not say what any program did")
    press(page, NAMES[C])
    expect(page.locator("#card-risk")).to_contain_text("No program on their list ranks them")
    expect(page.locator("#call-list")).to_contain_text("Will add two programs")
