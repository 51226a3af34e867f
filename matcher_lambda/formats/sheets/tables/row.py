"""One row of a table, whose cells are read as text, numbers, ids and names."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import Literal, TypeVar
from urllib.parse import unquote

from matcher_lambda.formats.documents.column_types import (
    answer_of,
    is_a_word,
    is_nothing,
    is_placeholder,
)
from matcher_lambda.formats.documents.read_as import ColumnType, Meaning
from matcher_lambda.formats.input import ids, limits
from matcher_lambda.formats.input.problems import Place, error, warning
from matcher_lambda.formats.input.text import words_of
from matcher_lambda.formats.input.vocabulary import heading_of, mark_of, mentions, without_hint
from matcher_lambda.formats.sheets.tables.columns import holds_israeli_ids
from matcher_lambda.formats.sheets.tables.numbers import Worded, number_in, without_grouping
from matcher_lambda.formats.sheets.tables.table import Cells, Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

_ROUNDED_ID = re.compile(r"\d([.,]\d+)?E\+\d+|\d[.,]\d+E\d+", re.IGNORECASE)
_REMARKED_ID = re.compile(r"(\D*?) ?(\d{8,9}) ?(?:\(\D*\)|\*+)?")
_ID = Meaning("id")

T = TypeVar("T")
Bound = Literal["minimum", "maximum"]


def whose(table: Table, cells: Cells) -> dict[str, str]:
    """A value for any warning that quotes a row, by which an erasure finds it once it is stored."""
    column = table.column("id")
    return {"row_of": cells[column.number].text} if column and column.number in cells else {}


# Not frozen, since that would treble the time to make one.
@dataclass(slots=True, eq=False)
class Row:
    """A cell that cannot be read adds an error to the account, and counts as empty.

    `held` is its cells, or if they are plain text, just its index among the table's rows.
    `section` is the number of the heading or subheading that the row is under.
    """

    table: Table
    number: int
    held: Cells | int
    account: AccountBuilder
    section: int = 0

    @property
    def cells(self) -> Cells:
        return self.table.rows[self.number] if isinstance(self.held, int) else self.held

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
            **whose(self.table, self.cells),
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
        if column is None:
            return None
        if isinstance(self.held, int):
            return self.table.rows.texts_at(column.number)[self.held] or None
        if (cell := self.held.get(column.number)) is None:
            return None
        if cell.kind == "text" or (cell.kind == "date" and dates):
            return cell.text
        self.refuse(f"cell_{cell.kind}", column)
        return None

    def paragraph(self, column: Column) -> str:
        """Free text, with its line breaks. It is as it was typed, even if it reads "#N/A"."""
        cell = self.cells.get(column.number)
        if cell is None or cell.kind == "formula":
            return self.text(column) or ""
        return "\n".join(cell.lines) or cell.text

    def link(self, column: Column | None) -> str | None:
        """The address behind the cell's words."""
        return self.table.sheet.links.get((self.number, column.number)) if column else None

    def addresses(self, column: Column | None) -> str | None:
        """What the cell says, or if that is no e-mail address, the one that it links to."""
        text, link = self.said(column), self.link(column) or ""
        is_behind = link.lower().startswith("mailto:") and "@" not in (text or "")
        return unquote(link[len("mailto:") :].partition("?")[0]) if is_behind else text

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
        if text is None:
            return None
        found = number_in(text.removesuffix("%").lstrip("#"))
        if found is None or (not found.is_plain() and _may_be_a_refusal(text)):
            self.refuse("rank_not_number", column)
            return None
        return self._told(found, column, "rank", "place")

    def count(self, column: Column | None, bound: Bound | None = None) -> int | None:
        """A number of seats, or a population's `bound`."""
        text = self.said(column, dates=False)
        if text and ids.is_numeric(text) and len(text) < len(str(limits.COUNT)):
            return int(text)
        if text is None or mark_of(without_hint(text)) == "unlimited":
            return None
        found = number_in(text)
        is_fraction = found is not None and 0 < found.number < 1
        is_share = found.says("percent") if found else "%" in text
        if is_share or is_fraction:
            self.refuse("count_percent", column)
        elif found is None or not found.number.is_integer() or _is_other_bound(found, bound):
            self.refuse("count_not_number", column)
        else:
            return int(self._told(found, column, "at_least", "at_most", "counted"))
        return None

    def _told(self, found: Worded, column: Column | None, *plain: str) -> float:
        if (found.words or found.remark) and not found.is_plain(*plain):
            self.warn("number_among_words", column, number=f"{found.number:g}")
        return found.number

    def id(self) -> str | None:
        """The row's id. A row without one is an error."""
        column = self.table.column("id")
        text = self.text(column, dates=False)
        if text and ids.is_numeric(text):
            return text
        text = text and text.removeprefix("'")
        if column is None or not self.has(column) or (text is not None and is_no_id(text, column)):
            self.refuse("id_missing", column)
        elif text and _ROUNDED_ID.fullmatch(text):
            self.refuse("id_rounded", column)
        elif text and (bare := _id_among_words(text, column)):
            self.warn("number_among_words", column, number=bare)
            return bare
        elif text:
            return without_grouping(text)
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
        return None if is_placeholder(whole) and not is_a_word(whole) else whole

    def _name_part(self, type_: ColumnType) -> str:
        text = self.text(self.table.column(type_)) or ""
        return "" if is_nothing(text) and not is_a_word(text) else text


def read_each(
    rows: Iterable[Row],
    meaning: Meaning,
    read: Callable[[Row, Column | None], T],
    is_itself: Callable[[str], bool] | None = None,
) -> list[T]:
    """Read one column of these rows. A text that has been read with no remark is not read again.

    A text that `is_itself` is taken as it stands.
    """
    values: list[T] = []
    for table, together in groupby(rows, attrgetter("table")):
        own, column = list(together), table.column(meaning.type, meaning.detail)
        if column is None:
            values += (read(row, None) for row in own)
            continue
        known, texts = own[0].account.readings(column, read), table.rows.texts_at(column.number)
        if is_itself and not known and isinstance(own[-1].held, int):
            known.update((text, text) for text in filter(is_itself, set(texts)))
        values += _read_column(own, column, read, known)
    return values


def _read_column(
    rows: Sequence[Row], column: Column, read: Callable[[Row, Column], T], known: dict[str, T]
) -> list[T]:
    account, texts = rows[0].account, rows[0].table.rows.texts_at(column.number)

    def anew(row: Row) -> T:
        remarks = len(account.problems)
        value = read(row, column)
        if isinstance(row.held, int) and len(account.problems) == remarks:
            known[texts[row.held]] = value
        return value

    return [(isinstance(row.held, int) and known.get(texts[row.held])) or anew(row) for row in rows]


def ids_of(rows: Iterable[Row]) -> list[str | None]:
    return read_each(rows, _ID, _id_in, ids.is_numeric)


def _id_in(row: Row, _column: Column | None) -> str | None:
    return row.id()


def is_no_id(text: str, column: Column) -> bool:
    """One "Na" can be somebody's id. Several say that the id is missing."""
    return is_nothing(text) and (not is_a_word(text) or column.sample.count(text) > 1)


def _id_among_words(text: str, column: Column) -> str | None:
    """An Israeli id, among others, with its label before it or a remark in brackets after it."""
    found = _REMARKED_ID.fullmatch(text)
    if found is None or found[2] == text or not ids.is_israeli_id(found[2]):
        return None
    is_labelled = not found[1] or heading_of(found[1]) == "id"
    return found[2] if is_labelled and holds_israeli_ids(column) else None


def _may_be_a_refusal(text: str) -> bool:
    """ "0 (rejected)" must never become a promise."""
    return mentions("rejected", text) or mentions("negation", text)


def _is_other_bound(found: Worded, bound: Bound | None) -> bool:
    """Whether the words say something else than the column: "up to 2" is no minimum target."""
    if found.says("at_least") or found.says("at_most"):
        return found.says("at_most" if bound == "minimum" else "at_least") and bound is not None
    return found.says("comparison") or found.says("negation")


def _is_within(part: str, name: str) -> bool:
    return not part or set(words_of(part)) < set(words_of(name))
