"""A market's table of ranks: a row for each program and candidate, or a column for each program."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from matcher_lambda.formats.documents.program_names import Programs
from matcher_lambda.formats.documents.read_as import ColumnType, Meaning
from matcher_lambda.formats.input.ids import RosterIds
from matcher_lambda.formats.input.problems import error
from matcher_lambda.formats.sheets.readers.program_column import (
    PROGRAM,
    ProgramColumn,
    column_in,
    with_id_guessed,
)
from matcher_lambda.formats.sheets.readers.ranks import read_ranks
from matcher_lambda.formats.sheets.readers.report_columns import ReportColumns
from matcher_lambda.formats.sheets.tables.body import rows_of
from matcher_lambda.formats.sheets.tables.columns import Evidence, Guess, mostly
from matcher_lambda.formats.sheets.tables.forms import rows_by_id
from matcher_lambda.formats.sheets.tables.numbers import is_number
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.selection import choose_tables
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

# A program's column of a grid. Its detail is the program's id or name.
_IN_GRID: ColumnType = "program"
_MOST_OFFERED = 200


class Ranked(NamedTuple):
    """A program's candidates, each an id with its row, and their ranks."""

    people: Sequence[tuple[str, Row]] = ()
    ranks: Sequence[float | None] = ()


class _RankColumns(ReportColumns):
    def __init__(self, populations: Sequence[str], program: ProgramColumn, ids: Collection[str]):
        super().__init__(populations)
        self._program = program
        self.meanings += [PROGRAM, *(Meaning(_IN_GRID, id_) for id_ in [*ids][:_MOST_OFFERED])]

    def guess(self, table: Table, column: Column) -> Guess | None:
        own = super().guess(table, column)
        if own and own.meaning.type == "attribute":
            return own
        if program := self._program.guess(column):
            return program
        meant = self._program.programs.meant_by(column.label)
        is_id = own and own.meaning.type == "id" and own.evidence == Evidence.HEADING
        if len(meant) == 1 and not is_id and not any(map(self._program.guess, table.columns)):
            return Guess(Meaning(_IN_GRID, meant[0]), Evidence.HEADING)
        return own

    def accept(self, meaning: Meaning, column: Column) -> Meaning | None:
        if meaning.type != _IN_GRID:
            return super().accept(meaning, column)
        meant = self._program.programs.meant_by(meaning.detail or column.label)
        return Meaning(_IN_GRID, meant[0]) if len(meant) == 1 else None

    def settle(self, table: Table) -> Table:
        """In a grid, numbers under any other heading are a program's ranks that would be lost."""
        table = super().settle(table)
        if column_in(table):
            return with_id_guessed(table, Meaning("rank"))
        if not table.columns_of(_IN_GRID):
            return table
        others = (c for c in table.columns if c.reason == "not_a_population")
        strays = [*(c for c in others if mostly(c, is_number)), *table.columns_of("rank")]
        return table.with_columns(self._refused(table, column) for column in strays)

    def _refused(self, table: Table, column: Column) -> Column:
        values = {"program": column.label, "nearest": self._program.programs.nearest(column.label)}
        told = error(
            "program_not_listed", table.place_of(column), **{n: v or "" for n, v in values.items()}
        )
        return column.unused("unknown", told)

    def is_whole(self, table: Table) -> bool:
        is_long = column_in(table) and table.column("rank")
        return bool(table.column("id") and (is_long or table.columns_of(_IN_GRID)))


class Ranks:
    """`rows` are those of its `tables`, and each is in `ranked` once for each of its programs."""

    def __init__(
        self,
        account: AccountBuilder,
        programs: Programs,
        seats: Mapping[str, int],
        populations: Sequence[str],
    ):
        program = ProgramColumn(programs)
        kind = _RankColumns(populations, program, seats)
        account.meanings = kind.meanings
        account.higher_is_better = bool(account.read_as.higher_is_better)
        missing = error("ranks_not_found", account.sheets[0].place)
        self.tables = choose_tables(account.sheets, kind, account, "ranks", missing)
        self.rows = rows_of(self.tables, account, program.fits)
        self.ranked: dict[str, Ranked] = {}
        in_grid = [table for table in self.tables if not column_in(table)]
        groups = program.grouped([row for row in self.rows if row.table not in in_grid])
        found = {id_: rows_by_id(rows) for id_, rows in groups.items()}
        for table in in_grid:
            for id_, own in _by_column(table, [row for row in self.rows if row.table is table]):
                found.setdefault(id_, []).extend(own)
        self._ids = set(map(itemgetter(0), chain.from_iterable(found.values())))
        for id_, own in found.items():
            ranks = read_ranks([row for _, row in own], account, seats[id_])
            self.ranked[id_] = Ranked(own, ranks)

    def warn_of_strangers(self, roster: RosterIds) -> None:
        """If a column was only guessed to hold the ids, and names nobody, the guess was wrong."""
        if not (strangers := roster.strangers_among(self._ids)):
            return
        ranked = [
            person
            for own in self.ranked.values()
            for person, rank in zip(*own, strict=True)
            if rank is not None
        ]
        if ranked and strangers >= dict(ranked).keys() and _is_id_guessed(ranked[0][1].table):
            row = ranked[0][1]
            row.account.problems.append(error("ranks_not_found", row.table.place))
            return
        for id_, row in ranked:
            if id_ in strangers:
                row.warn("unknown_candidate", row.table.column("id"), id=id_)


def _is_id_guessed(table: Table) -> bool:
    return any(own.code == "guessed_id" for c in table.columns_of("id") for own in c.problems)


def _by_column(table: Table, rows: Sequence[Row]) -> Iterator[tuple[str, list[tuple[str, Row]]]]:
    """Each program's filled cells, in rows of a table that has its column for the rank."""
    people = rows_by_id(rows)
    for column in table.columns_of(_IN_GRID):
        own = table.with_columns([column.used_as(Meaning("rank"))])
        filled = [(id_, replace(row, table=own)) for id_, row in people if row.has(column)]
        yield column.meaning.detail, filled
