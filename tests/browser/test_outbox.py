"""The council's pages while the mail service fails, and with a gateway for texts."""

import pytest
from playwright.sync_api import expect

from infra.local.outbox import Outbox
from matcher_lambda.season.delivery.refusals import AddressRefusedError
from matcher_lambda.season.notices.pauses import dispatch_of
from matcher_lambda.season.storage.refusals import MailAccountError
from tests.support.live import wait_until
from tests.support.people import NAMES, B, crowd
from tests.support.site import Clock, Site, confirm, press
from tests.support.sqlite_stack import sqlite_stack

pytestmark = pytest.mark.slow


@pytest.fixture
def site(browser, pages, tmp_path):
    """`refusals` has the error for an address, or for `*`."""

    def send(mail):
        if error := refusals.get(mail["To"], refusals.get("*")):
            raise error
        outbox.add(mail)

    clock, outbox, refusals, texts = Clock(), Outbox(), {}, []
    with sqlite_stack(
        tmp_path, clock, send, pages, send_text=lambda *own: texts.append(own)
    ) as deployment:
        site = Site(browser, deployment, clock, outbox, "2030")
        site.refusals, site.texts = refusals, texts
        yield site
        site.close()
        assert site.faults == []


def test_a_pause_and_a_failure_are_seen_and_mended(site):
    site.refusals["*"] = MailAccountError("mail_quota")
    confirm(site.council("council-candidates"), "Mail everyone their link")
    wait_until(lambda: dispatch_of(site.cast.season).pauses)
    page = site.council()
    page.get_by_role("link", name="quota for today is used up").click()
    expect(page.locator("#waiting > li")).to_have_count(4)

    site.refusals.clear()
    site.refusals["bet@example.org"] = AddressRefusedError()
    page.locator("#pauses").get_by_role("button").click()
    expect(page.locator("#failed > li")).to_contain_text([NAMES[B]], timeout=20_000)
    expect(page.locator("#none-waiting")).to_be_visible(timeout=20_000)
    site.refusals.clear()
    press(page, "Send again")
    expect(page.locator("#none-failed")).to_be_visible(timeout=20_000)
    assert len(site.mail) == 4


def test_reminders_are_set_and_shown_and_a_text_is_counted_before_it_goes(site):
    site.set(israeli_ids=False)
    site.import_roster(crowd(3).decode())
    page = site.council("council-settings")
    page.fill("#remind-days", "5, 1")
    page.locator("#remind-days").press("Enter")
    expect(page.locator("#done")).to_be_visible()
    expect(site.council().locator("#planned")).to_contain_text("Texts: 3")

    page = site.council("council-announcements")
    for field, text in {"subject-en": "News", "text-en": "Boots", "sms-he": "א" * 71}.items():
        page.fill(f"#{field}", text)
    page.locator("#writing [type=submit]").click()
    expect(page.locator("#will-do")).to_contain_text("3 phones, in 6 segments")
    page.click("#send")
    wait_until(lambda: len(site.texts) == 3)
