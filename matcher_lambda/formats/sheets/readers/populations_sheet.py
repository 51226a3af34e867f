"""The populations sheet of a program's workbook: its seats, minimum targets and maximum quotas."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from matcher_lambda.formats.documents.column_types import is_nothing
from matcher_lambda.formats.documents.market_document import Bounds, PopulationDocument
from matcher_lambda.formats.documents.read_as import AS_FOUND, Meaning
from matcher_lambda.formats.documents.spellings import value_key
from matcher_lambda.formats.input.problems import Place, Problem, error, warning
from matcher_lambda.formats.input.vocabulary import (
    attribute_key,
    heading_of,
    label_key,
    mentions,
)
from matcher_lambda.formats.sheets.cells.rows import Rows
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.readers.labels import Labelled, labelled, read_seats, seats_in
from matcher_lambda.formats.sheets.tables.body import rows_of
from matcher_lambda.formats.sheets.tables.columns import Evidence, FileKind, Guess, understand
from matcher_lambda.formats.sheets.tables.layout import (
    ROWS_ABOVE_HEADINGS,
    find_tables,
    table_under,
)
from matcher_lambda.formats.sheets.tables.numbers import is_number
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

SETTINGS = ("population", "minimum", "maximum", "value", "source", "gender_population")


@dataclass
class Declared:
    """A population as its rows declare it.

    In `bounds` and `places`, the key None is for the population's own row, and any other key is for
    the row of that value.
    """

    name: str
    place: Place
    rows: list[Row] = field(default_factory=list)
    bounds: dict[str | None, Bounds] = field(default_factory=dict)
    places: dict[str | None, Place] = field(default_factory=dict)
    source: str | None = None
    gender: bool | None = None

    @property
    def has_bounds(self) -> bool:
        return any(bounds != Bounds() for bounds in self.bounds.values())

    def to_document(self, attribute: str | None) -> PopulationDocument:
        own = self.bounds.get(None, Bounds())
        overrides = {value: bounds for value, bounds in self.bounds.items() if value is not None}
        return PopulationDocument(
            name=self.name,
            gender=self.gender,
            attribute=attribute,
            min=own.min,
            max=own.max,
            overrides=overrides,
        )

    def far_above(self, seats: int) -> Iterator[Problem]:
        """Bounds that may be percentages without their sign."""
        for value, bounds in self.bounds.items():
            for bound in (bounds.min, bounds.max):
                if bound and max(2 * seats, 20) < bound < 99:
                    yield warning("bound_far_above", self.places[value], value=bound, seats=seats)

    def contradictions(self) -> Iterator[Problem]:
        document = self.to_document(None)
        for value, place in self.places.items():
            minimum, maximum = document.bounds_for(value)
            if maximum is not None and minimum > maximum:
                yield error("min_above_max", place, minimum=minimum, maximum=maximum)


@dataclass(frozen=True)
class PopulationsSheet:
    capacity: int
    program_name: str | None
    populations: list[Declared]
    rule: Labelled | None = None


def populations_sheets(sheets: Sequence[Sheet]) -> list[Sheet]:
    """The sheets that could be the populations sheet, the visible ones first."""
    # A candidate may be called Max, or have the id "Seats".
    apart = [sheet for sheet in sheets if not _heads_candidates(sheet)]
    if len(apart) < len(sheets) and (found := populations_sheets(apart)):
        return found
    with_table = [sheet for sheet in sheets if _heading_row(sheet)]
    with_slots = [sheet for sheet in sheets if any(labelled(sheet, "slots"))]
    with_both = [sheet for sheet in with_table if sheet in with_slots]
    found = with_both or with_table or with_slots or list(filter(seats_in, apart))
    return sorted(found, key=lambda sheet: sheet.is_hidden)


def read_populations_sheet(sheet: Sheet, account: AccountBuilder) -> PopulationsSheet:
    account.use_sheet(sheet, "populations")
    slots, names = seats_in(sheet), list(islice(labelled(sheet, "program"), 1))
    rules, labels = list(islice(labelled(sheet, "rule"), 1)), set()
    rule = next(iter(rules), None)
    for what, found in (("slots", slots), ("program", names), ("rule", rules)):
        for label, value in found:
            labels |= {label, value}
            account.use_label(sheet, *label, "label")
            account.use_label(sheet, *value, f"label_{what}")
    rest = {
        number: own
        for number, cells in sheet.rows.items()
        if (own := {at: cell for at, cell in cells.items() if (number, at) not in labels})
    }
    capacity = read_seats(sheet, slots, account)
    name = Row.said(*names[0].cell(sheet, account)) if names else None
    heading_row = _heading_row(sheet)
    if heading_row is None:
        if any(len(cells) > 1 for cells in rest.values()) and capacity is not None:
            account.problems.append(error("populations_headings", sheet.place))
        return PopulationsSheet(capacity or 0, name, [], rule)
    body = Rows((number, cells) for number, cells in rest.items() if number > heading_row)
    table = table_under(replace(sheet, rows=Rows(rest.items())), (heading_row,), body)
    table = understand(replace(table, sheet=sheet), PopulationColumns(), AS_FOUND)
    account.use_table(table, "populations")
    populations = _read_table(table, account)
    if capacity and not account.has_errors:
        account.problems += [bound for p in populations for bound in p.far_above(capacity)]
    return PopulationsSheet(capacity or 0, name, populations, rule)


def _heads_candidates(sheet: Sheet) -> bool:
    rows = islice(sheet.rows.values(), ROWS_ABOVE_HEADINGS)
    return any({"id", "rank"} <= {heading_of(c.text) for c in cells.values()} for cells in rows)


def _heading_row(sheet: Sheet) -> int | None:
    for number, cells in islice(sheet.rows.items(), ROWS_ABOVE_HEADINGS):
        headings = {_setting_of(cell.text) for cell in cells.values()}
        if "population" in headings and headings & {"minimum", "maximum"}:
            return number
    return None


def _setting_of(label: str) -> str | None:
    return heading_of(label.replace("%", "").removesuffix("באחוזים"))


class PopulationColumns(FileKind):
    def guess(self, table: Table, column: Column) -> Guess | None:
        setting = _setting_of(column.label)
        return Guess(Meaning("setting", setting), Evidence.HEADING) if setting in SETTINGS else None

    def otherwise(self, table: Table, column: Column) -> Column:
        told = warning("setting_unknown", table.place_of(column), heading=column.label)
        return column.unused("unknown", told) if column.sample else column.unused("empty")

    def settle(self, table: Table) -> Table:
        columns = []
        lacks_a_bound = not (
            table.column("setting", "minimum") and table.column("setting", "maximum")
        )
        for column in table.columns:
            place = table.place_of(column)
            is_share = "%" in column.label or mentions("percent", column.label)
            if column.meaning.type == "setting" and is_share and column.sample:
                refusal = error(
                    "count_percent", place, heading=column.label, value=column.sample[0]
                )
                column = replace(column, problems=(refusal,))
            elif (
                column.reason == "unknown" and lacks_a_bound and any(map(is_number, column.sample))
            ):
                column = column.unused(
                    "unknown", *column.problems, error("populations_headings", place)
                )
            columns.append(column)
        return replace(table, columns=tuple(columns))


def _read_table(table: Table, account: AccountBuilder) -> list[Declared]:
    def has_a_column(column: Column, text: str) -> bool | None:
        """A population that is called "Average" is no row of totals."""
        others = (sheet for sheet in account.sheets if sheet is not table.sheet)
        headings = (c.label for sheet in others for t in find_tables(sheet) for c in t.columns)
        is_name = column is table.column("setting", "population")
        return True if is_name and label_key(text) in map(label_key, headings) else None

    return declared_in(rows_of([table], account, has_a_column))


def declared_in(rows: Iterable[Row]) -> list[Declared]:
    """One program's populations."""
    declared: dict[str, Declared] = {}
    for row in rows:
        name_column, minimum, maximum, value_column, source, gender = (
            row.table.column("setting", setting) for setting in SETTINGS
        )
        name, value = row.text(name_column), row.text(value_column)
        if name is None:
            if not row.has(name_column):
                row.refuse("population_unnamed", name_column)
            continue
        value = None if value and is_nothing(value) and not value.isalnum() else value
        population = declared.setdefault(
            attribute_key(name), Declared(name, row.place_of(name_column))
        )
        known = {v and value_key(name, v) for v in population.bounds}
        if (value and value_key(name, value)) in known:
            label = name if value is None else f"{name} = {value}"
            row.refuse("population_twice", name_column, population=label)
        population.rows.append(row)
        population.bounds[value] = Bounds(
            min=row.count(minimum, "minimum"), max=row.count(maximum, "maximum")
        )
        population.places[value] = row.place_of(minimum)
        population.source = row.said(source) or population.source
        if (is_gender := row.answer(gender)) is not None:
            population.gender = is_gender
    return list(declared.values())
