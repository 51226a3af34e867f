"""A program's workbook to download: blank, or holding its report."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from matcher_lambda.formats.market_document import Membership, PopulationDocument, ProgramDocument
from matcher_lambda.formats.sheets.linked_headings import linked_heading
from matcher_lambda.formats.sheets.writing import Book, Value
from matcher_lambda.formats.vocabulary import STANDARD_ATTRIBUTES, answer_of, attribute_named
from matcher_lambda.wording import Language, say

_HEADING_ROW = 3
_SPARE_POPULATIONS = 15
_LAST_ROW = 100_000
_LONGEST_DROPDOWN = 255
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
    ):
        self._title, self._program, self._names = title, program, names
        self._attributes, self._language = attributes, language
        self._populations = program.populations if program else ()
        self._entries = program.ranking if program else ()
        self._book = Book(language)

    def write(self) -> bytes:
        first_spare_row = self._write_populations()
        self._write_candidates(first_spare_row)
        sheet = self._book.sheet(self._say("instructions"), [110])
        wrapped = self._book.format(text_wrap=True, valign="top")
        for row, name in enumerate(_INSTRUCTIONS):
            self._book.write_row(sheet, 2 * row, [self._say(f"about_{name}")], wrapped)
        return self._book.close()

    def _write_populations(self) -> int:
        book, label = self._book, self._book.format(bold=True)
        sheet = book.sheet(self._say("populations"), [26, 20, 20, 26, 18, 18])
        rows = list(self._population_rows())
        headings = ["population", "minimum", "maximum", "value"]
        # Only a report that the usual rules would misread needs the last two columns.
        if any(row[4] or row[5] for row in rows):
            headings += ["source", "gender_population"]
        book.write_row(sheet, 0, [self._say("program"), self._title], label)
        book.write_row(sheet, 1, [self._say("slots")], label)
        sheet.write(1, 1, self._program.capacity if self._program else None, book.format(border=1))
        book.write_row(sheet, _HEADING_ROW, map(self._say, headings), book.heading)
        for number, row in enumerate(rows, start=_HEADING_ROW + 1):
            book.write_row(sheet, number, row)

        first, last = _HEADING_ROW + 1, _HEADING_ROW + len(rows) + _SPARE_POPULATIONS
        sheet.data_validation(1, 1, 1, 1, self._number("integer"))
        sheet.data_validation(first, 1, last, 2, self._number("integer"))
        _dropdown(sheet, first, last, 0, list(map(self._attribute_label, self._attributes)))
        return first + len(rows) + 1

    def _population_rows(self) -> Iterator[list[Value]]:
        for one in self._populations:
            gender = None if one.gender is None else self._say("yes" if one.gender else "no")
            yield [one.name, one.min, one.max, None, self._source(one), gender]
            for value, bounds in one.overrides.items():
                yield [one.name, bounds.min, bounds.max, value, None, None]

    def _source(self, population: PopulationDocument) -> str | None:
        """What fills the population, unless its name and its column make that plain."""
        values = self._values(population)
        looks_binary = bool(values) and all(answer_of(value) is not None for value in values)
        named_like = attribute_named(population.name, self._attributes)
        if population.attribute == named_like and not looks_binary:
            return None
        if population.attribute:
            return self._attribute_label(population.attribute)
        return self._say("values" if values or population.overrides else "yes_or_no")

    def _write_candidates(self, first_spare_row: int) -> None:
        book, populations = self._book, self._populations
        sheet = book.sheet(self._say("candidates"), [26, 14, 10])
        last_column = 2 + len(populations) + _SPARE_POPULATIONS
        sheet.set_column(1, 1, 14, book.text)
        sheet.set_column(3, last_column, 18, book.text)
        sheet.freeze_panes(1, 2)
        headings = [*map(self._say, ("name", "id", "ranking")), *(one.name for one in populations)]
        # Filled columns keep fixed headings, so that sorting the other sheet cannot swap them.
        book.write_row(sheet, 0, headings, book.heading)
        for spare in range(_SPARE_POPULATIONS):
            formula = linked_heading(self._say("populations"), first_spare_row + spare)
            sheet.write_formula(0, len(headings) + spare, formula, book.heading, "")
        for row, entry in enumerate(self._entries, start=1):
            cells = [self._cell(entry.populations.get(one.name)) for one in populations]
            name = self._names.get(entry.candidate)
            # An id with nothing beside it could be taken for a note.
            own = [name, entry.candidate, "-" if entry.rank is None and not name else entry.rank]
            book.write_row(sheet, row, [*own, *cells])

        sheet.data_validation(1, 2, _LAST_ROW, 2, self._number("decimal"))
        answers = [self._say("yes"), self._say("no")]
        for column in range(3, last_column + 1):
            one = populations[column - 3] if column - 3 < len(populations) else None
            options = one and sorted({*self._values(one), *one.overrides})
            if one and one.attribute == "gender":
                options = [say(f"site.{gender}", self._language) for gender in ("female", "male")]
            _dropdown(
                sheet, 1, _LAST_ROW, column, options or ([] if one and one.attribute else answers)
            )

    def _values(self, population: PopulationDocument) -> list[str]:
        given = (entry.populations.get(population.name) for entry in self._entries)
        return [value for value in given if isinstance(value, str)]

    def _cell(self, membership: Membership) -> str | None:
        if isinstance(membership, bool):
            return self._say("yes" if membership else "none")
        return membership

    def _attribute_label(self, attribute: str) -> str:
        is_standard = attribute in STANDARD_ATTRIBUTES
        return say(f"site.attribute_{attribute}", self._language) if is_standard else attribute

    def _number(self, kind: str) -> dict[str, object]:
        message = self._say(f"needs_{kind}")
        return {"validate": kind, "criteria": ">=", "value": 0, "error_message": message}

    def _say(self, name: str) -> str:
        return say(f"sheet.{name}", self._language)


def _dropdown(sheet: Any, first: int, last: int, column: int, options: Sequence[str]) -> None:
    """Other text may still be typed. Excel keeps the list short, and splits it at commas."""
    usable = [option for option in options if "," not in option and '"' not in option]
    while len(",".join(usable)) > _LONGEST_DROPDOWN:
        usable.pop()
    if usable:
        rule = {"validate": "list", "source": usable, "show_error": False}
        sheet.data_validation(first, column, last, column, rule)
