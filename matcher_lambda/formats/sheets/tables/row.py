"""One row of a table, whose cells are read as text, numbers, ids and names."""

import re
from dataclasses import dataclass

from matcher_lambda.formats.documents.column_types import answer_of, is_nothing, is_placeholder
from matcher_lambda.formats.documents.read_as import ColumnType
from matcher_lambda.formats.input.problems import Place, error, warning
from matcher_lambda.formats.input.text import words_of
from matcher_lambda.formats.input.vocabulary import heading_of, mark_of
from matcher_lambda.formats.sheets.tables.table import Cells, Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

# A comma before exactly three digits could also separate thousands, so it is no number here.
_NUMBER = re.compile(r"\+?(\d{1,15}(\.\d*|,(?!\d{3}$)\d+)?|\.\d+)")
_ID_WITH_NOISE = re.compile(r"\d+[.,]0{1,2}|\d{1,3}([, .]\d{3}){2}|\d{7,8}[-/ ]\d")
_ROUNDED_ID = re.compile(r"\d([.,]\d+)?E\+\d+|\d[.,]\d+E\d+", re.IGNORECASE)


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text.removesuffix("%")) or _ID_WITH_NOISE.fullmatch(text))


@dataclass(frozen=True, slots=True, eq=False)
class Row:
    """A cell that cannot be read adds an error to the account, and counts as empty.

    `section` is the number of the heading or subheading that the row is under.
    """

    table: Table
    number: int
    cells: Cells
    account: AccountBuilder
    section: int = 0

    def has(self, column: Column | None) -> bool:
        return column is not None and column.number in self.cells

    def place_of(self, column: Column | None) -> Place:
        return self.table.sheet.place_of(self.number, column.number if column else None)

    def refuse(self, code: str, column: Column | None, **values: str | int) -> None:
        self.account.problems.append(error(code, self.place_of(column), **self._of(column, values)))

    def warn(self, code: str, column: Column | None, **values: str | int) -> None:
        place = self.place_of(column)
        self.account.problems.append(warning(code, place, **self._of(column, values)))

    def leave_out(self, reason: str, column: Column | None = None) -> None:
        """Note in the account that this cell, or with no `column` the whole row, is not read."""
        at = column.number if column else None
        self.account.leave_out(self.table.sheet, self.number, at, reason)

    def _of(self, column: Column | None, values: dict[str, str | int]) -> dict[str, str | int]:
        cell = self.cells.get(column.number) if column else None
        return {
            "heading": column.name if column else "",
            "value": cell.text if cell else "",
            **values,
        }

    def require_first(self, first: "Row", column: Column | None, code: str = "id_twice") -> None:
        """Refuse this row unless it is `first`, the first row that has its id."""
        if first is not self:
            sheet = first.table.sheet
            elsewhere = "" if sheet is self.table.sheet else f" ({sheet.name})"
            self.refuse(code, column, other_row=f"{first.number}{elsewhere}")

    def text(self, column: Column | None, *, dates: bool = True) -> str | None:
        cell = self.cells.get(column.number) if column else None
        if cell is None:
            return None
        if cell.kind == "text" or (cell.kind == "date" and dates):
            return cell.text
        self.refuse(f"cell_{cell.kind}", column)
        return None

    def paragraph(self, column: Column) -> str:
        """The text, with its line breaks."""
        text = self.text(column)
        return "\n".join(self.cells[column.number].lines) or text if text else ""

    def said(self, column: Column | None, *, dates: bool = True) -> str | None:
        """The text, unless it is a word for nothing."""
        text = self.text(column, dates=dates)
        return None if text is None or is_nothing(text) else text

    def answer(self, column: Column | None) -> bool | None:
        text = self.said(column)
        if text is not None and answer_of(text) is None:
            self.refuse("needs_yes_or_no", column)
        return None if text is None else answer_of(text)

    def rank(self, column: Column | None) -> float | None:
        text = self.said(column, dates=False)
        return self._number(text and text.removesuffix("%").lstrip("#"), column, "rank_not_number")

    def count(self, column: Column | None) -> int | None:
        text = self.said(column, dates=False)
        if text is None or mark_of(text) == "unlimited":
            return None
        refusal = "count_percent" if "%" in text else "count_not_number"
        digits, _, unit = text.partition(" ")
        is_of_seats = heading_of(unit) == "slots"  # "4 seats"
        number = self._number(digits if is_of_seats else text, column, refusal)
        if number is not None and not number.is_integer():
            self.refuse("count_percent" if number < 1 else refusal, column)
            return None
        return None if number is None else int(number)

    def _number(self, text: str | None, column: Column | None, refusal: str) -> float | None:
        if text is None:
            return None
        if _NUMBER.fullmatch(bare := text.removeprefix("'")):
            return float(bare.replace(",", "."))
        self.refuse(refusal, column)
        return None

    def id(self) -> str | None:
        """The row's id. A row without one is an error."""
        column = self.table.column("id")
        text = self.text(column, dates=False)
        if text and text.isascii() and text.isdigit():
            return text
        text = text and text.removeprefix("'")
        if not self.has(column) or (text is not None and is_nothing(text)):
            self.refuse("id_missing", column)
        elif text and _ROUNDED_ID.fullmatch(text):
            self.refuse("id_rounded", column)
        elif text:
            return re.sub(r"[.,]0{1,2}$|\D", "", text) if _ID_WITH_NOISE.fullmatch(text) else text
        return None

    def name(self) -> str | None:
        """The whole name, however it is spread over a name, a first name and a surname."""
        first, name, last = (
            self._name_part(type_) for type_ in ("first_name", "name", "last_name")
        )
        if first and last and name in (first, last):
            name = ""
        parts = (
            "" if _is_within(first, name) else first,
            name,
            "" if _is_within(last, name) else last,
        )
        whole = " ".join(filter(None, parts))
        return None if is_placeholder(whole) else whole

    def _name_part(self, type_: ColumnType) -> str:
        text = self.text(self.table.column(type_)) or ""
        # Blank and Nil are surnames too.
        return "" if is_nothing(text) and not (text.isascii() and text.isalpha()) else text


def _is_within(part: str, name: str) -> bool:
    return not part or set(words_of(part)) < set(words_of(name))
