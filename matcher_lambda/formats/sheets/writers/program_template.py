"""A program's workbook to download: blank, or holding its report."""

from collections.abc import Collection, Iterator
from datetime import datetime

from matcher_lambda.formats.documents.column_types import type_column
from matcher_lambda.formats.documents.market_document import (
    Membership,
    PopulationDocument,
    ProgramDocument,
)
from matcher_lambda.formats.input.vocabulary import (
    attribute_key,
    attribute_label,
    attribute_named,
    look_up,
)
from matcher_lambda.formats.sheets.tables.rule_cell import rule_as_text
from matcher_lambda.formats.sheets.tables.team_columns import TeamSheet, stamped, team_heading
from matcher_lambda.formats.sheets.writers.book import Book, Value, add_dropdown
from matcher_lambda.wording import Language, say, value_label

_HEADING_ROW = 3
_SPARE_POPULATIONS = 15
_LAST_ROW = 100_000
_INSTRUCTIONS = ("seats", "populations", "roster", "value", "candidates", "ranks", "rank_zero")


class ProgramTemplate:
    """`program` is None for a blank workbook, and `attributes` are the roster's."""

    def __init__(
        self,
        title: str | None,
        program: ProgramDocument | None,
        names: dict[str, str],
        attributes: Collection[str],
        language: Language,
        team: TeamSheet | None = None,
    ):
        self._team = team
        self._title, self._program, self._names = title, program, names
        self._attributes, self._language = attributes, language
        self._populations = program.populations if program else ()
        self._entries = program.ranking if program else ()
        self._binary = {
            n for e in self._entries for n, said in e.populations.items() if said is True
        }
        self._book = Book(language)

    def write(self, as_of: datetime | None = None) -> bytes:
        """`as_of` is the time up to which the workbook holds the team's work."""
        self._write_candidates(self._write_populations())
        paragraphs = [self._say(f"about_{name}") for name in _INSTRUCTIONS]
        paragraphs += [self._team.about] if self._team else []
        if as_of:
            paragraphs.append(stamped(team_heading(self._say("as_of"), self._language), as_of))
        self._book.instructions(self._say("instructions"), paragraphs)
        return self._book.close()

    def _write_populations(self) -> str:
        """Returns the range that holds the populations' names."""
        book, label = self._book, self._book.format(bold=True)
        sheet = book.sheet(self._say("populations"), [26, 20, 20, 26, 18, 18])
        rows = list(self._population_rows())
        headings = ["population", "minimum", "maximum", "value"]
        # Only a report that the usual rules would misread needs the last two columns.
        if any(row[4] or row[5] for row in rows):
            headings += ["source", "gender_population"]
        book.write_row(sheet, 0, [self._say("program"), self._title], label)
        book.write_row(sheet, 1, [self._say("slots")], label)
        has_seats = self._team is None or self._team.has_seats
        seats = self._program.capacity if self._program and has_seats else None
        sheet.write(1, 1, seats, book.format(border=1))
        if self._program and self._program.priority is not None:
            rule = rule_as_text(self._program.priority, self._language)
            book.write_row(sheet, 2, [self._say("rule"), rule], label)
        book.write_row(sheet, _HEADING_ROW, map(self._say, headings), book.heading)
        for number, row in enumerate(rows, start=_HEADING_ROW + 1):
            book.write_row(sheet, number, row)

        first, last = _HEADING_ROW + 1, _HEADING_ROW + len(rows) + _SPARE_POPULATIONS
        sheet.data_validation(1, 1, 1, 1, self._number("integer"))
        sheet.data_validation(first, 1, last, 2, self._number("integer"))
        add_dropdown(
            sheet, first, last, 0, [attribute_label(a, self._language) for a in self._attributes]
        )
        return f"='{self._say('populations')}'!$A${first + 1}:$A${last + 1}"

    def _population_rows(self) -> Iterator[list[Value]]:
        for population in self._populations:
            gender = (
                None
                if population.gender is None
                else self._say("yes" if population.gender else "no")
            )
            yield [
                population.name,
                population.min,
                population.max,
                None,
                self._source(population),
                gender,
            ]
            for value, bounds in population.overrides.items():
                yield [
                    population.name,
                    bounds.min,
                    bounds.max,
                    self._cell(population, value),
                    None,
                    None,
                ]

    def _source(self, population: PopulationDocument) -> str | None:
        """What fills the population, unless its name and its column make that plain."""
        values = self._values(population)
        typed = type_column(values)
        is_plain = typed.type != "yes_no" and all(typed.says[value] == value for value in values)
        named_like = attribute_named(population.name, self._attributes)
        is_empty = not any(entry.populations.get(population.name) for entry in self._entries)
        # With nobody in it, "Boys" would be filled from the roster's gender.
        is_gender = is_empty and not population.attribute and look_up("genders", population.name)
        if population.attribute == named_like and is_plain and not is_gender:
            return None
        if population.attribute:
            return attribute_label(population.attribute, self._language)
        return self._say("values" if values or population.overrides else "yes_or_no")

    def _write_candidates(self, names: str) -> None:
        book, populations = self._book, self._populations
        sheet = book.sheet(self._say("candidates"), [26, 14, 10])
        team = self._team.columns if self._team else ()
        last_column = 2 + len(populations) + len(team) + _SPARE_POPULATIONS
        sheet.set_column(1, 1, 14, book.text)
        sheet.set_column(3, last_column, 18, book.text)
        sheet.freeze_panes(1, 2)
        headings = [
            *map(self._say, ("name", "id", "ranking")),
            *(population.name for population in populations),
            *(column.heading for column in team),
        ]
        # No heading is a formula: sorting the populations sheet would then put a heading over
        # another population's cells.
        book.write_row(sheet, 0, headings, book.heading)
        for column in range(len(headings), last_column + 1):
            sheet.write_blank(0, column, None, book.heading)
        hint = {"input_message": self._say("pick_heading"), "show_error": False}
        sheet.data_validation(
            0, len(headings), 0, last_column, {"validate": "list", "source": names, **hint}
        )
        for row, entry in enumerate(self._entries, start=1):
            cells = [
                self._cell(population, entry.populations.get(population.name))
                for population in populations
            ]
            name = self._names.get(entry.candidate)
            # An id with nothing beside it could be taken for a note.
            own = [name, entry.candidate, "-" if entry.rank is None and not name else entry.rank]
            of_team = (column.cells.get(entry.candidate) for column in team)
            book.write_row(sheet, row, [*own, *cells, *of_team])

        if team:  # its arrows sort whole rows
            sheet.autofilter(0, 0, len(self._entries), last_column)
        sheet.data_validation(1, 2, _LAST_ROW, 2, self._number("decimal"))
        answers = [self._say("yes"), self._say("no")]
        of_team_at = dict(enumerate(team, start=3 + len(populations)))
        for column, added in of_team_at.items():
            add_dropdown(sheet, 1, _LAST_ROW, column, added.options)
        for column in (n for n in range(3, last_column + 1) if n not in of_team_at):
            one = populations[column - 3] if column - 3 < len(populations) else None
            values = {*self._values(one), *one.overrides} if one else ()
            options = sorted(self._cell(one, value) or "" for value in values) if one else []
            if one and one.attribute == "gender":
                options = [say(f"site.{gender}", self._language) for gender in ("female", "male")]
            add_dropdown(
                sheet, 1, _LAST_ROW, column, options or ([] if one and one.attribute else answers)
            )

    def _values(self, population: PopulationDocument) -> list[str]:
        given = (entry.populations.get(population.name) for entry in self._entries)
        return [value for value in given if isinstance(value, str)]

    def _cell(self, population: PopulationDocument, membership: Membership) -> str | None:
        if membership is False and population.name in self._binary:
            return self._say("no")
        if isinstance(membership, bool):
            return self._say("yes" if membership else "none")
        is_gender = membership and attribute_key(population.name) == "gender"
        return value_label(membership, self._language) if membership and is_gender else membership

    def _number(self, kind: str) -> dict[str, object]:
        message = self._say(f"needs_{kind}")
        return {"validate": kind, "criteria": ">=", "value": 0, "error_message": message}

    def _say(self, name: str) -> str:
        return say(f"sheet.{name}", self._language)
