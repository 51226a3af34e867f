"""A form that was left open does not undo what a colleague has saved meanwhile."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from matcher_lambda.wording import say
from tests.support.after_match import SETTINGS
from tests.support.people import DEADLINE, NAMES, A, D
from tests.support.site import confirm, press

pytestmark = pytest.mark.slow


def ask(site, path, body=None):
    with site.cast.client(site.cast.council_token) as council:
        path = f"{site.cast.base}/{path}"
        return council.get(path) if body is None else council.post(path, body)


def save(page, form, route):
    def is_it(response):
        return response.request.method == "POST" and route in response.url

    with page.expect_response(is_it) as answer:
        page.locator(f"#{form} [type=submit]").click()
    assert answer.value.ok


def test_settings_keep_a_moved_deadline_and_the_other_list(site):
    page = site.council("council-settings")
    site.set(deadline=(DEADLINE + timedelta(days=2)).isoformat())
    ask(site, "lists", {"cities": {"Acre": "North"}})
    page.fill("#contact-setting", "desk@example.org")
    save(page, "settings", "/settings")
    settings = ask(site, "settings")["season"]["settings"]
    assert (settings["contact"], settings["deadline"][:10]) == ("desk@example.org", "2030-01-19")
    expect(page.locator("#moved")).to_be_hidden()
    page.fill("#schools", "North High")
    save(page, "lists", "/lists")
    lists = ask(site, "lists")
    assert (lists["schools"], lists["cities"]) == (["North High"], {"Acre": "North"})


def test_a_candidates_card_keeps_a_corrected_address_and_school(site):
    page = site.council("council-candidates")
    press(page, NAMES[A])
    page.locator("details:has(#correction) > summary").click()
    path = f"candidates/{site.cast.season.candidate(A).handle}"
    ask(site, path, {"email": "new@example.org", "attributes": {"school": "West High"}})
    page.fill("#phone", "050-234-5678")
    save(page, "correction", path)
    card = ask(site, path)
    assert (card["email"], card["attributes"]["school"]) == ("new@example.org", "West High")
    assert card["contacts"]["phone"] == "050-234-5678"
    expect(page.locator("#confirmation")).to_be_hidden()


def test_a_programs_card_keeps_a_new_address(site):
    page = site.council("council-programs")
    press(page, "Negev")
    page.locator("#program-details > summary").click()
    ask(
        site,
        "programs",
        {"programs": [{"id": "negev", "name": "Negev", "emails": ["n@example.org"]}]},
    )
    page.fill("#place-en", "Arad")
    save(page, "program-form", "/programs")
    entry = next(own["entry"] for own in ask(site, "programs")["programs"] if own["id"] == "negev")
    assert (entry["place"], entry["emails"]) == ("Arad", ["n@example.org"])


def test_a_visit_day_keeps_a_new_place_and_one_after_the_deadline_is_queried(site):
    site.visit_day("negev")
    first, second = (site.program("negev", "applicants") for _ in range(2))
    for page in (first, second):
        page.locator("#days [data-action=edit]").click()
    first.fill("#place", "South")
    save(first, "day-form", "/days")
    second.fill("#limit", "9")
    save(second, "day-form", "/days")
    expect(second.locator("#days")).to_contain_text("South")
    second.locator("#days [data-action=edit]").click()
    second.fill("#starts_at", "2031-01-12T10:00")
    second.fill("#ends_at", "2031-01-12T12:00")
    second.locator("#day-form [type=submit]").click()
    expect(second.locator("#confirmation")).to_contain_text("after the deadline")
    press(second, "Yes, go on")
    expect(second.locator("#days")).to_contain_text("2031")
    first.locator("#days [data-action=edit]").click()
    second.locator("#days [data-action=cancel]").click()
    press(second, "Yes, go on")
    expect(second.locator("#days")).to_contain_text("Called off")
    first.locator("#day-form [type=submit]").click()
    expect(first.locator("#problems")).to_contain_text("called this day off")


def test_an_announcement_outlives_a_reload_and_counts_the_parents(site):
    ask(
        site,
        f"candidates/{site.cast.season.candidate(A).handle}",
        {"parent_email": "p@example.org"},
    )
    with site.cast.client(site.cast.council_token) as council:
        council.finish(site.cast.base, council.post(f"{site.cast.base}/readiness", {}))
    page = site.council("council-announcements")
    page.fill("#subject-en", "News")
    page.fill("#text-en", "One\n\nTwo")
    page.reload()
    expect(page.locator("#text-en")).to_have_value("One\n\nTwo")
    page.check("#to-parents")
    press(page, "See a preview")
    expect(page.locator("#will-do")).to_contain_text("Parents who get a copy: 1.")


def test_two_languages_of_a_title_and_two_schools_are_kept_and_a_clash_is_shown(site):
    site.set(title={"he": "שנה", "en": "Year"})
    page = site.council("council-settings")
    site.set(title={"he": "שנה", "en": "Their year"}, contact="theirs@example.org")
    ask(site, "lists", {"schools": ["Their High"]})
    page.fill("#schools", "Our High")
    save(page, "lists", "/lists")
    expect(page.locator("#schools")).to_have_value("Their High\nOur High")

    page.fill("#title-he", "השנה שלנו")
    page.fill("#contact-setting", "ours@example.org")
    page.locator("#settings [type=submit]").click()
    expect(page.get_by_text("It is now: theirs@example.org")).to_be_visible()
    save(page, "settings", "/settings")
    settings = ask(site, "settings")["season"]["settings"]
    assert settings["title"] == {"he": "השנה שלנו", "en": "Their year"}
    assert settings["contact"] == "ours@example.org"


def test_the_seats_page_overwrites_no_seats_and_no_rounds_date(site):
    site.set(**SETTINGS)
    site.play_out()
    page, golan = site.open("index"), site.cast.season.program("golan").handle
    # The page's own refresh, soon after it opens, would show it the colleague's seats.
    page.route("**/placements", lambda _: None)
    page.goto(site.cast.council_token.link(site.deployment.site_url, "en", "council-seats"))
    expect(page.locator(f"#add_seat-{golan}")).to_be_visible()
    ask(site, f"programs/{golan}/seats", {"extra_seats": 4})
    until = ask(site, "rounds/open", {"until": DEADLINE.isoformat()})["under_way"]["until"]

    confirm(page, say("council.open_round", "en"))
    expect(page.locator("#round-text")).to_contain_text("2030")
    assert ask(site, "rounds")["under_way"]["until"] == until
    page.click(f"#add_seat-{golan}")
    expect(page.get_by_text("It is now: 4")).to_be_visible()


def test_taking_away_an_occupied_seat_is_asked_about(site):
    site.play_out()
    golan, dalet = site.cast.season.program("golan").handle, site.cast.season.candidate(D).handle
    ask(site, f"programs/{golan}/seats", {"extra_seats": 1})
    ask(site, f"candidates/{dalet}/seat", {"program": "golan"})
    page = site.council("council-seats")
    page.click(f"#remove_seat-{golan}")
    expect(page.locator("#confirmation")).to_contain_text("This seat is taken")
    assert ask(site, "placements/search", {})["programs"][1]["extra_seats"] == 1
