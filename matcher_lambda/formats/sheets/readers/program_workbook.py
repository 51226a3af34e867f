"""A program's workbook: the paper's two sheets, recognised by their content, in either order."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import NamedTuple

from matcher_lambda.formats.documents.market_document import (
    EntryDocument,
    Priority,
    ProgramDocument,
    StepDocument,
)
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.spellings import respell_program
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Place, error, warning
from matcher_lambda.formats.input.vocabulary import (
    attribute_named,
)
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.readers.filling import Filling, with_genders_joined
from matcher_lambda.formats.sheets.readers.populations_sheet import (
    Declared,
    PopulationsSheet,
    populations_sheets,
    read_populations_sheet,
)
from matcher_lambda.formats.sheets.readers.ranks import read_ranks
from matcher_lambda.formats.sheets.readers.report_columns import ReportColumns
from matcher_lambda.formats.sheets.tables.body import rows_of
from matcher_lambda.formats.sheets.tables.forms import rows_by_id
from matcher_lambda.formats.sheets.tables.layout import find_tables
from matcher_lambda.formats.sheets.tables.memberships import membership_columns
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.rule_cell import read_rule
from matcher_lambda.formats.sheets.tables.selection import choose_tables
from matcher_lambda.formats.sheets.tables.table import Column
from matcher_lambda.formats.sheets.tables.team_columns import TeamReading, is_team_heading
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder


class ProgramWorkbook(NamedTuple):
    """`names` are by id, and so is `team`, which holds the texts of a workspace's fields.

    `unread` has the texts of the team's other columns, by id and heading. A file that `has_plan`
    has a sheet of populations, and one that `is_of_workspace` has some of the team's columns.
    """

    program: ProgramDocument
    names: dict[str, str]
    team: dict[str, dict[str, str]]
    unread: dict[str, dict[str, str]]
    has_seats: bool
    has_plan: bool
    is_of_workspace: bool


def read_program_workbook(
    sheets: Sequence[Sheet],
    read_as: ReadAs,
    program_id: str,
    attributes: Collection[str],
    team: TeamReading | None = None,
) -> Reading[ProgramWorkbook]:
    """`attributes` are the roster's. With `team`, the file is on its way into a workspace."""
    account, place = AccountBuilder(sheets, read_as), Place(sheets[0].place.file)
    sheet = _the_populations_sheet(account)
    heading = read_populations_sheet(sheet, account) if sheet else None
    # A team works for months before it knows its seats.
    unstated = [p for p in account.problems if team and p.code == "slots_missing"]
    for problem in unstated:
        account.problems.remove(problem)
    if heading is None and team:
        known = [Declared(name, place, source=own) for name, own in team.populations.items()]
        heading = PopulationsSheet(0, None, known)
    elif heading is None:
        account.problems.append(error("populations_sheet_missing", place))
    others = [sheet for sheet in sheets if sheet not in populations_sheets(sheets)]
    declared = heading.populations if heading else []
    declared = (
        with_genders_joined(declared, partial(_headings, others), attributes) if sheet else declared
    )
    kind = ReportColumns(
        [population.name for population in declared], team.fields if team else None
    )
    account.meanings, account.higher_is_better = kind.meanings, bool(read_as.higher_is_better)
    missing = error("candidates_sheet_missing", place)
    tables = choose_tables(others, kind, account, "candidates", missing)
    if heading is None:
        account.fail()

    if not team and any(c.reason == "of_team" for table in tables for c in table.columns):
        account.problems.append(warning("team_columns_unread", tables[0].place))
    found = rows_by_id(rows_of(tables, account))
    rows = [row for _, row in found]
    ranks = read_ranks(rows, account, heading.capacity)
    rule = _rule(*heading.rule.cell(sheet, account), attributes) if sheet and heading.rule else None
    ranks_nobody = rule is None and all(rank is None for rank in ranks)
    if heading.capacity and not account.has_errors and ranks_nobody:
        account.problems.append(warning("nobody_ranked", tables[0].place))
    if sheet is None:  # the file says nothing of a population that has no column in it
        in_file = membership_columns(tables)
        declared = [own for own in declared if own.name in in_file]
    filling = Filling(rows, tables, attributes, account)
    populations = [filled for filled in map(filling.fill, declared) if filled]
    if sheet and len(populations) > limits.POPULATIONS:
        account.problems.append(
            error("too_many_populations", sheet.place, limit=limits.POPULATIONS)
        )
    names = {id_: name for id_, row in found if (name := row.name())}
    written = {
        id_: {column.meaning.detail: row.paragraph(column) for column in columns}
        for id_, row in found
        if (columns := row.table.columns_of("team"))
    }
    unread = {id_: texts for id_, row in found if team and (texts := _unread_in(row))}
    if account.has_errors:
        account.fail()

    entries = zip(found, ranks, filling.memberships, strict=True)
    program = ProgramDocument(
        id=program_id,
        name=heading.program_name,
        capacity=heading.capacity,
        populations=tuple(populations),
        ranking=tuple(
            EntryDocument(candidate=id_, rank=rank, populations=own)
            for (id_, _), rank, own in entries
        ),
        priority=rule,
    )
    program, has_plan = respell_program(program, {}), sheet is not None
    has_seats = has_plan and not unstated
    is_of_workspace = any(is_team_heading(c.label) for table in tables for c in table.columns)
    return account.finish(
        ProgramWorkbook(program, names, written, unread, has_seats, has_plan, is_of_workspace)
    )


def _rule(row: Row, column: Column, attributes: Collection[str]) -> Priority | None:
    """The roster's cells are not at hand, so each step must say who comes first."""
    if (written := read_rule(row, column)) is None:
        return None
    for own in (own for own in written if own.first is None):
        row.refuse("rule_needs_mark", column, attribute=own.heading)
    return tuple(
        StepDocument(attribute=attribute_named(heading, attributes) or heading, first=first)
        for heading, first in written
        if first
    )


def _headings(sheets: Sequence[Sheet]) -> list[str]:
    tables = (table for sheet in sheets for table in find_tables(sheet))
    return [column.label for table in tables for column in table.columns if column.sample]


def _unread_in(row: Row) -> dict[str, str]:
    columns = (column for column in row.table.columns if column.reason == "of_team")
    return {column.label: row.cells[column.number].text for column in columns if row.has(column)}


def _the_populations_sheet(account: AccountBuilder) -> Sheet | None:
    """If several sheets could be it, take the one that the user named, or the only visible one."""
    found = populations_sheets(account.sheets)
    named = [sheet for sheet in found if sheet.name in (account.read_as.sheets or ())]
    first = next(iter(named or found), None)
    for sheet in found:
        if first is None or sheet is first:
            continue
        if named and sheet not in named:
            account.leave_sheet(sheet, "by_choice")
        elif sheet.is_hidden and not first.is_hidden:
            told = warning("sheet_set_aside", sheet.place, value=sheet.name, other=first.name)
            account.leave_sheet(sheet, "sheet_rival", told)
        else:
            refusal = error("two_sheets", sheet.place, other=first.name)
            account.leave_sheet(sheet, "sheet_rival", refusal)
    return first
