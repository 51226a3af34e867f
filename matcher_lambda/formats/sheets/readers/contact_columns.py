"""A roster's phones and addresses, and the other columns that a season keeps for the council."""

import re
from collections import Counter

from matcher_lambda.formats.documents.column_types import answer_kind, is_dash, is_nothing
from matcher_lambda.formats.documents.extra_details import read_extras
from matcher_lambda.formats.documents.read_as import EXTRA_TYPES, Meaning
from matcher_lambda.formats.documents.roster_row import NO_EXTRAS, Extras
from matcher_lambda.formats.input.phones import ISRAEL, phone_in
from matcher_lambda.formats.input.vocabulary import is_contact, is_private, mentions, own_contact
from matcher_lambda.formats.sheets.tables.columns import (
    Evidence,
    Guess,
    holds_addresses,
    holds_israeli_ids,
    mostly,
)
from matcher_lambda.formats.sheets.tables.own_columns import unmarked
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.table import Column, Table

# Anywhere in a cell. Excel takes the zero from a mobile number that has no dash.
_PHONE = re.compile(
    r"(?<!\d)((\+?972[-\s]?0?|0)[2-9]\d?|5\d)\)?[-\s.]?(\d[-\s.]?){6}\d(?!\d)|\+\d[\d\s()-]{8}"
)
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)


def guess_own_contact(column: Column) -> Guess | None:
    """The candidate's own phone and their parent's address are known by their headings alone."""
    is_under_other = mentions("parent", column.group) or mentions("somebody_else", column.group)
    label = f"{column.group} {column.label}" if is_under_other else column.label
    is_parents = mentions("parent", label) and holds_addresses(column)  # "Parent's address"
    type_ = own_contact(label) or (own_contact(f"{label} mail") if is_parents else None)
    if type_ is None or mostly(column, answer_kind):  # "May we phone you?"
        return None
    return Guess(Meaning(type_), Evidence.WORDS, mentions("mobile", label))


def is_contact_column(column: Column, country: str) -> bool:
    if is_contact(column.label):
        return not mostly(column, answer_kind)
    if is_private(column.label) or holds_israeli_ids(column):
        return False
    if holds_addresses(column) or mostly(column, _PHONE.search):
        return True
    return country != ISRAEL and mostly(column, lambda text: phone_in(text, country))


def with_contacts_apart(table: Table) -> Table:
    """Columns that share a heading, as two parents' phones may, are told apart by letter."""
    extra = [column for column in table.columns_of(*EXTRA_TYPES) if not unmarked(column.label)]
    times = Counter(map(_heading_of, extra))
    return table.with_columns(
        column.used_as(Meaning(column.meaning.type, f"{_heading_of(column)} ({column.letter})"))
        for column in extra
        if times[_heading_of(column)] > 1 and column.meaning.detail
    )


def _heading_of(column: Column) -> str:
    return column.meaning.detail or column.name


def extras_in(row: Row, country: str) -> Extras:
    """A cell that cannot be kept is a warning, since the match does not need it."""
    extra = row.table.columns_of(*EXTRA_TYPES)
    columns = {Meaning(column.meaning.type, _heading_of(column)): column for column in extra}
    texts = {}
    for meaning, column in columns.items():
        cell, type_ = row.cells.get(column.number), column.meaning.type
        if cell is None or (is_dash if type_ == "private" else is_nothing)(cell.text):
            continue
        is_spoilt = cell.kind != "text" or _ROUNDED.fullmatch(cell.text)
        if cell.kind == "formula" or (is_spoilt and type_ != "private"):
            row.warn("contact_unreadable", column, value="")
        else:
            linked = row.addresses(column) if type_ == "parent_email" else None
            texts[meaning] = linked or cell.text

    def warn(meaning: Meaning, code: str, values: dict[str, str | int]) -> None:
        row.warn(code, columns[meaning], value="", **values)

    return read_extras(texts, country, warn) if texts else NO_EXTRAS
