"""Asking and answering questions, in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.support.people import A
from tests.support.site import IN_HEBREW, confirm, press, tap

pytestmark = pytest.mark.slow

WHY = {"id": "why", "label": "למה אצלנו?", "kind": "long_text", "required": True}
TRACK = {"id": "track", "label": "מסלול", "kind": "choice", "options": ["ים", "מדבר"]}


def test_answers_outlast_a_reload_a_refusal_and_a_question_that_is_added_meanwhile(site):
    site.ask("negev", WHY)
    page = site.candidate(A, "programs", **IN_HEBREW)
    tap(page, "applying.apply_to", name="נגב")
    tap(page, "applying.send")
    expect(page.locator("#answer-why")).to_be_focused()
    expect(page.locator("#answer-why")).to_contain_text("צריך לענות")
    page.fill("#answer-why textarea", "בגלל <b>המדבר</b>")
    page.reload()
    tap(page, "applying.apply_to", name="נגב")
    expect(page.locator("#applying-draft")).to_be_visible()
    site.ask("negev", WHY, TRACK | {"required": True})
    tap(page, "applying.send")
    expect(page.locator("#applying-problem")).to_contain_text("מסלול")
    page.locator("#answer-track").get_by_text("מדבר").tap()
    tap(page, "applying.send")
    expect(page.locator("#applied")).to_be_visible()

    team = site.program("negev", "editor")
    press(team, "Test Alef")
    expect(team.locator("#card-answers dd:visible")).to_have_text(["בגלל <b>המדבר</b>", "מדבר"])


def test_a_web_address_in_a_question_or_an_option_fits_a_phone(site):
    address = "https://example.org/" + "a" * 60
    site.ask(
        "negev", WHY | {"label": address}, TRACK | {"label": address, "options": [address, "ים"]}
    )
    page = site.candidate(A, "programs", **IN_HEBREW)
    tap(page, "applying.apply_to", name="נגב")
    expect(page.locator("#answer-track")).to_be_visible()
    assert page.locator("#applying").evaluate("own => own.scrollWidth - own.clientWidth") == 0


def test_a_director_rewords_an_option_in_a_draft_that_outlasts_a_reload_and_a_second_tab(site):
    site.ask("negev", TRACK)
    site.act(A, "candidate/applications", program="negev", answers={"track": "ים"})
    page = site.program("negev", "application")
    page.locator("#question-0 .override [name=he]").first.fill("חוף הים")
    page.reload()
    expect(page.locator("#questions-draft")).to_be_visible()
    site.ask("negev", TRACK, WHY)
    press(page, "Save the questions")
    expect(page.locator("#problems")).to_contain_text("למה אצלנו?")
    press(page, "Save the questions")
    expect(page.locator("#saved")).to_be_visible()
    mine = site.act(A, "candidate/applications/days", program="negev")
    assert mine["answers"] == {"track": "ים"}
    assert mine["questions"][0]["options"][0] == {"value": "ים", "label": "חוף הים"}


def test_the_council_asks_at_registration_and_those_who_have_registered_are_asked_too(site):
    council = site.council("council-settings")
    press(council, "Add a question")
    council.fill("#question-0 [name=he]", "יש לך רישיון נהיגה?")
    council.select_option("#question-0 [name=kind]", "yes_no")
    council.check("#question-0 [name=required]")
    press(council, "Save the questions")
    expect(council.locator("#done")).to_have_text("The questions are saved.")

    form = site.open("register", **IN_HEBREW)
    tap(form, "register.send")
    expect(form.locator("#problems")).to_contain_text("רישיון נהיגה")
    expect(form.locator("#answers")).to_contain_text("רק המועצה")
    page = site.candidate(A, **IN_HEBREW)
    page.locator("#next-answer").tap()
    page.locator("#answers").get_by_text("כן", exact=True).tap()
    tap(page, "form.save")
    expect(page.locator("#saved")).to_be_visible()

    council.check("#question-0 [name=for_programs]")
    confirm(council, "Save the questions")
    expect(council.locator("#questions-job")).to_contain_text("are now seen only by")
    site.act(A, "candidate/applications", program="negev")
    team = site.program("negev", "editor")
    team.get_by_text("Show answers as columns").click()
    team.locator("#answer-choices").get_by_label("יש לך רישיון נהיגה?").check()
    expect(team.locator("#candidates tbody td.answer")).to_have_text("Yes")
