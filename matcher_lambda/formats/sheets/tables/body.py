"""The rows under a table's headings, without the notes, totals and struck-out rows among them."""

import re
from collections.abc import Iterator, Sequence

from matcher_lambda.formats.documents.column_types import answer_kind, is_nothing
from matcher_lambda.formats.documents.read_as import UNUSED
from matcher_lambda.formats.input.problems import warning
from matcher_lambda.formats.input.text import words_of
from matcher_lambda.formats.input.vocabulary import mentions, says_only, telling_words
from matcher_lambda.formats.sheets.cells.sheet import Cell
from matcher_lambda.formats.sheets.tables.columns import share
from matcher_lambda.formats.sheets.tables.layout import repeats
from matcher_lambda.formats.sheets.tables.row import Row, is_number
from matcher_lambda.formats.sheets.tables.table import Cells, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

_DIGIT = re.compile(r"\d")
_LONG_ID = re.compile(r"\d{6}")
_LONGEST_COUNT = 5
# A row that is left out for any other reason holds nothing that could change the match.
_WARNINGS = {"note": "note_skipped", "total": "total_skipped", "struck": "struck_row"}


def rows_of(tables: Sequence[Table], account: AccountBuilder) -> list[Row]:
    return [row for table in tables for row in _Body(table, account).rows()]


class _Body:
    def __init__(self, table: Table, account: AccountBuilder):
        self._table, self._account = table, account
        self._used = {column.number for column in table.columns if column.meaning != UNUSED}
        self._counters = {column.number for column in table.columns if column.reason == "counter"}
        self._headings = table.sheet.rows.get(table.heading_row or 0, {})
        self._id = id_ = table.column("id")
        self._has_digits = id_ is not None and share(id_, _DIGIT.search) >= 0.5
        self._has_long_ids = id_ is not None and share(id_, _LONG_ID.search) > 0.5
        self._who = {c.number for c in table.columns_of("id", "name", "first_name", "last_name")}
        self._who = self._who or {min(self._used)}

    def rows(self) -> Iterator[Row]:
        table, account, sheet = self._table, self._account, self._table.sheet
        if hidden := sheet.hidden_rows.intersection(table.rows):
            account.problems.append(warning("hidden_rows", sheet.place, count=len(hidden)))
        above: Cells = {}
        section = table.heading_row or 0
        for number, cells in table.rows.items():
            reason = self._why_left_out(cells)
            if reason is None and not above and self._is_example(cells):
                reason = "note"
            if any(cell.kind == "ditto" for cell in cells.values()):
                cells = {at: _repeated(cell, above.get(at)) for at, cell in cells.items()}
            if reason in (None, "struck"):
                above = cells
            if reason is None:
                yield Row(table, number, self._unstruck(number, cells), account, section)
                continue
            section = section if reason in ("struck", "blank") else number
            text = next(cells[at].text for at in sorted(cells.keys() - self._counters or cells))
            told = (
                [warning(_WARNINGS[reason], sheet.place_of(number), value=text)]
                if (reason in _WARNINGS)
                else []
            )
            account.leave_out(sheet, number, None, reason, *told)

    def _why_left_out(self, cells: Cells) -> str | None:
        if any(cells[at].is_struck for at in self._who if at in cells):
            return "struck"
        own_id = cells.get(self._id.number) if self._id else None
        if own_id and len(own_id.text) > _LONGEST_COUNT and own_id.text.isdigit():
            return None
        if repeats(self._headings, cells):
            return "headings_again"
        said = [cell.text for at, cell in cells.items() if at not in self._counters]
        # A form's unticked boxes, or formulas that were filled down past the last person.
        if all(is_nothing(text) or answer_kind(text) == "no" for text in said):
            return "blank" if self._id or not self._used & cells.keys() or len(said) < 2 else None
        if self._is_total(cells, own_id):
            return "total"
        return "note" if self._used.isdisjoint(cells) or self._is_note(said, own_id) else None

    def _is_example(self, cells: Cells) -> bool:
        """A template's first row may show how to fill it in, or say so in words."""
        own_id = cells[self._id.number].text if self._id and self._id.number in cells else ""
        is_in_words = " " in own_id and not re.search(r"\d{3}", own_id) and not is_nothing(own_id)
        is_called_so = any(mentions("sample", cells[at].text) for at in self._who if at in cells)
        return is_called_so or (is_in_words and self._has_long_ids)

    def _is_total(self, cells: Cells, own_id: Cell | None) -> bool:
        is_count = own_id is not None and is_number(own_id.text)
        words = [cell for cell in cells.values() if not is_number(cell.text)]
        if not words:
            is_computed = all(cell.is_computed for cell in cells.values())
            return is_computed or (is_count and self._has_long_ids)
        label = words[0].text
        if not mentions("total", label):
            # "14 | students"
            is_short = is_count and self._has_long_ids and len(cells) == 2
            return is_short and not telling_words(words_of(label))
        if self._id is None or not (self._has_long_ids or self._has_digits):
            return says_only("total", label) and len(words) == 1
        has_no_id = own_id is None or own_id in words or (is_count and self._has_long_ids)
        is_first = mentions("total", " ".join(words_of(label)[:2]))
        return (has_no_id and is_first and not _is_code(own_id)) or (
            says_only("total", label) and len(words) == 1
        )

    def _is_note(self, said: Sequence[str], own_id: Cell | None) -> bool:
        """Whether a row is a subheading or a remark.

        In a table without ids it never is, since there a lone cell can be a whole row.
        """
        if self._id is None or len(said) > 2 or any(map(is_number, said)):
            return False
        if own_id is None:
            return len(said) == 1
        is_word = self._has_digits and not _DIGIT.search(own_id.text)
        is_sentence = " " in own_id.text or own_id.text.endswith((":", "."))
        if len(said) == 2:
            return is_word and is_sentence and not is_nothing(own_id.text)
        return is_word or is_sentence

    def _unstruck(self, number: int, cells: Cells) -> Cells:
        struck = [at for at, cell in cells.items() if cell.is_struck and at in self._used]
        for at in struck:
            sheet = self._table.sheet
            told = warning("struck_cell", sheet.place_of(number, at), value=cells[at].text)
            self._account.leave_out(sheet, number, at, "struck", told)
        return {at: cell for at, cell in cells.items() if at not in struck} if struck else cells


def _is_code(cell: Cell | None) -> bool:
    """An id of letters and digits, such as a passport's."""
    return (
        cell is not None
        and cell.text.isalnum()
        and not is_number(cell.text)
        and bool(_DIGIT.search(cell.text))
    )


def _repeated(cell: Cell, above: Cell | None) -> Cell:
    """The cell that a ditto mark repeats.

    A mark with nothing above it stays a mark, and is refused if it is read.
    """
    return above._replace(is_struck=cell.is_struck) if cell.kind == "ditto" and above else cell
