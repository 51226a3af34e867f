"""A market's table of quotas: every program's minimum targets and maximum quotas."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from matcher_lambda.formats.documents.program_names import Programs
from matcher_lambda.formats.documents.read_as import Meaning
from matcher_lambda.formats.documents.spellings import value_key
from matcher_lambda.formats.input.problems import error
from matcher_lambda.formats.input.vocabulary import attribute_key
from matcher_lambda.formats.sheets.readers.populations_sheet import (
    SETTINGS,
    Declared,
    PopulationColumns,
    declared_in,
)
from matcher_lambda.formats.sheets.readers.program_column import (
    PROGRAM,
    ProgramColumn,
    column_in,
    has_other_noun,
)
from matcher_lambda.formats.sheets.tables.body import rows_of
from matcher_lambda.formats.sheets.tables.columns import Evidence, Guess
from matcher_lambda.formats.sheets.tables.selection import choose_tables
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

_MEANINGS = (PROGRAM, *(Meaning("setting", setting) for setting in SETTINGS))


class _QuotaColumns(PopulationColumns):
    def __init__(self, program: ProgramColumn):
        self._program = program

    def guess(self, table: Table, column: Column) -> Guess | None:
        """Were a column of mistyped programs left unread, its rows would hold for all."""
        by_noun = Guess(PROGRAM, Evidence.WORDS) if has_other_noun(column) else None
        return super().guess(table, column) or self._program.guess(column) or by_noun

    def accept(self, meaning: Meaning, column: Column) -> Meaning | None:
        return meaning if meaning in _MEANINGS else None

    def is_whole(self, table: Table) -> bool:
        bounds = (table.column("setting", end) for end in ("minimum", "maximum"))
        return bool(table.column("setting", "population") and any(bounds))


class Quotas:
    """A row with no program is for all of them, unless a program has that row itself."""

    def __init__(self, account: AccountBuilder, programs: Programs):
        program = ProgramColumn(programs)
        account.meanings = list(_MEANINGS)
        missing = error("quotas_not_found", account.sheets[0].place)
        tables = choose_tables(account.sheets, _QuotaColumns(program), account, "quotas", missing)
        rows = rows_of(tables, account, program.fits)
        for_all = [row for row in rows if row.said(column_in(row.table)) is None]
        groups = program.grouped([row for row in rows if row.said(column_in(row.table))])
        self._for_all = declared_in(for_all)
        self._own = {id_: declared_in(own) for id_, own in groups.items()}
        # One spelling of each name, since one column of the ranks fills it for every program.
        self._names: dict[str, str] = {}
        for declared in self.every_row:
            declared.name = self._names.setdefault(attribute_key(declared.name), declared.name)

    @property
    def every_row(self) -> Iterable[Declared]:
        return [*self._for_all, *(own for group in self._own.values() for own in group)]

    def of(self, program_id: str) -> Sequence[Declared]:
        merged = {own.name: own for own in self._for_all}
        for own in self._own.get(program_id, ()):
            merged[own.name] = _over(merged[own.name], own) if own.name in merged else own
        # Whoever joins two of them changes them.
        return [
            replace(own, rows=[*own.rows], bounds={**own.bounds}, places={**own.places})
            for own in merged.values()
        ]


def _over(usual: Declared, own: Declared) -> Declared:
    replaced = {value and value_key(own.name, value) for value in own.bounds}
    kept = [v for v in usual.bounds if (v and value_key(own.name, v)) not in replaced]
    return replace(
        own,
        bounds={value: usual.bounds[value] for value in kept} | own.bounds,
        places={value: usual.places[value] for value in kept} | own.places,
        source=own.source or usual.source,
        gender=usual.gender if own.gender is None else own.gender,
    )
