"""Read a column of yes and no, or of values, in a roster, a report or a paste."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from matcher_lambda.formats.documents.column_types import (
    MembershipType,
    TypedColumn,
    is_a_word,
    type_column,
)
from matcher_lambda.formats.documents.read_as import MEMBERSHIP_TYPES
from matcher_lambda.formats.sheets.tables.own_columns import is_export
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.table import Column, Table


@dataclass(frozen=True)
class Memberships:
    """`texts` has each row's cell, and `typed` what each text says."""

    texts: Sequence[str | None]
    typed: TypedColumn


def membership_columns(tables: Sequence[Table]) -> dict[str, dict[Table, Column]]:
    """For each attribute or population, its column in each table that has one."""
    columns: dict[str, dict[Table, Column]] = {}
    for table in tables:
        for column in table.columns_of(*MEMBERSHIP_TYPES):
            columns.setdefault(column.meaning.detail, {})[table] = column
    return columns


def read_memberships(
    rows: Sequence[Row], columns: dict[Table, Column], declared: MembershipType | None = None
) -> Memberships:
    """A type that the user chose for one of the `columns` comes before the `declared` one."""
    for column in columns.values():
        if column.meaning.type in ("yes_no", "values"):
            declared = "yes_no" if column.meaning.type == "yes_no" else "values"
    texts = [row.text(columns.get(row.table)) for row in rows]
    distinct = [text for text in dict.fromkeys(texts) if text]
    typed = type_column(distinct, has_blanks=None in texts, declared=declared)
    for row, text in zip(rows, texts, strict=True):
        if text and text not in typed.says:
            row.refuse("needs_yes_or_no", columns[row.table])
        elif text and typed.says[text] is None and is_a_word(text):
            row.leave_out("filler", columns[row.table])
    if typed.doubt:
        row = rows[texts.index(typed.doubted)]
        row.warn(typed.doubt, columns[row.table], population=columns[row.table].name)
    is_csv = any(table.sheet.is_csv and not is_export(table) for table in columns)
    if is_csv and typed.type == "values" and looks_merged(texts):
        warn_of_merging(rows, texts, columns)
    if rows and typed.type:
        for table, column in columns.items():
            rows[0].account.note_type(table, column, typed.type)
    return Memberships(texts, typed)


def looks_merged(cells: Sequence[object]) -> bool:
    """Whether the cells look like merged ones saved as CSV: a value, blanks, another, blanks.

    CSV keeps a merged cell's value in its first row alone.
    """
    filled = [cell for cell in cells if cell is not None]
    leading = sum(one is not None and next_ is None for one, next_ in pairwise(cells))
    is_grouped = all(one != next_ for one, next_ in pairwise(filled))
    return leading >= max(2, 0.6 * len(filled)) and cells[0] is not None and is_grouped


def warn_of_merging(
    rows: Sequence[Row], cells: Sequence[object], columns: dict[Table, Column]
) -> None:
    at = next(at for at, cell in enumerate(cells[1:]) if cell is None)
    rows[at].warn("looks_merged", columns.get(rows[at].table))
