"""What each column of a roster holds."""

from collections.abc import Collection, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import Self

from matcher_lambda.formats.documents.column_types import answer_kind, is_nothing
from matcher_lambda.formats.documents.program_names import ProgramNames, Programs, is_no_choice
from matcher_lambda.formats.documents.read_as import (
    CHOICE_TYPES,
    MEMBERSHIP_TYPES,
    ColumnType,
    Meaning,
    UnknownColumns,
)
from matcher_lambda.formats.documents.roster_checks import RosterRules
from matcher_lambda.formats.input.problems import warning
from matcher_lambda.formats.input.vocabulary import (
    STANDARD_ATTRIBUTES,
    attribute_key,
    is_private,
    look_up,
    mentions,
    standard_attribute,
)
from matcher_lambda.formats.sheets.readers.choice_columns import (
    grid_parts,
    guess_choices,
    holds_programs,
    is_about_programs,
)
from matcher_lambda.formats.sheets.readers.contact_columns import (
    guess_own_contact,
    is_contact_column,
    with_contacts_apart,
)
from matcher_lambda.formats.sheets.tables.columns import (
    Evidence,
    FileKind,
    Guess,
    guess_by_person,
    holds_israeli_ids,
    mostly,
)
from matcher_lambda.formats.sheets.tables.headings import is_question
from matcher_lambda.formats.sheets.tables.own_columns import (
    OF_CANDIDATES,
    OF_PLACEMENTS,
    added_by,
    is_export,
    is_marked_private,
    is_own_detail,
    of_links,
    unmarked,
)
from matcher_lambda.formats.sheets.tables.table import Column, Table

_PERSON = tuple(map(Meaning.parse, ("id", "name", "first_name", "last_name", "email")))
_OWN_CONTACTS = (Meaning("phone"), Meaning("parent_email"))
_FEWEST_CHOICES_OFFERED = 6


@dataclass(frozen=True)
class RosterSetting:
    """What is known besides the file.

    `attributes` are those that earlier rosters brought or that reports use, and `value_attributes`
    those of them that hold values although they look like yes and no. A season takes no choices
    from a roster, unless that `is_of_market`. It keeps its `contact_columns` and `private_columns`
    for the council alone.
    """

    programs: ProgramNames | None = None
    attributes: Collection[str] = ()
    value_attributes: Collection[str] = ()
    is_for_season: bool = False
    rules: RosterRules = field(default_factory=RosterRules)
    contact_columns: Collection[str] = ()
    private_columns: Collection[str] = ()
    unknown_columns: UnknownColumns = "shown"
    is_of_market: bool = False

    @property
    def takes_choices(self) -> bool:
        return self.is_of_market or not self.is_for_season

    def of_market(self, programs: ProgramNames, of_rules: Set[str], of_quotas: Set[str]) -> Self:
        """Programs must see what their quotas read. In a season, a rule's column starts hidden."""
        new = (of_rules | of_quotas) - {*self.attributes, *self.private_columns}
        hidden = new - of_quotas - set(STANDARD_ATTRIBUTES) if self.is_for_season else set()
        return replace(
            self,
            programs=programs,
            attributes=[*self.attributes, *sorted(new - hidden)],
            private_columns=[*self.private_columns, *sorted(hidden)],
            is_of_market=True,
        )


class RosterColumns(FileKind):
    def __init__(self, setting: RosterSetting):
        self._setting, self.programs = setting, Programs(setting.programs)
        self._names = {attribute_key(name): name for name in setting.attributes}
        known: dict[ColumnType, Collection[str]] = {
            "contact": setting.contact_columns,
            "attribute": setting.attributes,
            "private": setting.private_columns,
        }
        self._known = {
            attribute_key(name): Meaning(type_, name)
            for type_, names in known.items()
            for name in names
        }

    def our_own(self, table: Table, column: Column) -> Column | None:
        added = added_by(OF_CANDIDATES, table, column) or added_by(OF_PLACEMENTS, table, column)
        return added or of_links(table, column)

    def guess(self, table: Table, column: Column) -> Guess | None:
        if unmarked(column.label):
            return None
        guess, known = guess_by_person(table, column), self._known.get(attribute_key(column.label))
        if guess and guess.evidence == Evidence.HEADING and guess.meaning.type != "rank":
            return guess
        # An export has the record's own details in columns of their own.
        is_as_exported = known and is_export(table) and not is_own_detail(column)
        is_used_by_a_report = known and not self._setting.is_for_season
        if not (is_as_exported or is_used_by_a_report) and (contact := guess_own_contact(column)):
            return contact
        if known:
            return None
        if choices := guess_choices(table, column, self.programs):
            return choices
        if holds_programs(table, column, self.programs):
            return None
        if guess and guess.meaning.type not in ("rank", "choice"):
            return guess
        return self._guess_attribute(table, column)

    def _guess_attribute(self, table: Table, column: Column) -> Guess | None:
        if _holds_genders(column) and not _has_gender_heading(table):
            return Guess(Meaning("attribute", "gender"), Evidence.CELLS)
        if self._setting.unknown_columns == "private":
            return None  # "What troubled you at school?" must not reach the programs on a guess
        asked = [name for name in STANDARD_ATTRIBUTES if mentions(name, column.label)]
        is_plain = not is_private(column.label) and not mostly(column, answer_kind)
        if len(asked) == 1 and is_question(column.label) and is_plain:
            return Guess(Meaning("attribute", asked[0]), Evidence.HINT)
        return None

    def accept(self, meaning: Meaning, column: Column) -> Meaning | None:
        heading = meaning.detail or unmarked(column.label) or column.name
        if meaning.type in MEMBERSHIP_TYPES:
            return replace(meaning, detail=self._attribute(heading))
        if meaning.type in ("contact", "private"):
            return replace(meaning, detail=self._as_known(heading))
        if meaning.type == "program":
            return replace(meaning, detail=meaning.detail or grid_parts(column)[1] or column.name)
        is_plain = meaning in (*_PERSON, *_OWN_CONTACTS, Meaning("choices"))
        return meaning if is_plain or meaning.type == "choice" else None

    def otherwise(self, table: Table, column: Column) -> Column:
        place, heading = table.place_of(column), unmarked(column.label) or column.label
        known, is_for_season = self._known.get(attribute_key(heading)), self._setting.is_for_season
        # Version 0.1.0 made an attribute of every column.
        is_contact = is_contact_column(
            replace(column, label=heading), self._setting.rules.phone_country
        )
        if known and not (is_for_season and is_contact and known.type == "attribute"):
            return column.used_as(known)
        if is_about_programs(table, column, self.programs):
            told = warning("column_of_programs", place, heading=column.label)
            return column.unused("program_names", told)
        if is_contact:
            return column.used_as(Meaning("contact", heading))
        if is_for_season and (is_private(heading) or holds_israeli_ids(column)):
            told = warning("column_private", place, heading=column.label)
            return column.unused("private", told) if column.sample else column.unused("empty")
        is_kept = is_for_season and is_marked_private(column.label)
        if is_kept or self._setting.unknown_columns == "private":
            return column.used_as(Meaning("private", heading))
        return column.used_as(Meaning("attribute", self._attribute(heading)))

    def _as_known(self, heading: str) -> str:
        known = self._known.get(attribute_key(heading))
        return known.detail if known and known.detail not in STANDARD_ATTRIBUTES else heading

    def _attribute(self, label: str) -> str:
        """One name for an attribute, in every sheet and in every roster of a season."""
        key = attribute_key(label)
        return (
            key
            if key in STANDARD_ATTRIBUTES
            else self._names.setdefault(key, self._as_known(label))
        )

    def meanings(self, tables: Sequence[Table]) -> list[Meaning]:
        count = max([_FEWEST_CHOICES_OFFERED, *(len(t.columns_of("choice")) + 1 for t in tables)])
        choices = [Meaning("choice", str(number)) for number in range(1, count + 1)]
        own = [name for name in self._setting.attributes if name not in STANDARD_ATTRIBUTES]
        of_season = (*_OWN_CONTACTS, Meaning("contact"), Meaning("private"))
        return [
            *_PERSON,
            *(Meaning("values", name) for name in STANDARD_ATTRIBUTES),
            *(Meaning("attribute", name) for name in own),
            *(Meaning("yes_no"), Meaning("values")),
            *(of_season if self._setting.is_for_season else ()),
            *((*choices, Meaning("choices")) if self._setting.takes_choices else ()),
        ]

    def fits(self, column: Column, text: str) -> bool | None:
        """Whether a cell under a choice names a program, if the programs are known."""
        if column.meaning.type not in ("choice", "choices") or not self.programs.are_known:
            return None
        if self.programs.meant_by(text) or any(
            map(self.programs.meant_by, self.programs.split(text))
        ):
            return True
        return None if is_no_choice(text) else False

    def settle(self, table: Table) -> Table:
        """Keep only one way of writing the ranking. A season's roster keeps none."""
        ways = [way for way in CHOICE_TYPES if any(c.sample for c in table.columns_of(way))]
        columns = []
        for column in table.columns:
            type_, place = column.meaning.type, table.place_of(column)
            if type_ in CHOICE_TYPES and not self._setting.takes_choices:
                column = column.unused("choices_not_imported")
            elif type_ in CHOICE_TYPES and ways and type_ != ways[0]:
                told = warning("column_of_programs", place, heading=column.name)
                column = column.unused("program_names", *([told] if column.sample else []))
            columns.append(column)
        return with_contacts_apart(replace(table, columns=tuple(columns)))


def _holds_genders(column: Column) -> bool:
    """One letter alone, as in a column of M, could be a size."""
    genders = {look_up("genders", text) for text in column.sample if not is_nothing(text)}
    return genders == {"male", "female"} and not mentions("somebody_else", column.label)


def _has_gender_heading(table: Table) -> bool:
    return any(standard_attribute(column.label) == "gender" for column in table.columns)
