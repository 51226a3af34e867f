"""A roster's phones and addresses, which a season keeps for the council alone."""

import re
from collections import Counter
from dataclasses import replace

from matcher_lambda.formats.documents.column_types import answer_kind, is_nothing
from matcher_lambda.formats.documents.read_as import Meaning
from matcher_lambda.formats.documents.roster_row import CONTACT_LENGTH
from matcher_lambda.formats.input.vocabulary import is_contact, is_private
from matcher_lambda.formats.sheets.tables.columns import holds_addresses, holds_israeli_ids, mostly
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.table import Column, Table

# Anywhere in a cell. Excel takes the zero from a mobile number that has no dash.
_PHONE = re.compile(
    r"(?<!\d)((\+?972[-\s]?0?|0)[2-9]\d?|5\d)\)?[-\s.]?(\d[-\s.]?){6}\d(?!\d)|\+\d[\d\s()-]{8}"
)
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)


def is_contact_column(column: Column) -> bool:
    if is_contact(column.label):
        return not mostly(column, answer_kind)  # "May we phone you?"
    if is_private(column.label) or holds_israeli_ids(column):
        return False
    return holds_addresses(column) or mostly(column, _PHONE.search)


def with_contacts_apart(table: Table) -> Table:
    """Columns that share a heading, as two parents' phones may, are told apart by letter."""
    times = Counter(column.meaning for column in table.columns_of("contact"))
    columns = (
        column.used_as(Meaning("contact", f"{column.meaning.detail} ({column.letter})"))
        if times[column.meaning] > 1
        else column
        for column in table.columns
    )
    return replace(table, columns=tuple(columns))


def read_contacts(row: Row) -> dict[str, str]:
    """A cell that cannot be kept is a warning, since the match does not need it."""
    contacts = {}
    for column in row.table.columns_of("contact"):
        cell = row.cells.get(column.number)
        if cell is None or is_nothing(cell.text):
            continue
        if cell.kind != "text" or _ROUNDED.fullmatch(cell.text):
            row.warn("contact_unreadable", column, value="")
        elif len(cell.text) > CONTACT_LENGTH:
            row.warn("contact_too_long", column, value="", limit=CONTACT_LENGTH)
        else:
            contacts[column.meaning.detail] = cell.text
    return contacts
