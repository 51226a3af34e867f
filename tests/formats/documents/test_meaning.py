"""A file that cannot mean what its author meant is accepted, and its cause is told."""

import json

import pytest

from matcher_lambda.formats.feedback.checking import check_path
from matcher_lambda.formats.loading.market_file import read_market_document
from matcher_lambda.formats.loading.roster_file import read_roster
from tests.support.bad_input import as_csv
from tests.support.markets import json_file, program
from tests.support.shared import OFFICE
from tests.support.typed_files import IDS, ONE, TWO, codes_of, file_of, named
from tests.support.workbooks import workbook

RANKS = {"a": 1, "b": 2, "c": 3, "d": 4}
BOYS = {"name": "Gender", "attribute": "gender", "overrides": {"male": {"max": 1}}}


def told(population, cells=(), attribute="gender", values=()):
    members = {id_: {population["name"]: cell} for id_, cell in zip(RANKS, cells, strict=False)}
    given = dict(zip(RANKS, values, strict=False))
    people = [{"id": id_, "attributes": {attribute: given.get(id_)}} for id_ in RANKS]
    market = {"candidates": people, "programs": [program("m", 4, RANKS, [population], members)]}
    return codes_of(read_market_document(json_file(market)).warnings)


@pytest.mark.parametrize(
    ("population", "facts", "code"),
    [
        (BOYS, {"values": "1212"}, "gender_of_nobody"),
        (BOYS, {"values": ["Male", "Female"]}, "gender_of_nobody"),
        (BOYS, {"values": ["female"] * 4}, "override_unused"),
        ({"name": "Musician", "min": 1}, {}, "population_empty"),
        ({"name": "G", "attribute": "gender", "max": 1}, {}, "population_unfilled"),
        ({"name": "Musician", "max": 0}, {"cells": [True, True]}, "quota_of_zero"),
        ({"name": "Musician", "min": 1}, {"cells": ["oud", "oud", "tuba"]}, "bounds_on_each_value"),
        ({"name": "Musician", "max": 1}, {"cells": ["oud", "tuba"]}, "bounds_on_each_value"),
        *(
            ({"name": "Musician", "max": 1}, {"cells": cells}, "bounds_on_each_value")
            for cells in ("1212", "abcd", ["oud", "oud", "tuba"], ["מנגן", "מנגנת"] * 2)
        ),
    ],
)
def test_bounds_that_cannot_do_what_was_meant_are_told(population, facts, code):
    assert told(population, **facts) == [code]


@pytest.mark.parametrize(
    ("population", "facts"),
    [
        (BOYS, {"values": ["male", "female"]}),
        ({"name": "Musician"}, {}),
        ({"name": "Musician", "min": 0, "max": 1}, {"cells": [True, True]}),
        ({"name": "Track", "min": 1, "max": 2}, {"cells": ["art", "art", "law", "law"]}),
        ({"name": "School", "max": 1}, {"cells": ["North", "South"]}),
    ],
)
def test_sound_bounds_are_quiet(population, facts):
    assert told(population, **facts) == []


@pytest.mark.parametrize(
    ("heading", "usual", "odd", "code"),
    [
        ("Status", "Active", "Cancelled", "says_cancelled"),
        ("הערות", None, "ביטלה את ההרשמה", "says_cancelled"),
        ("Withdrawn?", "no", "yes", "says_cancelled"),
        ("פעיל", "כן", "לא", "says_cancelled"),
        ("סטטוס הרשמה", "רשום", "טס לחו״ל", "statuses_differ"),
        ("Статус", "активен", "отменён", "statuses_differ"),
    ],
)
def test_a_column_that_says_that_someone_has_cancelled_is_told(heading, usual, odd, code):
    reading = read_roster(file_of(named([["ID", heading], [ONE, usual], [TWO, odd]])))
    assert (len(reading.value), codes_of(reading.warnings)) == (2, [code])


def test_a_column_that_says_nothing_of_the_kind_is_quiet():
    rows = [["ID", "Marital status", "Cancelled"], [ONE, "single", "no"], [TWO, "married", None]]
    assert read_roster(file_of(named(rows))).warnings == []


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("report-zero-for-no-limit", "quota_of_zero"),
        ("report-instrument-instead-of-yes", "bounds_on_each_value"),
        ("roster-cancelled-in-a-status-column", "says_cancelled"),
        ("roster-health-and-birth-date", "column_to_tick"),
    ],
)
def test_check_tells_of_an_offices_file(name, code):
    found = set(codes_of(check_path(OFFICE / f"{name}.xlsx", "2019", None).warnings))
    assert (code in found, found - {code, "column_to_tick"}) == (True, set())


def test_match_and_check_tell_of_a_folder_until_its_roster_is_put_right(tmp_path, terminal):
    roster = tmp_path / "candidates.csv"
    rows = [[id_, 1, "Cancelled" if id_ == ONE else "Active", "galil"] for id_ in IDS[:3]]
    roster.write_bytes(as_csv([["ID", "Gender", "Status", "Choice 1"], *rows, [IDS[3], 2]]))
    (tmp_path / "programs").mkdir()
    bounds = [["Seats", 3], ["Population", "Min", "Max"], ["Boys", None, 1]]
    sheets = {"p": bounds, "c": [["ID", "Ranking"], *zip(IDS[1:4], (1, 2, 3), strict=True)]}
    (tmp_path / "programs" / "galil.xlsx").write_bytes(workbook(sheets))
    problems = json.loads(terminal("check", tmp_path, "--json").out)["problems"]
    expected = ["gender_of_nobody", "gender_unknown", "nobody_named", "says_cancelled"]
    assert sorted(own["code"] for own in problems) == expected
    printed = terminal("match", tmp_path, "--seed", "any").err
    assert all(own["message"].split(": ")[-1] in printed for own in problems)

    said = ["--value", "Gender:1=male", "--value", "Gender:2=female"]
    terminal("check", roster, *said, "--leave-out", "Status=Cancelled", "--save")
    result = json.loads(terminal("match", tmp_path, "--seed", "any", "--json").out)
    assert result["assignment"] == {IDS[1]: "galil", IDS[2]: None, IDS[3]: None}
