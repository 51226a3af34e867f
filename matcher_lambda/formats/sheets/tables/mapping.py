"""Read a column's values as others: as the user says, or as a key in its heading says."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import islice

from matcher_lambda.formats.documents.column_types import answer_kind
from matcher_lambda.formats.documents.read_as import MEMBERSHIP_TYPES, ReadAs
from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.formats.input.vocabulary import look_up
from matcher_lambda.formats.sheets.cells.rows import Cell, Rows
from matcher_lambda.formats.sheets.tables.table import SAMPLE, Cells, Column, Table

_NUMBERING = re.compile(r"^\d+[.)] ")
_TOKEN = re.compile(r"\d+|[^\W\d_]+")


def with_values_as_said(table: Table, read_as: ReadAs) -> Table:
    """The table with the user's mappings applied, and with the values to leave out noted."""
    columns = {column.number: column for column in table.columns}
    for key in {**read_as.values, **read_as.leave_out}:
        for named in table.columns_named(key):
            column, typed = columns[named.number], set(table.typed_in(named))
            pairs = read_as.values.get(key, {}).items()
            mapping = {own: clean(new) for old, new in pairs for own in _meant(old, typed) if own}
            leaving = {own for old in read_as.leave_out.get(key, ()) for own in _meant(old, typed)}
            columns[column.number] = replace(
                column, mapping={**mapping, **column.mapping}, leaving=column.leaving | leaving
            )
    return _mapped(table, [c for c in columns.values() if c.mapping or c.leaving])


def values_not_found(tables: Collection[Table], read_as: ReadAs) -> Iterator[Problem]:
    """A misspelt value would otherwise leave in the rows that the user believes to be out."""
    for key, values in (*read_as.values.items(), *read_as.leave_out.items()):
        typed = {text for t in tables for c in t.columns_named(key) for text in t.typed_in(c)}
        for value in values if typed else ():
            if not _meant(value, typed):
                yield warning("no_such_value", heading=key, value=value)


def _meant(said: str, typed: Collection[str]) -> list[str]:
    return [said] if said in typed else [text for text in typed if fold(text) == fold(said) != ""]


def key_in(heading: str) -> dict[str, str]:
    """What each code means, in a heading such as "Sex (1 = male, 2 = female)".

    Only genders and answers are read so. Other codes may be the very values that reports name.
    """
    tokens = _TOKEN.findall(_NUMBERING.sub("", heading))
    for meaning_of in (_gender, _answer):
        parts = [token for token in tokens if token.isdigit() or meaning_of(token)]
        shape = "".join("d" if part.isdigit() else "w" for part in parts)
        # "1 = male, 2 = female", "male = 1, female = 2" and "male/female (1/2)"
        for start in (at for form in ("dwdw", "wdwd", "wwdd") if (at := shape.find(form)) >= 0):
            four = parts[start : start + 4]
            codes, words = [p for p in four if p.isdigit()], [p for p in four if not p.isdigit()]
            if len(set(codes)) == len(set(map(meaning_of, words))) == 2:
                return dict(zip(codes, words, strict=True))
    return {}


def _gender(word: str) -> str | None:
    return look_up("genders", word)


def _answer(word: str) -> str | None:
    return kind if (kind := answer_kind(word)) in ("yes", "no") else None


def has_key_of_genders(heading: str) -> bool:
    return any(map(_gender, key_in(heading).values()))


def with_keys_applied(table: Table) -> Table:
    """Codes are read as their heading says, unless the user has said otherwise."""
    keys = ((c, key_in(c.label)) for c in table.columns_of(*MEMBERSHIP_TYPES))
    return _mapped(table, [replace(c, mapping={**key, **c.mapping}) for c, key in keys if key])


def _mapped(table: Table, columns: Collection[Column]) -> Table:
    if not columns:
        return table
    mappings = {column.number: column.mapping for column in columns if column.mapping}
    typed = table.sheet.rows
    rows = Rows((n, _mapped_row(cells, typed[n], mappings)) for n, cells in table.rows.items())

    def sampled(column: Column) -> Column:
        texts = (cells[column.number].text for cells in rows.values() if column.number in cells)
        return replace(column, sample=list(islice(texts, SAMPLE)))

    return replace(table.with_columns(map(sampled, columns)), rows=rows)


def _mapped_row(
    cells: Cells, typed: Cells, mappings: Mapping[int, Mapping[str, str]]
) -> dict[int, Cell]:
    row = dict(cells)
    for at, mapping in mappings.items():
        if at in typed and (new := mapping.get(typed[at].text)) is not None:
            row[at] = Cell(new, is_struck=typed[at].is_struck)
    return {at: cell for at, cell in row.items() if cell.text}
