"""The roster: a table of candidates, with their attributes and perhaps their rankings."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from matcher_lambda.formats.documents.column_types import TypedColumn, answer_kind, is_nothing
from matcher_lambda.formats.documents.market_document import CandidateDocument, Membership
from matcher_lambda.formats.documents.read_as import CHOICE_TYPES, MEMBERSHIP_TYPES, Meaning, ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.roster_checks import RosterRules, check_roster
from matcher_lambda.formats.documents.roster_row import with_contacts
from matcher_lambda.formats.input import ids
from matcher_lambda.formats.input.problems import Place, error, warning
from matcher_lambda.formats.input.vocabulary import (
    STANDARD_ATTRIBUTES,
    attribute_key,
    is_private,
    mentions,
)
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.readers.choice_columns import (
    grid_parts,
    guess_choices,
    holds_programs,
    is_about_programs,
)
from matcher_lambda.formats.sheets.readers.contact_columns import (
    is_contact_column,
    read_contacts,
    with_contacts_apart,
)
from matcher_lambda.formats.sheets.readers.lists import read_lists
from matcher_lambda.formats.sheets.readers.program_names import ProgramNames, Programs
from matcher_lambda.formats.sheets.tables.body import rows_of
from matcher_lambda.formats.sheets.tables.columns import (
    Evidence,
    FileKind,
    Guess,
    guess_by_person,
    holds_israeli_ids,
    mostly,
)
from matcher_lambda.formats.sheets.tables.forms import rows_by_id
from matcher_lambda.formats.sheets.tables.headings import is_question
from matcher_lambda.formats.sheets.tables.memberships import membership_columns, read_memberships
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.selection import choose_tables
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

_PERSON = tuple(map(Meaning.parse, ("id", "name", "first_name", "last_name", "email")))
_FEWEST_CHOICES_OFFERED = 6


@dataclass(frozen=True)
class RosterSetting:
    """What is known besides the file.

    `attributes` are those that earlier rosters brought, and `value_attributes` those of them that
    hold values although they look like yes and no. A season takes neither choices nor private
    columns from a roster, and keeps its contact columns apart from the attributes.
    """

    programs: ProgramNames | None = None
    attributes: Collection[str] = ()
    value_attributes: Collection[str] = ()
    is_for_season: bool = False
    rules: RosterRules = field(default_factory=RosterRules)


class _RosterColumns(FileKind):
    def __init__(self, setting: RosterSetting):
        self._setting, self.programs = setting, Programs(setting.programs)
        self._names = {attribute_key(name): name for name in setting.attributes}

    def guess(self, table: Table, column: Column) -> Guess | None:
        guess = guess_by_person(table, column)
        if guess and guess.evidence == Evidence.HEADING and guess.meaning.type != "rank":
            return guess
        if choices := guess_choices(table, column, self.programs):
            return choices
        if attribute_key(column.label) in self._names or holds_programs(
            table, column, self.programs
        ):
            return None
        if guess and guess.meaning.type not in ("rank", "choice"):
            return guess
        asked = [name for name in STANDARD_ATTRIBUTES if mentions(name, column.label)]
        is_plain = not is_private(column.label) and not mostly(column, answer_kind)
        if len(asked) == 1 and is_question(column.label) and is_plain:
            return Guess(Meaning("attribute", asked[0]), Evidence.HINT)
        return None

    def accept(self, meaning: Meaning, column: Column) -> Meaning | None:
        if meaning.type in MEMBERSHIP_TYPES:
            return replace(meaning, detail=self._attribute(meaning.detail or column.name))
        if meaning.type == "contact" and self._setting.is_for_season:
            return replace(meaning, detail=meaning.detail or column.name)
        if meaning.type == "program":
            return replace(meaning, detail=meaning.detail or grid_parts(column)[1] or column.name)
        return (
            meaning
            if meaning in (*_PERSON, Meaning("choices")) or meaning.type == "choice"
            else None
        )

    def otherwise(self, table: Table, column: Column) -> Column:
        place = table.place_of(column)
        if is_about_programs(table, column, self.programs):
            told = warning("column_of_programs", place, heading=column.label)
            return column.unused("program_names", told)
        if self._setting.is_for_season and is_contact_column(column):
            return column.used_as(Meaning("contact", column.name))
        is_personal = is_private(column.label) or holds_israeli_ids(column)
        if self._setting.is_for_season and is_personal:
            told = warning("column_private", place, heading=column.label)
            return column.unused("private", told) if column.sample else column.unused("empty")
        return column.used_as(Meaning("attribute", self._attribute(column.label)))

    def _attribute(self, label: str) -> str:
        """One name for an attribute, in every sheet and in every roster of a season."""
        key = attribute_key(label)
        return key if key in STANDARD_ATTRIBUTES else self._names.setdefault(key, label)

    def meanings(self, tables: Sequence[Table]) -> list[Meaning]:
        count = max([_FEWEST_CHOICES_OFFERED, *(len(t.columns_of("choice")) + 1 for t in tables)])
        choices = [Meaning("choice", str(number)) for number in range(1, count + 1)]
        own = [name for name in self._setting.attributes if name not in STANDARD_ATTRIBUTES]
        return [
            *_PERSON,
            *(Meaning("values", name) for name in STANDARD_ATTRIBUTES),
            *(Meaning("attribute", name) for name in own),
            *(Meaning("yes_no"), Meaning("values")),
            *(
                [Meaning("contact")]
                if self._setting.is_for_season
                else (*choices, Meaning("choices"))
            ),
        ]

    def settle(self, table: Table) -> Table:
        """Keep only one way of writing the ranking. A season's roster keeps none."""
        ways = [way for way in CHOICE_TYPES if any(c.sample for c in table.columns_of(way))]
        columns = []
        for column in table.columns:
            type_, place = column.meaning.type, table.place_of(column)
            if type_ in CHOICE_TYPES and self._setting.is_for_season:
                column = column.unused("choices_not_imported")
            elif type_ in CHOICE_TYPES and ways and type_ != ways[0]:
                told = warning("column_of_programs", place, heading=column.name)
                column = column.unused("program_names", *([told] if column.sample else []))
            columns.append(column)
        return with_contacts_apart(replace(table, columns=tuple(columns)))


def _tables(account: AccountBuilder, kind: _RosterColumns) -> list[Table]:
    not_found = error("roster_not_found", Place(account.sheets[0].place.file))
    account.meanings = kind.meanings(())
    tables = choose_tables(account.sheets, kind, account, "roster", not_found)
    account.meanings = kind.meanings(tables)
    return tables


def attributes_in(sheets: Sequence[Sheet], read_as: ReadAs) -> tuple[str, ...]:
    """The roster's attribute names, found without reading its rows.

    A folder's reports need these first, because its roster needs the reports for its choices.
    """
    kind = _RosterColumns(RosterSetting())
    return tuple(membership_columns(_tables(AccountBuilder(sheets, read_as), kind)))


def read_roster_sheets(
    sheets: Sequence[Sheet], read_as: ReadAs, setting: RosterSetting, *, needs_choices: bool = False
) -> Reading[tuple[CandidateDocument, ...]]:
    """Yes and no stay words, as they are stored. `assemble_market` gives them their meaning."""
    account, kind = AccountBuilder(sheets, read_as), _RosterColumns(setting)
    tables = _tables(account, kind)
    columns = [column for table in tables for column in table.columns]
    if needs_choices and not any(column.meaning.type in CHOICE_TYPES for column in columns):
        account.problems.append(error("roster_without_choices", tables[0].place))
    if any(column.reason == "choices_not_imported" and column.sample for column in columns):
        account.problems.append(warning("choices_ignored", Place(sheets[0].place.file)))
    found = rows_by_id(rows_of(tables, account))
    rows = [row for _, row in found]
    attributes = _attributes(rows, tables, setting)
    candidates = [
        CandidateDocument(
            id=id_,
            name=row.name(),
            email=row.said(row.table.column("email")),
            attributes=own,
            ranking=ranking,
        )
        for (id_, row), own, ranking in zip(
            _with_zeros(found, account),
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
    account.problems += checked.warnings
    return account.finish(tuple(map(with_contacts, checked.value, map(read_contacts, rows))))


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


def _with_zeros(found: list[tuple[str, Row]], account: AccountBuilder) -> list[tuple[str, Row]]:
    # The lottery hashes the id's text, so a lost zero would change the result.
    if not ids.look_israeli([id_ for id_, _ in found]):
        return found
    restored = [(ids.with_zeros(id_), row) for id_, row in found]
    if count := sum(new[0] != old[0] for new, old in zip(restored, found, strict=True)):
        account.problems.append(
            warning("zeros_restored", found[0][1].table.sheet.place, count=count)
        )
    return restored
