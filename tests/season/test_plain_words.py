"""What a season tells its users holds no internal name, and blames nobody wrongly."""

import io
import re

import pytest
from openpyxl import load_workbook

from matcher_lambda.formats.input.problems import Place, as_json, warning
from matcher_lambda.season.aftermarket.reasons import why_not_now
from matcher_lambda.season.notices.times import local_time
from matcher_lambda.season.runs.run_record import require_run
from matcher_lambda.season.seats.directory import standings_of
from matcher_lambda.season.seats.ledger import current_seats
from tests.support.markets import program
from tests.support.memory import MemoryWorld
from tests.support.people import DEADLINE, NAMES, PROGRAMS, REPORTS, A, D, new_season

pytestmark = pytest.mark.in_memory

HEBREW = {"Accept-Language": "he"}


def plain(text):
    return re.sub("[\u2068\u2069]", "", text)


@pytest.mark.parametrize(
    ("withdraws", "said"), [(False, "sent no report"), (True, "has withdrawn from the season")]
)
def test_why_not_says_that_a_program_took_no_part(world, withdraws, said):
    world.candidate(D).rank("negev")
    if withdraws:
        world.program("negev").submit(REPORTS["negev"])
        world.council.do("/programs", {"programs": [PROGRAMS[2] | {"withdrawn": True}]})
    world.run()
    world.release()
    season, asked = world.season, {"candidate": D, "program": "negev"}
    answer = world.council.do(f"/runs/{season.record.official_run}/why", asked)
    assert "sends no report or withdraws" in answer["sentences"][-1]
    [own] = standings_of(season, current_seats(season), [season.candidate(D).handle])
    assert why_not_now(own, "negev", "en") == [
        f"Negev {said}. This was no decision about {NAMES[D]}."
    ]


def test_a_runs_warnings_name_the_program(world):
    quota = {"name": "School", "attribute": "school", "overrides": {"Nowhere": {"max": 1}}}
    world.program("galil").submit(program("galil", 1, {A: 1, "990000044": 2}, [quota]))
    world.run()
    run = require_run(world.season, world.season.record.official_run)
    shown = as_json(run.warnings, "he")
    assert [plain(told["message"]).partition(":")[0] for told in shown] == ["גליל", "גליל"]
    assert [told["place"] for told in shown] == [{"path": "programs[0] (galil)"}, {"file": "galil"}]


@pytest.mark.parametrize(
    ("place", "language", "words"),
    [
        (Place(path="programs[2] (galil)"), "en", "Program galil"),
        (Place(path="programs[2] (galil) > name > he"), "he", "המכינה galil, שם, עברית"),
        (
            Place(path="programs[2] > emails[0]"),
            "en",
            "Programs, number 3, E-mail addresses, number 1",
        ),
        (Place("m.json", path="programs[2] (galil)"), "en", "m.json, programs[2] (galil)"),
    ],
)
def test_a_path_is_worded_plainly_unless_it_leads_into_a_file(place, language, words):
    [shown] = as_json([warning("unknown_candidate", place, id="1")], language)
    assert plain(shown["message"]).startswith(f"{words}: ")
    assert shown["place"]["path"] == place.path


def test_a_forms_problem_names_the_setting(world):
    asked = new_season("2031", time_zone="Nowhere")
    [told] = world.council.request("POST", "/api/council/seasons", asked, **HEBREW).json["problems"]
    assert plain(told["message"]).startswith("אזור הזמן: ")
    assert told["place"] == {"path": "settings > time_zone"}


@pytest.mark.parametrize(
    ("zone", "language", "name"),
    [
        ("Asia/Jerusalem", "he", "שעון ישראל"),
        ("Asia/Jerusalem", "en", "Israel time"),
        ("America/New_York", "en", "New York time"),
        ("UTC", "en", "UTC"),
        ("Etc/GMT-2", "en", "UTC+0200"),
    ],
)
def test_mail_names_the_time_zone_in_words(zone, language, name):
    season = MemoryWorld().with_season(time_zone=zone).season
    assert local_time(season, DEADLINE, language).endswith(f" ({name})")


def test_hebrew_workbooks_and_advice_translate_the_genders(world):
    gender = {"name": "מגדר", "attribute": "gender", "overrides": {"female": {"min": 3}}}
    galil = world.program("galil")
    ticket = galil.upload(program("galil", 2, {A: 1, D: 2}, [gender]))
    told = galil.request("POST", "/submissions", {"ticket": ticket}, **HEBREW).json
    texts = re.findall(r"'message': '(.*?)', 'place'", str(told))
    assert any("נקבה" in text for text in texts)
    downloaded = galil.request("GET", "/report.xlsx", **HEBREW).data
    assert galil.submit(downloaded, replaces=1, name="report.xlsx").status_code == 200
    world.candidate(A).rank("galil")
    world.run()
    world.release()
    assert list(world.snapshot().programs[0].populations[0].overrides) == ["female"]
    for path in ("/result.xlsx", "/report.xlsx", "/workspace.xlsx"):
        book = load_workbook(io.BytesIO(galil.request("GET", path, **HEBREW).data))
        cells = [str(cell) for sheet in book for row in sheet.values for cell in row]
        assert "נקבה" in cells
        texts += cells
    assert [text for text in texts if "male" in text] == []
