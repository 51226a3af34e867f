"""How a spreadsheet was understood, in the reader's language, for a page or the terminal."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from typing_extensions import TypedDict

from matcher_lambda.formats.documents.account import (
    Account,
    Aside,
    ColumnAccount,
    SheetAccount,
    SheetUse,
)
from matcher_lambda.formats.documents.read_as import MEMBERSHIP_TYPES, UNUSED, Meaning
from matcher_lambda.formats.input.problems import as_ranges, describe_ranges
from matcher_lambda.formats.input.vocabulary import attribute_label
from matcher_lambda.wording import Language, say

_EXAMPLES = 5


class ShownColumn(TypedDict):
    """`key` names the column in `read_as`. `why` says why it is unused, if it is."""

    key: str
    letter: str
    heading: str
    meaning: str
    label: str
    why: str | None
    first_values: list[str]


class ShownTable(TypedDict):
    """`rows` are ranges, each with its first and last row."""

    heading_rows: list[int]
    columns: list[ShownColumn]
    rows: list[list[int]]
    count: int


class ShownAside(TypedDict):
    """Rows, or cells of the column `letter`, that were not read as part of a table."""

    where: str
    reason: str
    why: str | None
    letter: str | None
    rows: list[list[int]]
    examples: list[str]


class ShownSheet(TypedDict):
    name: str
    is_hidden: bool
    use: SheetUse | None
    label: str | None
    filled_rows: int
    tables: list[ShownTable]
    labels: list[ShownAside]
    left_out: list[ShownAside]


class ShownMeaning(TypedDict):
    meaning: str
    label: str


class ShownAccount(TypedDict):
    """`meanings` are those that `read_as` can give a column of this file."""

    sheets: list[ShownSheet]
    meanings: list[ShownMeaning]
    higher_is_better: bool | None


def meaning_label(meaning: Meaning, language: Language) -> str:
    type_, detail = meaning.type, meaning.detail
    if type_ == "setting":
        return say(f"sheet.{detail}", language)
    if type_ == "contact":
        return say("council.roster_contact_column", language)
    if type_ == "team":
        kind, _, author = detail.partition("-")
        return say(f"editor.{kind}", language) + (f" ({author})" if author else "")
    if type_ in MEMBERSHIP_TYPES:
        name = attribute_label(detail, language)
        return say(f"account.as_{type_}{'' if name else '_unnamed'}", language, name=name)
    label = say(f"account.as_{type_}", language, detail=detail)
    is_in_language = detail and type_ not in ("choice", "program")
    return f"{label} ({say(f'account.in_{detail}', language)})" if is_in_language else label


def account_as_json(account: Account | None, language: Language) -> ShownAccount | None:
    if account is None:
        return None
    offered = dict.fromkeys([*account.meanings, UNUSED])
    return {
        "sheets": [_sheet_as_json(sheet, language) for sheet in account.sheets],
        "meanings": [{"meaning": str(m), "label": meaning_label(m, language)} for m in offered],
        "higher_is_better": account.higher_is_better,
    }


def _sheet_as_json(sheet: SheetAccount, language: Language) -> ShownSheet:
    def why(reason: str | None) -> str | None:
        return reason and say(f"account.{reason}", language)

    def column_as_json(column: ColumnAccount) -> ShownColumn:
        return {
            "key": column.key,
            "letter": column.letter,
            "heading": column.heading,
            "meaning": str(column.meaning),
            "label": meaning_label(column.meaning, language),
            "why": why(column.reason),
            "first_values": list(column.first_values),
        }

    def asides_as_json(asides: Iterable[Aside]) -> Iterator[ShownAside]:
        in_order = sorted(asides, key=lambda aside: (aside.reason, aside.letter or "", aside.row))
        for (reason, letter), group in groupby(in_order, lambda cell: (cell.reason, cell.letter)):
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

    tables: list[ShownTable] = [
        {
            "heading_rows": list(table.heading_rows),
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
