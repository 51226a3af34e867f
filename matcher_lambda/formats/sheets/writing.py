"""Write workbooks in which text stays text, whatever it starts with."""

import io
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any

from xlsxwriter import Workbook

from matcher_lambda.wording import DIRECTIONS, Language

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

Value = str | float | None


class Book:
    def __init__(self, language: Language):
        self._file = io.BytesIO()
        self._book = Workbook(self._file, {"in_memory": True})
        # A fixed date, so that the same content gives the same bytes.
        self._book.set_properties({"created": datetime(2020, 1, 1, tzinfo=UTC)})
        self._is_rtl = DIRECTIONS[language] == "rtl"
        self.heading = self.format(bold=True, font_color="white", bg_color="#17594E")
        self.text = self.format(num_format="@")

    def format(self, **properties: object) -> Any:
        return self._book.add_format(properties)

    def sheet(self, title: str, widths: Sequence[int]) -> Any:
        sheet = self._book.add_worksheet(title)
        if self._is_rtl:
            sheet.right_to_left()
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        return sheet

    def write_row(self, sheet: Any, row: int, values: Iterable[Value], style: Any = None) -> None:
        for column, value in enumerate(values):
            if isinstance(value, str):
                sheet.write_string(row, column, value, style or self.text)
            elif value is not None:
                sheet.write_number(row, column, value, style)

    def table(self, title: str, headings: Sequence[str], rows: Sequence[Sequence[Value]]) -> None:
        """A sheet that holds one table, with a filter and columns that fit."""
        columns = zip(headings, *rows[:200], strict=True)
        widths = [min(max(len(str(v or "")) for v in column) + 4, 90) for column in columns]
        sheet = self.sheet(title, widths)
        self.write_row(sheet, 0, headings, self.heading)
        for number, row in enumerate(rows, start=1):
            self.write_row(sheet, number, row)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows), len(headings) - 1)

    def close(self) -> bytes:
        self._book.close()
        return self._file.getvalue()
