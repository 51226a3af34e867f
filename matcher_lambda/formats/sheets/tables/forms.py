"""One row for each person. Of two answers to a form, the later one counts."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import compress
from typing import cast

from dateutil import parser

from matcher_lambda.formats.input.ids import id_key, is_israeli_id, without_zeros
from matcher_lambda.formats.input.person_names import is_surely_one, name_key
from matcher_lambda.formats.sheets.tables.row import Row, ids_of

_DATE = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.]\d")
_ANY_DAY = datetime.fromisoformat("2000-01-01")


def rows_by_id(rows: Sequence[Row]) -> list[tuple[str, Row]]:
    """Each id with its row. Outside a form's export, an id that comes twice is an error."""
    ids = ids_of(rows)
    found = cast(list[tuple[str, Row]], list(compress(zip(ids, rows, strict=True), ids)))
    if len(set(map(id_key, filter(None, ids)))) == len(found):
        return found
    kept: dict[str, tuple[str, Row]] = {}
    refused = []
    for id_, row in found:
        earlier_id, earlier = kept.setdefault(id_key(id_), (id_, row))
        if earlier is row:
            continue
        if row.table is earlier.table and row.table.time_column and _is_one_person(earlier, row):
            old, new = (row, earlier) if _came_before(row, earlier) else (earlier, row)
            kept[id_key(id_)] = (max(id_, earlier_id, key=len), new)
            old.leave_out("earlier_answer")
            old.warn("answered_twice", old.table.column("id"), other_row=str(new.number))
        elif _are_two_people(earlier_id, earlier, id_, row):
            _, first = kept.setdefault(f"exactly {id_}", (id_, row))
            row.require_first(first, row.table.column("id"))
            row.warn("ids_alike", row.table.column("id"), other=earlier_id)
        else:
            row.require_first(earlier, row.table.column("id"))
            refused.append((id_, row))  # its other cells are still checked
    return [*kept.values(), *refused]


def _are_two_people(one_id: str, one: Row, other_id: str, other: Row) -> bool:
    """Ids that differ in case or hyphens alone, as "2030-1-15" and "2030-11-5", can be two."""
    is_one_number = without_zeros(one_id) == without_zeros(other_id)
    is_one_number = is_one_number or is_israeli_id(id_key(one_id))
    return not is_one_number and not is_surely_one(one.name(), other.name())


def _is_one_person(one: Row, other: Row) -> bool:
    """Another name beside the same id is a mistyped id, and not a second answer."""
    ours, theirs = (set(name_key(row.name() or "").split()) for row in (one, other))
    return ours <= theirs or theirs <= ours


def _came_before(row: Row, above: Row) -> bool:
    column = row.table.time_column
    if column is None or not (row.has(column) and above.has(column)):
        return False
    is_day_first = _is_day_first(tuple(column.sample))
    own, other = (_time(answer.cells[column.number].text, is_day_first) for answer in (row, above))
    return bool(own and other and own < other)


@lru_cache(maxsize=8)
def _is_day_first(texts: tuple[str, ...]) -> bool:
    """Whether the dates put the day before the month.

    The order that can read all the dates wins, or else the one that puts them closest together.
    """
    dates = [found for text in texts if (found := _DATE.match(text))]

    def badness(is_day_first: bool) -> tuple[bool, timedelta]:
        times = [time for text in texts if (time := _time(text, is_day_first))] or [_ANY_DAY]
        is_impossible = any(int(date[2 if is_day_first else 1]) > 12 for date in dates)
        return is_impossible, max(times) - min(times)

    return min((True, False), key=badness)


def _time(text: str, is_day_first: bool) -> datetime | None:
    try:
        is_day_first = is_day_first and _DATE.match(text) is not None
        return parser.parse(text[:40], dayfirst=is_day_first, default=_ANY_DAY, ignoretz=True)
    except (ValueError, OverflowError):
        return None
