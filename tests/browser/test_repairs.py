import json

import pytest
from playwright.sync_api import expect

from tests.support.markets import program
from tests.support.people import NAMES, A, C
from tests.support.site import confirm, press

pytestmark = pytest.mark.slow


def test_the_council_moves_a_doubted_entry_changes_an_id_and_erases(site):
    report = {"program": program("negev", 1, {A: 0}), "names": {A: NAMES[C]}}
    base = f"programs/{site.cast.season.program('negev').handle}"
    with site.cast.client(site.cast.staff_token("negev")) as staff:
        staff.submit(base, json.dumps(report).encode(), "negev.json")
    page = site.council("council-candidates")
    expect(page.locator("#doubt-list")).to_contain_text(NAMES[A])
    page.get_by_role("button", name="They meant").click()
    press(page, "Yes, go on")
    expect(page.locator("#doubts")).to_be_hidden()

    press(page, NAMES[C])
    page.get_by_text("Change the id, merge or withdraw").click()
    page.fill("#right-id", "990000044")
    confirm(page, "Change the id")
    expect(page.locator("#candidate-facts")).to_contain_text("990000044")
    page.click("#erase")
    expect(page.locator("#confirmation")).to_contain_text("Negev")
    press(page, "Yes, go on")
    expect(page.locator("#people tbody tr")).to_have_count(3)

    page.locator("#adding summary").click()
    page.fill("#new-id", "123")
    page.fill("#new-name", "Test He")
    press(page, "Add a candidate")
    expect(page.locator("#new-id")).to_have_attribute("aria-invalid", "true")
    page.fill("#new-id", "990000051")
    press(page, "Add a candidate")
    expect(page.locator("#candidate-name")).to_have_text("Test He")
    expect(page.locator("#people tbody tr")).to_have_count(4)
