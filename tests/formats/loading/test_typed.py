"""One generated market, typed as staff type it. `cases.json` says what each author meant."""

import json

import pytest

from matcher_lambda import InputError, load_market, match
from matcher_lambda.formats.feedback.checking import check_path
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.loading.report import read_report
from tests.support.shared import SAVED, TYPED

CASES = json.loads((TYPED / "cases.json").read_text("utf-8"))


def outcome(folder):
    """The market or None, and all that was said of it."""
    problems = []
    try:
        return load_market(folder, on_warning=problems.append), problems
    except InputError as refusal:
        return None, refusal.problems


@pytest.mark.parametrize("name", CASES)
def test_a_file_is_read_as_it_was_meant_or_its_author_is_told(name):
    case, (market, problems) = CASES[name], outcome(TYPED / name)
    is_read = market is not None and match(market, seed="typed").assignment == case["assignment"]
    said = "\n".join(problem.describe() for problem in problems)
    assert is_read or (case["must"] != "read" and any(word in said for word in case["tell"])), said
    if market:
        assert {len(candidate.name.split()) for candidate in market.candidates} == {2}


@pytest.mark.parametrize("folder", [TYPED / "clean", *sorted(SAVED.glob("*/"))], ids=str)
def test_a_clean_folder_is_quiet(folder):
    assert outcome(folder)[1] == []


@pytest.mark.parametrize("name", CASES)
def test_check_says_all_that_match_says(name):
    market, problems = outcome(TYPED / name)
    if market is None:
        with pytest.raises(InputError) as refused:
            check_path(TYPED / name, "2019", None)
        assert refused.value.problems == problems
    else:
        checked = {one.code for one in check_path(TYPED / name, "2019", None).warnings}
        assert {one.code for one in problems} <= checked


@pytest.mark.parametrize("name", ["filled.xlsx", "sorted.xlsx"])
def test_filled_columns_under_the_formula_headings_of_an_old_blank_are_doubted(name):
    warnings = read_report([File.read(TYPED / "blank-sorted" / name)], "galil", ()).warnings
    doubted = [one.values["heading"] for one in warnings if one.code == "heading_is_formula"]
    assert {"Religious", "Athlete"} <= set(doubted)
