"""The roster: a table of candidates, with their attributes and perhaps their rankings."""

from collections.abc import Iterator, Sequence
from functools import partial

from matcher_lambda.formats.documents.column_types import TypedColumn, answer_kind, is_nothing
from matcher_lambda.formats.documents.market_document import CandidateDocument, Membership
from matcher_lambda.formats.documents.people_checks import Said, about_statuses
from matcher_lambda.formats.documents.priority_checks import PlaceOf
from matcher_lambda.formats.documents.read_as import (
    CHOICE_TYPES,
    EXTRA_TYPES,
    MEMBERSHIP_TYPES,
    UNUSED,
    ReadAs,
)
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.roster_checks import check_roster
from matcher_lambda.formats.documents.roster_row import with_extras
from matcher_lambda.formats.input import ids
from matcher_lambda.formats.input.problems import Place, Problem, error, warning
from matcher_lambda.formats.input.vocabulary import (
    STANDARD_ATTRIBUTES,
    look_up,
)
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.readers.contact_columns import (
    extras_in,
)
from matcher_lambda.formats.sheets.readers.lists import read_lists
from matcher_lambda.formats.sheets.readers.roster_columns import RosterColumns, RosterSetting
from matcher_lambda.formats.sheets.tables.body import rows_of
from matcher_lambda.formats.sheets.tables.forms import rows_by_id
from matcher_lambda.formats.sheets.tables.memberships import membership_columns, read_memberships
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.selection import choose_tables
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

# One digit in ten passes for a check digit by chance.
_FEWEST_TO_TELL = 3


def _tables(account: AccountBuilder, kind: RosterColumns) -> list[Table]:
    not_found = error("roster_not_found", Place(account.sheets[0].place.file))
    account.meanings = kind.meanings(())
    tables = choose_tables(account.sheets, kind, account, "roster", not_found)
    account.meanings = kind.meanings(tables)
    return tables


def attributes_in(sheets: Sequence[Sheet], read_as: ReadAs) -> tuple[str, ...]:
    """The roster's attribute names, found without reading its rows.

    A folder's reports need these first, because its roster needs the reports for its choices. A
    column whose meaning is only a guess is among them: if a report fills a population from it, it
    is an attribute of that name.
    """
    tables = _tables(AccountBuilder(sheets, read_as), RosterColumns(RosterSetting()))
    guesses = {"guessed_choice", "guessed_choices", "guessed_attribute", "column_of_programs"}
    columns = (column for table in tables for column in table.columns if column.label)
    doubted = [c.label for c in columns if guesses & {problem.code for problem in c.problems}]
    contacts = [column.name for table in tables for column in table.columns_of(*EXTRA_TYPES)]
    return (*membership_columns(tables), *doubted, *contacts)


def read_roster_sheets(
    sheets: Sequence[Sheet], read_as: ReadAs, setting: RosterSetting, *, needs_choices: bool = False
) -> Reading[tuple[CandidateDocument, ...]]:
    """Yes and no stay words, as they are stored. `assemble_market` gives them their meaning."""
    return read_placed_roster(sheets, read_as, setting, needs_choices=needs_choices)[0]


def read_placed_roster(
    sheets: Sequence[Sheet], read_as: ReadAs, setting: RosterSetting, *, needs_choices: bool = False
) -> tuple[Reading[tuple[CandidateDocument, ...]], PlaceOf]:
    """The roster, and where each of its details was typed."""
    account, kind = AccountBuilder(sheets, read_as), RosterColumns(setting)
    tables = _tables(account, kind)
    columns = [column for table in tables for column in table.columns]
    if needs_choices and not any(column.meaning.type in CHOICE_TYPES for column in columns):
        account.problems.append(error("roster_without_choices", tables[0].place))
    if any(column.reason == "choices_not_imported" and column.sample for column in columns):
        account.problems.append(warning("choices_ignored", Place(sheets[0].place.file)))
    account.problems += [problem for table in tables for problem in _split_details(table)]
    found = rows_by_id(rows_of(tables, account, kind.fits))
    rows = [row for _, row in found]
    attributes = _attributes(rows, tables, setting)
    candidates = [
        CandidateDocument(
            id=id_,
            name=row.name(),
            email=row.addresses(row.table.column("email")),
            attributes=own,
            ranking=ranking,
        )
        for (id_, row), own, ranking in zip(
            with_zeros_restored(found, account),
            attributes,
            read_lists(rows, kind.programs, account),
            strict=True,
        )
    ]

    def place_of(index: int, detail: str) -> Place:
        columns = (
            c for c in rows[index].table.columns if detail in (c.meaning.type, c.meaning.detail)
        )
        return rows[index].place_of(next(columns, None))

    checked = check_roster(candidates, place_of, setting.rules)
    for row, typed, kept in zip(rows, candidates, checked.value, strict=True):
        if typed.email and not kept.email:
            row.leave_out("unusable_address", row.table.column("email"))
    remarks, gone = _remarks(rows, checked.value), setting.rules.withdrawn
    of_active = (said for said in remarks if ids.id_key(said.person.id) not in gone)
    account.problems += [*checked.warnings, *about_statuses(of_active)]
    if not setting.is_for_season:
        return account.finish(checked.value), place_of
    extras = (extras_in(row, setting.rules.phone_country) for row in rows)
    return account.finish(tuple(map(with_extras, checked.value, extras))), place_of


def _split_details(table: Table) -> Iterator[Problem]:
    """An id or a gender that a form spreads over two columns is read as something else."""
    marked = [c for c in table.columns if look_up("genders", c.label) and c.sample]
    if len(marked) > 1 and not any(c.meaning.detail == "gender" for c in table.columns):
        headings = ", ".join(column.label for column in marked)
        yield warning("gender_as_marks", table.place_of(marked[0]), headings=headings)
    own = table.column("id")
    for column in (c for c in table.columns if own and abs(c.number - own.number) == 1):
        pairs = list(zip(own.sample if own else (), column.sample, strict=False))
        are_ids = all(len(digit) == 1 and ids.is_israeli_id(id_ + digit) for id_, digit in pairs)
        if are_ids and len(pairs) >= _FEWEST_TO_TELL:
            yield warning("check_digit_apart", table.place_of(column), heading=column.name)


def _remarks(rows: Sequence[Row], people: Sequence[CandidateDocument]) -> Iterator[Said]:
    """The cells in which an office may have noted that someone no longer takes part."""
    free = {
        table: [column for column in table.columns if _may_hold_a_status(column)]
        for table in dict.fromkeys(row.table for row in rows)
    }
    for row, person in zip(rows, people, strict=True):
        for column in free[row.table]:
            if cell := row.cells.get(column.number):
                is_ours, place = column.reason == "our_own", partial(row.place_of, column)
                yield Said(person, column.name, cell.text, place, is_ours)
        if person.name and "(" in person.name:
            column = row.table.columns_of("name", "last_name", "first_name")[0]
            yield Said(person, column.name, person.name, partial(row.place_of, column))


def _may_hold_a_status(column: Column) -> bool:
    if column.meaning == UNUSED:
        return column.reason in ("private", "no_heading", "our_own")
    is_free = column.meaning.type in (*MEMBERSHIP_TYPES, "private")
    return is_free and column.meaning.detail not in STANDARD_ATTRIBUTES


def _attributes(
    rows: Sequence[Row], tables: Sequence[Table], setting: RosterSetting
) -> list[dict[str, Membership]]:
    attributes: list[dict[str, Membership]] = [{} for _ in rows]
    for name, columns in membership_columns(tables).items():
        read = read_memberships(
            rows, columns, "values" if name in setting.value_attributes else None
        )
        words = {text: _as_word(text, read.typed) for text in read.typed.says}
        for own, text in zip(attributes, read.texts, strict=True):
            if text and (word := words.get(text)):
                own[name] = word
        if rows and read.typed.type == "yes_no" and name in STANDARD_ATTRIBUTES:
            table, column = next(iter(columns.items()))
            if column.meaning.type != "yes_no":
                told = warning("coded_attribute", table.place_of(column), heading=column.name)
                rows[0].account.problems.append(told)
    return attributes


def _as_word(text: str, column: TypedColumn) -> str | None:
    """An x or a dash means something only in its own column, so it is spelt out."""
    said = column.says[text]
    if column.type != "yes_no" or said is None:
        return said if isinstance(said, str) else None
    return (
        text
        if answer_kind(text) in ("yes", "tick", "no") and not is_nothing(text)
        else ("yes" if said else "no")
    )


def with_zeros_restored(
    found: list[tuple[str, Row]], account: AccountBuilder
) -> list[tuple[str, Row]]:
    # The lottery hashes the id's text, so a lost zero would change the result.
    if not ids.look_israeli([id_ for id_, _ in found]):
        return found
    restored = [(ids.with_zeros(id_), row) for id_, row in found]
    if count := sum(new[0] != old[0] for new, old in zip(restored, found, strict=True)):
        account.problems.append(
            warning("zeros_restored", found[0][1].table.sheet.place, count=count)
        )
    return restored
