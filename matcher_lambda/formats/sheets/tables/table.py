"""A table in a sheet: its columns, and the rows under their headings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from matcher_lambda.formats.documents.read_as import UNUSED, ColumnType, Meaning
from matcher_lambda.formats.input.problems import Place, Problem
from matcher_lambda.formats.input.vocabulary import label_key
from matcher_lambda.formats.sheets.cells.rows import Cell, Rows
from matcher_lambda.formats.sheets.cells.sheet import Sheet, letter_of

Cells = Mapping[int, Cell]

# How many of a column's first cells the guesses look at
SAMPLE = 200


@dataclass(frozen=True)
class Column:
    """One column of a table.

    `label` is its heading as typed, `group` a heading above that, and `sample` its first cells. An
    unused column has a `reason`. Its `problems` count only if its table is read. `mapping` has
    what is read in place of some of its values, and `leaving` the values whose rows are left out.
    """

    number: int
    label: str
    group: str = ""
    heading: Cell | None = None
    sample: Sequence[str] = field(default=(), compare=False)
    meaning: Meaning = UNUSED
    reason: str | None = None
    problems: tuple[Problem, ...] = field(default=(), compare=False)
    mapping: Mapping[str, str] = field(default_factory=dict, compare=False)
    leaving: frozenset[str] = field(default=frozenset(), compare=False)

    @property
    def letter(self) -> str:
        return letter_of(self.number)

    @property
    def name(self) -> str:
        return self.label or self.letter

    def used_as(self, meaning: Meaning, *problems: Problem) -> "Column":
        return replace(self, meaning=meaning, reason=None, problems=problems)

    def unused(self, reason: str, *problems: Problem) -> "Column":
        return replace(self, meaning=UNUSED, reason=reason, problems=problems)


@dataclass(frozen=True, eq=False)
class Table:
    """Every cell of its `rows` is under one of its `columns`, which may lack a heading.

    The rows hold the values as they are to be read, and the `sheet` holds them as they were typed.
    """

    sheet: Sheet
    heading_rows: tuple[int, ...]
    columns: tuple[Column, ...]
    rows: Rows

    @property
    def heading_row(self) -> int | None:
        return self.heading_rows[0] if self.heading_rows else None

    @property
    def place(self) -> Place:
        return replace(self.sheet.place, row=self.heading_row)

    def place_of(self, column: Column) -> Place:
        return replace(self.place, column=column.letter)

    def key_of(self, column: Column) -> str:
        """How a user can name this column and no other."""
        return f"{self.sheet.name}!{column.letter}{self.heading_row or ''}"

    def columns_named(self, key: str) -> list[Column]:
        """The columns that a user means by a heading, a letter or a column's own key."""
        own = key.removeprefix(f"{self.sheet.name}!")
        exact = [column for column in self.columns if key == self.key_of(column)]
        headed = [c for c in self.columns if c.label and label_key(c.label) == label_key(own)]
        return exact or headed or [column for column in self.columns if own == column.letter]

    def typed_in(self, column: Column) -> Sequence[str]:
        """What each row has in the column, before any mapping. An empty cell gives ""."""
        typed = Rows((n, self.sheet.rows[n]) for n in self.rows) if column.mapping else self.rows
        return typed.texts_at(column.number)

    def with_columns(self, changed: Iterable[Column]) -> "Table":
        by_number = {column.number: column for column in changed}
        return replace(self, columns=tuple(by_number.get(c.number, c) for c in self.columns))

    @cached_property
    def by_meaning(self) -> Mapping[tuple[ColumnType, str], Column]:
        used = (column for column in reversed(self.columns) if column.meaning != UNUSED)
        return {(column.meaning.type, column.meaning.detail): column for column in used}

    def column(self, type_: ColumnType, detail: str = "") -> Column | None:
        return self.by_meaning.get((type_, detail))

    def columns_of(self, *types: ColumnType) -> list[Column]:
        return [column for column in self.columns if column.meaning.type in types]

    @cached_property
    def time_column(self) -> Column | None:
        """When each person answered, if this is a form's export."""
        return next((c for c in reversed(self.columns) if c.reason == "form_time"), None)
