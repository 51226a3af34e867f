"""The columns of a program's table of candidates, in a workbook or in a paste."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from matcher_lambda.formats.documents.read_as import MEMBERSHIP_TYPES, Meaning
from matcher_lambda.formats.input.nearest import Names
from matcher_lambda.formats.input.problems import warning
from matcher_lambda.formats.input.text import fold
from matcher_lambda.formats.input.vocabulary import attribute_key, attribute_named
from matcher_lambda.formats.sheets.tables.columns import (
    Evidence,
    FileKind,
    Guess,
    guess_by_person,
    holds_contacts,
    mostly,
)
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.team_columns import is_team_heading, without_stamp

_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d+")
_OWN = tuple(map(Meaning.parse, ("id", "name", "first_name", "last_name", "rank")))


class ReportColumns(FileKind):
    """`team` gives the field of each of a workspace's headings that is to be read."""

    def __init__(self, populations: Sequence[str], team: Mapping[str, str] | None = None):
        self._populations = populations
        self._team = {fold(label): Meaning("team", field) for label, field in (team or {}).items()}
        self.meanings = [
            *_OWN,
            *(Meaning(type_, name) for name in populations for type_ in ("yes_no", "values")),
            *dict.fromkeys(self._team.values()),
        ]

    def guess(self, table: Table, column: Column) -> Guess | None:
        if self._is_of_team(column):
            meaning = self._team.get(fold(without_stamp(column.label)))
            return Guess(meaning, Evidence.HEADING) if meaning else None
        own = guess_by_person(table, column)
        own = own if own and own.meaning in _OWN else None
        name = attribute_named(column.label, self._populations)
        is_exact = name is not None and attribute_key(name) == attribute_key(column.label)
        if name is None or (own and own.evidence >= Evidence.WORDS + is_exact):
            return own
        return Guess(Meaning("attribute", name), Evidence.HEADING if is_exact else Evidence.WORDS)

    def accept(self, meaning: Meaning, column: Column) -> Meaning | None:
        if meaning.type not in MEMBERSHIP_TYPES:
            return meaning if meaning in self.meanings else None
        name = attribute_named(meaning.detail or column.label, self._populations)
        return replace(meaning, detail=name) if name else None

    def otherwise(self, table: Table, column: Column) -> Column:
        if not column.sample:
            return column.unused("empty")
        if self._is_of_team(column):
            return column.unused("of_team")
        if holds_contacts(column) or mostly(column, _DATE.match):
            return column.unused("contact")
        headed = {attribute_named(other.label, self._populations) for other in table.columns}
        nearest = Names(set(self._populations) - headed).nearest(column.label) or ""
        place = table.place_of(column)
        code = "column_not_kept" if self._team else "column_ignored"
        told = warning(code, place, heading=column.label, nearest=nearest)
        return column.unused("not_a_population", told)

    def _is_of_team(self, column: Column) -> bool:
        return is_team_heading(column.label) and column.label not in self._populations

    def settle(self, table: Table) -> Table:
        """Warn of a heading that is a formula: sorting the populations moves it off its cells."""
        columns = []
        for column in table.columns:
            is_computed = column.heading is not None and column.heading.is_computed
            if is_computed and column.sample and column.meaning.type == "attribute":
                told = warning("heading_is_formula", table.place_of(column), heading=column.label)
                column = column.used_as(column.meaning, told)
            columns.append(column)
        return replace(table, columns=tuple(columns))

    def is_whole(self, table: Table) -> bool:
        return table.column("id") is not None and table.column("rank") is not None
