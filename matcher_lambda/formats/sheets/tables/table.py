"""A table in a sheet: its columns, and the rows under their headings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from openpyxl.utils import get_column_letter

from matcher_lambda.formats.documents.read_as import UNUSED, ColumnType, Meaning
from matcher_lambda.formats.input.problems import Place, Problem
from matcher_lambda.formats.sheets.cells.sheet import Cell, Sheet

Cells = Mapping[int, Cell]


@dataclass(frozen=True)
class Column:
    """One column of a table.

    `label` is its heading as typed, `group` a heading above that, and `sample` its first cells. An
    unused column has a `reason`. Its `problems` count only if its table is read.
    """

    number: int
    label: str
    group: str = ""
    heading: Cell | None = None
    sample: Sequence[str] = field(default=(), compare=False)
    meaning: Meaning = UNUSED
    reason: str | None = None
    problems: tuple[Problem, ...] = field(default=(), compare=False)

    @property
    def letter(self) -> str:
        return get_column_letter(self.number)

    @property
    def name(self) -> str:
        return self.label or self.letter

    def used_as(self, meaning: Meaning, *problems: Problem) -> "Column":
        return replace(self, meaning=meaning, reason=None, problems=problems)

    def unused(self, reason: str, *problems: Problem) -> "Column":
        return replace(self, meaning=UNUSED, reason=reason, problems=problems)


@dataclass(frozen=True, eq=False)
class Table:
    """Every cell of its `rows` is under one of its `columns`, which may lack a heading."""

    sheet: Sheet
    heading_rows: tuple[int, ...]
    columns: tuple[Column, ...]
    rows: Mapping[int, Cells]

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
