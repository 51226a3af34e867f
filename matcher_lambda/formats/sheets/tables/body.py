"""The rows under a table's headings, without those that are not read."""

from collections.abc import Sequence
from itertools import chain, count

from matcher_lambda.formats.documents.column_types import is_a_word
from matcher_lambda.formats.documents.read_as import UNUSED
from matcher_lambda.formats.input.problems import error, warning
from matcher_lambda.formats.input.vocabulary import mentions
from matcher_lambda.formats.sheets.cells.rows import Cell
from matcher_lambda.formats.sheets.tables.asides import Asides, Fits
from matcher_lambda.formats.sheets.tables.merged_rows import whole_rows
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.table import Cells, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

# A row that is left out for any other reason holds nothing, or is out by the user's own word.
_WARNINGS = {"note": "note_skipped", "total": "total_skipped", "struck": "struck_row"}
_HOLD_NOBODY = ("blank", "headings_again")
_START_A_SECTION = ("note", "total", "headings_again")


def rows_of(
    tables: Sequence[Table], account: AccountBuilder, fits: Fits = lambda _column, _text: None
) -> list[Row]:
    """Tables of people or programs that have rows, of which none is read, are an error."""
    bodies = [_Body(table, account, fits) for table in tables]
    rows = list(chain.from_iterable(body.rows() for body in bodies))
    for table, body in zip(tables, bodies, strict=True):
        if not rows and body.set_aside and not table.columns_of("setting"):
            account.problems.append(error("no_row_read", table.place, count=body.set_aside))
    return rows


class _Body:
    def __init__(self, table: Table, account: AccountBuilder, fits: Fits):
        self._table, self._account, self._fits = table, account, fits
        self._asides = Asides(table, fits)
        self._used = {c.number: c for c in table.columns if c.meaning != UNUSED}
        self._who = {c.number for c in table.columns_of("id", "name", "first_name", "last_name")}
        self._who = self._who or {min(self._used)}
        self._leaving = [column for column in table.columns if column.leaving]
        self.set_aside = 0
        self._people: list[Row] = []
        self._above: Cells = {}
        self._section, self._before_section = table.heading_row or 0, 0

    def rows(self) -> list[Row]:
        table, account, sheet, people = self._table, self._account, self._table.sheet, self._people
        if hidden := sheet.hidden_rows and sheet.hidden_rows.intersection(table.rows):
            account.problems.append(warning("hidden_rows", sheet.place, count=len(hidden)))
        if self._leaving or sheet.merged_up or not table.rows.are_plain():
            for numbers, cells in whole_rows(table, account):
                self._judge(numbers, cells)
            return people
        for index, number, is_sure in zip(count(), table.rows, self._asides.sure_rows()):
            if is_sure and people:
                people.append(Row(table, number, index, account, self._section))
            else:
                self._judge((number,), table.rows[number])
        return people

    def _judge(self, numbers: Sequence[int], cells: Cells) -> None:
        number, people = numbers[0], self._people
        reason = self._stated_reason(numbers, cells)
        reason = reason or self._asides.verdict(cells, people, len(people) - self._before_section)
        if reason in (None, "doubted", "struck", "by_value"):
            self._above = cells = self._with_dittos_repeated(number, cells, self._above)
        if reason not in (None, "doubted"):
            self._leave_out(numbers, cells, reason)
            if reason in _START_A_SECTION:
                self._section, self._before_section = number, len(people)
            return
        row = Row(self._table, number, self._unstruck(number, cells), self._account, self._section)
        if reason or (not people and self._is_called_example(cells)):
            key = self._table.column("id") or self._used[min(self._who)]
            row.warn("row_doubted", key, text=self._text_of(cells, " | "))
        people.append(row)

    def _stated_reason(self, numbers: Sequence[int], cells: Cells) -> str | None:
        """Why the author or the user has said that the row does not count."""
        for column in self._leaving:
            typed = (self._table.sheet.rows[number].get(column.number) for number in numbers)
            if column.leaving & ({cell.text for cell in typed if cell} or {""}):
                return "by_value"
        return "struck" if any(cells[at].is_struck for at in self._who if at in cells) else None

    def _is_called_example(self, cells: Cells) -> bool:
        """A template's first row may show how to fill it in."""
        texts = (cells[at].text for at in self._who if at in cells)
        return any(mentions("sample", text) for text in texts if "@" not in text)

    def _text_of(self, cells: Cells, between: str | None = None) -> str:
        """All the row's texts with this `between` them, or else its first."""
        said = self._asides.said_in(cells) or cells
        texts = [said[at].text for at in sorted(said)]
        return between.join(texts) if between else next(iter(texts), "")

    def _leave_out(self, numbers: Sequence[int], cells: Cells, reason: str) -> None:
        sheet = self._table.sheet
        self.set_aside += reason not in _HOLD_NOBODY
        for number in numbers:
            self._account.leave_out(sheet, number, None, reason)
        if code := _WARNINGS.get(reason):
            place = sheet.place_of(numbers[0])
            self._account.problems.append(warning(code, place, value=self._text_of(cells)))

    def _with_dittos_repeated(self, number: int, cells: Cells, above: Cells) -> Cells:
        dittos = [at for at, cell in cells.items() if cell.kind == "ditto" and at in self._used]
        if not dittos:
            return cells
        return {**cells, **{at: self._meant(number, at, cells[at], above.get(at)) for at in dittos}}

    def _meant(self, number: int, at: int, ditto: Cell, above: Cell | None) -> Cell:
        """A mark with nothing above it stays a mark, and is refused if it is read."""
        column = self._used[at]
        is_word = is_a_word(ditto.text)
        is_a_name = is_word and (at in self._who or above is None or above.text == ditto.text)
        if is_a_name or column.meaning.type == "team" or self._fits(column, ditto.text):
            return ditto._replace(kind="text")
        if is_word:
            values = {"heading": column.name, "value": ditto.text}
            place = self._table.sheet.place_of(number, at)
            self._account.problems.append(warning("read_as_ditto", place, **values))
        return above._replace(is_struck=ditto.is_struck) if above else ditto

    def _unstruck(self, number: int, cells: Cells) -> Cells:
        struck = [at for at, cell in cells.items() if cell.is_struck and at in self._used]
        for at in struck:
            sheet = self._table.sheet
            told = warning("struck_cell", sheet.place_of(number, at), value=cells[at].text)
            self._account.leave_out(sheet, number, at, "struck", told)
        return {at: cell for at, cell in cells.items() if at not in struck} if struck else cells
