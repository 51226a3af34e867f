"""A CSV file, with any usual separator, as a sheet."""

import csv
import io
import re
from collections.abc import Iterator
from functools import cache
from itertools import islice

from matcher_lambda.formats.documents.account import Account, SpreadsheetError
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.cell_texts import needs_quoting
from matcher_lambda.formats.input.encodings import HEBREW, WESTERN, Encoding, marked_encoding
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, error
from matcher_lambda.formats.input.vocabulary import heading_of
from matcher_lambda.formats.sheets.cells.sheet import Cell, Sheet, text_cell

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'"?sep=([,;\t|])"?\s*?(?:\r\n?|\n)', re.IGNORECASE)
# How exports keep Excel from reading a cell as a number or a formula: ="007" and '=text.
_GUARDED = re.compile(r'="(.*)"|\'([=+\-@].*)')


def read_csv(file: File, separator: str | None = None, chosen: Encoding | None = None) -> Sheet:
    """A byte-order mark is a fact, so it comes before the `chosen` encoding."""
    encoding = marked_encoding(file.content) or chosen or file.encoding((HEBREW, WESTERN))
    try:
        text = file.text(encoding).removesuffix("\x1a")
    except InputError as refusal:
        if refusal.problems[0].code != "encoding" and not chosen:
            raise
        raise SpreadsheetError(Account(encoding=encoding), *refusal.problems) from None
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], text[declared.end() :]
    elif separator is None:
        separator = max(_SEPARATORS, key=lambda candidate: _fitness(text, candidate))
    sheet = Sheet(file.place, encoding)
    # Counting is far quicker than reading the cells, so an oversize file is refused first.
    if text.count("\n") > limits.FILLED_ROWS and _filled_rows(text, separator) > limits.FILLED_ROWS:
        raise InputError(error("too_many_rows", sheet.place, limit=limits.FILLED_ROWS))
    sheet.add_rows(_cells(text, separator, sheet))
    return sheet


def _cells(text: str, separator: str, sheet: Sheet) -> dict[int, dict[int, Cell]]:
    number = 0
    cells: dict[int, dict[int, Cell]] = {}
    cell_of, has_quotes = cache(_cell), '"' in text
    try:
        for number, row in enumerate(_rows(text, separator, strict=True), start=1):
            # Two bare ditto marks pass for the quotes around one value, which swallows a row.
            if has_quotes and any(raw.endswith(separator) and "\n" in raw for raw in row):
                raise InputError(error("csv_quotes", sheet.place_of(number)))
            if own := {at: cell for at, cell in enumerate(map(cell_of, row), start=1) if cell}:
                cells[number] = own
            if len(own) > limits.FILLED_COLUMNS or len(cells) > limits.FILLED_ROWS:
                break  # and it is refused
    except csv.Error:
        raise InputError(error("csv_quotes", sheet.place_of(number + 1))) from None
    return cells


def _filled_rows(text: str, separator: str) -> int:
    try:
        return sum(map(any, _rows(text, separator, strict=True)))
    except csv.Error:
        return 0  # reading will name the row


def _cell(raw: str) -> Cell | None:
    if not raw:
        return None
    if guarded := _GUARDED.fullmatch(raw):
        return text_cell(guarded[1] or guarded[2] or "", guarded[2] is not None)
    if raw[0] == "'" and raw[-1] != "'" and needs_quoting(raw[1:]):
        return text_cell(raw[1:], True)
    return text_cell(raw)


def _rows(text: str, separator: str, *, strict: bool) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _fitness(text: str, separator: str) -> tuple[int, int]:
    """How many headings this separator reveals, and then how many cells."""
    rows = islice(_rows(text[:20_000], separator, strict=False), 50)
    cells = [cell for row in rows for cell in row]
    return sum(heading_of(cell) is not None for cell in cells), len(cells)
