import secrets

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.chromium import launch_chromium
from infra.local.outbox import Outbox
from site_build.freeze import build_site
from tests.support.site import Clock, Site
from tests.support.sqlite_stack import sqlite_stack

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture(scope="session")
def pages(tmp_path_factory):
    build_site(folder := tmp_path_factory.mktemp("pages") / "site")
    return folder


@pytest.fixture
def stack(tmp_path_factory, pages):
    """On SQLite, which is quicker. test_season.py uses moto, where uploads cross origins."""
    clock, outbox = Clock(), Outbox()
    with sqlite_stack(tmp_path_factory.mktemp("data"), clock, outbox.add, pages) as deployment:
        yield deployment, clock, outbox


@pytest.fixture
def site(browser, stack):
    """A fresh season on the local stack. Any script error or policy violation fails the test."""
    site = Site(browser, *stack, season_id=f"s{secrets.token_hex(4)}")
    yield site
    site.close()
    assert site.faults == []
