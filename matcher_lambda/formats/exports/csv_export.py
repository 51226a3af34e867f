"""CSV that Excel opens as it is: UTF-8 with a byte-order mark, and no cell that runs."""

import csv
import io
from collections.abc import Iterable, Sequence

from matcher_lambda.formats.input.cell_texts import needs_quoting

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def to_csv(rows: Iterable[Sequence[str | None]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_as_text(cell or "") for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _as_text(cell: str) -> str:
    return f"'{cell}" if cell.startswith(_FORMULA_STARTS) or needs_quoting(cell) else cell
