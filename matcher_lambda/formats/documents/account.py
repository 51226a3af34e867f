"""How a spreadsheet was understood: what each sheet, column and row was used as, or why not."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from matcher_lambda.formats.documents.read_as import Meaning
from matcher_lambda.formats.input.problems import (
    InputError,
    Problem,
    raise_errors,
)

SheetUse = Literal["roster", "candidates", "populations", "programs", "choices", "ranks", "quotas"]


@dataclass(frozen=True, slots=True)
class ValueAccount:
    """One of a column's values as it was typed, and in how many rows. "" is an empty cell."""

    text: str
    rows: int
    read_as: str | None
    is_left_out: bool


@dataclass(frozen=True)
class ColumnAccount:
    """How one column was read.

    `key` names the column in `ReadAs`. `reason` is the catalogue's key for why it is unused.
    `values` are all of them if they are few, and otherwise those that need the user's attention.
    """

    key: str
    letter: str
    heading: str
    meaning: Meaning
    reason: str | None
    first_values: Sequence[str]
    values: Sequence[ValueAccount] = ()


@dataclass(frozen=True)
class TableAccount:
    """Every cell of its `rows` is under one of its `columns`.

    `joined` counts the rows that continue the one above, with which they are merged.
    """

    heading_rows: Sequence[int]
    columns: Sequence[ColumnAccount]
    rows: Sequence[int]
    joined: int = 0


@dataclass(frozen=True, slots=True)
class Aside:
    """A row, or with `letter` one cell, that was not read as part of a table."""

    reason: str
    letter: str | None
    row: int
    text: str


@dataclass(frozen=True)
class SheetAccount:
    """How one sheet was read. A sheet with no `use` has a `reason` for being unused.

    `labels` are cells outside the tables that were read, such as the number of seats. In a market
    of tables, each sheet has its own `meanings`.
    """

    name: str
    is_hidden: bool
    use: SheetUse | None
    reason: str | None
    filled_rows: int
    tables: Sequence[TableAccount] = ()
    labels: Sequence[Aside] = ()
    left_out: Sequence[Aside] = ()
    meanings: Sequence[Meaning] = ()


@dataclass(frozen=True)
class Account:
    """How one file was read. `meanings` are the meanings that a user can give its columns.

    `higher_is_better` is None for a file without ranks, and `encoding` for a workbook.
    """

    sheets: Sequence[SheetAccount] = ()
    meanings: Sequence[Meaning] = field(default_factory=tuple)
    higher_is_better: bool | None = None
    encoding: str | None = None

    def columns(self) -> Iterator[ColumnAccount]:
        return (c for sheet in self.sheets for table in sheet.tables for c in table.columns)


def joined(accounts: Iterable[Account]) -> Account:
    """One account of a market's tables."""
    parts = list(accounts)
    sheets = [replace(sheet, meanings=own.meanings) for own in parts for sheet in own.sheets]
    directions = (own.higher_is_better for own in reversed(parts))
    encodings = sorted((own.encoding for own in parts if own.encoding), key="utf-8".__eq__)
    direction = next((own for own in directions if own is not None), None)
    return Account(sheets, (), direction, next(iter(encodings), None))


class SpreadsheetError(InputError):
    """An input error with the file's account, which its author needs in order to correct it."""

    def __init__(self, account: Account, *problems: Problem):
        super().__init__(*problems)
        self.account = account


def raise_with_account(problems: Sequence[Problem], account: Account | None) -> None:
    """Stop with all these problems if any of them is an error."""
    if account and any(problem.severity == "error" for problem in problems):
        raise SpreadsheetError(account, *problems)
    raise_errors(problems)
