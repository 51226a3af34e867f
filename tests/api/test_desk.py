"""What the council's desk shows, and what it logs of that."""

import csv
import io
from datetime import timedelta

import openpyxl
import pytest

from matcher_lambda.season.state import copies
from tests.support import people
from tests.support.bodies import DAY
from tests.support.people import NAMES, REPORTS, A, B, C, D
from tests.support.workspace import Colleague

pytestmark = pytest.mark.in_memory


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def found(world, **asked):
    return [own["id"] for own in world.council.do("/candidates/search", asked)["people"]]


def test_whoever_withdrew_does_not_count_as_submitted_anywhere(world):
    world.candidate(A).rank("galil")
    world.candidate(B).rank("galil")
    world.candidate(C).rank()
    world.council.do(f"{world.path_of(B)}/withdraw")
    world.council.do("/readiness")
    counts = world.council.get("/home").json["counts"]
    assert [counts[group] for group in ("submitted", "missing", "withdrawn")] == [1, 1, 2]
    assert world.council.get("/counts").json["rankings"] == 1


def test_the_home_follows_the_year_and_counts_by_day(world):
    def home():
        world.council.do("/readiness")
        return world.council.get("/home").json

    world.now += timedelta(days=2)
    world.candidate(A).rank("galil")
    assert home()["stage"] == "ranking"
    world.now += timedelta(days=1)
    world.candidate(A).rank("negev", replaces=1)
    days = [(own["day"][-2:], own["registered"], own["listed"]) for own in home()["days"]]
    assert days == [("09", 0, 0), ("10", 4, 0), ("12", 4, 1), ("13", 4, 1)]
    world.run()
    assert home()["stage"] == "match"
    world.release()
    assert (home()["stage"], home()["checklist"]) == ("seats", {})
    world.council.do("/api/council/seasons", people.new_season("2031") | {"show": False})
    world.season_id = "2031"
    assert (home()["stage"], home()["checklist"]["shown"]) == ("setup", False)
    years = world.council.get("/api/council/years").json["years"]
    assert [(y["institutions"], bool(y["statistics"])) for y in years] == [(2, True), (2, False)]


def test_a_rosters_phone_is_found_and_exported_as_text(world):
    world.import_roster(f"ID,Name,Phone\n{D},={NAMES[D]},050-234-5678\n".encode())
    rows = rows_of(world.export("candidates.csv"))
    assert {row["ID"] for row in rows} == set(NAMES)
    [own] = (row for row in rows if row["ID"] == D)
    assert "050-234-5678" in own.values()
    assert own["Name"].startswith("'=")
    for typed in ("0502345678", "050-2345678", "\u202a+972 50-234-5678\u202c", "00972502345678"):
        assert found(world, text=typed) == [D]
    assert found(world, text=A[1:]) == [A]
    only = [world.season.candidate(A).handle]
    book = openpyxl.load_workbook(io.BytesIO(world.export("candidates.xlsx", only=only)))
    assert [row[0].value for row in book.active.iter_rows()] == ["ID", A]
    assert [row["ID"] for row in rows_of(world.export("programs.csv", only=["negev"]))] == ["negev"]


def test_one_card_has_a_candidates_whole_year(world):
    world.candidate(A).do("/applications", {"program": "golan"})
    for revision, program in enumerate(("negev", "galil")):
        world.candidate(A).rank(program, replaces=revision)
    staff = Colleague.of(world, "negev")
    staff.submit(REPORTS["negev"])
    staff.set(A, note_="Sings")
    staff.do("/messages", {"kind": "suitable", "candidates": [A]})
    world.council.do(world.path_of(A), {"attributes": {"school": "South High"}})
    history = world.council.get(f"{world.path_of(A)}/history").json
    assert [own["ranking"] for own in history["lists"]] == [["galil"], ["negev"]]
    golan, negev = history["programs"]
    assert (bool(golan["applied_at"]), golan["rank"]) == (True, None)
    assert (negev["rank"], negev["notes"]["note-"]["value"]) == (2, "Sings")
    assert [message["kind"] for message in history["messages"]] == ["suitable"]
    assert {entry["what"] for entry in history["log"]} == {"correct", "read_candidate"}


def test_looks_are_logged_once_in_a_while_in_words_and_can_be_filtered(world):
    world.played_out()
    for minutes in (0, 1, 10):
        world.now += timedelta(minutes=minutes)
        for path in ("", "/history", "/seat"):
            world.council.get(f"{world.path_of(A)}{path}")
    world.council.do("/runs/official-1/why", {"candidate": B})
    looks = world.council.get("/log?kind=look").json["entries"]
    assert sorted(entry["what"] for entry in looks) == [*["read_candidate"] * 2, "read_reasons"]
    handle = world.season.candidate(B).handle
    world.council.do("/readiness")
    [entry] = world.council.get(f"/log?candidate={handle}").json["entries"]
    assert [text.replace("\u2068", "").replace("\u2069", "") for text in entry["about"]] == [
        "official run 1",
        f"{NAMES[B]} ({B})",
    ]
    told = " ".join(row["About"] for row in rows_of(world.export("log.csv")))
    assert not any(name in told for name in ("official-", "everyone", "log.csv", "pareto"))


def test_a_long_log_is_read_over_several_requests(world, monkeypatch):
    monkeypatch.setattr(copies, "MOST_READ_IN_A_REQUEST", 30)
    for _ in range(40):
        world.season.log("Test Member", "edit_lists")
    pages = [world.council.get("/log").json for _ in range(2)]
    assert [page["is_whole"] for page in pages] == [False, True]
    assert pages[1]["total"] == len(list(world.season.store.keys(world.season.keys.log)))


def test_a_search_puts_the_exact_id_first(world):
    world.council.do("/candidates", {"id": "000000018", "name": "Test Tav"})
    world.council.do("/candidates", {"id": "180000002", "name": "Test Aaron", "other_id": True})
    world.council.do("/readiness")
    assert found(world, text="000000018") == ["000000018", "180000002"]


def test_the_council_sees_each_programs_applicants_answers_days_and_team(world):
    staff = Colleague.of(world, "negev", "Test Dana")
    [day] = staff.do("/days", DAY)["days"]
    for id_ in (A, B, C):
        world.candidate(id_).do("/applications", {"program": "negev", "day": day["id"]})
    staff.do("/messages", {"kind": "suitable", "candidates": [A[1:], D]})
    negev = world.council.get("/programs/activity").json["programs"]["negev"]
    assert (negev["applicants"], negev["unanswered"], negev["days"][0]["booked"]) == (3, 2, 3)
    assert [own["name"] for own in negev["colleagues"]] == ["Test Dana"]
    [row] = rows_of(world.export("programs.csv", only=["negev"]))
    assert (row["Applicants"], row["Unanswered"]) == ("3", "2")


def test_two_who_are_told_apart_stay_so_until_a_name_changes(world):
    def pairs():
        world.council.do("/readiness")
        return world.council.get("/doubts?most=0").json["total_duplicates"]

    world.council.do("/candidates", {"id": "990000044", "name": NAMES[A]})
    assert pairs() == 1
    world.council.do("/doubts/distinct", {"ids": ["990000044", A]})
    assert pairs() == 0
    for id_ in (A, "990000044"):
        world.council.do(world.path_of(id_), {"name": "Test Tav"})
    assert pairs() == 1


def test_reasons_come_in_the_order_of_the_candidates_list(world):
    world.with_submissions().candidate(D).rank("negev", "galil", replaces=1)
    world.run()
    _, first, second = world.council.do("/runs/official-1/why", {"candidate": D})["sentences"]
    assert ("Negev" in first, "Galil" in second) == (True, True)
