"""One row for each person. Of two answers to a form, the later one counts."""

from collections.abc import Sequence
from datetime import datetime

from dateutil import parser

from matcher_lambda.formats.ids import without_zeros
from matcher_lambda.formats.sheets.row import Row
from matcher_lambda.formats.text import words_of

_ANY_DAY = datetime.fromisoformat("2000-01-01")


def rows_by_id(rows: Sequence[Row]) -> list[tuple[str, Row]]:
    """In any other table an id that comes twice is an error."""
    kept: dict[str, tuple[str, Row]] = {}
    refused = []
    for row in rows:
        if (id_ := row.id()) is None:
            continue
        earlier_id, earlier = kept.setdefault(without_zeros(id_), (id_, row))
        if earlier is row:
            continue
        if row.table is earlier.table and row.table.time_column and _is_one_person(earlier, row):
            old, new = (row, earlier) if _came_before(row, earlier) else (earlier, row)
            kept[without_zeros(id_)] = (max(id_, earlier_id, key=len), new)
            old.leave_out("earlier_answer")
            old.warn("answered_twice", old.table.column("id"), other_row=str(new.number))
        else:
            row.require_first(earlier, row.table.column("id"))
            refused.append((id_, row))  # its other cells are still checked
    return [*kept.values(), *refused]


def _is_one_person(one: Row, other: Row) -> bool:
    """Another name beside the same id is a mistyped id, and not a second answer."""
    ours, theirs = (set(words_of(row.name() or "")) for row in (one, other))
    return ours <= theirs or theirs <= ours


def _came_before(row: Row, above: Row) -> bool:
    """Whether the times say so, whether they put the day or the month first."""
    verdicts = set()
    for is_day_first in (True, False):
        own, other = _time(row, is_day_first), _time(above, is_day_first)
        if own and other:
            verdicts.add(own < other)
    return verdicts == {True}


def _time(row: Row, is_day_first: bool) -> datetime | None:
    column = row.table.time_column
    text = row.cells[column.number].text if column and row.has(column) else ""
    try:
        is_day_first = is_day_first and not text[:4].isdigit()
        return parser.parse(text[:40], dayfirst=is_day_first, default=_ANY_DAY, ignoretz=True)
    except (ValueError, OverflowError):
        return None
