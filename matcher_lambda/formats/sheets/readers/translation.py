"""Read a translator's workbook: each message's key, and its text in the new language."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from matcher_lambda.formats.input.problems import InputError, Place, Problem, error, warning
from matcher_lambda.formats.input.text import fold
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.wording import LANGUAGES, in_every_language

_WITH_CODE = re.compile(r"(.*?)(?:\(([A-Za-z-]+)\))?")
_ROWS_ABOVE = 20


class Translated(NamedTuple):
    key: str
    text: str
    place: Place


class _Headings(NamedTuple):
    row: int
    key: int
    own: int
    originals: set[int]


def read_translation(sheets: Sequence[Sheet], code: str) -> tuple[list[Translated], list[Problem]]:
    """The filled rows of every sheet that has our headings, and what else was left unread."""
    found: list[Translated] = []
    warnings: list[Problem] = []
    headed = {sheet: _headings(sheet, code) for sheet in sheets}
    if not any(headed.values()):
        raise InputError(
            error("words_not_found", Place(file=sheets[0].place.file) if sheets else Place())
        )
    for sheet, headings in headed.items():
        if headings:
            found += _rows(sheet, headings, warnings)
        elif sheet.rows and not _is("sheet.words_about", sheet.name):
            warnings.append(warning("words_sheet_unread", sheet.place))
    return found, warnings


def _is(key: str, text: str) -> bool:
    return fold(text) in map(fold, in_every_language(key).values())


def _headings(sheet: Sheet, code: str) -> _Headings | None:
    for row in sorted(sheet.rows)[:_ROWS_ABOVE]:
        texts = {column: cell.text for column, cell in sheet.rows[row].items()}
        key = next((at for at, text in texts.items() if _is("sheet.words_key", text)), None)
        parts = {at: found for at, text in texts.items() if (found := _WITH_CODE.fullmatch(text))}
        codes = {at: own[2] or code for at, own in parts.items() if _is("sheet.words_own", own[1])}
        if key is None or not codes:
            continue
        own = next((at for at, named in codes.items() if named.lower() == code.lower()), None)
        if own is None:
            at, named = next(iter(codes.items()))
            place = sheet.place_of(row, at)
            raise InputError(error("words_other_language", place, found=named, code=code))
        originals = [at for at, text in texts.items() if _is("site.language", text)]
        return _Headings(row, key, own, set(originals[: len(LANGUAGES)]))
    return None


def _rows(sheet: Sheet, headings: _Headings, warnings: list[Problem]) -> Iterator[Translated]:
    known = {headings.key, headings.own, *headings.originals}
    for row, cells in sorted(sheet.rows.items()):
        unread = cells.keys() - (known if row >= headings.row else set())
        warnings += [warning("words_cell_unread", sheet.place_of(row, at)) for at in sorted(unread)]
        if row <= headings.row or (cell := cells.get(headings.own)) is None:
            continue
        place = sheet.place_of(row, headings.own)
        if headings.key not in cells:
            warnings.append(warning("words_without_key", place))
        elif cell.kind in ("error", "formula", "lost") or not any(map(str.isalnum, cell.text)):
            warnings.append(warning("words_unreadable", place, value=cell.text))
        else:
            yield Translated(cells[headings.key].text, "\n".join(cell.lines) or cell.text, place)
