"""A priority rule as the text of one cell: `Sibling at; Low income; Grade (highest first)`."""

import re
from collections.abc import Iterable
from typing import NamedTuple, cast, get_args

from matcher_lambda.core.market import First
from matcher_lambda.formats.documents.market_document import StepDocument
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.vocabulary import attribute_label, look_up
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.table import Column
from matcher_lambda.wording import Language, say

_MARKED = re.compile(r"(.+?)\s*\(([^()]*)\)")


class Written(NamedTuple):
    """A step. With no `first`, the column's cells must tell."""

    heading: str
    first: First | None


def read_rule(row: Row, column: Column | None) -> list[Written] | None:
    """None if the cell is empty, and no steps if it leaves everything to the lottery."""
    if column is None or (text := row.said(column)) is None:
        return None
    lines = row.cells[column.number].lines or [text]
    parts = [part.strip() for line in lines for part in line.split(";") if part.strip()]
    steps = [_step(part) for part in parts if look_up("rule", part) != "lottery"]
    if any(look_up("rule", part) == "lottery" for part in parts[:-1]):
        row.refuse("rule_after_lottery", column)
    if len(steps) > limits.PRIORITY_STEPS:
        row.refuse("rule_too_long", column, limit=limits.PRIORITY_STEPS)
    return steps[: limits.PRIORITY_STEPS]


def _step(text: str) -> Written:
    found = _MARKED.fullmatch(text)
    if found and (first := look_up("rule", found[2])) in get_args(First):
        return Written(found[1], cast(First, first))
    return Written(text, None)


def rule_as_text(steps: Iterable[StepDocument], language: Language) -> str:
    parts = (
        f"{attribute_label(own.attribute, language)} ({say(f'sheet.first_{own.first}', language)})"
        for own in steps
    )
    return "; ".join(parts) or say("sheet.lottery", language)
