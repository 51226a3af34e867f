"""The council's Runs page names the mechanisms plainly, and their figures may come late."""

from playwright.sync_api import expect

from matcher_lambda.season.runs.run_record import RunRecord


def test_figures_that_come_late_are_filled_in(site):
    site.play_out()
    season = site.cast.season
    key = season.keys.run_part("official-1", "run")
    whole = season.store.require(key, RunRecord)
    own = {whole.mechanism: whole.statistics}
    season.store.update(key, RunRecord, lambda run: run.copy_with(comparison=own))
    page = site.council("council-runs")
    matched = page.locator("[data-of=stable][data-count=matched]")
    expect(matched).to_have_text("–")
    expect(page.locator("#incomplete")).to_be_visible()
    expect(page.locator("#summary")).to_contain_text("Improved match (2019)")
    expect(page.locator("#main")).not_to_contain_text("pareto")
    season.store.update(key, RunRecord, lambda _: whole)
    expect(matched).to_have_text(str(whole.comparison["stable"].matched), timeout=15_000)
    expect(page.locator("#incomplete")).to_be_hidden()
