"""The council's Runs page names the mechanisms plainly, and their figures may come late."""

import threading

import pytest
from playwright.sync_api import expect

from matcher_lambda.season.runs.run_record import RunRecord
from tests.support import people
from tests.support.site import confirm, press

pytestmark = pytest.mark.slow


def test_a_run_is_reviewed_and_released_while_the_search_goes_on(site, monkeypatch):
    may_end = threading.Event()
    monkeypatch.setattr(
        "matcher_lambda.core.mechanisms.search_for_stability", lambda *_: may_end.wait(120)
    )
    site.report(*people.REPORTS)
    for candidate_id, ranking in people.RANKINGS.items():
        site.rank(candidate_id, *ranking)
    page = site.council("council-day")
    try:
        confirm(page, "Close submissions now")
        press(page, "Run the match")
        expect(page.locator("#verified")).to_be_visible()
        page.get_by_label("We have reviewed").check()
        press(page, "Release the results")
        expect(page.locator("#released")).to_be_visible()
        expect(page.locator("#run-job [data-state=running]")).to_have_count(1)
    finally:
        may_end.set()
    expect(page.locator("#run-job [data-state=running]")).to_have_count(0)


def test_figures_that_come_late_are_filled_in(site):
    site.play_out()
    season = site.cast.season
    key = season.keys.run_part("official-1", "run")
    whole = season.store.require(key, RunRecord)
    own = {whole.mechanism: whole.statistics}
    season.store.update(key, RunRecord, lambda run: run.copy_with(comparison=own))
    page = site.council("council-runs")
    page.click("#side-by-side summary")
    matched = page.locator("[data-of=stable][data-count=matched]")
    expect(matched).to_have_text("–")
    expect(page.locator("#incomplete")).to_be_visible()
    expect(page.locator("#summary")).to_contain_text("Improved match (2019)")
    expect(page.locator("#main")).not_to_contain_text("pareto")
    season.store.update(key, RunRecord, lambda _: whole)
    expect(matched).to_have_text(str(whole.comparison["stable"].matched), timeout=15_000)
    expect(page.locator("#incomplete")).to_be_hidden()


def test_the_page_leads_with_the_decision_and_tries_changes(site):
    site.play_out()
    page = site.council("council-runs")
    expect(page.locator("#overview [data-figure=placed]")).to_have_text("3")
    expect(page.locator("#standing")).to_have_text("This run is released.")
    for section in ("each", "what-if", "lists"):
        page.locator(f"#{section} > summary").click()
    page.select_option("#trial [name=change]", "drop:School")
    press(page, "Try it")
    expect(page.locator("#trial-sum")).to_contain_text("2 would gain and 1 would lose")
    expect(page.locator("#losers li")).to_contain_text(["Test Gimel"])
    page.select_option("#trial [name=change]", "without")
    expect(page.locator("#trial-found")).to_be_hidden()
    for search in ("each", "lists"):
        page.click(f"#start-{search}")
    expect(page.locator("#more-seats tbody tr")).to_have_text(["Galil11", "Negev11"])
    expect(page.locator("#lists-sum")).to_contain_text("Nobody would have got a better")

    staff = site.program("galil", "program-result")
    staff.click("#costs summary")
    expect(staff.locator("#cost-list")).to_contain_text("fewer than five more")
