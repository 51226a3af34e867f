"""Confirming, lapsing, a round and the final list, in Chromium."""

import csv
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from matcher_lambda.wording import say
from tests.support.after_match import CONFIRM_BY, SETTINGS
from tests.support.people import NAMES, A, B, C, D
from tests.support.site import IN_HEBREW, confirm, press, tap

pytestmark = pytest.mark.slow


def tap_and_confirm(page, key, **values):
    tap(page, key, **values)
    tap(page, "site.confirm")


def test_one_accepts_and_waits_another_lapses_and_the_first_moves_up(site, tmp_path):
    site.set(**SETTINGS, results_expected=(CONFIRM_BY - timedelta(days=1)).isoformat())
    expect(site.open("index").locator("#expected-fact")).to_be_visible()
    site.play_out()
    home = site.open("index")
    expect(home.locator("#to-result")).to_be_visible()
    expect(home.locator("#expected-fact")).to_be_hidden()
    site.act(C, "candidate/aftermarket/answer", seat="galil")
    waiter = site.candidate(B, "result", **IN_HEBREW)
    expect(waiter.locator("#wait-hint")).to_contain_text("בלי לשאול שוב")
    waiter.get_by_text(say("seat.wait", "he")).tap()
    tap(waiter, "seat.send")
    expect(waiter.get_by_role("heading", name=say("seat.confirmed", "he"))).to_be_focused()
    expect(waiter.locator("#waiting-list li")).to_have_text(["גליל"])

    site.clock.now = CONFIRM_BY + timedelta(minutes=1)
    council = site.council("council-seats", **IN_HEBREW)
    tap(council, "council.see_overdue")
    expect(council.locator("#people tbody th")).to_have_text([NAMES[A]])
    tap_and_confirm(council, "council.lapse", count=1)
    expect(council.locator("#count-free dd")).to_have_text("1")
    late = site.candidate(A, "result", **IN_HEBREW)
    expect(late.get_by_role("heading", name=say("seat.lapsed", "he"))).to_be_visible()
    tap(late, "seat.stop_waiting")
    expect(late.locator("#wait-again")).to_be_visible()

    tap_and_confirm(council, "council.open_round")
    tap(council, "council.run_round")
    expect(council.locator("#round-figures dd")).to_have_text(["1", "1", "0"])
    tap_and_confirm(council, "council.release_round")
    expect(council.locator("#past-rounds li")).to_have_count(1)
    waiter.reload()
    expect(waiter.locator("#program-name")).to_have_text("גליל")
    expect(waiter.locator("#official")).to_contain_text("נגב")

    tap(council, "council.file_placements_csv")
    with council.expect_download() as download:
        council.locator("#file-job").get_by_role("link").tap()
    download.value.save_as(tmp_path / "list.csv")
    rows = list(csv.reader((tmp_path / "list.csv").read_text("utf-8-sig").splitlines()))
    assert [(row[0], row[3]) for row in rows[1:]] == [(B, "גליל"), (C, "גליל"), (D, "נגב")]


def test_a_program_and_the_council_record_what_was_said_by_phone(site):
    site.set(**SETTINGS)
    site.play_out()
    staff = site.program("galil", "program-result")
    confirm(staff, "Record the confirmation of Test Alef")
    expect(staff.locator("#group .tag")).to_have_text(["Confirmed", "Not confirmed yet"])
    asked = []
    staff.on("request", lambda sent: asked.append(sent.url))
    press(staff, "More time for Test Gimel")
    press(staff, "Save the date")
    press(staff, "More time for Test Gimel")
    staff.get_by_label("The new date").fill("2030-02-01T12:00")
    press(staff, "Save the date")
    expect(staff.locator("#group")).to_contain_text("1 Feb 2030, 12:00")
    assert sum(url.endswith("/extend") for url in asked) == 1, "An unchanged date was sent."

    council = site.council("council-seats")
    press(council, "Add a seat to Galil")
    expect(council.locator("#count-free dd")).to_have_text("1")
    press(council, "Test Bet")
    council.get_by_label("A placement agreed by phone").select_option("galil")
    confirm(council, "Record the placement")
    for warning in ("past one of the program's quotas", "would get this seat in the next round"):
        expect(council.locator("#confirmation")).to_contain_text(warning)
        press(council, "Yes, go on")
    expect(council.locator("#card-seat")).to_have_text("Galil")
    expect(council.locator("#card-history")).to_contain_text("Recorded by the council")


def test_a_candidate_adds_a_program_with_a_free_seat_and_answers_the_survey(site):
    site.set(**SETTINGS)
    site.play_out()
    council = site.council("council-seats")
    press(council, "Add a seat to Golan")
    council.get_by_label("Lists and reports can change until").fill("2030-01-20T12:00")
    confirm(council, "Open a round")
    expect(council.locator("#round-heading")).to_be_focused()

    page = site.candidate(D, "result")
    page.get_by_text("A few questions").click()
    page.check("#truthful-yes")
    press(page, "Send my answers")
    expect(page.locator("#survey-thanks")).to_be_focused()
    page.get_by_role("link", name="Add programs").click()
    page.get_by_label("Only programs with a free seat").check()
    expect(page.locator("#programs li:visible")).to_have_count(1)
    for name in ("Add Golan", "Check and submit", "Submit my ranking"):
        press(page, name)
    page.locator("#own-receipt").wait_for()
    page.get_by_role("link", name="See my result").first.click()
    expect(page.locator("#waiting-list li")).to_have_text(["Negev", "Galil", "Golan"])


def test_whoever_may_have_changed_their_mind_is_asked_whether_they_wait(site):
    site.set(**SETTINGS)
    site.play_out()
    site.act(A, "candidate/aftermarket/answer", seat="galil", waits=False)
    site.act(C, "candidate/aftermarket/give-up", program="galil")
    nothing = site.candidate(C, "result")
    expect(nothing.locator("#looking")).to_be_visible()
    with site.cast.client(site.cast.council_token) as council:
        base, season = site.cast.base, site.cast.season
        council.post(f"{base}/programs/{season.program('golan').handle}/seats", {"extra_seats": 1})
        council.post(f"{base}/candidates/{season.candidate(D).handle}/seat", {"program": "golan"})
        council.post(f"{base}/rounds/open", {"until": CONFIRM_BY.isoformat()})
    nothing.reload()
    expect(nothing.locator("#answer-heading")).to_have_text(say("seat.nothing_to_wait_for", "en"))

    placed = site.candidate(D, "result", **IN_HEBREW)
    expect(placed.locator("#answer-heading")).to_have_text(say("seat.still_waiting", "he"))
    tap(placed, "seat.send")
    expect(placed.locator("#answer-heading")).to_have_text(say("seat.confirmed", "he"))
    expect(placed.locator("#waiting-list li")).to_have_count(2)

    page = site.candidate(A, "rank", **IN_HEBREW)
    tap(page, "rank.up", name="נגב")
    page.locator("#to-check").tap()
    page.locator("#submit").tap()
    expect(page.locator("#ask-to-wait")).to_be_visible()
    tap(page, "rank.wait_yes")
    expect(page.locator("#receipt-next")).to_have_text(say("rank.round_next", "he"))
    assert site.act(A, "candidate/aftermarket/answer", seat="galil")["waits_for"] == ["negev"]
