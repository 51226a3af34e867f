"""A program's workbook: the paper's two sheets, recognised by their content, in either order."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from matcher_lambda.formats.documents.column_types import MembershipType, is_dash
from matcher_lambda.formats.documents.market_document import (
    EntryDocument,
    Membership,
    PopulationDocument,
    ProgramDocument,
)
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.spellings import respell_program, value_key
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.nearest import Names
from matcher_lambda.formats.input.problems import Place, error, warning
from matcher_lambda.formats.input.vocabulary import (
    attribute_key,
    attribute_label,
    attribute_named,
    label_key,
    look_up,
    mark_of,
)
from matcher_lambda.formats.sheets.cells.sheet import Sheet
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
from matcher_lambda.formats.sheets.tables.memberships import membership_columns, read_memberships
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.selection import choose_tables
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.team_columns import TeamReading, is_team_heading
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

_STATED_TYPES: dict[str, MembershipType] = {"binary": "yes_no", "values": "values"}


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
    declared = _with_genders_joined(declared, others, attributes) if sheet else declared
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
    if heading.capacity and not account.has_errors and all(rank is None for rank in ranks):
        account.problems.append(warning("nobody_ranked", tables[0].place))
    if sheet is None:  # the file says nothing of a population that has no column in it
        in_file = membership_columns(tables)
        declared = [own for own in declared if own.name in in_file]
    filling = _Filling(rows, tables, attributes, account)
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
    )
    program, has_plan = respell_program(program, {}), sheet is not None
    has_seats = has_plan and not unstated
    is_of_workspace = any(is_team_heading(c.label) for table in tables for c in table.columns)
    return account.finish(
        ProgramWorkbook(program, names, written, unread, has_seats, has_plan, is_of_workspace)
    )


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


def _with_genders_joined(
    declared: Sequence[Declared], sheets: Sequence[Sheet], attributes: Collection[str]
) -> list[Declared]:
    """ "Boys" and "Girls", with no column of their own, are two values of the population Gender."""
    genders = [
        population
        for population in declared
        if len(population.name) > 1 and look_up("genders", population.name)
    ]
    tables = [table for sheet in sheets for table in find_tables(sheet)] if genders else []
    headings = [column.label for table in tables for column in table.columns if column.sample]
    if not attribute_named("gender", [*attributes, *headings]):
        return list(declared)
    joined = {attribute_key(population.name): population for population in declared}
    for gender in genders:
        value = look_up("genders", gender.name) or ""
        is_filled = gender.source or attribute_named(gender.name, [*attributes, *headings])
        name = attribute_label("gender", "en" if gender.name.isascii() else "he")
        whole = joined.get("gender", Declared(name, gender.place))
        is_taken = value in (value_key("gender", other) for other in whole.bounds if other)
        if not (is_filled or is_taken) and gender.bounds.keys() == {None}:
            whole.bounds[value], whole.places[value] = gender.bounds[None], gender.places[None]
            whole.rows += gender.rows
            joined["gender"] = whole
            del joined[label_key(gender.name)]
    return list(joined.values())


class _Filling:
    """Decides what kind each population is, and notes in `memberships` who is in it."""

    def __init__(
        self,
        rows: Sequence[Row],
        tables: Sequence[Table],
        attributes: Collection[str],
        account: AccountBuilder,
    ):
        self._rows, self._attributes, self._account = rows, attributes, account
        self._columns = membership_columns(tables)
        self._spare = [c.label for t in tables for c in t.columns if c.reason == "not_a_population"]
        self.memberships: list[dict[str, Membership]] = [{} for _ in rows]

    def fill(self, declared: Declared) -> PopulationDocument | None:
        name, source, problems = declared.name, declared.source, self._account.problems
        problems += declared.contradictions()
        stated = _STATED_TYPES.get(mark_of(source or "") or "")
        attribute = None if stated else attribute_named(source or name, self._attributes)
        columns = self._columns.get(name, {})
        if source and not stated and attribute is None:
            nearest = Names(self._attributes).nearest(source) or ""
            problems.append(error("unknown_source", declared.place, value=source, nearest=nearest))
            return None
        if not columns and attribute is None:
            self._unfilled(declared)
            return None
        type_ = self._read(name, columns, stated or ("values" if source else None))
        if type_ == "yes_no" and attribute is None:
            self._keep_only_members(name)
            if declared.bounds.keys() - {None}:
                problems.append(error("value_of_binary", declared.place, population=name))
        return declared.to_document(attribute)

    def _unfilled(self, declared: Declared) -> None:
        name, place = declared.name, declared.place
        if declared.has_bounds:
            nearest = Names([*self._spare, *self._attributes]).nearest(name) or ""
            refusal = error("population_without_column", place, population=name, nearest=nearest)
            self._account.problems.append(refusal)
        else:
            self._account.problems.append(warning("note_skipped", place, value=name))
            for row in declared.rows:
                row.leave_out("note")

    def _read(
        self, name: str, columns: dict[Table, Column], stated: MembershipType | None
    ) -> MembershipType | None:
        read = read_memberships(self._rows, columns, stated)
        says = dict(read.typed.says)
        if stated == read.typed.type == "values":
            # "Filled from" is how a download keeps a value such as "0" or "N/A" exactly.
            says |= {
                text: text for text, said in says.items() if said is None and not is_dash(text)
            }
        for own, text in zip(self.memberships, read.texts, strict=True):
            if text and says.get(text) is not None:
                own[name] = says[text]
        return read.typed.type

    def _keep_only_members(self, name: str) -> None:
        """Drop each "no". It matters only where it overrides the roster's answer."""
        for own in self.memberships:
            if own.get(name) is False:
                del own[name]
