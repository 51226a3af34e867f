"""Rows that were copied from a spreadsheet into the web editor."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from matcher_lambda.formats.documents.column_types import MembershipType
from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.formats.documents.read_as import AS_FOUND
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.sheets.cells.csv_file import read_csv
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.readers.ranks import read_ranks
from matcher_lambda.formats.sheets.readers.report_columns import ReportColumns
from matcher_lambda.formats.sheets.tables.body import rows_of
from matcher_lambda.formats.sheets.tables.columns import understand
from matcher_lambda.formats.sheets.tables.forms import rows_by_id
from matcher_lambda.formats.sheets.tables.headings import kind_of_heading
from matcher_lambda.formats.sheets.tables.layout import find_tables, table_under
from matcher_lambda.formats.sheets.tables.memberships import membership_columns, read_memberships
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

Kind = Literal["binary", "values", "roster"]

_TYPES: Mapping[Kind, MembershipType] = {"binary": "yes_no", "values": "values", "roster": "values"}


@dataclass(frozen=True)
class PastedRow:
    """`has_rank` tells an empty rank from a paste without that column."""

    id: str
    name: str | None
    rank: float | None
    has_rank: bool
    populations: dict[str, Membership]


def read_paste(text: str, populations: Mapping[str, Kind]) -> Reading[list[PastedRow]]:
    """With no row of headings, the columns are in the workbook's order, or have the id first."""
    sheet = read_csv(File("", text.encode(errors="replace")), separator="\t")
    account, kind = AccountBuilder([sheet], AS_FOUND), ReportColumns(list(populations))
    headed = [
        t for t in find_tables(sheet) if any(kind_of_heading(c.label) == "id" for c in t.columns)
    ]
    tables = [understand(t, kind, AS_FOUND) for t in headed]
    tables = list(filter(lambda table: table.column("id"), tables))
    tables = tables or [understand(_with_usual_headings(sheet, list(populations)), kind, AS_FOUND)]
    for table in tables:
        account.use_table(table, "candidates")
    found = rows_by_id(rows_of(tables, account))
    rows = [row for _, row in found]
    cells: list[dict[str, Membership]] = [{} for _ in rows]
    for name, columns in membership_columns(tables).items():
        read = read_memberships(rows, columns, _TYPES[populations[name]])
        for own, typed in zip(cells, read.texts, strict=True):
            said = read.typed.says.get(typed or "")
            own[name] = said or None if populations[name] == "binary" else said
    pasted = [
        PastedRow(id_, row.name(), rank, row.table.column("rank") is not None, own)
        for (id_, row), rank, own in zip(found, read_ranks(rows, account), cells, strict=True)
    ]
    return account.finish(pasted)


def _with_usual_headings(sheet: Sheet, populations: list[str]) -> Table:
    first = [cells[1].text for cells in sheet.rows.values() if 1 in cells]
    second = [cells[2].text for cells in sheet.rows.values() if 2 in cells]
    order = ["Name", "ID", "Ranking"]
    if not second or _digit_share(first) > 0.5:
        # A column of ids, followed by names or straight away by ranks.
        order = ["ID", "Ranking"] if _digit_share(second) > 0.5 else ["ID", "Name", "Ranking"]
    labels = dict(enumerate([*order, *populations], start=1))
    table = table_under(sheet, (), sheet.rows)
    filled = {column.number: column for column in table.columns}
    numbers = sorted({*filled, *range(1, min(max(filled, default=1), len(labels)) + 1)})
    columns = (replace(filled.get(n, Column(n, "")), label=labels.get(n, "")) for n in numbers)
    return replace(table, columns=tuple(columns))


def _digit_share(texts: list[str]) -> float:
    return sum(text[0].isdigit() for text in texts) / max(len(texts), 1)
