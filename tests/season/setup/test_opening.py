"""Opening a season, its settings, and importing its programs."""

from datetime import timedelta

import pytest

from tests.support.people import DEADLINE, PROGRAMS, A, B, new_season
from tests.support.world import codes

LATER = (DEADLINE + timedelta(days=1)).isoformat()


def mailed(world):
    return sorted(mail["To"].partition("@")[0] for mail in world.outbox)


def test_programs_come_from_a_spreadsheet_and_keep_what_it_leaves_out(world):
    sheet = (
        "מזהה,שם (עברית),Name (English),מוסד,אתר,מייל\n"
        "arava,ערבה,Arava,North,example.org,a@example.org; b@example.org\n"
        "negev,Negev,,,,\n"
        "Last updated:\n"
    )
    answer = world.council.submit(sheet.encode(), name="list.csv", at="/programs").json
    assert answer["count"] == 2
    assert [one["code"] for one in answer["warnings"]] == ["note_skipped", "link_shared"]
    entries = {one["id"]: one["entry"] for one in world.council.get("/programs").json["programs"]}
    assert entries["arava"]["name"] == {"he": "ערבה", "en": "Arava"}
    assert (entries["arava"]["link"], len(entries["arava"]["emails"])) == ("https://example.org", 2)
    assert entries["negev"]["emails"] == ["negev@example.org"]
    assert len(world.program("galil").get("/api/programs").json["programs"]) == 3
    wrong = world.council.submit(b"ID,Link,Email\nx,javascript:1,nobody\n", at="/programs")
    assert codes(wrong) == ["bad_link", "bad_addresses"]


def test_next_year_starts_from_this_one_and_leaves_it_intact(world):
    world.played_out().council.do("/lists", {"schools": ["North High"]})
    candidate, before = world.candidate(A), world.stored()
    world.council.do("/api/council/seasons", new_season("2031") | {"programs": [], "after": "2030"})
    assert {key: before[key] for key in before if "/2030/" in key}.items() <= world.stored().items()
    assert candidate.get("/result").json["result"]["program"] == "galil"
    world.season_id = "2031"
    assert len(world.season.record.programs) == 3
    assert world.visitor.get("/registration").json["schools"] == ["North High"]
    assert world.council.get("/counts").json["candidates"] == 0


def test_the_published_rules_are_fixed_by_the_first_submission(world):
    settings = new_season()["settings"]
    world.council.do("/settings", settings | {"mechanism": "stable"})
    world.candidate(A).rank("galil")
    assert codes(world.council.post("/settings", settings)) == ["rules_fixed"]
    world.council.do("/settings", settings | {"mechanism": "stable", "deadline": LATER})
    world.now = DEADLINE + timedelta(hours=1)
    assert world.candidate(B).rank("galil").status_code == 200


def test_a_later_deadline_undoes_an_early_close(world):
    world.council.do("/close")
    assert world.council.do("/settings", new_season(deadline=LATER)["settings"])["phase"] == "open"


def test_a_refused_season_leaves_nothing_behind(world):
    twice = new_season("twice") | {"programs": PROGRAMS * 2}
    assert world.council.post("/api/council/seasons", twice).status_code == 422
    assert world.council.get("/api/council").json["seasons"] == ["2030"]


@pytest.mark.in_memory
@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        ({"days_to_confirm": 0}, "Enter 1 or more"),
        ({"deadline": "next week"}, "is not a date and time"),
        ({"deadline": "2030-01-17T23:59"}, "with a zone"),
        ({"languages": []}, "empty"),
        ({"logo": "logo.png"}, "not written in the form"),
        ({"logo": "x" * 50_000}, "longer than 40,000 characters"),
    ],
)
def test_a_wrong_setting_is_explained_in_our_own_words(world, wrong, said):
    usual = world.council.get("/settings").json["season"]["settings"]
    [problem] = world.council.post("/settings", usual | wrong).json["problems"]
    assert said in problem["message"].replace("\u2068", "").replace("\u2069", "")
