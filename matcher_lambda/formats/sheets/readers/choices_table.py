"""A market's table of choices: a row for each program on each candidate's list."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from matcher_lambda.formats.documents.program_names import Programs
from matcher_lambda.formats.documents.read_as import Meaning, ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input import ids, limits
from matcher_lambda.formats.input.problems import error, warning
from matcher_lambda.formats.input.vocabulary import heading_of, says_only
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.readers.program_column import (
    PROGRAM,
    ProgramColumn,
    column_in,
    with_id_guessed,
)
from matcher_lambda.formats.sheets.readers.roster import with_zeros_restored
from matcher_lambda.formats.sheets.tables.body import rows_of
from matcher_lambda.formats.sheets.tables.columns import Evidence, FileKind, Guess, guess_by_person
from matcher_lambda.formats.sheets.tables.headings import ordinal_of
from matcher_lambda.formats.sheets.tables.row import Row, ids_of, read_each
from matcher_lambda.formats.sheets.tables.selection import choose_tables
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

_ORDER = Meaning("setting", "order")
_PERSON = tuple(map(Meaning.parse, ("id", "name", "first_name", "last_name")))
_MEANINGS = (*_PERSON, PROGRAM, _ORDER)


# A place on a list, the program there, and the row that says so.
_Choice = tuple[int | None, str | None, Row]
_ByPerson = dict[str, list[_Choice]]


class Listed(NamedTuple):
    name: str | None
    ranking: tuple[str, ...]


class _ChoiceColumns(FileKind):
    def __init__(self, program: ProgramColumn):
        self._program = program

    def guess(self, table: Table, column: Column) -> Guess | None:
        is_order = heading_of(column.label) == "rank" or says_only("choice", column.label)
        if program := self._program.guess(column):
            return program
        if is_order:
            return Guess(_ORDER, Evidence.HEADING)
        own = guess_by_person(table, column)
        return own if own and own.meaning in _PERSON else None

    def accept(self, meaning: Meaning, column: Column) -> Meaning | None:
        return meaning if meaning in _MEANINGS else None

    def otherwise(self, table: Table, column: Column) -> Column:
        told = warning("not_of_choices", table.place_of(column), heading=column.label)
        return column.unused("unknown", told) if column.sample else column.unused("empty")

    def settle(self, table: Table) -> Table:
        return with_id_guessed(table, _ORDER)

    def is_whole(self, table: Table) -> bool:
        return bool(table.column("id") and column_in(table) and table.column("setting", "order"))


def read_choices(
    sheets: Sequence[Sheet], read_as: ReadAs, programs: Programs, roster: ids.RosterIds | None
) -> Reading[dict[str, Listed]]:
    """By id. Without a `roster`, everyone in this table is a candidate."""
    account, program = AccountBuilder(sheets, read_as), ProgramColumn(programs)
    account.meanings = list(_MEANINGS)
    missing = error("choices_not_found", sheets[0].place)
    tables = choose_tables(sheets, _ChoiceColumns(program), account, "choices", missing)
    rows = rows_of(tables, account, program.fits)
    choices = zip(read_each(rows, _ORDER, _place_in), program.ids_of(rows), rows, strict=True)
    typed: _ByPerson = defaultdict(list)
    for id_, choice in zip(ids_of(rows), choices, strict=True):
        if id_ is not None:
            typed[id_].append(choice)
    people = _of_roster(typed, roster) if roster else _as_typed(typed, account)
    has_names = any(table.columns_of("name", "first_name", "last_name") for table in tables)
    lists = {
        id_: Listed(own[0][2].name() if has_names else None, _list_in(own))
        for id_, own in people.items()
    }
    return account.finish(lists)


def _place_in(row: Row, column: Column | None) -> int | None:
    if (place := ordinal_of(row.text(column, dates=False) or "")) is None:
        row.refuse("choice_not_number", column)
    return place


def _of_roster(typed: _ByPerson, roster: ids.RosterIds) -> _ByPerson:
    """A list must not be lost, nor a mistyped id become a candidate."""
    people: _ByPerson = {}
    for id_, own in typed.items():
        if (meant := roster.resolve(id_)) not in roster:
            own[0][2].refuse("chooser_unknown", own[0][2].table.column("id"))
        people.setdefault(meant, []).extend(own)
    return people


def _as_typed(typed: _ByPerson, account: AccountBuilder) -> _ByPerson:
    """An id that has lost its zeros in some rows is still one person's."""
    people = dict(typed)
    for id_ in sorted((id_ for id_ in typed if id_[0] == "0"), key=len):
        shorter = (id_[at:] for at in range(1, len(id_) - len(ids.without_zeros(id_)) + 1))
        people[id_] = [*people[id_], *(one for other in shorter for one in people.pop(other, ()))]
    restored = with_zeros_restored([(id_, own[0][2]) for id_, own in people.items()], account)
    return {id_: own for (id_, _), own in zip(restored, people.values(), strict=True)}


def _list_in(choices: Sequence[_Choice]) -> tuple[str, ...]:
    listed = {place: id_ for place, id_, _ in choices if place and id_}
    if len(set(listed.values())) < len(choices):
        _refuse_repeats(choices)
    if len(listed) > limits.RANKING_PROGRAMS:
        choices[-1][2].refuse("too_many_choices", None, limit=limits.RANKING_PROGRAMS)
    return tuple(map(listed.__getitem__, sorted(listed)))


def _refuse_repeats(choices: Sequence[_Choice]) -> None:
    firsts: dict[int | str, Row] = {}
    for place, id_, row in choices:
        if id_ and (first := firsts.setdefault(id_, row)) is not row:
            row.require_first(first, column_in(row.table), "listed_twice")
        elif place:
            column = row.table.column(_ORDER.type, _ORDER.detail)
            row.require_first(firsts.setdefault(place, row), column, "choice_twice")
