"""A CSV file, with any usual separator, as a sheet."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import compress, count, islice, repeat

from matcher_lambda.formats.documents.account import Account, SpreadsheetError
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.cell_texts import needs_quoting
from matcher_lambda.formats.input.encodings import HEBREW, WESTERN, Encoding, marked_encoding
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.ids import is_numeric
from matcher_lambda.formats.input.problems import InputError, error
from matcher_lambda.formats.input.vocabulary import heading_of
from matcher_lambda.formats.sheets.cells.rows import Cell, Line, Lines, Rows
from matcher_lambda.formats.sheets.cells.sheet import Sheet, text_cell

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'"?sep=([,;\t|])"?\s*?(?:\r\n?|\n)', re.IGNORECASE)
# How exports keep Excel from reading a cell as a number or a formula: ="007" and '=text.
_GUARDED = re.compile(r'="(.*)"|\'([=+\-@].*)')


class _Texts(dict[str, str]):
    """Each cell's text, by what was typed. A cell that is more than its text is among the `odd`."""

    def __init__(self) -> None:
        self.odd: dict[str, Cell] = {}

    def __missing__(self, raw: str) -> str:
        text = raw
        if not is_numeric(raw):
            text = cell.text if (cell := _cell(raw)) else ""
            if cell and cell != Cell(text):
                self.odd[raw] = cell
        self[raw] = text
        return text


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
    _fill(sheet, text, separator)
    return sheet


def _fill(sheet: Sheet, text: str, separator: str) -> None:
    texts, numbers, lines, number = _Texts(), list[int](), list[Line](), 0
    typed = _rows(text, separator, strict=True)
    if '"' in text:
        typed = _without_swallowed_rows(typed, separator)
    try:
        for number, line in enumerate(map(tuple, map(map, repeat(texts.__getitem__), typed)), 1):
            if any(line):
                numbers.append(number)
                lines.append(line)
                if len(lines) > limits.FILLED_ROWS:
                    break  # and it is refused
    except csv.Error:
        raise InputError(error("csv_quotes", sheet.place_of(number + 1))) from None
    sheet.rows = Lines(numbers, lines)
    sheet.note_added(_filled_columns(lines))
    if texts.odd:
        rows = enumerate(_rows(text, separator, strict=True), start=1)
        sheet.rows = Rows((n, cells) for n, row in rows if (cells := _cells(row, texts)))


def _without_swallowed_rows(rows: Iterable[list[str]], separator: str) -> Iterator[list[str]]:
    """Two bare ditto marks pass for the quotes around one value, which swallows a row."""
    for row in rows:
        if any(raw.endswith(separator) and "\n" in raw for raw in row):
            raise csv.Error
        yield row


def _filled_columns(lines: Iterable[Line]) -> set[int]:
    """It stops at more than a sheet may have."""
    columns, without_gap = set[int](), 0
    for line in lines:
        if len(line) > without_gap and len(columns) <= limits.FILLED_COLUMNS:
            columns.update(islice(compress(count(1), line), limits.FILLED_COLUMNS + 1))
            while without_gap + 1 in columns:
                without_gap += 1
    return columns


def _cells(row: list[str], texts: _Texts) -> dict[int, Cell]:
    filled = (own for own in enumerate(row, start=1) if texts[own[1]])
    return {at: texts.odd.get(raw) or Cell(texts[raw]) for at, raw in filled}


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
