"""Applying, booking a visit, a list's warnings and named staff, in Chromium."""

from datetime import timedelta

from playwright.sync_api import expect

from matcher_lambda.formats.documents.market_document import ProgramDocument
from tests.support.live import wait_until
from tests.support.markets import program
from tests.support.people import A, B
from tests.support.site import IN_HEBREW, PHONE, button, cell, confirm, press, tap


def test_she_books_on_a_phone_and_two_colleagues_rank_and_answer_her_with_no_id_typed(site):
    director = site.program("negev", "applicants")
    director.get_by_text("Add a visit day").click()
    day = {"#starts_at": "2030-01-14T10:00", "#ends_at": "2030-01-14T16:00", "#place": "Arad"}
    for field, text in day.items():
        director.fill(field, text)
    press(director, "Save the day")
    expect(director.locator("#days")).to_contain_text("Booked: 0")

    page = site.candidate(A, **IN_HEBREW)
    page.locator("#next-apply").tap()
    tap(page, "applying.apply_to", name="נגב")
    expect(page.locator("#applying-consent")).to_contain_text("לא תראה לאן עוד")
    page.get_by_text("Arad").tap()
    tap(page, "applying.send")
    page.locator("#applied").get_by_role("link").tap()
    expect(page.locator("#next-step")).to_contain_text("14 בינואר")
    expect(page.locator("#programs li").first).to_contain_text("נגב")

    director.get_by_role("link", name="Team").click()
    director.get_by_label("Name", exact=True).fill("Test Dana")
    director.get_by_label("Director").check()
    press(director, "Give them a link")
    expect(director.locator("#colleagues .tag")).to_have_text("Director")
    expect(director.locator("#link")).to_be_focused()
    dana = site.open("editor", director.input_value("#link").partition("#")[2])
    omer = site.open("applicants", site.colleague("negev", "Test Omer"), device=PHONE)
    dana.get_by_label("Seats", exact=True).fill("1")
    press(omer, "Came: Test Alef")
    cell(dana, "My score of Test Alef").fill("9")
    expect(omer.locator("#arrived")).to_have_text("Came: 1 of 1")
    omer.get_by_role("link", name="Workspace").tap()
    cell(omer, "My score of Test Alef").fill("8")
    cell(omer, "Rank of Test Alef").fill("2")
    expect(omer.locator("#saving")).to_have_text("Saved")
    expect(cell(dana, "Attendance of Test Alef")).to_have_value("came")
    expect(dana.locator("#candidates tbody")).to_contain_text("8.5")
    press(dana, "Rank by scores")
    expect(dana.locator("#change-table tbody")).to_contain_text("Test Omer")
    press(dana, "Apply the ticked changes")
    press(dana, "Check and submit")
    press(dana, "Submit the report")
    expect(dana.locator("#submitted-status")).to_contain_text("Test Dana")

    omer.locator("#tools").tap()
    press(omer, "One applicant has had no answer yet")
    omer.locator("#candidates").get_by_label("Select all").check()
    press(omer, "Send a message")
    omer.check("[name=kind][value=suitable]")
    confirm(omer, "Send the message")
    expect(omer.locator("#outcome")).to_contain_text("on its way")
    expect(omer.locator("#unanswered")).to_have_attribute("hidden", "")
    expect(omer.locator("#draft-status")).to_contain_text("agrees with the submitted report")
    with site.cast.client(site.cast.candidate_token(A)) as client:
        wait_until(lambda: client.get("candidate/messages")["messages"])

    confirm(director, "Revoke the link of Test Dana")
    expect(button(director, "Revoke the link of Test Dana")).to_be_hidden()
    dana.reload()
    expect(dana.locator("#unavailable")).to_contain_text("no longer works")


def test_of_two_who_chose_the_last_place_the_second_is_told_and_can_still_apply(site):
    site.visit_day("galil", limit=1)
    first, second = (site.candidate(id_, "programs") for id_ in (A, B))
    for page in (first, second):
        press(page, "Apply to Galil")
        page.get_by_text("One place left").click()
    press(first, "Send my application")
    expect(first.locator("#applied")).to_be_focused()
    press(second, "Send my application")
    expect(second.locator("#applying-problem")).to_contain_text("has just gone")
    expect(second.locator("#day-options input").first).to_be_disabled()
    press(second, "Send my application")
    expect(second.locator("#programs")).to_contain_text("No visit booked")


def test_a_list_is_warned_of_from_what_its_owner_knows_and_the_council_reads_what_was_sent(site):
    for id_, rank, kind in (("galil", None, "declined"), ("negev", 0, "reserved")):
        site.cast.submit_report(ProgramDocument.model_validate(program(id_, 1, {A: rank})))
        with site.cast.client(site.cast.staff_token(id_)) as staff:
            base = f"programs/{site.cast.season.program(id_).handle}"
            staff.post(f"{base}/messages", {"kind": kind, "candidates": [A], "line": "See you"})
            if kind == "reserved":  # a later, weaker message is held back
                site.clock.now += timedelta(minutes=1)
                staff.post(f"{base}/messages", {"kind": "suitable", "candidates": [A]})
    with site.cast.client(site.cast.candidate_token(A)) as client:
        wait_until(lambda: len(client.get("candidate/messages")["messages"]) == 2)
    page = site.candidate(A)
    expect(page.locator("#next-step")).to_contain_text("has reserved you a place")
    press(page, "2 new messages")
    expect(page.locator("#message-list")).to_be_visible()
    press(page, "My list")
    warnings = page.locator("#list-warnings li")
    press(page, "Add Galil")
    expect(warnings).to_contain_text(["will not place you", "has reserved a place"])
    expect(page.locator("#ranking li")).to_contain_text("will not consider")
    press(page, "Check and submit")  # below the list, the buttons at the foot could cover them
    assert (
        page.locator("#check-warnings").bounding_box()["y"]
        < page.locator("#check-list").bounding_box()["y"]
    )
    press(page, "Back to the list")
    press(page, "Add Negev")
    press(page, "Add Golan")
    press(page, "Check and submit")
    remarks = ["will not consider", "has reserved you a place", "have not applied"]
    expect(page.locator("#check-list li")).to_contain_text(remarks)

    council = site.council("council-programs")
    press(council, "Negev")
    council.get_by_text("Messages that it sent").click()
    expect(council.locator("#sent")).to_contain_text("See you")


def test_a_day_that_overlaps_another_visit_is_marked(site):
    site.act(A, "candidate/applications", program="galil", day=site.visit_day("galil"))
    site.visit_day("negev")
    page = site.candidate(A, "programs")
    press(page, "Apply to Negev")
    expect(page.locator("#day-options")).to_contain_text("At the same time as your visit")
