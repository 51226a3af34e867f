"""A program's page: the council's filters, the director's form, and what a visitor finds."""

import pytest
from playwright.sync_api import expect

from tests.support.bodies import FACTS, PAGE
from tests.support.people import A
from tests.support.pictures import picture
from tests.support.site import IN_HEBREW, choose_file, press

pytestmark = pytest.mark.slow


def write(site, program_id, **parts):
    with site.cast.client(site.cast.staff_token(program_id)) as staff:
        return staff.post(f"programs/{site.cast.season.program(program_id).handle}/page", parts)


def test_a_directors_typing_outlives_a_reload_and_overwrites_nothing_unseen(site):
    page = site.program("negev", "program-page")
    page.fill("#description-en", "Long hikes")
    page.reload()
    expect(page.locator("#description-en")).to_have_value("Long hikes")
    choose_file(page, "#logo-file", "logo.pdf", b"%PDF-1.4")
    expect(page.locator("#problems")).to_contain_text("This is a PDF document")
    choose_file(page, "#logo-file", "logo.png", picture())
    expect(page.locator("#logo-shown")).to_have_js_property("naturalWidth", 60)
    write(site, "negev", description="A colleague's", place="Arad")
    press(page, "Save the page")
    expect(page.locator("#problems")).to_contain_text("A colleague's")
    press(page, "Save the page")
    expect(page.locator("#page-saved")).to_be_visible()
    expect(page.locator("#place-en")).to_have_value("Arad")
    assert write(site, "negev")["page"]["description"] == "Long hikes"


def test_the_council_defines_a_filter_and_its_import_asks_about_a_programs_text(site):
    for program_id in ("galil", "negev"):
        write(site, program_id, description="Our own")
    page = site.council("council-programs")
    page.click("#facts-details summary")
    press(page, "Add a filter")
    page.locator("#fact-rows [lang=en]").nth(0).fill("Region")
    page.locator("#fact-rows [lang=en]").nth(1).fill("North")
    page.reload()
    press(page, "Save the filters")
    expect(page.locator("#done")).to_be_visible()
    [fact] = write(site, "negev")["facts"]
    assert (fact["label"], [own["label"] for own in fact["options"]]) == ("Region", ["North"])

    rows = b"ID,Name,Description\ngalil,Galil,Listed\nnegev,Negev,Listed\n"
    choose_file(page, "#list-file", "programs.csv", rows)
    press(page, "Read the file")
    page.locator("#contested label", has_text="Negev").click()
    press(page, "Confirm and import")
    expect(page.locator("#done")).to_contain_text("galil")
    texts = [write(site, id_)["page"]["description"] for id_ in ("galil", "negev")]
    assert texts == ["Our own", "Listed"]


def test_a_filter_leads_to_a_page_that_needs_no_link_and_on_to_applying(site):
    with site.cast.client(site.cast.council_token) as council:
        council.post(f"{site.cast.base}/facts", {"facts": FACTS})
    write(site, "galil", **PAGE)
    site.visit_day("galil")
    page = site.candidate(A, "programs", **IN_HEBREW)
    page.select_option("#filters [name=region]", label="צפון")
    expect(page.locator(".program:visible h3 a")).to_have_text(["גליל"])
    page.locator(".program:visible h3 a").tap()
    expect(page.locator("#about-description")).to_have_text("מסעות")
    assert page.url.endswith("/he/about.html?program=galil")
    page.locator("#about-apply").tap()
    expect(page.locator("#applying")).to_be_visible()
    expect(page.locator("#filters [name=region]")).to_have_value("north")

    page = site.open("about")
    expect(page.locator("#not-found")).to_be_visible()
    page.goto(f"{page.url}?program=galil")
    expect(page.locator("#about-days li")).to_contain_text(["North"])
    expect(page.locator("#how-to-apply")).to_be_visible()
