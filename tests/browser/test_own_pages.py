"""The council's own pages, links in a notice, and a season that is English only."""

import pytest
from playwright.sync_api import expect

from matcher_lambda.season.state.members import admit_member
from matcher_lambda.season.state.season import Season
from portal.app import PAGES
from tests.browser.test_every_page import UNFOLD, token_for
from tests.support import people
from tests.support.abroad import ABROAD, traces_of_israel, without_hebrew
from tests.support.people import A, D
from tests.support.site import DESKTOP, PHONE, Site, press

pytestmark = pytest.mark.slow

HOME = "# School <b>places</b>\nApply by [phone](tel:020 7946 0010).\n# Steps\n1. Visit\n2. Rank"
# A closed list shows only what is chosen in it.
SHOWN = """() => {
    const shown = (query) =>
        [...document.querySelectorAll(query)].filter((one) => one.checkVisibility());
    const fields = shown("input, textarea, select, [aria-label], [title]").flatMap((one) => [
        one.selectedOptions?.[0]?.text ?? one.value, one.placeholder, one.ariaLabel, one.title,
    ]);
    const links = shown("a").map((one) => one.href.includes("/he/") && "a link to Hebrew");
    const lists = shown("select");
    for (const one of lists) one.hidden = true;
    const text = document.body.innerText;
    for (const one of lists) one.hidden = false;
    return [document.title, text, ...fields, ...links].filter(Boolean).join(" | ");
}"""


def shown_on(page):
    page.evaluate(UNFOLD)
    return page.evaluate(SHOWN)


def test_the_council_writes_its_pages_and_a_notice_has_links(site):
    page = site.council("council-pages")
    page.on("dialog", lambda dialog: dialog.accept())
    page.fill("#home-en", "[Here](javascript:alert(1))")
    expect(page.locator("#home-en-preview")).to_contain_text("cannot be a link")
    page.fill("#home-en", HOME)
    page.reload()
    expect(page.locator("#home-en-preview li")).to_have_text(["Visit", "Rank"])
    with site.cast.client(site.cast.council_token) as colleague:
        colleague.post(f"{site.cast.base}/own-pages", {"home": {"en": "A colleague's"}})
    press(page, "Save the home page")
    expect(page.locator("#problems")).to_contain_text("A colleague's")
    press(page, "Save the home page")
    expect(page.locator("#done")).to_be_visible()
    page.click("#questions-en-usual")
    page.fill("#questions-en", page.input_value("#questions-en") + "\n# Is there a bus?\nYes.")
    with page.expect_response("**/own-pages"):
        press(page, "Save the questions and answers")

    visitor = site.open("index", language="he", device=PHONE)
    expect(visitor.locator("h1")).to_have_text("School <b>places</b>")
    expect(visitor.locator("#own-opening a")).to_have_attribute("href", "tel:02079460010")
    expect(visitor.locator("#own-cards")).to_have_attribute("lang", "en")
    expect(visitor.locator(".tiles")).to_have_count(0)
    visitor.goto(f"{site.deployment.site_url}/en/questions.html")
    expect(visitor.locator(".question h2").last).to_have_text("Is there a bus?")
    expect(visitor.locator(".question")).to_have_count(10)

    site.act(A, "candidate/applications", program="galil", day=(day := site.visit_day("galil")))
    with site.cast.client(site.cast.staff_token("galil")) as staff:
        notice = {
            "audience": "day",
            "day": day,
            "subject": "Map",
            "text": "See www.example.org/<i>.",
        }
        staff.post(f"programs/{site.cast.season.program('galil').handle}/notices", notice)
    assert site.mail
    own = site.candidate(A, device=PHONE)
    own.click("#tab-messages")
    expect(own.locator("#message-list a")).to_have_attribute("href", "https://www.example.org/")
    expect(own.locator("#message-list")).to_contain_text("See www.example.org/<i>.")


def test_an_english_season_shows_nothing_of_israel_from_an_empty_site_on(
    browser, stack, monkeypatch
):
    deployment, found = stack[0], {}
    page = browser.new_context(**DESKTOP, timezone_id="Europe/London", locale="en-US").new_page()

    def look(path, ready="#loading[hidden]"):
        page.goto(f"{deployment.site_url}/{path}")
        page.locator(ready).first.wait_for(state="attached")
        found[f"{len(found)} {path[:30]}"] = traces_of_israel(shown_on(page))

    def look_at_doors(root):
        look("", root)
        look("no/such/page", "section:not([hidden])")

    look_at_doors("a:not([hidden])")
    token = admit_member(deployment, "Test Member")
    for name in ("index", "council", "council-new"):
        look(f"en/{name}.html#{token.text}")
    for field, text in {"season-id": "first", "council-en": "Ours", "title-en": "Places"}.items():
        page.fill(f"#{field}", text)
    page.fill("#deadline", "2030-02-01T12:00")
    with page.expect_response("**/council/seasons") as opened:
        page.click("#settings [type=submit]")
    assert opened.value.ok
    settings = Season.load(deployment, "first").record.settings.model_dump(mode="json")
    assert {name: settings[name] for name in ABROAD} == ABROAD

    page = page.context.new_page()  # the first tab stays with the season that it opened
    monkeypatch.setattr(people, "PROGRAMS", without_hebrew(people.PROGRAMS))
    site = Site(browser, *stack, season_id="abroad")
    site.set(**ABROAD, ask_phone="optional")
    site.import_roster(f"ID,Phone\n{D},07400 123456\n")
    site.act(D, "candidate/applications", program="galil", day=site.visit_day("galil"))
    look_at_doors("#loading[hidden]")
    for name in PAGES:
        look(f"en/{name}.html#{own.text if (own := token_for(site, name)) else ''}")
        if name == "council-candidates":
            page.fill("#find", "07400123456")
            page.locator("#found-list button").click()
            expect(page.locator("#history")).to_be_visible()
            found["card"] = traces_of_israel(shown_on(page))
            assert "passport" not in shown_on(page)
        if name == "council-settings":
            assert "Friday" not in shown_on(page)
    site.play_out()
    for name in ("result", "program-result", "council", "council-runs", "council-seats"):
        look(f"en/{name}.html#{token_for(site, name).text}")
    page.context.close()
    assert {where: traces for where, traces in found.items() if traces} == {}
