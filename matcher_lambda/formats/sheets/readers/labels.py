"""A value beside its label on the sheet of populations: the seats, or the program's name."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from matcher_lambda.formats.documents.column_types import is_nothing
from matcher_lambda.formats.input.problems import error
from matcher_lambda.formats.input.vocabulary import (
    heading_of,
    look_up,
    telling_words,
    words_besides,
)
from matcher_lambda.formats.sheets.cells.rows import Rows
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.tables.layout import ROWS_ABOVE_HEADINGS
from matcher_lambda.formats.sheets.tables.numbers import is_number, number_in
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.table import Cells, Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder


class Labelled(NamedTuple):
    """The row and column of a label, and of its value. They can be one cell."""

    label: tuple[int, int]
    value: tuple[int, int]

    def cell(self, sheet: Sheet, account: AccountBuilder) -> tuple[Row, Column]:
        (number, at), label = self.value, sheet.rows[self.label[0]][self.label[1]].text
        return Row(Table(sheet, (), (), Rows()), number, sheet.rows[number], account), Column(
            at, label
        )


def _first_rows(sheet: Sheet) -> Iterator[tuple[int, Cells]]:
    return islice(sheet.rows.items(), 10 * ROWS_ABOVE_HEADINGS)


def labelled(sheet: Sheet, heading: str) -> Iterator[Labelled]:
    """Each cell with this standard heading, and the next filled cell of its row."""
    for number, cells in _first_rows(sheet):
        for label, beside in pairwise(sorted(cells)):
            if heading_of(cells[label].text) == heading and not heading_of(cells[beside].text):
                yield Labelled((number, label), (number, beside))


def seats_in(sheet: Sheet) -> list[Labelled]:
    """Beside the standard label, or else wherever a label that says as much has its number."""
    standard = list(labelled(sheet, "slots"))
    if any(number_in(sheet.rows[own.value[0]][own.value[1]].text) for own in standard):
        return standard
    return list(_loosely_labelled(sheet)) or standard


def _loosely_labelled(sheet: Sheet) -> Iterator[Labelled]:
    for number, cells in islice(_first_rows(sheet), ROWS_ABOVE_HEADINGS):
        for at, cell in cells.items():
            within = number_in(cell.text)
            if not says_seats(within.words if within else cell.text):
                continue
            beside = min((other for other in cells if other > at), default=at)
            # A value under its label, but not a whole column of them
            below = [] if at in sheet.rows.get(number + 2, {}) else [(number + 1, at)]
            places = [(number, at)] if within else [(number, beside), *below]
            for row, column in places:
                if (value := sheet.rows.get(row, {}).get(column)) and number_in(value.text):
                    yield Labelled((number, at), (row, column))
                    break


def says_seats(label: str) -> bool:
    words = words_besides("seats", label)
    for keyword in ("total", "program"):
        others = words and words_besides(keyword, " ".join(words))
        words = words if others is None else others
    return words is not None and not telling_words(words)


def read_seats(sheet: Sheet, slots: Sequence[Labelled], account: AccountBuilder) -> int | None:
    if len(slots) != 1 or is_nothing(sheet.rows[slots[0].value[0]][slots[0].value[1]].text):
        place = sheet.place_of(slots[1].label[0]) if slots[1:] else sheet.place
        account.problems.append(error("slots_twice" if slots[1:] else "slots_missing", place))
        return None
    row, column = slots[0].cell(sheet, account)
    after = [cell for at, cell in sorted(row.cells.items()) if at > column.number]
    is_by_gender = any(look_up("genders", cell.text) for cell in after)
    others = [cell for cell in (after if is_by_gender else after[:1]) if is_number(cell.text)]
    if others and (is_by_gender or column.number + 1 in row.cells):
        row.refuse("slots_split", column, other=others[0].text)
        return None
    capacity = row.count(column)
    if capacity is None and not account.has_errors:
        row.refuse("count_not_number", column)
    return capacity
