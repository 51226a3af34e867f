"""How a spreadsheet was understood, in the reader's language, for a page or the terminal."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from itertools import groupby
from typing import cast

from typing_extensions import TypedDict

from matcher_lambda.formats.documents.account import (
    Account,
    Aside,
    ColumnAccount,
    SheetAccount,
    SheetUse,
)
from matcher_lambda.formats.documents.read_as import MEMBERSHIP_TYPES, UNUSED, Meaning
from matcher_lambda.formats.input.encodings import ENCODINGS
from matcher_lambda.formats.input.problems import as_ranges, describe_ranges
from matcher_lambda.formats.input.vocabulary import (
    STANDARD_ATTRIBUTES,
    attribute_key,
    attribute_label,
)
from matcher_lambda.wording import Language, say

_EXAMPLES = 5


class ShownValue(TypedDict):
    """A value as it was typed, in how many `rows`, and what is read in its place, if anything."""

    text: str
    rows: int
    read_as: str | None
    is_left_out: bool


class Sharing(TypedDict):
    """Whether programs may see a roster's column, and the meaning that would turn that round."""

    is_shown: bool
    otherwise: str


class ShownColumn(TypedDict):
    """`key` names the column in `read_as`. `why` says why it is unused, if it is.

    `values` are all of them if they are few, and otherwise those that a problem or `read_as`
    names. `suggestions` are words to map them to.
    """

    key: str
    letter: str
    heading: str
    meaning: str
    label: str
    why: str | None
    first_values: list[str]
    values: list[ShownValue]
    suggestions: list[str]
    sharing: Sharing | None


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


class ShownMeaning(TypedDict):
    meaning: str
    label: str


class ShownSheet(TypedDict):
    """`meanings` are those that `read_as` can give its columns."""

    name: str
    is_hidden: bool
    use: SheetUse | None
    label: str | None
    filled_rows: int
    tables: list[ShownTable]
    labels: list[ShownAside]
    left_out: list[ShownAside]
    meanings: list[ShownMeaning]


class ShownEncoding(TypedDict):
    encoding: str
    label: str


class ShownAccount(TypedDict):
    """`meanings` are those that `read_as` can give a column of this file.

    A CSV file has the `encoding` in which it was read, and the `encodings` that can be chosen.
    """

    sheets: list[ShownSheet]
    meanings: list[ShownMeaning]
    higher_is_better: bool | None
    encoding: str | None
    encodings: list[ShownEncoding]


def meaning_label(meaning: Meaning, language: Language) -> str:
    type_, detail = meaning.type, meaning.detail
    if type_ == "setting":
        return say(f"sheet.{detail}", language)
    if type_ == "contact":
        return say("council.roster_contact_column", language)
    if type_ == "private":
        return say("account.as_private", language)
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
    # UTF-16 is always marked as such, so there is nothing to choose.
    can_choose = account.encoding in ENCODINGS and account.encoding != "utf-16"
    encodings = [own for own in ENCODINGS if own != "utf-16"] if can_choose else []
    return {
        "sheets": [
            _sheet_as_json(sheet, sheet.meanings or account.meanings, language)
            for sheet in account.sheets
        ],
        "meanings": _offered(account.meanings, language),
        "higher_is_better": account.higher_is_better,
        "encoding": account.encoding,
        "encodings": [
            {"encoding": own, "label": say(f"account.encoding_{own.replace('-', '_')}", language)}
            for own in encodings
        ],
    }


def _offered(meanings: Sequence[Meaning], language: Language) -> list[ShownMeaning]:
    offered = dict.fromkeys([*meanings, UNUSED])
    return [{"meaning": str(own), "label": meaning_label(own, language)} for own in offered]


def _sharing(meaning: Meaning) -> Sharing | None:
    if meaning.type == "private":
        return {"is_shown": False, "otherwise": str(Meaning("attribute", meaning.detail))}
    if meaning.type in MEMBERSHIP_TYPES and meaning.detail not in STANDARD_ATTRIBUTES:
        return {"is_shown": True, "otherwise": str(Meaning("private", meaning.detail))}
    return None


def _suggestions(meaning: Meaning, language: Language) -> list[str]:
    if meaning.type not in MEMBERSHIP_TYPES:
        return []
    is_gender = attribute_key(meaning.detail) == "gender"
    keys = ("site.male", "site.female") if is_gender else ("sheet.yes", "sheet.no")
    return [say(key, language) for key in keys]


def _sheet_as_json(
    sheet: SheetAccount, meanings: Sequence[Meaning], language: Language
) -> ShownSheet:
    can_share = Meaning("private") in meanings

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
            "values": [cast(ShownValue, asdict(value)) for value in column.values],
            "suggestions": _suggestions(column.meaning, language),
            "sharing": _sharing(column.meaning) if can_share else None,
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
            "count": len(table.rows) - table.joined,
        }
        for table in sheet.tables
    ]
    return {
        "name": sheet.name,
        "is_hidden": sheet.is_hidden,
        "use": sheet.use,
        "label": why(f"sheet_{sheet.use}" if sheet.use else sheet.reason),
        "meanings": _offered(meanings, language),
        "filled_rows": sheet.filled_rows,
        "tables": tables,
        "labels": list(asides_as_json(sheet.labels)),
        "left_out": list(asides_as_json(sheet.left_out)),
    }
