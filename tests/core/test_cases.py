import json

import pytest

from matcher_lambda import load_market, match
from tests.support.markets import market_of, pairs_of
from tests.support.shared import CASES, WPI_YEARS, outside


def check_case(path):
    case = json.loads(path.read_text("utf-8"))
    market = market_of(case["market"])
    assert case["expected"]
    for choice, by_mechanism in case["expected"].items():
        for mechanism, expected in by_mechanism.items():
            result = match(market, mechanism, choice)
            assert result.assignment == expected["assignment"], (choice, mechanism)
            assert pairs_of(result) == expected["blocking_pairs"], (choice, mechanism)


@pytest.mark.parametrize("path", sorted(CASES.glob("*.json")), ids=lambda path: path.stem)
def test_a_small_case_gives_its_known_answers(path):
    check_case(path)


def test_a_national_market_gives_its_known_answers():
    check_case(outside("cases/national.json"))


@pytest.mark.parametrize("year", WPI_YEARS)
def test_a_real_year_gives_its_known_answers(year):
    market = load_market(outside(f"wpi/{year}.json"))
    answers = json.loads(outside(f"wpi/{year}.expected.json").read_text("utf-8"))
    assert len(answers) == 4
    for mechanism, expected in answers.items():
        result = match(market, mechanism)
        assert result.assignment == expected["assignment"], mechanism
        assert pairs_of(result) == expected["blocking_pairs"], mechanism
