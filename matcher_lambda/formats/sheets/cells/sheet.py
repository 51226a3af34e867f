"""A sheet as filled cells, whatever file it came from."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from string import ascii_uppercase

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.cell_texts import LONGEST_DITTO, kind_of_text
from matcher_lambda.formats.input.problems import InputError, Place, error
from matcher_lambda.formats.input.text import clean
from matcher_lambda.formats.input.vocabulary import is_ditto_word
from matcher_lambda.formats.sheets.cells.rows import Cell, Rows

# How Excel writes a character that XML cannot hold. Other programs pass it on as it is.
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
# Most names and addresses. They need no cleaning, and can be nothing but a text or a ditto word.
_ORDINARY = re.compile(r"[A-Za-z0-9א-ת@.-]++(?: [A-Za-z0-9א-ת@.-]++)*+")
_LAST_COLUMN = 16_384


def letter_of(column: int) -> str:
    """openpyxl has this too, but takes longer to load than a large CSV file does to read."""
    return letter_of((column - 1) // 26) + ascii_uppercase[(column - 1) % 26] if column else ""


@lru_cache(maxsize=8192)
def text_cell(raw: str, is_quoted: bool = False) -> Cell | None:
    """A text that `is_quoted`, with Excel's leading apostrophe, is text whatever it looks like."""
    if _ORDINARY.fullmatch(raw) and (len(raw) >= LONGEST_DITTO or not is_ditto_word(raw)):
        return Cell(raw)
    if "_x" in raw:
        raw = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), raw)
        raw = raw.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    text = clean(raw)
    lines = tuple(filter(None, map(clean, raw.splitlines()))) if "\n" in raw else ()
    return Cell(text, "text" if is_quoted else kind_of_text(text), lines) if text else None


@dataclass(slots=True, eq=False)
class Sheet:
    """The filled cells, by row and column, both counted from 1 as the user sees them.

    Only a CSV file has an `encoding`. `merged_up` holds the row and column of each cell that is
    merged with the one above it, and `links` the address behind a cell's words.
    """

    place: Place
    encoding: str | None = None
    is_hidden: bool = False
    rows: Rows = field(default_factory=Rows)
    hidden_rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)
    merged_up: set[tuple[int, int]] = field(default_factory=set)
    links: dict[tuple[int, int], str] = field(default_factory=dict)

    @property
    def is_csv(self) -> bool:
        return self.encoding is not None

    @property
    def name(self) -> str:
        return self.place.sheet or self.place.file or ""

    def add_row(self, number: int, cells: Mapping[int, Cell | None]) -> None:
        if filled := {at: cell for at, cell in cells.items() if cell is not None}:
            self.rows.put(number, filled)
            self.note_added(filled)

    def note_added(self, columns: Iterable[int]) -> None:
        """Refuses a sheet that has grown too large."""
        self.columns.update(columns)
        if len(self.rows) > limits.FILLED_ROWS:
            raise InputError(error("too_many_rows", self.place, limit=limits.FILLED_ROWS))
        if len(self.columns) > limits.FILLED_COLUMNS or max(self.columns, default=0) > _LAST_COLUMN:
            raise InputError(error("too_many_columns", self.place, limit=limits.FILLED_COLUMNS))

    def place_of(self, row: int, column: int | None = None) -> Place:
        letter = None if column is None else letter_of(column)
        return replace(self.place, row=row, column=letter)
