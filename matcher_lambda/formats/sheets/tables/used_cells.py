"""Keep the account while a file is read. What no reader claims is reported, never dropped."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, filterfalse
from typing import Any, NoReturn, TypeVar

from matcher_lambda.formats.documents.account import (
    Account,
    Aside,
    ColumnAccount,
    SheetAccount,
    SheetUse,
    SpreadsheetError,
    TableAccount,
    ValueAccount,
)
from matcher_lambda.formats.documents.read_as import ColumnType, Meaning, ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.encodings import WESTERN
from matcher_lambda.formats.input.problems import Place, Problem, warning
from matcher_lambda.formats.sheets.cells.sheet import Sheet, letter_of
from matcher_lambda.formats.sheets.tables.table import Cells, Column, Table

T = TypeVar("T")

_LONG_NUMBER = re.compile(r"\d{5}")
_FIRST_VALUES = 4
_FEW_VALUES, _FIRST_LOOK = 30, 2000
_LONGEST_TEXT = 120
_WORDS_IN_A_SENTENCE = 4


@dataclass
class _Notes:
    """Notes on one sheet. `labels` and `left_out` are by row and column, or None for a row."""

    use: SheetUse | None = None
    reason: str | None = None
    tables: list[Table] = field(default_factory=list)
    labels: dict[tuple[int, int | None], str] = field(default_factory=dict)
    left_out: dict[tuple[int, int | None], str] = field(default_factory=dict)
    joined: set[int] = field(default_factory=set)


class AccountBuilder:
    """Builds the account of one file while it is read, and gathers the problems."""

    def __init__(self, sheets: Sequence[Sheet], read_as: ReadAs):
        self.sheets, self.read_as = sheets, read_as
        self.problems: list[Problem] = []
        self.meanings: list[Meaning] = []
        self.higher_is_better: bool | None = None
        self._notes = {sheet: _Notes() for sheet in sheets}
        self._types: dict[tuple[Table, int], ColumnType] = {}
        self._readings: dict[tuple[int, object], tuple[Column | None, dict[str, Any]]] = {}
        for sheet in sheets:
            # Other code pages make as much sense as this one, with other accents.
            if sheet.encoding == WESTERN and read_as.encoding is None:
                self.problems.append(warning("encoding_guessed", sheet.place))

    def readings(self, column: Column | None, way: object) -> dict[str, Any]:
        """What this column's texts have given when they were read in this way."""
        # Columns of two sheets can be equal. Keeping this one keeps its identity its own.
        return self._readings.setdefault((id(column), way), (column, {}))[1]

    def use_sheet(self, sheet: Sheet, use: SheetUse) -> None:
        self._notes[sheet].use = use

    def leave_sheet(self, sheet: Sheet, reason: str, *problems: Problem) -> None:
        self._notes[sheet].reason = reason
        self.problems += problems

    def use_table(self, table: Table, use: SheetUse) -> None:
        self.use_sheet(table.sheet, use)
        self._notes[table.sheet].tables.append(table)
        self.problems += [problem for column in table.columns for problem in column.problems]

    def note_type(self, table: Table, column: Column, type_: ColumnType) -> None:
        """What a column of attributes turned out to hold."""
        self._types[table, column.number] = type_

    def note_joined(self, sheet: Sheet, row: int) -> None:
        """Note that a row was read as part of the one above it."""
        self._notes[sheet].joined.add(row)

    def use_label(self, sheet: Sheet, row: int, column: int, what: str) -> None:
        self._notes[sheet].labels[row, column] = what

    def leave_out(
        self, sheet: Sheet, row: int, column: int | None, reason: str, *problems: Problem
    ) -> None:
        """Note that one cell, or with no `column` the whole row, is not read."""
        self._notes[sheet].left_out[row, column] = reason
        self.problems += problems

    def finish(self, value: T) -> Reading[T]:
        """Raises `SpreadsheetError` if any problem is an error."""
        if self.has_errors:
            self.fail()
        account = self._account()
        return Reading(value, self._in_order(), account)

    @property
    def has_errors(self) -> bool:
        return any(problem.severity == "error" for problem in self.problems)

    def fail(self, *problems: Problem) -> NoReturn:
        account = self._account()
        raise SpreadsheetError(account, *problems, *self._in_order())

    def _in_order(self) -> list[Problem]:
        """The problems in the file's order. A cell that was read twice is reported once."""
        sheets = {sheet.place: number for number, sheet in enumerate(self.sheets)}
        distinct = {
            (problem.code, problem.place, *problem.values.values()): problem
            for problem in self.problems
        }

        def position(problem: Problem) -> tuple[int, int]:
            place = problem.place
            return sheets.get(Place(place.file, place.sheet), -1), place.row or 0

        return sorted(distinct.values(), key=position)

    def _account(self) -> Account:
        sheets = [self._of_sheet(sheet) for sheet in self.sheets if sheet.rows]
        encoding = next((sheet.encoding for sheet in self.sheets if sheet.is_csv), None)
        return Account(sheets, tuple(self.meanings), self.higher_is_better, encoding)

    def _of_sheet(self, sheet: Sheet) -> SheetAccount:
        notes = self._notes[sheet]
        if notes.use:
            self._sweep(sheet, notes)
        elif notes.reason is None:
            notes.reason = "sheet_of_text" if _is_prose(sheet) else "sheet_unknown"
            if notes.reason == "sheet_unknown":
                first = _text_of(next(iter(sheet.rows.values())))
                self.problems.append(warning("sheet_unread", sheet.place, value=first))
        return SheetAccount(
            name=sheet.name,
            is_hidden=sheet.is_hidden,
            use=notes.use,
            reason=notes.reason,
            filled_rows=len(sheet.rows),
            tables=[self._of_table(table, notes) for table in notes.tables],
            labels=list(_asides(sheet, notes.labels)),
            left_out=list(_asides(sheet, notes.left_out)),
        )

    def _sweep(self, sheet: Sheet, notes: _Notes) -> None:
        """Report whatever lies outside the tables and the labels."""
        claimed = set[int]().union(*(chain(own.heading_rows, own.rows) for own in notes.tables))
        top = min(chain(claimed, (row for row, _ in notes.labels)), default=0)
        for number in sorted(filterfalse(claimed.__contains__, sheet.rows)):
            cells = {a: c for a, c in sheet.rows[number].items() if (number, a) not in notes.labels}
            most_in_a_title = 1 if notes.use == "populations" else 2
            is_title = number < top and len(cells) <= most_in_a_title and not _names_an_id(cells)
            for at in cells:
                notes.left_out[number, at] = "title_row" if is_title else "outside"
            if cells and not is_title:
                place = sheet.place_of(number, min(cells))
                self.problems.append(warning("outside_table", place, value=_text_of(cells)))

    def _of_table(self, table: Table, notes: _Notes) -> TableAccount:
        left_out = {row for row, column in notes.left_out if column is None}
        rows = list(filterfalse(left_out.__contains__, table.rows))
        firsts = list(filterfalse(notes.joined.__contains__, rows)) if notes.joined else rows
        pointed_at: dict[str | None, list[int]] = {}
        for place in (problem.place for problem in self.problems):
            if place.row in table.rows and Place(place.file, place.sheet) == table.sheet.place:
                pointed_at.setdefault(place.column, []).append(place.row or 0)

        def of_column(column: Column) -> ColumnAccount:
            cells = (table.rows[n][column.number] for n in firsts if column.number in table.rows[n])
            first = [_cut(cell.text) for cell, _ in zip(cells, range(_FIRST_VALUES), strict=False)]
            type_ = self._types.get((table, column.number), column.meaning.type)
            meaning, key = replace(column.meaning, type=type_), table.key_of(column)
            values = _values(table, column, pointed_at.get(column.letter, []))
            letter, reason = column.letter, column.reason
            return ColumnAccount(key, letter, column.label, meaning, reason, first, values)

        columns = list(map(of_column, table.columns))
        return TableAccount(sorted(table.heading_rows), columns, rows, len(rows) - len(firsts))


def _values(table: Table, column: Column, pointed_at: Sequence[int]) -> list[ValueAccount]:
    """`pointed_at` are the rows in which a problem names this column's cell."""
    noted, typed = {*column.mapping, *column.leaving}, table.typed_in(column)
    cells = (table.sheet.rows[row].get(column.number) for row in pointed_at[:_FEW_VALUES])
    noted |= {cell.text for cell in cells if cell}
    if not noted and len(set(typed[:_FIRST_LOOK])) > _FEW_VALUES:
        return []
    counts = Counter(typed)
    return [
        ValueAccount(text, rows, column.mapping.get(text), text in column.leaving)
        for text, rows in counts.most_common()
        if (len(counts) <= _FEW_VALUES or text in noted) and len(text) <= limits.CELL_LENGTH
    ]


def _asides(sheet: Sheet, reasons: dict[tuple[int, int | None], str]) -> Iterator[Aside]:
    for (row, column), reason in reasons.items():
        cells = sheet.rows[row]
        text = _text_of(cells) if column is None else _cut(cells[column].text)
        yield Aside(reason, None if column is None else letter_of(column), row, text)


def _is_prose(sheet: Sheet) -> bool:
    """Whether a sheet holds only sentences, perhaps under a title, and no id, like instructions."""
    texts = [cell.text for cells in sheet.rows.values() for cell in cells.values()]
    short = sum(text.count(" ") + 1 < _WORDS_IN_A_SENTENCE for text in texts)
    return short <= 1 and not any(map(_names_an_id, sheet.rows.values()))


def _names_an_id(cells: Cells) -> bool:
    return any(_LONG_NUMBER.search(cell.text) for cell in cells.values())


def _text_of(cells: Cells) -> str:
    return _cut(" | ".join(cells[at].text for at in sorted(cells)))


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"
