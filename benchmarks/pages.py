"""How soon the council's pages open, in a season of the paper's size."""

import time
from collections.abc import Mapping
from datetime import timedelta
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, sync_playwright

from benchmarks.chromium import launch_chromium
from benchmarks.seasons import MEMBER, full_season
from benchmarks.served import Served
from infra.generation.market import Size, generate_market
from infra.local.cast import Cast
from infra.server.folder import DataFolder
from matcher_lambda.season.parties.imported_rows import enrol
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.members import admit_member

# A page goes on loading its table and refreshing its summary, which must not slow the next try.
_SETTLING = 4_000
_WHEN_PAINTED = """async (sign) => {
    const frame = () => new Promise(requestAnimationFrame);
    while (!document.querySelector(sign)?.checkVisibility()) await frame();
    await frame();
    return performance.now();
}"""
_REGISTERED = 6_118
# Each page, and what shows once it has opened.
_PAGES = {
    "index": "#commitment",
    "council": "#chart",
    "council-candidates": "#people tbody tr",
    "council-programs": "#program-list tbody tr",
    "council-announcements": "#writing",
    "council-day": "#verified",
    "council-runs": "#summary .chart",
    "council-seats": "#people tbody tr",
    "council-years": "#years",
    "council-records": "#log tbody tr",
    "council-members": "#members li",
    "council-settings": "#settings",
    "council-new": "#settings",
}


def council_pages(scratch: Path) -> None:
    """On `serve`, in a released season of the paper's size, against the public home page."""
    with Served(scratch / "data") as server, sync_playwright() as playwright:
        cast, browser = _season(DataFolder(server.data).deployment()), launch_chromium(playwright)
        pages = {cast.council_token.link(server.url, "en", n): sign for n, sign in _PAGES.items()}
        timings = seconds_to_open(browser, pages, tries=5)
        for name, seconds in zip(_PAGES, timings, strict=True):
            print(f"{name}: {seconds:.2f} s (x{seconds / timings[0]:.1f})")


def seconds_to_open(browser: Browser, signs: Mapping[str, str], tries: int) -> list[float]:
    """For each address, from opening a tab with an empty cache until its sign is painted.

    Each is a median. The pages take turns, since the machine's speed drifts.
    """

    def once(address: str, sign: str) -> float:
        start = time.perf_counter()
        page = browser.new_page()
        page.goto(address, wait_until="commit")
        page.evaluate(_WHEN_PAINTED, sign)
        seconds = time.perf_counter() - start
        page.wait_for_timeout(_SETTLING)
        page.close()
        return seconds

    rounds = [[once(*page) for page in signs.items()] for _ in range(tries)]
    return [median(own) for own in zip(*rounds, strict=True)]


def _season(deployment: Deployment) -> Cast:
    """As in the paper, about half of those who registered have a list. Seats are confirmed."""
    market = generate_market(Size.at_scale(1), "1")
    season, size = full_season(deployment, market), Size.at_scale(2)
    for candidate in generate_market(size, "1").candidates[len(market.candidates) : _REGISTERED]:
        enrol(season, candidate)
    cast = Cast(season, admit_member(deployment, MEMBER))
    with cast.client(cast.council_token) as council:
        settings = council.get(f"{cast.base}/settings")["season"]["settings"]
        due = season.record.settings.deadline + timedelta(days=14)
        after = {"confirm_by": due.isoformat(), "waiting_lists": True}
        council.post(f"{cast.base}/settings", settings | after)
        council.post(f"{cast.base}/close")
        for job, asked in (("run", {}), ("release", {"run": season.record.official_run})):
            council.finish(cast.base, council.post(f"{cast.base}/{job}", asked))
        for job in ("readiness", "placements"):
            council.finish(cast.base, council.post(f"{cast.base}/{job}"))
    return cast
