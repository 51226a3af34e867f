"""A program needs no second system: from its page and questions to welcoming its group."""

import re

import pytest
from playwright.sync_api import expect

from matcher_lambda.wording import say
from tests.support.bodies import FACTS
from tests.support.live import wait_until
from tests.support.people import NAMES, A, B
from tests.support.pictures import picture
from tests.support.site import DESKTOP, PHONE, cell, choose_file, press

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("language", "device"), [("he", PHONE), ("en", DESKTOP)], ids=["he", "en"])
def test_from_a_programs_page_to_its_welcome(site, language, device):
    using = {"language": language, "device": device}
    north = FACTS[0]["options"][0]["label"][language]

    def words(key, **values):
        return re.sub("[\u2068\u2069]", "", say(key, language, **values))

    def go_to(page, name):
        page.locator(f"nav.tabs a[href*='/{name}.html']").click()
        page.locator("#loading").wait_for(state="hidden")

    with site.cast.client(site.cast.council_token) as council:
        council.post(f"{site.cast.base}/facts", {"facts": FACTS})

    team = site.program("negev", "program-page", **using)
    team.fill(f"#description-{language}", "Long hikes")
    team.locator("#fact-choices").get_by_label(north).check()
    choose_file(team, "#logo-file", "logo.png", picture())
    expect(team.locator("#logo-shown")).to_be_visible()
    press(team, words("page.save"))
    expect(team.locator("#page-saved")).to_be_visible()
    go_to(team, "application")
    press(team, words("asking.add"))
    team.fill(f"#question-0 [data-part=label] [name={language}]", "Do you hike?")
    team.select_option("#question-0 [name=kind]", "yes_no")
    team.check("#question-0 [name=required]")
    press(team, words("asking.save"))
    expect(team.locator("#saved")).to_be_visible()

    for id_, answer in ((A, 0), (B, 1)):
        page = site.candidate(id_, "programs", **using)
        page.select_option("#filters [name=region]", label=north)
        expect(page.locator(".program:visible")).to_have_count(1)
        page.locator(".program:visible h3 a").click()
        expect(page.locator("#about-description")).to_have_text("Long hikes")
        page.click("#about-apply")
        page.locator("#applying [id^=answer-] label").nth(answer).click()
        press(page, words("applying.send"))
        expect(page.locator("#applied")).to_be_visible()
        site.rank(id_, "negev")

    go_to(team, "editor")
    team.click("#answer-columns summary")
    cell(team, "Do you hike?").check()
    filters = team.locator("#candidates [data-action=filters]")
    if filters.is_visible():
        filters.click()
    team.locator("#candidates [data-part=filters] select").last.select_option(index=1)
    expect(team.locator("#candidates tbody tr")).to_have_count(1)
    cell(team, words("editor.cell", field=words("editor.rank"), who=NAMES[A])).fill("1")
    if not team.locator("#capacity").is_visible():
        team.click("#plan summary")
    team.fill("#capacity", "2")
    press(team, words("editor.check"))
    press(team, words("program.submit"))
    expect(team.locator("#own-receipt")).to_be_visible()

    site.report("galil", "golan")
    site.cast.close_run_and_release()
    team = site.program("negev", "program-result", **using)
    expect(team.locator("#group th")).to_have_text([NAMES[A]])
    press(team, words("notice.write_group"))
    team.fill("#notice-subject", "Welcome")
    team.fill("#notice-text", "We start in August")
    press(team, words("notice.send"))
    press(team, words("site.confirm"))
    wait_until(lambda: any("Welcome" in mail["Subject"] for mail in site.mail))
    welcomed = [mail["To"] for mail in site.mail if "Welcome" in mail["Subject"]]
    assert welcomed == ["alef@example.org"]
    expect(site.candidate(A, "result", **using).locator("#notices")).to_contain_text("in August")
