"""Which kind of file a spreadsheet is, where nobody has said."""

from collections.abc import Sequence
from typing import Literal

from matcher_lambda.formats.input.vocabulary import heading_of, says_only
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.readers.populations_sheet import populations_sheets
from matcher_lambda.formats.sheets.tables.columns import holds_israeli_ids
from matcher_lambda.formats.sheets.tables.headings import kind_of_heading
from matcher_lambda.formats.sheets.tables.layout import find_tables
from matcher_lambda.formats.sheets.tables.table import Table

_OF_PROGRAMS = {"institution", "place", "description", "link"}
_OF_PEOPLE = {"gender", "school", "choice", "first_name", "last_name"}


def kind_of_sheets(sheets: Sequence[Sheet]) -> Literal["program", "roster", "programs"]:
    if populations_sheets(sheets):
        return "program"
    tables = [table for sheet in sheets for table in find_tables(sheet)]
    if any({"id", "rank"} <= {heading_of(c.label) for c in table.columns} for table in tables):
        return "program"
    return "programs" if tables and _is_of_programs(tables[0]) else "roster"


def _is_of_programs(table: Table) -> bool:
    kinds = {kind_of_heading(column.label) for column in table.columns}
    if kinds & _OF_PEOPLE or any(map(holds_israeli_ids, table.columns)):
        return False
    return bool(kinds & _OF_PROGRAMS) or any(says_only("program", c.label) for c in table.columns)
