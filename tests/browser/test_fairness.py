"""The council picks an attribute for a run's chart, and the columns of the final list."""

import pytest
from playwright.sync_api import expect

from tests.support.people import NAMES, A

pytestmark = pytest.mark.slow


def test_a_council_only_column_is_charted_and_is_not_offered_for_a_programs_list(site):
    site.import_roster(f"ID,Name,Health (council only)\n{A},{NAMES[A]},<b>Asthma</b>\n")
    site.play_out()
    page = site.council("council-runs")
    expect(page.locator("#fairness-chart")).to_contain_text("2 groups are small")
    page.get_by_label("Compare by").select_option("Health")
    expect(page.locator("#fairness-chart")).to_contain_text("<b>Asthma</b>")

    page = site.council("council-seats")
    page.locator("#list-columns summary").click()
    page.get_by_label("Health").check()
    with page.expect_download() as download:
        page.locator("[data-file='placements.csv']").click()
    assert "<b>Asthma</b>" in download.value.path().read_text("utf-8")
    page.locator("#list-of").select_option("galil")
    expect(page.get_by_label("Health")).to_be_disabled()
    expect(page.get_by_label("Health")).not_to_be_checked()
