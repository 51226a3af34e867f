"""A season's own words on the frozen pages, and the council's page for them."""

import re

import pytest
from playwright.sync_api import expect

from matcher_lambda.wording import say
from tests.support.people import A
from tests.support.site import PHONE, choose_file, confirm, press
from tests.support.translating import LEFT_TO_RIGHT, RIGHT_TO_LEFT, filled, translated

pytestmark = pytest.mark.slow

# Notes the words of each frame in which the page can be seen.
WATCH_FRAMES = """
window.drawn = new Set();
(function look() {
  if (document.body?.checkVisibility({ visibilityProperty: true }))
    drawn.add(`${document.title} ${document.body.innerText}`);
  requestAnimationFrame(look);
})();
"""


def test_a_council_rewords_its_pages_and_no_frame_shows_the_old_words(site):
    site.set(wording="schools")
    council = site.council("council-words")
    council.get_by_text("Nouns", exact=True).click()
    council.fill("#candidate-en-one", "child")
    council.fill("#candidate-en-many", "children")
    press(council, "Save the nouns")
    expect(council.locator(".side")).to_contain_text("Children")

    council.fill("#search", "one list real order home")
    press(council, "Reword")
    council.get_by_label("Your words").fill("<img src=x> {first}")
    press(council, "Save")
    expect(council.locator("#problems")).to_contain_text("{first}")
    council.get_by_label("Your words").fill("<img src=x> first")
    press(council, "Save")
    expect(council.locator("#messages .own")).to_have_text("<img src=x> first")

    home = site.open("index", device=PHONE)
    home.add_init_script(WATCH_FRAMES)
    home.route("**/marked/**", lambda route: (home.wait_for_timeout(200), route.continue_()))
    home.reload()
    expect(home.locator("#deadline")).to_be_visible()
    expect(home.locator("h1")).to_have_text("<img src=x> first")
    drawn = " ".join(
        home.evaluate("() => new Promise(requestAnimationFrame).then(() => [...drawn])")
    )
    assert "ranks children equally" in drawn
    assert not re.search("(?i)program|mechinot|council runs|real order", drawn)

    confirm(council, "Back to the original")
    expect(council.locator("#messages .own")).to_be_hidden()
    home.reload()
    expect(home.locator("h1")).to_have_text(say("home.heading"))


def test_help_opens_beside_what_was_typed_and_in_the_seasons_words(site):
    site.set(wording="schools")
    council = site.council("council-members", device=PHONE)
    council.get_by_label("A member's name").fill("Typed")
    with council.expect_popup() as opened:
        council.click(".how-to")
    manual = opened.value
    expect(manual.locator("h1")).to_have_text("Members, backups and erasure")
    assert "#" not in manual.url
    manual.click(".to-start a")
    expect(manual).to_have_title("Guide for the district")
    manual.get_by_role("link", name="Add the schools").click()
    expect(manual.locator("main strong").nth(1)).to_have_text("Add a school")
    expect(council.get_by_label("A member's name")).to_have_value("Typed")


@pytest.mark.parametrize("language", [RIGHT_TO_LEFT, LEFT_TO_RIGHT], ids=["rtl", "ltr"])
def test_a_language_goes_from_a_workbook_to_a_phone_and_a_mail(site, language):
    code, fallback = language["code"], language["fallback"]
    council = site.council("council-words")
    council.get_by_text("Added languages").click()
    for part in ("name", "code"):
        council.fill(f"#language-{part}", language[part])
    for part in ("direction", "fallback"):
        council.select_option(f"#language-{part}", language[part])
    press(council, "Save the language")
    expect(council.locator("#done")).to_be_visible()
    with council.expect_download() as download:
        council.click("#download")
    workbook = filled(download.value.path().read_bytes(), code, but=["site.page_how"])
    choose_file(council, "#filled", "back.xlsx", workbook)
    press(council, "Read the file")
    press(council, "Confirm and import")
    expect(council.locator("#done")).to_have_text("The file is imported.")

    phone = site.candidate(A, device=PHONE)
    phone.get_by_role("link", name=language["name"]).click()
    expect(phone.locator("html")).to_have_attribute("lang", code)
    expect(phone.locator("html")).to_have_attribute("dir", language["direction"])
    expect(phone.get_by_role("link", name=say("site.page_how", fallback))).to_be_visible()
    phone.locator("[data-action=add]").first.click()
    phone.click("#tab-list")
    for key in ("rank.to_check", "rank.check_button"):
        press(phone, translated(say(key), code))
    expect(phone.locator("#own-receipt")).to_contain_text(translated("Receipt code", code))
    assert phone.evaluate("() => document.documentElement.scrollWidth") <= 360

    link = site.link_mailed_to("alef@example.org")
    assert translated("Receipt for", code) in site.mail[-1]["Subject"]
    other = site.open("index", device=PHONE)
    other.goto(link)
    other.get_by_role("link", name=translated("Questions", code), exact=True).click()
    expect(other.locator("h1")).to_have_text(translated(say("questions.title"), code))
    other.get_by_role("link", name="English").click()
    expect(other.locator("h1")).to_have_text(say("questions.title"))
