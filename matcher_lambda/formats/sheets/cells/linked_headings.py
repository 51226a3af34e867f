"""Headings that are formulas on the sheet of populations, as in the workbooks of version 0.1.0."""

import re
from collections.abc import Sequence

from matcher_lambda.formats.sheets.cells.sheet import Sheet

_LINKED = re.compile(r"""=IF\(OR\('?([^'!]+)'?!\$A\$(\d{1,7})="",'?\1'?!\$D\$\2<>""\),"",.*\)""")
_NAME_COLUMN, _VALUE_COLUMN = 1, 4


def compute_linked_headings(sheets: Sequence[Sheet]) -> None:
    """Some spreadsheet software saves no formula's value. This formula is ours, so compute it."""
    by_title = {sheet.place.sheet: sheet for sheet in sheets}
    for sheet in sheets:
        headings = sheet.rows.get(1, {})
        for column, cell in list(headings.items()):
            link = _LINKED.fullmatch(cell.text) if cell.kind == "formula" else None
            if link and link[1] in by_title:
                row = by_title[link[1]].rows.get(int(link[2]), {})
                del headings[column]
                if _NAME_COLUMN in row and _VALUE_COLUMN not in row:
                    headings[column] = row[_NAME_COLUMN]._replace(is_computed=True)
