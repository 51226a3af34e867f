"""On a phone, every menu is one line that shows the current page."""

import pytest
from playwright.sync_api import expect

from tests.support.site import PHONE

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("language", ["he", "en"])
def test_a_menu_keeps_to_one_line_and_shows_where_one_is(site, language):
    pages = {
        "how": None,
        "team": site.cast.staff_token("galil"),
        "council-settings": site.cast.council_token,
    }
    for name, token in pages.items():
        page = site.open(name, token, language, PHONE)
        links = page.locator(".masthead .menu a, .tabs a").filter(visible=True)
        assert len(set(links.evaluate_all("all => all.map(one => one.offsetTop)"))) == 1
        expect(links.and_(page.locator("[aria-current]"))).to_be_in_viewport(ratio=0.95)
