"""`mechinot breakdown`."""

from typing import Annotated

import typer
from pydantic_core import to_json

from infra.cli import options, terminal
from matcher_lambda import library
from matcher_lambda.formats.exports.breakdown import attribute_meant, attributes_held
from matcher_lambda.formats.exports.breakdown_charts import Chart, Line
from matcher_lambda.wording import say

_KEYS = ("value", "candidates", "placed", "first_choices")
_HEADINGS = ("figure.candidates", "fairness.ranked", "fairness.placed", "fairness.first_choices")
_BAR_WIDTH = 10


def breakdown(
    market_path: options.MarketPath,
    result_path: options.ResultPath,
    by: Annotated[
        str, typer.Option(metavar="ATTRIBUTE", help="An attribute, such as gender or school.")
    ],
    language: options.InLanguage = "en",
    as_json: options.AsJson = False,
) -> None:
    """Count placements and first choices for each value of an attribute."""
    market, result = options.market_at(market_path), library.load_result(result_path)
    attribute = attribute_meant(by, attributes_held(market.candidates))
    chart = Chart(attribute, library.breakdown(market, result, attribute), language)
    if as_json:
        rows = [{key: getattr(row, key) for key in _KEYS} for row in chart.rows]
        terminal.show_json(to_json(rows, indent=1))
    else:
        headings = [chart.title, *(say(key, language) for key in _HEADINGS), ""]
        terminal.show_table(headings, map(_cells, [chart.everyone, *chart.lines]))
        terminal.out.print(say("fairness.shares", language), say("fairness.legend", language))
    if chart.warning and as_json:
        terminal.err.print(say("cli.warning", message=chart.warning), style="yellow")
    elif chart.warning:
        terminal.out.print(f"* {chart.warning}", style="yellow")


def _cells(line: Line) -> list[str | int]:
    row = line.row
    shares = (f"{count:,} {line.percent(count):>4}" for count in (row.placed, row.first_choices))
    label = f"{line.label} *" if row.is_small else line.label
    return [label, row.candidates, row.candidates_who_ranked, *shares, _bar(line)]


def _bar(line: Line) -> str:
    if not line.row.candidates_who_ranked:
        return ""
    first, placed = (
        round(_BAR_WIDTH * (line.share(count) or 0))
        for count in (line.row.first_choices, line.row.placed)
    )
    return ("#" * first).ljust(placed, "+").ljust(_BAR_WIDTH, ".")
