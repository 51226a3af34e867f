"""What each cell of a workbook holds, given its type, its style and the shared texts."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils.cell import column_index_from_string, coordinate_to_tuple
from openpyxl.utils.datetime import from_excel, from_ISO8601
from openpyxl.xml.constants import SHEET_MAIN_NS

from matcher_lambda.formats.documents.market_document import plain_number
from matcher_lambda.formats.sheets.cells.plain_rows import plain_cells
from matcher_lambda.formats.sheets.cells.rows import Cell
from matcher_lambda.formats.sheets.cells.sheet import text_cell

_VALUE, _FORMULA, _INLINE, _TEXT = (f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("v", "f", "is", "t"))
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.')
_HYPERLINK = re.compile(r'\s*HYPERLINK\(\s*"([^"]+)"\s*[,;)]', re.IGNORECASE)
_WHOLE_NUMBER = re.compile("[1-9][0-9]{0,14}")
_REMEMBERED_CELLS = 16_384


def text_in(element: Any) -> Any:
    """A text, or its runs if parts of it are formatted."""
    if plain := element.findtext(_TEXT):
        return plain
    runs = CellRichText.from_tree(element)
    return runs[0] if len(runs) == 1 and isinstance(runs[0], str) else runs


class CellReader:
    """`texts` are the workbook's shared texts."""

    def __init__(self, book: Any, texts: list[Any]):
        self._book, self._texts = book, texts
        # The numbers of the styles that change what a cell means
        self._struck, self._percent, self._quoted = set[int](), set[int](), set[int]()
        for number, style in enumerate(book._cell_styles):
            if style.fontId < len(book._fonts) and book._fonts[style.fontId].strike:
                self._struck.add(number)
            if style.quotePrefix:
                self._quoted.add(number)
            own = style.numFmtId - BUILTIN_FORMATS_MAX_SIZE
            shown = book._number_formats[own] if own >= 0 else BUILTIN_FORMATS.get(style.numFmtId)
            if "%" in _LITERAL_IN_FORMAT.sub("", shown or ""):
                self._percent.add(number)
        self._special = self._struck | self._percent | book._date_formats
        # The address of each cell of the last row that is a HYPERLINK formula, by column
        self.links: dict[int, str] = {}
        # Most of a large sheet is the same few schools, cities and choices.
        self._remembered = lru_cache(_REMEMBERED_CELLS)(self._saved)

    def cells_of(self, row: Element) -> dict[int, Cell | None]:
        """By column. A cell that states no column follows the one before it."""
        remembered, column_of = self._remembered, column_index_from_string
        self.links.clear()
        if (plain := plain_cells(row)) is not None:
            return {
                column_of(at): remembered(style, kind, value) for at, style, kind, value in plain
            }
        cells, column = {}, 0
        for element in row:
            reference = element.get("r")
            column = coordinate_to_tuple(reference)[1] if reference else column + 1
            kind, style = element.get("t", ""), element.get("s", "")
            if kind == "inlineStr":
                inline = element.find(_INLINE)
                saved = None if inline is None else text_in(inline)
                read = remembered if isinstance(saved, str) else self._saved
                cell = read(style, kind, saved)
            else:
                saved = element.findtext(_VALUE)
                cell = remembered(style, kind, saved)
            if (formula := element.findtext(_FORMULA)) is not None:
                if link := _HYPERLINK.match(formula):
                    self.links[column], cell = link[1], cell or Cell(link[1])
                elif not saved and kind not in ("str", "inlineStr"):
                    cell = Cell(f"={formula}", "formula")
                elif cell and kind != "e":
                    cell = cell._replace(is_computed=True)
            cells[column] = cell
        return cells

    def _saved(self, style_text: str, kind: str, value: Any) -> Cell | None:
        style = int(style_text) if style_text else 0
        if not value:
            return None
        if kind == "s":
            value = self._texts[int(value)]
        elif kind in ("", "n"):
            if style not in self._special and _WHOLE_NUMBER.fullmatch(value):
                return Cell(value)
            try:
                value = self._as_shown(value, style)
            except OverflowError:
                return Cell("#VALUE!", "error")
        elif kind == "e":
            return Cell(value, "error")
        elif kind == "b":
            value = bool(int(value))
        elif kind == "d":
            value = from_ISO8601(value)
        is_struck = style in self._struck
        if isinstance(value, CellRichText):
            value, is_struck = _unstruck(value, is_struck)
        cell = text_cell(value, style in self._quoted) if isinstance(value, str) else _cell(value)
        return cell._replace(is_struck=True) if cell and is_struck else cell

    def _as_shown(self, text: str, style: int) -> object:
        """A number, a percentage or a date. Raises `OverflowError` if no date has that number."""
        number = float(text) if "." in text or "e" in text or "E" in text else int(text)
        if style in self._book._date_formats:
            is_duration = style in self._book._timedelta_formats
            try:
                return from_excel(number, self._book.epoch, timedelta=is_duration)
            except ValueError as failure:
                raise OverflowError from failure
        return f"{number * 100:.12g}%" if style in self._percent else number


def _unstruck(runs: Iterable[Any], is_struck: bool) -> tuple[str, bool]:
    """The part of a text that is not struck out, and False. If all is struck: all, and True."""
    whole, left = "", ""
    for run in runs:
        whole += str(run)
        if not (run.font.strike if isinstance(run, TextBlock) else is_struck):
            left += str(run)
    return (left, False) if left.strip() else (whole, True)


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
