"""How soon the council's pages open, in a season of the paper's size on the local stack."""

import time
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, sync_playwright

from benchmarks.chromium import launch_chromium
from benchmarks.seasons import MEMBER, full_season
from infra.generation.market import Size, generate_market
from infra.local.cast import Cast
from infra.local.stack import local_stack
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.members import admit_member

_TRIES = 5
_SETTLING = 2_000
_WHEN_PAINTED = """async (sign) => {
    const frame = () => new Promise(requestAnimationFrame);
    while (!document.querySelector(sign)?.checkVisibility()) await frame();
    await frame();
    return performance.now();
}"""
# Each page, and what shows once it has opened.
_PAGES = (
    ("index", "#commitment"),
    ("council", "#verified"),
    ("council", "#rankings:has-text('3,117')"),
    ("council", "#rankings:has-text('3,117') + #as-of:empty"),
    ("council-programs", "#program-list .row"),
    ("council-runs", "#summary .chart"),
    ("council-settings", "#settings"),
    ("council-records", "#log li"),
    ("council-candidates", "#people li"),
)


def council_pages(_scratch: Path) -> None:
    """With an empty cache, after the official run, against the home page."""
    with local_stack() as deployment, sync_playwright() as playwright:
        cast, browser = _season(deployment), launch_chromium(playwright)
        home = None
        for name, sign in _PAGES:
            address = cast.council_token.link(deployment.site_url, "en", name)
            seconds = seconds_to_open(browser, address, sign)
            home = home or seconds
            print(f"{name}, until {sign}: {seconds:.2f} s (x{seconds / home:.1f})")


def seconds_to_open(browser: Browser, address: str, sign: str) -> float:
    """From opening a tab with an empty cache until `sign` is painted. The median of some tries."""
    timings = []
    for _ in range(_TRIES):
        start = time.perf_counter()
        page = browser.new_page()
        page.goto(address, wait_until="commit")
        page.evaluate(_WHEN_PAINTED, sign)
        timings.append(time.perf_counter() - start)
        page.wait_for_timeout(_SETTLING)
        page.close()
    return float(median(timings))


def _season(deployment: Deployment) -> Cast:
    season = full_season(deployment, generate_market(Size.at_scale(1), "1"))
    cast = Cast(season, admit_member(deployment, MEMBER))
    with cast.client(cast.council_token) as council:
        council.post(f"{cast.base}/close")
        for job in ("readiness", "run"):
            council.finish(cast.base, council.post(f"{cast.base}/{job}"))
    return cast
