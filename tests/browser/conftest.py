import secrets

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.chromium import launch_chromium
from infra.local.outbox import Outbox
from infra.local.stack import local_stack
from tests.support.site import Clock, Site

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture(scope="session")
def stack():
    clock, outbox = Clock(), Outbox()
    with local_stack(now=clock, outbox=outbox) as deployment:
        yield deployment, clock, outbox


@pytest.fixture
def site(browser, stack):
    """A fresh season on the local stack. Any script error or policy violation fails the test."""
    site = Site(browser, *stack, season_id=f"s{secrets.token_hex(4)}")
    yield site
    site.close()
    assert site.faults == []
