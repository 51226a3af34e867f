from datetime import timedelta

import pytest
from playwright.sync_api import expect

from matcher_lambda.formats.documents.market_document import ProgramDocument
from matcher_lambda.wording import say
from tests.support.markets import program
from tests.support.people import A
from tests.support.site import DESKTOP, PHONE, button, press

NEW, NAME = "990000044", '<img src=x onerror="alert(1)"> & Co'


def listed(page):
    return page.locator("#ranking .name bdi")


@pytest.mark.parametrize(("language", "device"), [("he", PHONE), ("en", DESKTOP)])
def test_from_registration_to_result(site, language, device):
    def words(key, **values):
        return say(key, language, **values)

    page = site.open("index", language=language, device=device)
    page.get_by_role("link", name=words("site.page_register")).click()
    press(page, words("register.send"))
    expect(page.get_by_role("alert").get_by_role("link")).to_have_count(6)
    page.get_by_role("link", name=words("problem.needs_name")).click()
    page.keyboard.type(NAME)
    for field, text in {
        "#id": NEW,
        "#email": "he@example.org",
        "#school": "S",
        "#city": "C",
    }.items():
        page.fill(field, text)
    page.get_by_label(words("register.female"), exact=True).check()
    page.reload()
    press(page, words("register.send"))
    expect(page.get_by_role("heading", name=words("register.sent"))).to_be_focused()

    page.goto(site.link_mailed_to("he@example.org"))
    expect(page.locator("#greeting")).to_contain_text(NAME)
    assert f"/{language}/rank.html" in page.url
    page.locator("[data-action=add]").last.click()
    if device is PHONE:
        press(page, words("rank.to_list", count=1))
    expect(page.locator("#only-one")).to_be_visible()
    press(page, words("rank.to_check"))
    press(page, words("rank.check_button"))
    expect(page.locator("#mailed")).to_be_visible()

    site.report("galil", "golan")
    site.cast.submit_report(ProgramDocument.model_validate(program("negev", 1, {NEW: 1})))
    site.cast.close_run_and_release()
    page.goto(site.link_mailed_to("he@example.org"))
    page.goto(page.url.replace("rank.html", "result.html"))
    expect(page.locator("#choice-number")).to_have_text(words("result.choice", count=1))
    staff = site.program("negev", "program-result", language=language, device=device)
    expect(staff.locator("#group")).to_contain_text(NAME)
    assert staff.locator("main img").count() == 0


@pytest.fixture
def three(site):
    site.rank(A, "galil", "golan", "negev")
    return site


def test_reordering_by_touch_drag(three):
    page = three.candidate(A, device=PHONE)
    grips = page.locator("[data-action=grip]")
    page.locator("#ranking").evaluate("list => list.scrollIntoView({block: 'center'})")
    start, end = grips.last.bounding_box(), grips.first.bounding_box()
    finger = page.context.new_cdp_session(page)
    for step in range(9):
        point = {
            "x": start["x"] + 20,
            "y": start["y"] + 20 + (end["y"] - 20 - start["y"]) * step / 8,
        }
        finger.send(
            "Input.dispatchTouchEvent",
            {"type": "touchMove" if step else "touchStart", "touchPoints": [point]},
        )
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(listed(page)).to_have_text(["Negev", "Galil", "Golan"])


def test_reordering_by_mouse_buttons_and_keyboard_keeps_focus_and_is_announced(three):
    page = three.candidate(A)
    page.locator("[data-action=grip]").first.drag_to(page.locator("#list-warnings"))
    expect(listed(page)).to_have_text(["Golan", "Negev", "Galil"])
    press(page, "Move Negev up")
    expect(button(page, "Move Negev up")).to_be_focused()
    button(page, "Move Galil, now choice 3").focus()
    page.keyboard.press("ArrowUp")
    page.keyboard.press("ArrowUp")
    expect(listed(page)).to_have_text(["Galil", "Negev", "Golan"])
    expect(page.locator("#announcer")).to_contain_text("is now choice 1 of 3")


def test_a_draft_survives_a_reload_and_is_never_taken_for_a_submission(three):
    page = three.candidate(A)
    press(page, "Remove Golan")
    page.reload()
    expect(listed(page)).to_have_text(["Galil", "Negev"])
    expect(page.locator("#draft-status")).to_contain_text("only a draft")
    expect(page.locator("#submitted-status")).to_contain_text("A list of 3 programs")
    press(page, "Discard the draft")
    press(page, "Withdraw from the match")
    press(page, "Yes, withdraw")
    expect(page.locator("#submitted-status")).to_contain_text("You withdrew")
    assert three.submission_of(A)["ranking"] == []


@pytest.mark.parametrize("step", ["**/tickets", "**/storage", "**/submissions"])
def test_a_connection_that_drops_while_submitting_loses_and_doubles_nothing(site, step):
    def drop_the_reply(route):
        if step == "**/submissions":
            route.fetch()
        route.abort()

    page = site.candidate(A)
    press(page, "Add Negev")
    press(page, "Check and submit")
    page.route(step, drop_the_reply)
    press(page, "Submit my ranking")
    expect(page.get_by_role("alert")).to_contain_text("This has not been confirmed yet")
    page.unroute(step)
    press(page, "Submit my ranking")
    expect(page.get_by_role("heading", name="Your ranking is in")).to_be_visible()
    submission = site.submission_of(A)
    assert (submission["revision"], submission["ranking"]) == (1, ["negev"])
    assert [mail["To"] for mail in site.mail] == ["alef@example.org"]


@pytest.mark.slow
def test_a_list_that_was_changed_after_a_lost_answer_is_not_taken_for_another_devices(site):
    page = site.candidate(A)
    page.route("**/submissions", lambda route: (route.fetch(), route.abort()))
    for name in ("Add Negev", "Check and submit", "Submit my ranking"):
        press(page, name)
    expect(page.get_by_role("alert")).to_contain_text("This has not been confirmed yet")
    page.unroute("**/submissions")
    for name in ("Back to the list", "Add Galil", "Check and submit", "Submit my ranking"):
        press(page, name)
    expect(page.locator("#own-list li")).to_have_text(["Negev", "Galil"])
    assert site.submission_of(A)["revision"] == 2


@pytest.mark.slow
def test_a_crowded_gateway_is_waited_out(site):
    page = site.candidate(A)
    press(page, "Add Negev")
    press(page, "Check and submit")
    page.route("**/submissions", lambda route: route.fulfill(status=429, json={}), times=4)
    press(page, "Submit my ranking")
    expect(page.get_by_role("heading", name="Your ranking is in")).to_be_visible()


def test_a_season_that_cannot_be_read_is_not_said_to_be_absent(site):
    page = site.open("index")
    page.route("**/season.json", lambda route: route.fulfill(status=403))
    page.reload()
    expect(page.get_by_text("We could not reach the server")).to_be_visible()


def test_the_example_is_stepped_through_and_the_programs_are_searched(site):
    page = site.open("how")
    for _ in range(2):
        press(page, "Next")
    expect(page.get_by_role("heading", name="Round 2")).to_be_focused()
    expect(page.locator(".stage:visible .chip.out")).to_have_text(["D"])
    page.get_by_role("link", name="Programs", exact=True).click()
    page.get_by_label("Search by name").last.fill("גול")
    expect(page.locator(".program:visible h3")).to_have_text(["Golan"])


def test_a_visit_that_has_taken_place_is_kept_and_an_empty_list_leads_to_the_programs(site):
    start = site.clock.now + timedelta(minutes=10)
    day = {"starts_at": start.isoformat(), "ends_at": (start + timedelta(minutes=10)).isoformat()}
    with site.cast.client(site.cast.staff_token("galil")) as staff:
        [day] = staff.post(f"{site.cast.path_of('galil')}/days", day | {"place": "North"})["days"]
    site.act(A, "candidate/applications", program="galil", day=day["id"])
    site.clock.now += timedelta(minutes=30)
    page = site.candidate(A, device=PHONE)
    press(page, "Visits")
    page.get_by_role("button", name="Change or cancel").click()
    expect(page.locator("#day-options input")).to_have_count(1)
    press(page, "Save")
    expect(page.locator("#applying")).to_be_hidden()
    expect(page.locator("[data-view=visits]")).to_contain_text("North")

    page.locator("#to-check").click()
    page.get_by_role("link", name="Add at least one program").click()
    expect(page.locator("#search")).to_be_focused()
