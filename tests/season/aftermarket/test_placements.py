"""One truth for who sits where now: the final list, the groups, the reasons and the survey."""

import io

from openpyxl import load_workbook

from tests.support.after_match import AfterMatch
from tests.support.people import ASSIGNMENT, NAMES, A, B, C, D
from tests.support.world import codes


def sheets(content):
    return {sheet.title: list(sheet.values) for sheet in load_workbook(io.BytesIO(content))}


def test_there_is_no_final_list_before_the_release(world):
    assert codes(world.council.post("/exports", {"file": "placements.csv"})) == ["not_released"]


def test_the_final_list_and_a_programs_files_follow_a_direct_offer(world):
    after = AfterMatch(world.played_out())
    after.give_up(C, "galil")
    after.offer("galil", D)
    after.accept(D, "galil")
    rows = [(row["ID"], row["Name"], row["Program"]) for row in after.final_list()]
    assert rows == [(A, NAMES[A], "galil"), (D, NAMES[D], "galil"), (B, NAMES[B], "negev")]
    book = sheets(world.program("galil").get("/result.xlsx").data)
    group, balance, official = ([row[1] for row in rows[1:]] for rows in book.values())
    assert (group, official) == ([A, D], [A, C])
    assert sorted(balance) == ["Hidden High", "North High"]
    assert world.placements() == ASSIGNMENT
    assert b"changed hands 2 times" in world.export("report.html", run="official-1")


def test_one_programs_list_names_no_other_program(after):
    after.answer(B, "negev", waits=True)
    after.leave(A, "galil")
    after.play_round()
    whole = sheets(after.world.export("placements.xlsx"))
    assert [row[3:] for row in whole["Changes"] if row[0] == B] == [
        ("Negev", "Galil", "Moved up in a later round")
    ]
    assert ("negev", "Negev", 1, 1, 0, 0) in whole["Programs"]
    own = sheets(after.world.export("placements.xlsx", program="galil"))
    assert [row[0] for row in own["Placements"][1:]] == [B, C]
    assert "negev" not in str(own).lower()


def test_the_council_records_a_placement_but_is_first_told_what_it_breaks(after):
    assert codes(after.place(B, "galil")) == ["add_a_seat"]
    after.allow("galil", extra_seats=1)
    assert codes(after.place(B, "galil")) == ["placement_breaks_quota"]
    assert codes(after.place(B, "galil", beyond_quota=True)) == ["placement_passes_over"]
    anyway = {"beyond_quota": True, "passing_over": True, "instead_of": "negev"}
    assert codes(after.place(B, "galil", **anyway | {"instead_of": None})) == ["seat_changed"]
    for _ in range(2):
        card = after.place(B, "galil", **anyway).json
    assert (card["seat"], card["official"], card["status"]) == ("galil", "negev", "confirmed")
    assert after.mailed() == ["bet", "negev", "north"]
    assert after.place(B, None).json["left"] == ["galil"]
    assert codes(after.place(B, "nowhere")) == ["no_such_program"]


def test_an_offer_that_passes_over_someone_waiting_needs_the_councils_leave(after):
    after.answer(B, "negev", waits=True)
    after.leave(A, "galil")
    assert codes(after.offer("galil", D)) == ["offer_passes_over"]
    after.allow("galil", may_pass_over=True)
    assert after.offer("galil", D).status_code == 200
    assert after.accept(D, "galil").json["status"] == "confirmed"


def test_an_offer_passes_over_nobody_whom_a_quota_bars_or_who_would_still_get_a_seat(after):
    after.answer(B, "negev", waits=True)
    after.leave(C, "galil")
    assert after.offer("galil", D).status_code == 200  # A and B share a school
    after.leave(A, "galil")
    assert after.accept(D, "galil").status_code == 200


def test_an_old_offer_cannot_take_a_seat_that_someone_now_waits_for(after):
    after.leave(A, "galil")
    assert after.offer("galil", D).status_code == 200
    after.answer(B, "negev", waits=True)
    assert codes(after.accept(D, "galil")) == ["seat_is_awaited"]


def test_why_not_gives_the_official_reason_and_the_present_one(after):
    def why(id_):
        return " ".join(after.council.do("/runs/official-1/why", {"candidate": id_})["sentences"])

    assert "Now" not in why(B)
    after.give_up(A, "galil")
    assert all(
        part in why(B) for part in ("North High was full", "has a free seat", "does not wait")
    )
    assert all(
        part in why(A) for part in ("holds no seat", "gave up a seat at Galil", "already held")
    )


def test_the_survey_is_seen_only_as_totals_of_enough_answers(after, monkeypatch):
    world = after.world
    for id_, truthful in {A: "no", B: "yes", C: "yes"}.items():
        world.candidate(id_).do("/aftermarket/survey", {"truthful": "unsure"})
        world.candidate(id_).do("/aftermarket/survey", {"truthful": truthful})
    world.candidate(D).do("/aftermarket/survey", {"pressed": "yes"})
    assert codes(world.acting_for(A).post("/aftermarket/survey", {})) == ["survey_is_personal"]
    assert after.search()["survey"] == {}
    monkeypatch.setattr("matcher_lambda.season.aftermarket.survey.FEWEST", 3)
    assert list(after.search()["survey"].values()) == [{"Yes": 2, "No": 1, "Not sure": 0}]
    totals = sheets(world.export("report.xlsx", run="official-1"))["Survey"]
    assert [row[1:] for row in totals[1:]] == [("Yes", 2), ("No", 1), ("Not sure", 0)]
    assert b"really want them" in world.export("report.html", run="official-1")
