"""Find a table in a sheet by its headings, and tell its rows from the notes around it."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from matcher_lambda.formats.problems import InputError, Place, Problem, error, warning
from matcher_lambda.formats.sheets.cells import Sheet
from matcher_lambda.formats.sheets.row import Column, Row
from matcher_lambda.formats.vocabulary import attribute_key, choice_number, heading_of, is_total

_ROWS_ABOVE_HEADINGS = 200


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    heading_row: int
    columns: tuple[Column, ...]

    @property
    def place(self) -> Place:
        return self.sheet.place_of(self.heading_row)

    def place_of(self, column: Column) -> Place:
        return self.sheet.place_of(self.heading_row, column.number)

    def column(self, heading: str) -> Column | None:
        return next((column for column in self.columns if column.heading == heading), None)

    def rows(self, problems: list[Problem], used: Collection[Column]) -> Iterator[Row]:
        """The rows under the headings, without totals and repeats of the headings."""
        problems += self._doubled_headings(used)
        problems += self._unreadable_headings()
        headings = self.sheet.rows.get(self.heading_row, {})
        headed = {column.number for column in self.columns}
        below = [number for number in self.sheet.rows if number > self.heading_row]
        if hidden := self.sheet.hidden_rows.intersection(below):
            problems.append(warning("hidden_rows", self.sheet.place, count=len(hidden)))
        stray_columns: set[int] = set()
        for number in below:
            cells = self.sheet.rows[number]
            inside = {at: cell for at, cell in cells.items() if at in headed}
            if not inside or (len(inside) > 1 and inside.items() <= headings.items()):
                continue
            for at in sorted(cells.keys() - headed - stray_columns):
                stray_columns.add(at)
                problems.append(self._stray_cell(number, at))
            row = Row(self.sheet, number, inside, problems)
            if is_total(row.first_text) and len(inside) <= 3:
                row.skip_as_note()
            else:
                yield row

    def _unreadable_headings(self) -> Iterator[Problem]:
        """Such a column's values would otherwise be passed over."""
        for at, cell in self.sheet.rows.get(self.heading_row, {}).items():
            below = (
                cells for number, cells in self.sheet.rows.items() if number > self.heading_row
            )
            if cell.kind not in ("text", "date") and any(at in cells for cells in below):
                place = self.sheet.place_of(self.heading_row, at)
                yield error("heading_unreadable", place, value=cell.text)

    def _doubled_headings(self, used: Collection[Column]) -> Iterator[Problem]:
        meanings = {_meaning(column) for column in used}
        seen: set[str | int] = set()
        for column in self.columns:
            if _meaning(column) in seen & meanings:
                yield error("heading_twice", self.place_of(column), heading=column.label)
            seen.add(_meaning(column))

    def _stray_cell(self, row: int, column: int) -> Problem:
        place, text = self.sheet.place_of(row, column), self.sheet.rows[row][column].text
        # In CSV, one cell too many means that a separator inside a value shifted the row.
        if self.sheet.is_csv and column == self.columns[-1].number + 1:
            return error("csv_row_too_long", place, value=text)
        return warning("cell_without_heading", place, value=text)


def _meaning(column: Column) -> str | int:
    return column.heading or choice_number(column.label) or attribute_key(column.label)


def find_table(sheet: Sheet, headings: Collection[str]) -> Table | None:
    """The table under the first row that has all of these standard headings."""
    found = None
    for number, cells in islice(sheet.rows.items(), _ROWS_ABOVE_HEADINGS):
        columns = tuple(Column(at, c.text, heading_of(c.text)) for at, c in sorted(cells.items()))
        if {column.heading for column in columns}.issuperset(headings):
            table = Table(sheet, number, columns)
            if len(columns) > 1:
                return table
            found = found or table  # a lone word may be a title; prefer a row of headings
    return found


def the_one(sheets: Sequence[Sheet]) -> Sheet:
    """Of sheets that could each be the one meant, the only one, or the only visible one."""
    visible = [sheet for sheet in sheets if not sheet.is_hidden] or sheets
    if len(visible) > 1:
        other = visible[0].place.sheet or visible[0].place.file or ""
        raise InputError(error("two_sheets", visible[1].place, other=other))
    return visible[0]


def find_the_table(sheets: Sequence[Sheet], headings: Collection[str]) -> Table | None:
    """The one table with these headings. A template that nobody filled is no rival."""
    tables = [table for sheet in sheets if (table := find_table(sheet, headings))]
    filled = [table for table in tables if max(table.sheet.rows) > table.heading_row] or tables[:1]
    if not filled:
        return None
    sheet = the_one([table.sheet for table in filled])
    return next(table for table in filled if table.sheet is sheet)
