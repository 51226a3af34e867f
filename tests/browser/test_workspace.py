"""Colleagues, a poor connection, Excel and an old draft, in the workspace."""

import io
import json
import re
from datetime import timedelta

import openpyxl
import pytest
from playwright.sync_api import expect

from matcher_lambda.formats.documents.market_document import ProgramDocument
from tests.support.markets import program
from tests.support.people import DEADLINE, NAMES, A, B
from tests.support.site import button, cell, choose_file, confirm, loosely, press

pytestmark = pytest.mark.slow

RANK = "Rank of Test Alef"


@pytest.fixture
def dana(site):
    for id_ in (A, B):
        site.act(id_, "candidate/applications", program="negev")
    return site.open("editor", site.colleague("negev", "Test Dana"))


def saved(page):
    expect(page.locator("#saving")).to_have_text("Saved")


def test_on_one_field_the_second_sees_the_first_and_chooses(site, dana):
    omer = site.open("editor", site.colleague("negev", "Test Omer"))
    for own, choice, stays in (("2", "Keep theirs", "1"), ("4", "Keep mine", "4")):
        cell(omer, RANK).focus()
        cell(dana, RANK).fill(str(int(own) - 1))
        saved(dana)
        cell(omer, RANK).fill(own)
        expect(omer.locator("#conflicts")).to_contain_text("Test Dana")
        press(omer, choice)
        saved(omer)
        expect(cell(omer, RANK)).to_have_value(stays)
    dana.reload()
    expect(cell(dana, RANK)).to_have_value("4")


def test_typing_outlives_a_dropped_connection_a_lost_answer_and_a_reload(site, dana):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    dana.route("**/workspace/edits", lose_the_answer)
    press(dana, "Test Alef")
    with dana.expect_event("requestfailed"):
        dana.get_by_label("My note").fill("Plays")
    dana.route("**/workspace/edits", lambda route: route.abort())
    dana.get_by_label("My note").fill("Plays <b>the oud</b>")
    press(dana, "Close")
    expect(dana.locator("#trouble")).to_contain_text("kept on this device")
    dana.reload()
    expect(dana.locator("#candidates")).to_contain_text("the oud")
    dana.unroute("**/workspace/edits")
    saved(dana)
    director = site.program("negev", "editor")
    press(director, "Test Alef")
    expect(director.locator("#colleague-views")).to_contain_text("Plays <b>the oud</b>")


def test_a_workbook_comes_back_with_a_view_of_its_changes_and_the_preview_follows(dana):
    dana.get_by_label("Seats", exact=True).fill("1")
    with dana.expect_download() as download:
        press(dana, "Download for Excel")
    book = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes()))
    book["Candidates"]["C2"] = book["Candidates"]["C3"] = 1
    book.save(file := io.BytesIO())
    choose_file(dana, "#file", "negev.xlsx", file.getvalue())
    expect(dana.locator("#change-table tbody tr")).to_have_count(2)
    dana.locator("#change-table").get_by_label("Select").last.uncheck()
    press(dana, "Apply the ticked changes")
    press(dana, "Preview and advice")
    expect(dana.locator("#live [data-figure=ranked]")).to_have_text("1")
    cell(dana, "Rank of Test Bet").fill("1")
    expect(dana.locator("#live #left-out")).to_contain_text("would not get in")


def test_a_draft_of_the_first_release_is_taken_over_and_one_set_aside_is_offered(site, dana):
    musician = {"key": 1, "name": "Musician", "kind": "binary", "gender": None, "overrides": []}
    draft = {
        "capacity": "3",
        "populations": [musician | {"min": "1", "max": ""}],
        "rows": [{"id": A[1:], "name": NAMES[A], "rank": "high", "cells": {"1": True}}],
    }
    handle = site.cast.season.program("negev").handle
    for slot, own in (("draft", draft), ("aside", draft | {"capacity": "4"})):
        kept = json.dumps({"draft": own, "startedFrom": None})
        dana.evaluate(
            "([key, kept]) => localStorage.setItem(key, kept)", [f"{slot}:{handle}", kept]
        )
    dana.reload()
    expect(cell(dana, "Musician of Test Alef")).to_be_checked()
    saved(dana)
    press(dana, "See what it would change")
    expect(dana.locator("#change-table tbody li")).to_have_count(1)
    press(dana, "Apply the ticked changes")
    saved(dana)
    expect(button(dana, "See what it would change")).to_be_hidden()
    director = site.program("negev", "editor")
    expect(cell(director, RANK)).to_have_value("high")
    expect(director.locator("#capacity")).to_have_value("4")


def test_nobody_who_is_marked_unsuitable_is_told_otherwise_and_the_report_page_warns(site, dana):
    site.report("negev")
    dana.reload()
    cell(dana, "Status of Test Bet").select_option("unsuitable")
    cell(dana, RANK).fill("7")
    press(dana, "2 applicants have had no answer yet")
    dana.locator("#candidates").get_by_label("Select all").check()
    press(dana, "Send a message")
    press(dana, "Send the message")
    expect(dana.locator("#problems")).to_contain_text("Choose which message")
    dana.check("[name=kind][value=suitable]")
    expect(dana.locator("#sent-to li")).to_have_text([loosely(f"{NAMES[A]} ({A})")])
    expect(site.program("negev").locator("#unsubmitted")).to_be_visible()


def test_neither_a_new_column_nor_a_refused_cell_cuts_typing_short(site, dana):
    director = site.program("negev", "editor")
    cell(dana, "My score of Test Bet").evaluate(
        "input => { input.value = 'x'.repeat(10001); input.dispatchEvent(new Event('input')) }"
    )
    cell(dana, RANK).press_sequentially("1")
    press(director, "Add a population")
    expect(dana.locator(".population")).to_have_count(1)
    dana.keyboard.type("25")
    expect(cell(director, RANK)).to_have_value("125")
    press(dana, "Drop my change")
    saved(dana)


def test_a_status_for_many_can_be_undone_and_whoever_cancels_is_marked(site, dana):
    cell(dana, "Status of Test Alef").select_option("suitable")
    dana.locator("#candidates").get_by_label("Select all").check()
    dana.select_option("#set-status", "unsuitable")
    saved(dana)
    press(dana, "Undo the change of status")
    saved(dana)
    site.act(B, "candidate/applications/cancel", program="negev")
    dana.reload()
    expect(cell(dana, "Status of Test Alef")).to_have_value("suitable")
    expect(cell(dana, "Status of Test Bet")).to_have_value("")
    expect(dana.locator("tr", has_text="No longer applying")).to_contain_text(NAMES[B])


def test_ranks_from_scores_skip_the_declined_and_name_a_score_that_is_no_number(site, dana):
    cell(dana, "My score of Test Alef").fill("9")
    cell(dana, "My score of Test Bet").fill("8+")
    cell(dana, "Select Test Alef").check()
    press(dana, "Send a message")
    dana.check("[name=kind][value=declined]")
    confirm(dana, "Send the message")
    press(dana, "Rank by scores")
    expect(dana.locator("#changes-warnings")).to_contain_text("8+")
    expect(dana.locator("#no-changes")).to_be_visible()


def test_a_waiting_edit_cannot_bring_back_someone_who_was_erased(site, dana):
    cell(dana, RANK).fill("1")
    saved(dana)
    dana.route("**/workspace**", lambda route: route.abort())
    cell(dana, RANK).fill("2")
    with site.cast.client(site.cast.council_token) as council:
        path = f"{site.cast.base}/candidates/{site.cast.season.candidate(A).handle}/erase"
        council.finish(site.cast.base, council.post(path, {}))
    dana.unroute("**/workspace**")
    expect(dana.locator("#conflicts")).to_contain_text("This row is gone")
    expect(button(dana, "Keep mine")).to_be_hidden()
    press(dana, "Drop my change")
    expect(dana.locator("#candidates")).not_to_contain_text(NAMES[A])


def test_after_the_deadline_nobody_is_asked_to_submit(site, dana):
    site.report("negev")
    site.clock.now = DEADLINE + timedelta(days=1)
    dana.reload()
    cell(dana, RANK).fill("9")
    expect(dana.locator("#draft-text")).to_contain_text("only the submitted report counts")


def test_a_double_tap_checks_someone_in(site):
    site.act(A, "candidate/applications", program="negev", day=site.visit_day("negev"))
    page = site.program("negev", "applicants")
    button(page, "Came: Test Alef").dblclick()
    expect(button(page, "Came: Test Alef")).to_have_attribute("aria-pressed", "true")


def test_a_check_in_stays_with_its_day_and_a_walk_in_stays_on_the_list(site, dana):
    first, second = site.visit_day("negev"), site.visit_day("negev", limit=9)
    site.act(A, "candidate/applications", program="negev", day=first)
    page = site.program("negev", "applicants")
    page.select_option("#of-day", first)
    press(page, "Came: Test Alef")
    page.fill("#filter", "bet")
    press(page, "Came: Test Bet")
    page.fill("#filter", "")
    saved(page.locator("#check-in"))
    site.act(A, "candidate/applications", program="negev", day=second)
    page.reload()
    for day, count in ((first, "2 of 2"), (second, "0 of 1")):
        page.select_option("#of-day", day)
        expect(page.locator("#arrived")).to_have_text(f"Came: {count}")
    press(page, "Absent: Test Alef")
    saved(page.locator("#check-in"))
    dana.reload()
    expect(cell(dana, "Attendance of Test Alef")).to_have_value("came")


def test_the_differences_undo_nothing_unless_asked(site, dana):
    site.report("negev")
    dana.reload()
    cell(dana, RANK).fill("7")
    press(dana, "See the differences")
    expect(dana.locator("#change-table tbody")).to_contain_text(
        re.compile("submitted .2., now .7.")
    )
    expect(dana.locator("#change-table tbody :checked")).to_have_count(0)
    dana.locator("#change-table").get_by_label("Select all").check()
    confirm(dana, "Go back to what was submitted, in the ticked rows")
    expect(cell(dana, RANK)).to_have_value("2")


def test_whoever_has_a_promise_is_not_told_that_there_is_none(site, dana):
    site.cast.submit_report(ProgramDocument.model_validate(program("negev", 1, {A: 0})))
    with site.cast.client(site.cast.staff_token("negev")) as staff:
        path = f"programs/{site.cast.season.program('negev').handle}/messages"
        staff.post(path, {"kind": "reserved", "candidates": [A]})
    dana.reload()
    dana.locator("#candidates").get_by_label("Select all").check()
    press(dana, "Send a message")
    dana.check("[name=kind][value=suitable]")
    expect(dana.locator("#not-sent-to li")).to_contain_text(["already reserved them a place"])
    press(dana, "Send the message")
    expect(dana.locator("#confirmation")).to_contain_text(re.compile(f"{B}.*has no rank"))


def test_arrows_move_along_a_column_and_a_pasted_column_is_refused(dana):
    cell(dana, RANK).press("ArrowDown")
    expect(cell(dana, "Rank of Test Bet")).to_be_focused()
    dana.context.grant_permissions(["clipboard-read", "clipboard-write"])
    dana.evaluate("navigator.clipboard.writeText('5\\n6\\n')")
    dana.keyboard.press("Control+V")
    expect(dana.locator("#outcome")).to_contain_text("Several cells cannot be pasted")
    expect(cell(dana, "Rank of Test Bet")).to_have_value("")
