"""Yes and no, or values: one rule for rosters, reports and stored text."""

import pytest

from matcher_lambda.formats.documents.assembly import assemble_market
from matcher_lambda.formats.documents.column_types import type_column
from matcher_lambda.formats.documents.market_document import CandidateDocument, ProgramDocument
from matcher_lambda.formats.documents.to_market import to_market
from tests.support.markets import program


@pytest.mark.parametrize(
    ("says", "doubt"),
    [
        ({"Yes": True, "NO": False, "N/A": None, "-": False}, None),
        ({"1": True, "0": False}, None),
        ({"TRUE": True, "FALSE": False}, None),
        ({"כ": True, "ל": False}, None),
        ({"יש": True, "אין": False}, None),
        ({"x": True}, None),
        ({"*": True}, None),
        ({"T": True, "F": False}, None),
        ({"ü": True, "û": False}, None),
        ({"כן, מנגן": True, "לא מנגן": False}, None),
        ({"1 - Yes": True, "0 - No": False}, None),
        ({"V": True, "X": False}, None),
        ({"✔️": True, "❌": False}, None),
        ({"כן": True, "✗": False}, None),
        ({"yes": True, "no": False, "x": True}, None),
        ({"yes": True, "x": True}, "x_is_yes"),
        ({"✗": True}, "x_is_yes"),
    ],
)
def test_a_column_of_answers_holds_yes_and_no(says, doubt):
    typed = type_column(says)
    assert (typed.type, typed.says, typed.doubt) == ("yes_no", says, doubt)


def test_an_x_beside_a_tick_and_blanks_is_a_no_with_a_doubt():
    typed = type_column(["v", "x"], has_blanks=True)
    assert (typed.says["x"], typed.doubt) == (False, "x_is_no")


@pytest.mark.parametrize(
    ("says", "doubt"),
    [
        ({"0": "0", "1": "1", "2": "2"}, None),
        ({"Scouts": "Scouts", "No": None, "none": None, "0": None, "—": None}, None),
        ({"הצופים": "הצופים", "אין": None, "לא ידוע": None, "(ללא)": False}, None),
        ({"F": "F"}, None),
        ({"דתי": "דתי", "לא דתי": "לא דתי"}, "negated_value"),
        ({"א": "א", "כ": "כ"}, None),
        ({"yes": "yes", "no": "no", "maybe": "maybe"}, "not_yes_or_no"),
        ({"כן": "כן", "כן?": "כן?"}, "not_yes_or_no"),
        ({"y": "y", "n": "n", "m": "m"}, "not_yes_or_no"),
    ],
)
def test_any_other_column_holds_values(says, doubt):
    typed = type_column(says)
    assert (typed.type, typed.says, typed.doubt) == ("values", says, doubt)


def members(roster, typed=None, overrides=None, declared=()):
    """Who is in each population that the attribute A fills, and the warnings."""
    candidates = [CandidateDocument(id=id_, attributes={"A": cell}) for id_, cell in roster.items()]
    population = {"name": "A", "attribute": "A", "min": 1, "overrides": overrides or {}}
    cells = {id_: {"A": cell} for id_, cell in (typed or {}).items()}
    report = ProgramDocument(**program("p", 1, dict.fromkeys(roster, 1), [population], cells))
    assembled = assemble_market(candidates, [report], declared)
    [own] = to_market(assembled.value).programs
    groups = {
        one.value: "".join(e.candidate for e in own.ranking if number in e.populations)
        for number, one in enumerate(own.populations)
    }
    return groups, [one.code for one in assembled.warnings]


def test_a_rosters_zero_is_no_population():
    assert members({"a": "1", "b": "0", "c": "N/A"}) == ({None: "a"}, [])


def test_an_attribute_that_is_declared_to_hold_values_keeps_them():
    assert members({"a": "1", "b": "0"}, declared={"A"}) == ({"0": "b", "1": "a"}, [])


@pytest.mark.parametrize("typed", [{"a": False, "b": True}, {"a": "לא", "b": "V"}])
def test_a_typed_answer_comes_before_the_rosters_and_leaves_it_for_the_others(typed):
    assert members({"a": "Yes", "b": "No", "c": "Yes"}, typed) == ({None: "bc"}, [])


def test_the_roster_fills_no_population_of_the_other_type():
    assert members({"a": "Yes", "b": "No"}, {"b": "drums"}) == ({"drums": "b"}, ["roster_not_used"])
    assert members({"a": "drums", "b": "harp"}, {"b": True}) == ({None: "b"}, ["roster_not_used"])


def test_a_row_for_the_value_yes_still_reaches_those_who_said_it():
    assert members({"a": "כן", "b": "לא"}, overrides={"Yes": {"max": 1}}) == ({"Yes": "a"}, [])
