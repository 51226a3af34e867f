"""A sheet's filled cells, by row and by column."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from operator import itemgetter
from typing import Literal, NamedTuple

# A row as a CSV file has it: a text for each column, from the first on.
Line = tuple[str, ...]
Kind = Literal["text", "date", "ditto", "error", "formula", "lost"]


class Cell(NamedTuple):
    """A filled cell. A number is held as its text. Only the kinds `text` and `date` are usable.

    `lines` holds the lines of a text that has several. A cell `is_computed` if a formula gave its
    value.
    """

    text: str
    kind: Kind = "text"
    lines: tuple[str, ...] = ()
    is_struck: bool = False
    is_computed: bool = False


class Rows(Mapping[int, dict[int, Cell]]):
    """Filled rows by their numbers, each with its filled cells by column."""

    def __init__(self, rows: Iterable[tuple[int, dict[int, Cell]]] = ()):
        self._rows = dict(rows)
        self._order: Collection[int] = self._rows
        self._texts: dict[int, list[str]] = {}

    def __getitem__(self, number: int) -> dict[int, Cell]:
        return self._rows[number]

    def __iter__(self) -> Iterator[int]:
        return iter(self._order)

    def __len__(self) -> int:
        return len(self._order)

    def __contains__(self, number: object) -> bool:
        return number in self._order

    def are_plain(self) -> bool:
        """Whether no cell is struck through, or is anything but a text."""
        cells = chain.from_iterable(map(dict.values, self._rows.values()))
        return not any(cell.is_struck or cell.kind != "text" for cell in cells)

    def put(self, number: int, cells: dict[int, Cell]) -> None:
        self._rows[number] = cells

    def part(self, start: int, end: int) -> "Rows":
        """By position, as in a slice."""
        part = self._part(start, end)
        part._texts = {column: texts[start:end] for column, texts in self._texts.items()}
        return part

    def texts_at(self, column: int) -> Sequence[str]:
        """What each row has in a column, once the sheet is whole. An empty cell gives ""."""
        if column not in self._texts:
            self._texts[column] = self._column(column)
        return self._texts[column]

    def _part(self, start: int, end: int) -> "Rows":
        return Rows(islice(self._rows.items(), start, end))

    def _column(self, at: int) -> list[str]:
        return [cells[at].text if at in cells else "" for cells in self._rows.values()]


class Lines(Rows):
    """Rows whose cells are only their texts. A row's cells are made when somebody asks for it.

    Most rows of a long table are only ever read by column, which lines make much quicker.
    """

    def __init__(self, numbers: Sequence[int], lines: Sequence[Line]):
        super().__init__()
        self._order, self._numbers, self._lines = numbers, numbers, lines

    def __getitem__(self, number: int) -> dict[int, Cell]:
        if number not in self._rows:
            if number not in self:
                raise KeyError(number)
            line = self._lines[bisect_left(self._numbers, number)]
            self.put(number, {at: Cell(text) for at, text in enumerate(line, start=1) if text})
        return self._rows[number]

    def __contains__(self, number: object) -> bool:
        index = bisect_left(self._numbers, number) if isinstance(number, int) else len(self)
        return index < len(self) and self._numbers[index] == number

    def _part(self, start: int, end: int) -> "Lines":
        return Lines(self._numbers[start:end], self._lines[start:end])

    def _column(self, at: int) -> list[str]:
        try:
            return list(map(itemgetter(at - 1), self._lines))
        except IndexError:
            return [line[at - 1] if len(line) >= at else "" for line in self._lines]
