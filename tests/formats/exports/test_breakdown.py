"""Placement and first choices by attribute: the library, the command and the report."""

import io
import json
from dataclasses import replace
from random import Random

import pytest
from openpyxl import load_workbook

from matcher_lambda import BreakdownRow, InputError, breakdown, match
from matcher_lambda.formats.exports.breakdown_charts import Chart
from matcher_lambda.formats.exports.council_files import report_html, report_workbook
from tests.support.markets import document, market_of, program
from tests.support.random_markets import markets, overlapping


def with_values(values, name="gender", seats=3, without_list=()):
    """One program, which takes the first few."""
    ids = [f"c{number:04}" for number in range(len(values))]
    rankings = {id_: [] if at in without_list else ["m"] for at, id_ in enumerate(ids)}
    made = document(rankings, program("m", seats, {id_: at + 1 for at, id_ in enumerate(ids)}))
    for candidate, value in zip(made["candidates"], values, strict=True):
        candidate["attributes"] = {name: value}
    return made


def test_every_figure_equals_a_plain_count():
    random = Random(29)
    cells = [{}, *({"kind": value} for value in ("a", "b", "True", True, False, None, ""))]
    for bare in markets(60, overlapping, rank_zero=True, candidates=20):
        people = [replace(own, attributes=random.choice(cells)) for own in bare.candidates]
        result = match(market := replace(bare, candidates=people))
        expected = {}
        for own in people:
            value, seat = own.attributes.get("kind"), result.assignment[own.id]
            counts = expected.setdefault(None if value == "" else value, [0, 0, 0, 0])
            counts[0] += 1
            counts[1] += own.ranking != ()
            counts[2] += seat is not None
            counts[3] += seat is not None and own.ranking.index(seat) == 0
        rows = breakdown(market, result, "kind")
        assert len(rows) == len(expected)
        assert set(rows) == {BreakdownRow(value, *counts) for value, counts in expected.items()}


@pytest.mark.parametrize("typed", ["gender", "Gender", " GENDER ", "מגדר", "Sex"])
def test_an_attribute_has_many_names(typed):
    market = market_of(with_values([None, None, None, "male", "female", "male"]))
    rows = breakdown(market, match(market), typed)
    assert [row.value for row in rows] == ["male", "female", None]


def test_an_unknown_attribute_or_a_strange_result_is_refused():
    market, bare = market_of(with_values(["male"])), market_of(document({"x": []}))
    with pytest.raises(InputError, match=r'"height".*: gender'):
        breakdown(market, match(market), "height")
    with pytest.raises(InputError, match="no attributes"):
        breakdown(bare, match(bare), "gender")
    with pytest.raises(InputError, match="does not belong"):
        breakdown(market, match(bare), "gender")


@pytest.mark.parametrize(
    ("candidates", "ranked", "is_small"),
    [(4, 4, True), (5, 5, False), (50, 4, True), (4, 0, True), (50, 0, False)],
)
def test_a_group_is_small_by_those_of_whom_its_figures_tell(candidates, ranked, is_small):
    assert BreakdownRow("x", candidates, ranked, 0, 0).is_small is is_small


def test_the_command_gives_json_or_a_chart_and_warns_in_both(terminal, tmp_path):
    market, result = tmp_path / "market.json", tmp_path / "result.json"
    market.write_text(json.dumps(with_values(["female"] * 8 + [None], without_list=(6, 7))))
    terminal("match", market, "--out", result)
    printed = terminal("breakdown", market, result, "--by", "מגדר", "--json")
    assert json.loads(printed.out) == [
        {"value": "female", "candidates": 8, "placed": 3, "first_choices": 3},
        {"value": None, "candidates": 1, "placed": 0, "first_choices": 0},
    ]
    assert "One group is small" in printed.err
    table = " ".join(terminal("breakdown", market, result, "--by", "Gender").out.split())
    assert "female 8 6 3 50% 3 50% #####..... (no value) * 1 1 0 0%" in table
    assert "* One group is small" in table
    assert "gender" in terminal("breakdown", market, result, "--by", "age", status=2).err


@pytest.mark.parametrize("values", [0, 13, 14, 513, 600])
def test_a_folded_chart_is_short_and_still_counts_everyone(values):
    rows = [BreakdownRow(str(n), 2, 2, 1, 1) for n in range(values)]
    first, rest = Chart("school", [*rows, BreakdownRow(None, 7, 0, 0, 0)], "en").folded()
    assert len(first) <= 14
    assert len(rest) <= 501
    assert sum(line.row.candidates for line in first) == 2 * values + 7
    assert sum(line.row.candidates for line in rest) == (first[12].row.candidates if rest else 0)


def test_the_report_has_every_attribute_as_text_with_its_warnings():
    market = market_of(with_values(["<b>x</b>"] * 5 + ["=1+1"], "club"))
    result = match(market)
    page = report_html(market, result, "en").decode()
    assert "&lt;b&gt;x" in page
    assert "<b>x" not in page
    assert "One group is small" in page
    sheet = load_workbook(io.BytesIO(report_workbook(market, result, "en")))["By attribute"]
    _, large, small = sheet.values
    assert large == ("club", "<b>x</b>", 5, 5, 3, 3, 60, 60, None)
    assert small[:8] == ("club", "=1+1", 1, 1, 0, 0, 0, 0)
    assert "point at a person" in small[8]
    assert sheet["B3"].data_type == "s"
