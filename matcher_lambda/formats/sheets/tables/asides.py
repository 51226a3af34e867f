"""Tell the notes and totals among a table's rows from its people.

No guess outranks a valid row. A row with an id is set aside only on evidence: its cells cannot be
a person's, or they count or sum the rows above. Any other doubt keeps the row, and is told.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice, repeat
from math import isclose
from typing import Literal

from matcher_lambda.formats.documents.column_types import answer_kind, is_nothing
from matcher_lambda.formats.documents.read_as import UNUSED
from matcher_lambda.formats.input.text import words_of
from matcher_lambda.formats.input.vocabulary import mentions, says_only, telling_words
from matcher_lambda.formats.sheets.cells.rows import Cell
from matcher_lambda.formats.sheets.tables.layout import repeats
from matcher_lambda.formats.sheets.tables.numbers import is_number, number_in
from matcher_lambda.formats.sheets.tables.row import Row, is_no_id
from matcher_lambda.formats.sheets.tables.table import SAMPLE, Cells, Column, Table

# A `doubted` row is read. None is a row that raises no doubt.
Verdict = Literal["note", "total", "blank", "headings_again", "doubted"] | None
# Whether a text can stand in a column, where the kind of file knows. None if it does not.
Fits = Callable[[Column, str], bool | None]

_CODE = re.compile(r"[\d@]")
_LONG_NUMBER = re.compile(r"\d{6}")
_A_COUNT = re.compile(r"(?<!\S)\d+(?!\S)")
# A space beside a real word: "Class 12" is prose, and the passport "AB 12" is not.
_PROSE = re.compile(r"(?=.* ).*(?:[a-z]{2}|[^\W\dA-Za-z_]{2})")
_LONGEST_COUNT = 5
_WORDS_IN_A_SENTENCE = 4
# Seats and attributes. Not ranks or choices, where the third is the sum of the first two.
_SUMMED = ("setting", "attribute", "values", "private")


class Asides:
    def __init__(self, table: Table, fits: Fits):
        self._table, self._known_to_fit, self._id = table, fits, table.column("id")
        self._used = {c.number: c for c in table.columns if c.meaning != UNUSED}
        self._counters = {column.number for column in table.columns if column.reason == "counter"}
        self._shares: dict[object, float] = {}
        self._sums: dict[int, _Sum] = {}
        self._headings = table.sheet.rows.get(table.heading_row or 0, {})

    def said_in(self, cells: Cells) -> dict[int, Cell]:
        return {at: cell for at, cell in cells.items() if at not in self._counters}

    def sure_rows(self) -> Iterator[bool]:
        """For each row, whether its id alone shows that it raises no doubt."""
        if self._id is None:
            return repeat(False, len(self._table.rows))
        ids = self._table.rows.texts_at(self._id.number)
        return map(set(filter(_is_sure_id, set(ids))).__contains__, ids)

    def verdict(self, cells: Cells, people: Sequence[Row], in_section: int) -> Verdict:
        """`people` are the rows read so far, the last `in_section` of them under one subheading."""
        own = cells.get(self._id.number) if self._id else None
        if own and _is_sure_id(own.text):
            return None
        if repeats(self._headings, cells):
            return "headings_again"
        said = self.said_in(cells)
        if self._is_blank(said, own):
            return "blank"
        if self._id is None or own is None:
            return self._without_id(said)
        del said[self._id.number]
        above = _Above(people, in_section)
        if is_number(own.text):
            return self._with_number(own, said, above)
        return self._with_words(own.text, said, above)

    def _is_blank(self, said: Cells, own: Cell | None) -> bool:
        """A form's unticked boxes, or formulas that were filled down past the last person."""
        if not all(is_nothing(c.text) or answer_kind(c.text) == "no" for c in said.values()):
            return False
        if self._id is None:
            return len(said) < 2 or self._used.keys().isdisjoint(said)
        if own is None or own.is_computed or is_no_id(own.text, self._id):
            return True
        return self._times[own.text] > 1

    def _without_id(self, said: Cells) -> Verdict:
        words = [cell.text for cell in said.values() if not is_number(cell.text)]
        if not words and all(cell.is_computed for cell in said.values()):
            return "total"
        if self._id is None:
            # Here a lone cell can be a whole row.
            if len(said) > len(words) == 1 and says_only("total", words[0]):
                is_meant = any(self._fits_here(at, cell.text) for at, cell in said.items())
                return None if is_meant else "total"
        elif words and _starts_as_total(words[0]):
            return "total"
        elif len(said) == 1 and (words or self._only_numbers_rows(*said)):
            return "note" if words else "blank"
        return "note" if self._used.keys().isdisjoint(said) else None

    def _fits_here(self, at: int, text: str) -> bool | None:
        return self._known_to_fit(self._used[at], text) if at in self._used else None

    def _only_numbers_rows(self, at: int) -> bool:
        """Offices number more rows than they fill, under whatever heading."""
        first = self._table.columns[0]
        return at == first.number and list(first.sample[:3]) == ["1", "2", "3"]

    def _with_number(self, own: Cell, others: Cells, above: "_Above") -> Verdict:
        """The number is an id, unless it is a count that stands in the column of ids."""
        assert self._id is not None
        could_count = own.text.isdigit() and int(own.text) <= 2 * len(self._table.rows)
        if not (
            could_count and (self._share(_LONG_NUMBER.search) > 0.5 or self._times[own.text] > 1)
        ):
            return None
        labels = {at for at, cell in others.items() if _is_label(cell.text)}
        rest = {at: cell for at, cell in others.items() if at not in labels}
        if not all(is_number(cell.text) for cell in rest.values()):
            return None
        misfits = {at for at, cell in rest.items() if self._fits(at, cell.text) is False}
        is_all_counts = all(at in misfits or above.adds_up(at, c) for at, c in rest.items())
        is_count = above.adds_up(self._id.number, own) and (labels or own.is_computed)
        if is_all_counts and (misfits or is_count):
            return "total"
        return "doubted" if labels or not others else None

    def _with_words(self, text: str, others: Cells, above: "_Above") -> Verdict:
        if others and _LONG_NUMBER.search(text) and not _starts_as_total(text):
            return None
        is_prose = _PROSE.match(text) is not None
        is_odd = (is_prose or not _CODE.search(text)) and self._share(_is_code) > 0.5
        is_sentence = _is_sentence(text) and self._share(_is_sentence) <= 0.5
        if not others:
            is_subheading = is_odd and self._has_fuller_rows and self._share(_is_code) >= 0.9
            is_again = self._times[text] > 1 and not _is_code(text)
            if is_sentence or is_subheading or is_again:
                return "note"
            is_unlike = is_odd or is_prose or self._share(str.isdigit) > 0.5
            return "doubted" if is_unlike and self._share(_PROSE.match) <= 0.5 else None
        is_total = _starts_as_total(text) and "@" not in text
        if not (is_total or is_sentence or (is_odd and is_prose)):
            return "doubted" if is_odd and is_nothing(text) else None
        fits = {self._fits(at, cell.text) for at, cell in others.items()}
        is_no_person = True not in fits and (False in fits or self._times[text] > 1)
        are_counts = is_odd and all(above.adds_up(at, cell) for at, cell in others.items())
        may_be_total = is_total and True not in fits
        if may_be_total and (is_no_person or are_counts or self._are_sums(others, above, is_odd)):
            return "total"
        is_labelled = text.endswith(":") and is_odd and True not in fits
        return "note" if len(others) == 1 and (is_no_person or is_labelled) else "doubted"

    def _are_sums(self, others: Cells, above: "_Above", has_odd_id: bool) -> bool:
        """Among ids that are words, the row must also lack something that the last one has."""
        if not (people := above.people):
            return False
        said = self._used.keys() & people[-1].cells.keys()
        if not (has_odd_id or len(said - others.keys()) > 1):  # the id is not among `others`
            return False
        if any(at in self._used and self._used[at].meaning.type not in _SUMMED for at in others):
            return False
        sums = ((self._sums.setdefault(at, _Sum(at)), cell) for at, cell in others.items())
        return all(own.is_stated_in(cell, people) for own, cell in sums)

    def _fits(self, at: int, text: str) -> bool | None:
        """True only for what a note or a total cannot hold, such as the name of a program."""
        column = self._used.get(at)
        if column is None or is_nothing(text):
            return None
        if (known := self._known_to_fit(column, text)) is not None:
            return known
        if column.meaning.type == "rank":
            return None if number_in(text) else False
        if not _A_COUNT.search(text):
            return None
        usual = [cells[at].text for cells in self._plain_rows if at in cells]
        if usual and all(answer_kind(own) or is_nothing(own) for own in usual):
            return None if answer_kind(text) else False
        return False if usual and not any(map(_A_COUNT.search, usual)) else None

    @cached_property
    def _plain_rows(self) -> list[Cells]:
        """The first rows that are plainly people's."""
        assert self._id is not None
        at, has_long = self._id.number, self._share(_LONG_NUMBER.search) > 0.5
        rows = (cells for cells in self._first_rows if not _starts_as_total(cells[at].text))
        return [cells for cells in rows if not has_long or _LONG_NUMBER.search(cells[at].text)]

    @cached_property
    def _first_rows(self) -> list[Cells]:
        """Those with an id. Lone cells may be subheadings, so they count only if most are lone."""
        at = self._id.number if self._id else 0
        with_id = (cells for cells in self._table.rows.values() if at in cells)
        rows = list[Cells](islice(with_id, SAMPLE))
        fuller = [cells for cells in rows if len(self.said_in(cells)) > 1]
        return fuller if len(fuller) >= len(rows) / 3 else rows

    @cached_property
    def _has_fuller_rows(self) -> bool:
        return all(len(self.said_in(cells)) > 1 for cells in self._first_rows)

    def _share(self, fits: Callable[[str], object]) -> float:
        """The share of the first ids that fit."""
        if fits not in self._shares:
            at = self._id.number if self._id else 0
            texts = [cells[at].text for cells in self._first_rows]
            ids = [text for text in texts if not _starts_as_total(text)] or texts
            self._shares[fits] = sum(bool(fits(text)) for text in ids) / max(len(ids), 1)
        return self._shares[fits]

    @cached_property
    def _times(self) -> Counter[str]:
        """How often each text stands in the column of ids."""
        return Counter(self._table.rows.texts_at(self._id.number) if self._id else ())


class _Above:
    """The people above a row."""

    def __init__(self, people: Sequence[Row], in_section: int):
        self.people, self._in_section = people, in_section

    def adds_up(self, at: int, cell: Cell) -> bool:
        """Whether the cell counts them, or is a formula under cells that were typed."""
        if not self.people or not is_number(cell.text):
            return False
        last = self.people[-1].cells.get(at)
        if cell.is_computed and not (last and last.is_computed):
            return True
        return cell.text in (str(len(self.people)), str(self._in_section or ""))


class _Sum:
    """The running sum of a column, to which each row is added once."""

    def __init__(self, at: int):
        self._at, self._rows, self._terms, self._sum = at, 0, 0, 0.0

    def is_stated_in(self, cell: Cell, people: Sequence[Row]) -> bool:
        for row in people[self._rows :]:
            if (own := row.cells.get(self._at)) and (term := number_in(own.text)) and term.number:
                self._terms, self._sum = self._terms + 1, self._sum + term.number
        self._rows, stated = len(people), number_in(cell.text)
        return self._terms > 1 and stated is not None and isclose(stated.number, self._sum)


def _is_sure_id(text: str) -> bool:
    return len(text) > _LONGEST_COUNT and text.isdigit()


def _is_code(text: str) -> bool:
    return bool(_CODE.search(text)) and not _PROSE.match(text)


def _is_sentence(text: str) -> bool:
    return text.endswith(":") or text.count(" ") + 1 >= _WORDS_IN_A_SENTENCE


def _starts_as_total(text: str) -> bool:
    return mentions("total", " ".join(words_of(text)[:2]))


def _is_label(text: str) -> bool:
    """As "Total" and "students" are, beside a count."""
    words = words_of(text)
    return _starts_as_total(text) or (len(text) > 2 and bool(words) and not telling_words(words))
