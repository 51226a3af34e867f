"""Read each candidate's list of programs from a roster's columns of choices."""

import re
from collections.abc import Iterator, Sequence

from matcher_lambda.formats.documents.program_names import Programs, is_no_choice
from matcher_lambda.formats.documents.read_as import CHOICE_TYPES
from matcher_lambda.formats.input.problems import error, warning
from matcher_lambda.formats.input.vocabulary import mentions
from matcher_lambda.formats.sheets.tables.headings import ordinal_of
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

# Finds a scale, as in "(5 = most wanted)". It is ignored if the heading first says what 1 is.
_SCALE = re.compile(r"(?<!\d)(?:[2-9]|\d\d+)\s*=")
_ONE_IS = re.compile(r"(?<!\d)1\s*=(?!\s*(least|worst|low|הכי פחות|פחות))", re.IGNORECASE)


def read_lists(
    rows: Sequence[Row], programs: Programs, account: AccountBuilder
) -> list[tuple[str, ...]]:
    tables = dict.fromkeys(row.table for row in rows)
    columns = {table: list(_sound_columns(table, programs, account)) for table in tables}
    for table in tables:
        _decide_direction(table, account)
    return [_read_list(row, columns[row.table], programs) for row in rows]


def _sound_columns(table: Table, programs: Programs, account: AccountBuilder) -> Iterator[Column]:
    """The choice columns, without a grid's columns for unknown programs.

    A misspelt heading is thus one error, and not one in every row.
    """
    for column in table.columns_of(*CHOICE_TYPES):
        name = column.meaning.detail
        if column.meaning.type == "program" and programs.are_known and not programs.meant_by(name):
            values = {"program": name, "nearest": programs.nearest(name) or ""}
            report = error if column.sample else warning
            account.problems.append(report("unknown_program", table.place_of(column), **values))
        else:
            yield column


def _decide_direction(table: Table, account: AccountBuilder) -> None:
    """A grid can hold scores as well as places."""
    grid, said = table.columns_of("program"), account.read_as.higher_is_better
    if not grid:
        return
    heading = f"{grid[0].group} {grid[0].label}"
    highest = max((ordinal_of(text) or 0 for cell in grid for text in cell.sample), default=0)
    are_scores = mentions("score", heading)
    account.higher_is_better = are_scores if said is None else said
    is_scale = _SCALE.search(heading) and not _ONE_IS.search(heading)
    if said is None and (are_scores or is_scale or highest > len(grid)):
        code = "read_as_scores" if are_scores else "looks_like_scores"
        place = table.place_of(grid[0])
        account.problems.append(warning(code, place, heading=grid[0].label, value=highest))


def _read_list(row: Row, columns: Sequence[Column], programs: Programs) -> tuple[str, ...]:
    ranking: dict[str, None] = {}
    for column, text in _listed(row, columns, programs):
        meant = programs.meant_by(text)
        if not meant and is_no_choice(text):
            continue
        if not meant and programs.are_known:
            row.refuse(
                "unknown_program", column, program=text, nearest=programs.nearest(text) or ""
            )
        elif len(meant) > 1:
            row.refuse("ambiguous_program", column, program=text, programs=", ".join(meant))
        elif (program := meant[0] if meant else text) in ranking:
            row.refuse("program_twice", column, program=text)
        else:
            ranking[program] = None
    return tuple(ranking)


def _listed(
    row: Row, columns: Sequence[Column], programs: Programs
) -> Iterator[tuple[Column, str]]:
    """Each name on the candidate's list, best first."""
    places: dict[int, tuple[Column, str]] = {}
    for column in columns:
        if (text := row.text(column)) is None:
            continue
        type_, detail = column.meaning.type, column.meaning.detail
        if type_ == "choices":
            names = programs.split(text, row.cells[column.number].lines)
            yield from ((column, name) for name in names)
        elif type_ == "choice":
            places[int(detail)] = column, text
        elif is_no_choice(text):
            continue
        elif (place := ordinal_of(text)) is None:
            row.refuse("place_not_number", column)
        elif places.setdefault(place, (column, detail))[0] is not column:
            row.refuse("place_twice", column, other=places[place][1], program=detail)
    yield from (places[at] for at in sorted(places, reverse=bool(row.account.higher_is_better)))
