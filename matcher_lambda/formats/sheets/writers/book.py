"""Write workbooks in which text stays text, whatever it starts with."""

import io
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any

from xlsxwriter import Workbook

from matcher_lambda.formats.input.cell_texts import needs_quoting
from matcher_lambda.wording import DIRECTIONS, Language

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_RIGHT_TO_LEFT = 2
_LONGEST_DROPDOWN = 255
_PERCENT_BAR = {
    "type": "data_bar",
    "bar_color": "#8CC5B7",
    "min_type": "num",
    "min_value": 0,
    "max_type": "num",
    "max_value": 100,
}

Value = str | float | None


class Book:
    def __init__(self, language: Language):
        self._file = io.BytesIO()
        self._is_rtl = DIRECTIONS[language] == "rtl"
        # Without a reading order, a sentence that starts with a name or a number is scrambled.
        usual = {"reading_order": _RIGHT_TO_LEFT} if self._is_rtl else {}
        self._book = Workbook(self._file, {"in_memory": True, "default_format_properties": usual})
        # A fixed date, so that the same content gives the same bytes.
        self._book.set_properties({"created": datetime(2020, 1, 1, tzinfo=UTC)})
        self.heading = self.format(bold=True, font_color="white", bg_color="#17594E")
        self.text = self.format(num_format="@")
        self._quoted = self.format(num_format="@", quote_prefix=True)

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
                own = self._quoted if needs_quoting(value) else style or self.text
                sheet.write_string(row, column, value, own)
            elif value is not None:
                sheet.write_number(row, column, value, style)

    def table(
        self,
        title: str,
        headings: Sequence[str],
        rows: Sequence[Sequence[Value]],
        *,
        is_for_typing: bool = False,
        percent_bars: Iterable[int] = (),
    ) -> None:
        """A sheet that holds one table, with a filter and columns that fit.

        In the columns `percent_bars`, each number from 0 to 100 is also drawn as a bar.
        """
        columns = zip(headings, *rows[:200], strict=True)
        widths = [min(max(len(str(v or "")) for v in column) + 4, 90) for column in columns]
        sheet = self.sheet(title, widths)
        for column, width in enumerate(widths if is_for_typing else ()):
            sheet.set_column(column, column, width, self.text)  # so that an id keeps its zeros
        self.write_row(sheet, 0, headings, self.heading)
        for number, row in enumerate(rows, start=1):
            self.write_row(sheet, number, row)
        for column in percent_bars:
            sheet.conditional_format(1, column, len(rows), column, dict(_PERCENT_BAR))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows), len(headings) - 1)

    def instructions(self, title: str, paragraphs: Iterable[str]) -> None:
        sheet, wrapped = self.sheet(title, [110]), self.format(text_wrap=True, valign="top")
        for row, paragraph in enumerate(paragraphs):
            self.write_row(sheet, 2 * row, [paragraph], wrapped)

    def close(self) -> bytes:
        self._book.close()
        return self._file.getvalue()


def add_dropdown(sheet: Any, first: int, last: int, column: int, options: Sequence[str]) -> None:
    """Other text may still be typed. Excel keeps the list short, and splits it at commas."""
    usable = [option for option in options if "," not in option and '"' not in option]
    while len(",".join(usable)) > _LONGEST_DROPDOWN:
        usable.pop()
    if usable:
        rule = {"validate": "list", "source": usable, "show_error": False}
        sheet.data_validation(first, column, last, column, rule)
