"""Find the tables in a sheet: which rows are headings, and which rows lie under them."""

import re
from collections.abc import Iterator
from itertools import compress, count, islice

from matcher_lambda.formats.input.text import words_of
from matcher_lambda.formats.input.vocabulary import heading_of, look_up, mentions, words_besides
from matcher_lambda.formats.sheets.cells.rows import Cell, Rows
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.tables.headings import (
    is_question,
    kind_of_heading,
    ordinal_of,
    stated_meaning,
)
from matcher_lambda.formats.sheets.tables.table import SAMPLE, Cells, Column, Table

ROWS_ABOVE_HEADINGS = 200
_HEADING_ROWS = 3
_MOST_TABLES = 50
_ID = re.compile(r"[A-Za-z']{0,3}[\d .,/-]*\d{5}[\d .,/-]*")
_HEBREW, _REMARK = re.compile("[א-ת]"), re.compile(r"[(\d]")
_CODE = re.compile(r"[^\s\d]*\d\S*")


def holds_an_id(cells: Cells) -> bool:
    return any(len(cell.text) < 20 and _ID.fullmatch(cell.text) for cell in cells.values())


def find_tables(sheet: Sheet) -> Iterator[Table]:
    """A sheet usually has one table. A row of other headings further down starts another."""
    rows = sheet.rows
    anchor = _heading_row(rows)
    if anchor is None:
        yield from [table_under(sheet, (), rows)] if rows else ()
        return
    numbers = list(rows)
    first = numbers.index(anchor)
    starts = [first, *islice(_other_headings(rows, numbers, first), _MOST_TABLES)]
    for start, end in zip(starts, [*starts[1:], len(numbers)], strict=True):
        own = numbers[start : min(end, start + _HEADING_ROWS)]
        headings = [own[0]]
        for number in own[1:]:
            if not _continues_headings(rows[own[0]], rows[number]):
                break
            headings.append(number)
        body = rows.part(start + len(headings), end)
        above = rows.get(anchor - 1) if start == first and len(headings) == 1 else None
        yield table_under(
            sheet, tuple(headings), body, above and _unless_title(above, rows[anchor])
        )


def table_under(
    sheet: Sheet, heading_rows: tuple[int, ...], body: Rows, above: Cells | None = None
) -> Table:
    """`above` is a row of headings over the first of `heading_rows`, each for a group."""
    samples = {at: sample for at in sheet.columns if (sample := _sample(body, at))}
    first, second = (*(sheet.rows[number] for number in heading_rows), {}, {})[:2]
    upper, lower = (above, first) if above else (first, second)
    # Headings that are merged down over both rows leave the lower one as the real one.
    lower_leads = bool(above) or any(first.get(at) == cell for at, cell in second.items())
    lower_leads = lower_leads or any(heading_of(c.text) == "population" for c in first.values())
    numbers = {*samples, *upper, *(at for number in heading_rows for at in sheet.rows[number])}
    columns = []
    for at in sorted(numbers):
        label, group = _label(at, upper, lower, lower_leads=lower_leads)
        columns.append(Column(at, label, group, first.get(at), samples.get(at, ())))
    heading_rows = (*heading_rows, heading_rows[0] - 1) if above else heading_rows
    return Table(sheet, heading_rows, tuple(columns), body)


def _sample(body: Rows, column: int) -> list[str]:
    sample = list(filter(None, body.part(0, SAMPLE).texts_at(column)))
    is_all = len(sample) == SAMPLE or len(body) <= SAMPLE
    return sample if is_all else list(islice(filter(None, body.texts_at(column)), SAMPLE))


def _kinds(cells: Cells) -> set[str]:
    if holds_an_id(cells):
        return set()
    return {kind for cell in cells.values() if (kind := kind_of_heading(_heading_in(cell)))}


def _heading_in(cell: Cell) -> str:
    """Of a heading that has a line in Hebrew and one in another alphabet, the line that we know."""
    hebrew = [line for line in cell.lines if _HEBREW.search(line)]
    is_translated = len(hebrew) == 1 and len(cell.lines) == 2 and not _REMARK.search(cell.text)
    known = (line for line in cell.lines if is_translated and stated_meaning(line))
    return next(known, cell.text)


def _heading_row(rows: Rows) -> int | None:
    """The first row that is plainly a row of headings, or else the likeliest one."""
    best, most = None, (0, False)
    for number, cells in islice(rows.items(), ROWS_ABOVE_HEADINGS):
        # Under the standard heading, what has an id is a person, even if it reads like headings.
        if best and len(rows[best]) > 1 and _has_an_id_under(rows[best], cells):
            return best
        kinds = _kinds(cells)
        if ("id" in kinds and len(kinds) > 1) or _is_standard(cells):
            return number
        # A lone word may be a title, and a sentence that is alone in its row is one.
        is_title = len(cells) == 1 and len(words_of(next(iter(cells.values())).text)) > 3
        likelihood = (0 if is_title else len(kinds) + ("id" in kinds), len(cells) > 1)
        if likelihood[0] and likelihood > most:
            best, most = number, likelihood
    first = next((n for n, cells in rows.items() if len(cells) > 1), next(iter(rows), None))
    # The row of a quota on Gender reads more like headings than those above it do.
    if best and first and _heads_quotas(rows[first]) and not _kinds(rows[best]) & {"id", "name"}:
        return first
    return best or (None if first is None or holds_an_id(rows[first]) else first)


def _heads_quotas(cells: Cells) -> bool:
    headings = {heading_of(cell.text) for cell in cells.values()}
    return "population" in headings and not headings.isdisjoint(("minimum", "maximum"))


def _is_standard(cells: Cells) -> bool:
    """Whether the row has the standard heading ID, and a second standard heading."""
    stated = {meaning.type for cell in cells.values() if (meaning := stated_meaning(cell.text))}
    return "id" in stated and len(stated) > 1


def _id_column(headings: Cells) -> int:
    ids = (at for at, cell in headings.items() if kind_of_heading(cell.text) == "id")
    return next(ids, min(headings))


def _has_an_id_under(headings: Cells, cells: Cells) -> bool:
    """Whether a row has something other than a heading under the standard heading ID."""
    at = next((at for at, cell in headings.items() if heading_of(cell.text) == "id"), None)
    if at is None or at not in cells:
        return False
    if any(map(_heads_ids, (c.text for n, c in cells.items() if n != at))):
        return False
    text = cells[at].text
    return not (_is_filler(text) or _heads_ids(text))


def _heads_ids(text: str) -> bool:
    is_asked = is_question(text) and kind_of_heading(text) == "id"
    return is_asked or heading_of(text) == "id"


def repeats(headings: Cells, cells: Cells) -> bool:
    return len(cells) > 1 and all(
        at in headings and headings[at].text == cell.text for at, cell in cells.items()
    )


def _other_headings(rows: Rows, numbers: list[int], since: int) -> Iterator[int]:
    """Indexes in `numbers`, after that of the first headings."""
    while since := _next_headings(rows, numbers, since):
        yield since


def _next_headings(rows: Rows, numbers: list[int], since: int) -> int:
    """0 if there are none."""
    headings = rows[numbers[since]]
    ids = rows.texts_at(_id_column(headings))[since + 1 :]
    odd = {text for text in set(ids) if not (text.isdigit() or _CODE.fullmatch(text))}
    for index in compress(count(since + 1), map(odd.__contains__, ids)) if odd else ():
        cells = rows[numbers[index]]
        is_part = index - since < _HEADING_ROWS and _continues_headings(headings, cells)
        has_id = any(heading_of(cell.text) == "id" for cell in cells.values())
        if has_id and not is_part and len(_kinds(cells)) > 1 and not repeats(headings, cells):
            return index
    return 0


def _is_filler(text: str) -> bool:
    """What survey tools write in the rows under the headings."""
    return look_up("form", text) == "subheading" or text.startswith('{"ImportId"')


def _is_grouped(at: int, upper: Cells, lower: Cells) -> bool:
    """Whether a heading spans this column and its neighbour, as a merged cell does."""
    return at not in upper or (at + 1 in lower and at + 1 not in upper)


def _continues_headings(headings: Cells, cells: Cells) -> bool:
    """Whether `cells` are a further row of headings. A first candidate with no id is not."""

    def fits(at: int, text: str) -> bool:
        above = headings[at].text if at in headings else ""
        kind = kind_of_heading(text)
        if text == above or _is_filler(text) or (kind and kind == kind_of_heading(above)):
            return True
        if kind_of_heading(above) in ("id", "name"):
            return kind_of_heading(_joined(above, text) or text) in ("first_name", "last_name")
        return _is_grouped(at, headings, cells) or heading_of(above) == "population"

    is_under_populations = any(
        heading_of(headings[at].text) == "population" for at in cells if at in headings
    )
    if holds_an_id(cells) or (len(cells) < 2 and not is_under_populations):
        return False
    if _has_an_id_under(headings, cells):
        return False
    own_id = cells.get(_id_column(headings))
    if own_id and heading_of(own_id.text) == "id" and _is_reworded(headings, cells):
        return kind_of_heading(headings[_id_column(headings)].text) == "id"
    return all(fits(at, cell.text) for at, cell in cells.items())


def _is_reworded(headings: Cells, cells: Cells) -> bool:
    """Whether the row says again, perhaps in another language, what each known heading says."""
    kinds = {at: kind for at, cell in headings.items() if (kind := kind_of_heading(cell.text))}
    same = sum(at in cells and kind_of_heading(cells[at].text) == kinds[at] for at in kinds)
    return same > len(kinds) / 2


def _unless_title(above: Cells, headings: Cells) -> Cells | None:
    is_title = len(above) == 1 and min(above) <= min(headings) and min(above) in headings
    return None if is_title or holds_an_id(above) else above


def _joined(upper: str, lower: str) -> str | None:
    """Both as one heading, where the lower one means nothing alone: "Choices" over "2"."""
    is_number = len(words_of(lower)) == 1 and ordinal_of(lower) is not None
    for joined in (f"{upper} {lower}", f"{lower} {upper}"):
        kind = kind_of_heading(joined)
        if kind in ("first_name", "last_name") or (kind == "choice" and is_number):
            return joined
    return None


def _subject_of(heading: str) -> str:
    kind = kind_of_heading(heading) or heading
    return "name" if kind in ("first_name", "last_name") else kind


def _is_only_of_another(group: str) -> bool:
    """As "Parents' details" is, and the title "Students and parents" is not."""
    others = words_besides("somebody_else", group.replace("'s", "").replace("’s", ""))
    return others is not None and all(mentions("details", w) or w.isdigit() for w in others)


def _label(at: int, upper: Cells, lower: Cells, *, lower_leads: bool) -> tuple[str, str]:
    """The column's own heading, and its group's."""
    over = _heading_in(upper[at]) if at in upper else ""
    under = _heading_in(lower[at]) if at in lower and not _is_filler(lower[at].text) else ""
    if not under or under == over:
        return over, ""
    if not (lower_leads or _is_grouped(at, upper, lower)):
        return (under if kind_of_heading(under) and not kind_of_heading(over) else over), ""
    start = max((other for other in upper if other <= at), default=None)
    group = "" if start is None else upper[start].text
    # A title can mention parents too. A group of their own repeats a heading of the candidate's.
    end = min((other for other in upper if other > at), default=max(lower) + 1)
    earlier = {_subject_of(cell.text) for other, cell in lower.items() if other < (start or at)}
    within = (cell.text for other, cell in lower.items() if (start or at) <= other < end)
    is_second = not earlier.isdisjoint(map(_subject_of, within))
    is_theirs = is_second or not lower_leads or _is_only_of_another(group)
    if mentions("somebody_else", group) and is_theirs:
        return f"{group} {under}", ""
    if kind_of_heading(under) in ("first_name", "last_name") and len(words_of(under)) > 1:
        return under, group
    return _joined(group, under) or under, group
