"""A person whose id is merged over several rows, to make room for a second parent or the like."""

from collections.abc import Iterator, Sequence

from matcher_lambda.formats.documents.column_types import is_nothing
from matcher_lambda.formats.documents.read_as import CHOICE_TYPES, UNUSED
from matcher_lambda.formats.input.problems import warning
from matcher_lambda.formats.sheets.cells.rows import Cell
from matcher_lambda.formats.sheets.tables.row import whose
from matcher_lambda.formats.sheets.tables.table import Cells, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

# What joins two texts, in the columns that can hold several.
_JOINS = {
    **dict.fromkeys(("email", "parent_email"), ", "),
    **dict.fromkeys(("phone", "contact", "private"), " / "),
    "description": " ",
}


def whole_rows(table: Table, account: AccountBuilder) -> Iterator[tuple[Sequence[int], Cells]]:
    """The numbers of the rows that make one, and their cells joined."""
    if not table.sheet.merged_up:
        yield from zip(zip(table.rows), table.rows.values(), strict=True)
        return
    key = next(iter(table.columns_of("id") or table.columns_of("name")), None)
    merged_up = table.sheet.merged_up
    numbers: list[int] = []
    whole: Cells = {}
    for number, cells in table.rows.items():
        is_continued = numbers and key and (number, key.number) in merged_up
        if is_continued and not _contradicts(table, whole, cells):
            numbers.append(number)
            account.note_joined(table.sheet, number)
            whole = _joined(table, whole, number, account)
            continue
        if numbers:
            yield numbers, whole
        numbers, whole = [number], cells
    if numbers:
        yield numbers, whole


def _contradicts(table: Table, first: Cells, second: Cells) -> bool:
    """Two ranks or two first choices cannot be joined, so the second row is refused as a repeat."""
    deciding = (column.number for column in table.columns_of("rank", *CHOICE_TYPES))
    return any(first[at].text != second[at].text for at in deciding if at in first and at in second)


def _joined(table: Table, first: Cells, number: int, account: AccountBuilder) -> Cells:
    whole, sheet = dict(first), table.sheet
    for column in table.columns:
        at = column.number
        old, new = whole.get(at), table.rows[number].get(at)
        if new is None or (number, at) in sheet.merged_up or (old and old.text == new.text):
            continue
        if old is None or is_nothing(old.text):
            whole[at] = new
        elif is_nothing(new.text) or column.meaning == UNUSED:
            continue
        elif column.meaning.type in _JOINS and old.kind == new.kind == "text" and not new.is_struck:
            whole[at] = Cell(f"{old.text}{_JOINS[column.meaning.type]}{new.text}")
        else:
            values = {"heading": column.name, "value": new.text, "kept": old.text}
            told = warning(
                "second_row_differs", sheet.place_of(number, at), **values | whose(table, first)
            )
            account.leave_out(sheet, number, at, "second_row", told)
    return whole
