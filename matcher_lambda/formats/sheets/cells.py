"""A sheet as filled cells, whatever file it came from."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from openpyxl.utils import get_column_letter

from matcher_lambda.formats import limits
from matcher_lambda.formats.problems import InputError, Place, error
from matcher_lambda.formats.text import clean

_ERROR_VALUE = re.compile(r"#(N/A|NAME\?|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!|##+)")
_LOST_LETTERS = re.compile(r"\ufffd|^[\s\d'\".,-]*\?\?[?\s\d'\".,-]*$")

Kind = Literal["text", "date", "error", "formula", "lost"]


@dataclass(frozen=True, slots=True)
class Cell:
    """A number is held as its text. The kinds after `date` hold nothing that can be used."""

    text: str
    kind: Kind = "text"


def text_cell(raw: str) -> Cell | None:
    text = clean(raw)
    if _ERROR_VALUE.fullmatch(text):
        return Cell(text, "error")
    if _LOST_LETTERS.search(text):
        return Cell(text, "lost")
    return Cell(text) if text else None


@dataclass(slots=True)
class Sheet:
    """The filled cells, by row and column, both counted from 1 as the user sees them."""

    place: Place
    is_csv: bool = False
    is_hidden: bool = False
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)

    def add_row(self, number: int, cells: Mapping[int, Cell | None]) -> None:
        filled = {column: cell for column, cell in cells.items() if cell is not None}
        if not filled:
            return
        self.rows[number] = filled
        self.columns.update(filled)
        if len(self.rows) > limits.FILLED_ROWS:
            raise InputError(error("too_many_rows", self.place, limit=limits.FILLED_ROWS))
        if len(self.columns) > limits.FILLED_COLUMNS or max(filled) > _LAST_COLUMN:
            raise InputError(error("too_many_columns", self.place, limit=limits.FILLED_COLUMNS))

    def place_of(self, row: int, column: int | None = None) -> Place:
        letter = None if column is None else get_column_letter(column)
        return replace(self.place, row=row, column=letter)


_LAST_COLUMN = 16_384
