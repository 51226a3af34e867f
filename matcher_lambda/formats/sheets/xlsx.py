"""An Excel workbook as sheets of saved values.

openpyxl's row parser is used directly: its public readers either lose hidden rows and merged cells
or build every cell of a merged range, and neither tells an empty cell from an uncomputed formula.
"""

import re
import warnings
from bisect import bisect
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from matcher_lambda.formats.documents.market_document import plain_number
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, Place, error
from matcher_lambda.formats.sheets.cells import Cell, Sheet, text_cell
from matcher_lambda.formats.sheets.linked_headings import compute_linked_headings
from matcher_lambda.formats.sheets.xlsx_archive import slimmed

# openpyxl warns of each feature that it would lose on saving, and we never save.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")

_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.')


def read_xlsx(file: File) -> list[Sheet]:
    try:
        book = load_workbook(
            slimmed(file), read_only=True, data_only=True, keep_links=False, rich_text=True
        )
        # openpyxl passes over a sheet whose part it cannot find.
        if not book.worksheets or len(book.sheetnames) < _sheets_listed(book):
            raise InputError(error("workbook_damaged", file.place))
        styles = _Styles(book)
        sheets = [_read_sheet(book, worksheet, styles, file.place) for worksheet in book.worksheets]
    except InputError:
        raise
    except Exception as failure:  # a damaged file fails in zlib, XML or openpyxl in countless ways
        raise InputError(error("workbook_damaged", file.place)) from failure
    compute_linked_headings(sheets)
    return sheets


def _sheets_listed(book: Any) -> int:
    parts = [name for name in book._archive.namelist() if name.endswith("/workbook.xml")]
    return len(re.findall(rb"<(?:\w+:)?sheet\s", book._archive.read(parts[0]))) if parts else 0


class _Styles:
    """The numbers of the styles that change what a cell means."""

    def __init__(self, book: Any):
        self.struck, self.percent = set[int](), set[int]()
        for number, style in enumerate(book._cell_styles):
            if style.fontId < len(book._fonts) and book._fonts[style.fontId].strike:
                self.struck.add(number)
            own = style.numFmtId - BUILTIN_FORMATS_MAX_SIZE
            shown = book._number_formats[own] if own >= 0 else BUILTIN_FORMATS.get(style.numFmtId)
            if "%" in _LITERAL_IN_FORMAT.sub("", shown or ""):
                self.percent.add(number)


class _Parser(WorkSheetParser):
    styles: _Styles

    def parse_cell(self, element: Any) -> Any:
        parsed: Any = super().parse_cell(element)
        column, value, style = parsed["column"], parsed["value"], parsed["style_id"]
        is_computed = element.find(FORMULA_TAG) is not None
        is_saved = element.findtext(VALUE_TAG) or element.get("t") in ("str", "inlineStr")
        if is_computed and not is_saved:
            return column, Cell(f"={element.findtext(FORMULA_TAG)}", "formula")
        if parsed["data_type"] == "e" and value:
            return column, Cell(str(value), "error")
        if style in self.styles.percent and type(value) in (int, float):
            value = f"{value * 100:.12g}%"
        is_struck = style in self.styles.struck
        if isinstance(value, CellRichText | tuple):
            value, is_struck = _unstruck(value, is_struck)
        cell = _cell(value)
        if cell and (is_struck or is_computed):
            cell = replace(cell, is_struck=is_struck, is_computed=is_computed)
        return column, cell


def _unstruck(runs: Iterable[Any], is_struck: bool) -> tuple[str, bool]:
    """The part of a text that is not struck out, and False. If all is struck: all, and True."""
    whole, left = "", ""
    for run in runs:
        whole += str(run)
        if not (run.font.strike if isinstance(run, TextBlock) else is_struck):
            left += str(run)
    return (left, False) if left.strip() else (whole, True)


def _read_sheet(book: Any, worksheet: Any, styles: _Styles, place: Place) -> Sheet:
    is_hidden = worksheet.sheet_state != "visible"
    sheet = Sheet(replace(place, sheet=worksheet.title), is_hidden=is_hidden)
    with worksheet._get_source() as source:
        parser: Any = _Parser(
            source,
            worksheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
            rich_text=True,
        )
        parser.styles = styles
        for number, cells in parser.parse():
            sheet.add_row(number, dict(cells))
            if parser.row_dimensions.pop(str(number), {}).get("hidden") in ("1", "true"):
                sheet.hidden_rows.add(number)
    if parser.merged_cells:
        _fill_down(sheet, parser.merged_cells.mergeCell)
    return sheet


def _fill_down(sheet: Sheet, ranges: Iterable[Any]) -> None:
    """A cell merged over several rows, such as one rank for a tie, holds for each of them."""
    filled = sorted(sheet.rows)
    reached: dict[int, int] = {}
    for column, first, last in sorted(
        (merged.min_col, merged.min_row, merged.max_row) for merged in ranges
    ):
        cell = sheet.rows.get(first, {}).get(column)
        # Ranges overlap only in a damaged file, where going over each again could take minutes.
        start = max(first, reached.get(column, 0))
        if cell is not None and start < last:
            reached[column] = last
            for number in filled[bisect(filled, start) : bisect(filled, last)]:
                sheet.rows[number][column] = cell


def _cell(value: object) -> Cell | None:
    if value is None:
        return None
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    if isinstance(value, date | time | timedelta):
        return Cell(str(value), "date")
    if isinstance(value, float):
        # Excel shows 15 digits; the rest is noise that would split a tie.
        return Cell(str(plain_number(float(f"{value:.15g}"))))
    return text_cell(str(value))
