import secrets
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from infra.local.outbox import Outbox
from infra.local.stack import local_stack
from tests.support.site import Clock, Site

# Without these Chromium calls home, and the tests must talk to loopback only.
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser():
    installed = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    with sync_playwright() as playwright:
        path = next(filter(None, installed), None)
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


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
