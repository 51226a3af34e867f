"""The populations sheet of a program's workbook: its seats, minimum targets and maximum quotas."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from matcher_lambda.formats.market_document import Bounds, PopulationDocument
from matcher_lambda.formats.problems import Place, Problem, error
from matcher_lambda.formats.sheets.cells import Sheet
from matcher_lambda.formats.sheets.row import Column, Row
from matcher_lambda.formats.sheets.table import Table, find_table, the_one
from matcher_lambda.formats.spellings import value_key
from matcher_lambda.formats.vocabulary import attribute_key, heading_of

_HEADINGS = ("population", "minimum", "maximum")


@dataclass
class Declared:
    """A population's rows. Under None is its own row, and under each value that value's."""

    name: str
    place: Place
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


@dataclass(frozen=True)
class PopulationsSheet:
    capacity: int
    program_name: str | None
    populations: list[Declared]


def find_populations_sheet(sheets: Sequence[Sheet]) -> Sheet | None:
    with_table = [sheet for sheet in sheets if find_table(sheet, _HEADINGS)]
    with_slots = [sheet for sheet in sheets if any(_labelled(sheet, "slots", []))]
    with_both = [sheet for sheet in with_table if any(sheet is other for other in with_slots)]
    candidates = with_both or with_table or with_slots
    return the_one(candidates) if candidates else None


def read_populations_sheet(sheet: Sheet, problems: list[Problem]) -> PopulationsSheet:
    table = find_table(sheet, _HEADINGS)
    slots = list(_labelled(sheet, "slots", problems))
    capacity = None
    if len(slots) == 1 and slots[0][0].text(slots[0][1]) != "-":
        capacity = slots[0][0].count(slots[0][1])
    else:
        problems.append(error("slots_twice" if len(slots) > 1 else "slots_missing", sheet.place))
    names = list(_labelled(sheet, "program", problems))
    name = names[0][0].text(names[0][1]) if names else None

    labels = {row.number for row, _ in (*slots, *names) if _is_label_row(row, table)}
    if table is None and any(len(sheet.rows[n]) > 1 for n in sheet.rows.keys() - labels):
        problems.append(error("populations_headings", sheet.place))
    populations = _read_table(table, labels, problems) if table else []
    return PopulationsSheet(capacity or 0, name, populations)


def _is_label_row(row: Row, table: Table | None) -> bool:
    """Whether the label's row holds no population, as it may when the label is beside the table."""
    column = table.column("population") if table else None
    cell = row.cells.get(column.number) if column else None
    return cell is None or heading_of(cell.text) in ("slots", "program")


def _labelled(sheet: Sheet, heading: str, problems: list[Problem]) -> Iterator[tuple[Row, Column]]:
    """Each cell that stands beside this label."""
    for number, cells in sheet.rows.items():
        columns = sorted(cells)
        for label, beside in pairwise(columns):
            if heading_of(cells[label].text) == heading and not heading_of(cells[beside].text):
                yield Row(sheet, number, cells, problems), Column(beside, cells[label].text)


def _read_table(table: Table, label_rows: set[int], problems: list[Problem]) -> list[Declared]:
    name_column, minimum, maximum, value_column = map(table.column, (*_HEADINGS, "value"))
    used = [column for column in table.columns if column.heading]
    declared: dict[str, Declared] = {}
    for row in table.rows(problems, used):
        if row.number in label_rows or not any(map(row.has, used)):
            continue
        name, value = row.text(name_column), row.text(value_column)
        if name is None:
            if not row.has(name_column):
                row.refuse("population_unnamed", name_column)
            continue
        population = declared.setdefault(
            attribute_key(name), Declared(name, row.place_of(name_column))
        )
        known = {v and value_key(name, v) for v in population.bounds}
        if (value and value_key(name, value)) in known:
            label = name if value is None else f"{name} = {value}"
            row.refuse("population_twice", name_column, population=label)
        population.bounds[value] = Bounds(min=row.count(minimum), max=row.count(maximum))
        population.places[value] = row.place_of(minimum)
        if value is None:
            population.source = row.text(table.column("source"))
            population.gender = row.answer(table.column("gender_population"))
    for population in declared.values():
        problems += _contradictions(population)
    return list(declared.values())


def _contradictions(population: Declared) -> Iterator[Problem]:
    document = population.to_document(None)
    for value, place in population.places.items():
        minimum, maximum = document.bounds_for(value)
        if maximum is not None and minimum > maximum:
            yield error("min_above_max", place, minimum=minimum, maximum=maximum)
