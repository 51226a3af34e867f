"""How a spreadsheet was understood: what each sheet, column and row was used as, or why not."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

from matcher_lambda.formats.documents.read_as import MEMBERSHIP_TYPES, UNUSED, Meaning
from matcher_lambda.formats.input.problems import (
    InputError,
    Problem,
    as_ranges,
    describe_ranges,
    raise_errors,
)
from matcher_lambda.formats.input.vocabulary import attribute_label
from matcher_lambda.wording import Language, say

SheetUse = Literal["roster", "candidates", "populations", "programs"]

_EXAMPLES = 5


@dataclass(frozen=True)
class ColumnAccount:
    """`key` names it in `ReadAs`. `reason` is the catalogue's key for why it is unused."""

    key: str
    letter: str
    heading: str
    meaning: Meaning
    reason: str | None
    first_values: Sequence[str]


@dataclass(frozen=True)
class TableAccount:
    """Every cell of its `rows` is under one of its `columns`."""

    heading_rows: Sequence[int]
    columns: Sequence[ColumnAccount]
    rows: Sequence[int]


@dataclass(frozen=True, slots=True)
class Aside:
    """A row, or with `letter` one cell, that was not read as part of a table."""

    reason: str
    letter: str | None
    row: int
    text: str


@dataclass(frozen=True)
class SheetAccount:
    """A sheet with no `use` has a `reason`. `labels` are used cells, such as the seats."""

    name: str
    is_hidden: bool
    use: SheetUse | None
    reason: str | None
    filled_rows: int
    tables: Sequence[TableAccount] = ()
    labels: Sequence[Aside] = ()
    left_out: Sequence[Aside] = ()


@dataclass(frozen=True)
class Account:
    """`meanings` are those that a column of this file can be given.

    `higher_is_better` is None for a file without ranks.
    """

    sheets: Sequence[SheetAccount] = ()
    meanings: Sequence[Meaning] = field(default_factory=tuple)
    higher_is_better: bool | None = None

    def columns(self) -> Iterator[ColumnAccount]:
        return (c for sheet in self.sheets for table in sheet.tables for c in table.columns)


class SpreadsheetError(InputError):
    """With the account of what was understood, which is what its author needs to correct it."""

    def __init__(self, account: Account, *problems: Problem):
        super().__init__(*problems)
        self.account = account


def raise_with_account(problems: Sequence[Problem], account: Account | None) -> None:
    """Stop with all these problems if any of them is an error."""
    if account and any(problem.severity == "error" for problem in problems):
        raise SpreadsheetError(account, *problems)
    raise_errors(problems)


def meaning_label(meaning: Meaning, language: Language) -> str:
    type_, detail = meaning.type, meaning.detail
    if type_ == "setting":
        return say(f"sheet.{detail}", language)
    if type_ in MEMBERSHIP_TYPES:
        name = attribute_label(detail, language)
        return say(f"account.as_{type_}{'' if name else '_unnamed'}", language, name=name)
    label = say(f"account.as_{type_}", language, detail=detail)
    is_in_language = detail and type_ not in ("choice", "program")
    return f"{label} ({say(f'account.in_{detail}', language)})" if is_in_language else label


def account_as_json(account: Account | None, language: Language) -> dict[str, object] | None:
    if account is None:
        return None
    offered = dict.fromkeys([*account.meanings, UNUSED])
    return {
        "sheets": [_sheet_as_json(sheet, language) for sheet in account.sheets],
        "meanings": [{"meaning": str(m), "label": meaning_label(m, language)} for m in offered],
        "higher_is_better": account.higher_is_better,
    }


def _sheet_as_json(sheet: SheetAccount, language: Language) -> dict[str, object]:
    def why(reason: str | None) -> str | None:
        return reason and say(f"account.{reason}", language)

    def column_as_json(column: ColumnAccount) -> dict[str, object]:
        return {
            "key": column.key,
            "letter": column.letter,
            "heading": column.heading,
            "meaning": str(column.meaning),
            "label": meaning_label(column.meaning, language),
            "why": why(column.reason),
            "first_values": column.first_values,
        }

    def asides_as_json(asides: Iterable[Aside]) -> Iterator[dict[str, object]]:
        in_order = sorted(asides, key=lambda aside: (aside.reason, aside.letter or "", aside.row))
        for (reason, letter), group in groupby(in_order, lambda one: (one.reason, one.letter)):
            alike = list(group)
            rows = as_ranges(aside.row for aside in alike)
            key = f"account.{'cell' if letter else 'row'}{'s' if alike[1:] else ''}_left"
            yield {
                "where": say(key, language, letter=letter, rows=describe_ranges(rows)),
                "reason": reason,
                "why": why(reason),
                "letter": letter,
                "rows": rows,
                "examples": [aside.text for aside in alike[:_EXAMPLES]],
            }

    tables = [
        {
            "heading_rows": table.heading_rows,
            "columns": list(map(column_as_json, table.columns)),
            "rows": as_ranges(table.rows),
            "count": len(table.rows),
        }
        for table in sheet.tables
    ]
    return {
        "name": sheet.name,
        "is_hidden": sheet.is_hidden,
        "use": sheet.use,
        "label": why(f"sheet_{sheet.use}" if sheet.use else sheet.reason),
        "filled_rows": sheet.filled_rows,
        "tables": tables,
        "labels": list(asides_as_json(sheet.labels)),
        "left_out": list(asides_as_json(sheet.left_out)),
    }
