"""What a candidate sees first at 360 by 740, and what a double tap cannot do."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from matcher_lambda.wording import say
from tests.support.after_match import CONFIRM_BY, SETTINGS
from tests.support.people import A, B, C, D
from tests.support.site import BETWEEN_TAPS, IN_HEBREW, PHONE, button, confirm, press


def on_first_screen(page, *selectors):
    for selector in selectors:
        expect(page.locator(selector)).to_be_in_viewport(ratio=1)
    assert page.evaluate("scrollY") == 0


def tap_twice(page, control):
    control.scroll_into_view_if_needed()
    box = control.bounding_box()
    for _ in range(2):
        page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.wait_for_timeout(BETWEEN_TAPS * 1000)


def move_to_where(page, control, target):
    """Put a control where a dialog's button will be, which depends on the phone and the text."""
    control.click()
    box = page.locator(target).bounding_box()
    page.keyboard.press("Escape")
    style = {"position": "fixed", "left": f"{box['x']}px", "top": f"{box['y']}px", "zIndex": "9"}
    style |= {"width": f"{box['width']}px"}
    control.evaluate("(own, style) => Object.assign(own.style, style)", style)
    page.wait_for_timeout(BETWEEN_TAPS * 1000)


def test_a_draft_is_marked_and_the_list_that_counts_can_be_seen(site):
    site.rank(A, "galil", "golan", "negev")
    page = site.candidate(A, device=PHONE)
    names = page.locator("#ranking .name")
    expect(page.locator("#list-heading")).to_have_text("The list that counts")
    tap_twice(page, button(page, "Move Negev up"))
    expect(names).to_have_text(["Galil", "Negev", "Golan"])
    tap_twice(page, button(page, "Remove Galil"))
    expect(names).to_have_text(["Negev", "Golan"])
    tap_twice(page, button(page, "Undo"))
    page.evaluate("scrollTo(0, 0)")
    page.reload()
    expect(names).to_have_text(["Galil", "Negev", "Golan"])
    expect(page.locator("#list-heading")).to_have_text("Your draft: not submitted")
    on_first_screen(page, "#submitted-status", "#draft-status", "#next-step", "#to-check")
    page.locator("#counted summary").tap()
    expect(page.locator("#counted-list li:visible")).to_have_text(["Galil", "Golan", "Negev"])


@pytest.mark.slow
def test_among_42_programs_each_view_is_short_and_back_returns_to_the_last(site):
    more = [{"id": f"p{n}", "name": f"מכינה {n}", "description": "תיאור " * 60} for n in range(39)]
    with site.cast.client(site.cast.council_token) as council:
        council.post(f"{site.cast.base}/programs", {"programs": more})
    page = site.candidate(A, **IN_HEBREW)
    on_first_screen(page, "#submitted-status", "#deadline", "#next-step", "#next-apply")
    assert page.evaluate("document.body.scrollHeight") < 2.5 * 740
    page.locator("#all-programs").tap()
    expect(page.locator(".program:visible")).to_have_count(42)
    for card in page.locator(".program").all()[-3:]:
        page.wait_for_timeout(BETWEEN_TAPS * 1000)
        card.locator("[data-action=add]").tap()
    page.locator("#to-list").tap()
    expect(page.locator("#ranking .remark:visible")).to_have_text([say("rank.never_met", "he")] * 3)
    assert page.evaluate("document.body.scrollHeight") < 2.5 * 740
    page.go_back()
    expect(page.locator("#search")).to_be_visible()


def test_a_double_tap_gives_up_no_seat_and_an_offer_comes_first(site):
    site.play_out()
    page = site.candidate(C, "result", device=PHONE)
    on_first_screen(page, "#program-name", "#placed-next")
    page.locator("#giving-up summary").tap()
    move_to_where(page, page.locator("#give-up"), "#confirmation [value=yes]")
    tap_twice(page, page.locator("#give-up"))
    expect(page.locator("#confirmation")).to_be_visible()
    with site.cast.client(site.cast.candidate_token(C)) as her:
        assert her.get("candidate/aftermarket")["seat"] == "galil"
    press(page, "Yes, go on")
    expect(page.locator("#given-up-heading")).to_be_visible()

    site.act(D, "candidate/aftermarket/seeking", seeking=True)
    site.offer("galil", D)
    page = site.candidate(D, **IN_HEBREW)
    expect(page.locator("#next-step")).to_contain_text("מציעה לך מקום")
    on_first_screen(page, "#next-step", "#next-result")
    page.locator("#next-result").tap()
    on_first_screen(page, "#offers [data-action=accept]")
    expect(page.locator("[data-step=unplaced]")).to_be_hidden()


def test_an_open_page_follows_another_tab_another_device_and_the_council(site):
    page = site.candidate(A)
    other = page.context.new_page()
    other.goto(page.url)
    other.locator("#search").wait_for()
    press(page, "Add Negev")
    expect(other.locator("#ranking .name")).to_have_text(["Negev"])
    other.close()
    press(page, "Check and submit")
    page.go_back()
    press(page, "Check and submit")
    site.rank(A, "golan")
    press(page, "Submit my ranking")
    expect(page.get_by_role("alert")).to_contain_text("Another list was submitted")
    expect(page.locator("#counted-list li:visible")).to_have_text(["Golan"])
    expect(page.locator("#ranking .name")).to_have_text(["Negev"])

    with site.cast.client(site.cast.council_token) as council:
        handle = site.cast.season.candidate(A).handle
        council.post(f"{site.cast.base}/candidates/{handle}/withdraw")
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(page.locator("#next-step")).to_contain_text("you withdrew")
    for part in ("#submitted-status", "#counted", "#to-check"):
        expect(page.locator(part)).to_be_hidden()
    expect(site.candidate(A, "result").locator("[data-step=withdrawn]")).to_be_visible()


def test_the_deadline_is_noticed_on_an_open_page(site):
    page = site.candidate(A)
    page.clock.install(time=site.clock.now)
    page.reload()
    press(page, "Add Negev")
    site.clock.now += timedelta(days=8)
    page.clock.fast_forward(8 * 24 * 3600 * 1000)
    expect(page.locator("#list-heading")).to_have_text("Submissions are closed")
    expect(page.locator("#draft-status")).to_contain_text("was not submitted")


def test_cancelling_an_application_is_asked_about(site):
    site.act(A, "candidate/applications", program="galil", day=site.visit_day("galil"))
    page = site.candidate(A, device=PHONE)
    for name in ("Visits", "Change or cancel at Galil", "Cancel my application"):
        press(page, name)
    expect(page.locator("#confirmation")).to_contain_text("Your visit is cancelled too")
    page.keyboard.press("Escape")
    expect(page.locator("#application-list li")).to_have_count(1)
    confirm(page, "Cancel my application")
    expect(page.locator("#no-applications")).to_be_visible()


@pytest.mark.slow
def test_in_a_round_a_program_goes_above_the_seat_and_that_list_is_the_one_that_counted(site):
    site.set(**SETTINGS)
    site.report("galil", "golan", "negev")
    site.rank(B, "negev")
    site.cast.close_run_and_release()
    site.act(B, "candidate/aftermarket/answer", seat="negev", waits=True)
    base = site.cast.base
    with site.cast.client(site.cast.council_token) as council:
        council.post(f"{base}/rounds/open", {"until": CONFIRM_BY.isoformat()})
        page = site.candidate(B)
        for name in ("Add Galil", "Add Golan", "Move Golan down"):
            press(page, name)
        expect(page.locator("#ranking .name")).to_have_text(["Galil", "Negev", "Golan"])
        expect(page.locator("#ranking li").last).to_contain_text("cannot count")
        press(page, "Check and submit")
        press(page, "Submit my ranking")
        code = page.locator("#own-receipt .code").inner_text()
        run = council.finish(base, council.post(f"{base}/rounds/run"))["id"].partition("-")[2]
        council.finish(base, council.post(f"{base}/rounds/release", {"run": run}))
    page.locator("#receipt-result").click()
    expect(page.locator("#program-name")).to_have_text("Galil")
    expect(page.locator("#counted-list li")).to_have_text(["Galil", "Negev", "Golan"])
    expect(page.locator("#counted-receipt")).to_contain_text(code)


def test_names_in_a_hebrew_sentence_keep_their_order(site):
    page = site.candidate(A, **IN_HEBREW)
    lefts = page.evaluate(
        """async (names) => {
            const folder = document.querySelector("[type=module]").src;
            const { t } = await import(new URL("../lib/wording.js", folder));
            const line = document.body.appendChild(document.createElement("p"));
            line.textContent = t("rank.next_offer", { names });
            return names.map((name) => {
                const range = new Range(), at = line.textContent.indexOf(name);
                range.setStart(line.firstChild, at);
                range.setEnd(line.firstChild, at + name.length);
                return range.getBoundingClientRect().left;
            });
        }""",
        ["Arava", "Bet", "נגב"],
    )
    assert lefts == sorted(lefts, reverse=True)


def test_the_public_pages_claim_nothing_and_lead_home(site):
    site.set(contact="office@example.org")
    page = site.open("no-such-page", device=PHONE)
    page.get_by_role("link", name="Go to the home page").click()
    expect(page.locator("#content")).to_contain_text("one lottery decides")
    expect(page.locator("main")).not_to_contain_text("SHA")
    page.get_by_role("link", name="How it can be checked").click()
    expect(page.locator("#commitment")).to_have_text(site.cast.season.record.commitment)

    page.add_init_script("delete Object.hasOwn")
    page.reload()
    expect(page.locator("#too-old")).to_contain_text("iOS 15.4")
    expect(page.locator("#example")).to_be_hidden()
    expect(page.locator("#contact")).to_contain_text("office@example.org")
