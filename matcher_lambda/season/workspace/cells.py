"""A workspace is rows of cells. Each cell is edited alone, and knows who changed it last.

A candidate's row has the fields `listed`, `name`, `rank`, `status`, `attendance`,
`checkin-<day>`, `in-<population>`, `score-<author>` and `note-<author>`. A check-in is the
attendance on one visit day. The *plan* is the row with no id: see `plan.py`. Values are kept as
typed, so that half-finished work can be saved.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Self

from pydantic import AwareDatetime, Field, StrictBool, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits

PLAN = ""
CHOICES: Mapping[str, tuple[str, ...]] = {
    "status": ("invited", "considering", "suitable", "unsuitable", "dropped_out"),
    "attendance": ("came", "absent"),
}

Value = StrictStr | StrictBool | None
Values = Mapping[str, Value]

_KEY = "[0-9a-z]{1,24}"
_OF_PLAN = re.compile(
    rf"capacity|priority|(kind|name|min|max|gender|from)-{_KEY}|(exception|value|min|max)-{_KEY}-{_KEY}"
)
_OF_ROW = re.compile(rf"listed|name|rank|status|attendance|in-{_KEY}")
_CHECK_IN = re.compile("checkin-[0-9a-z]{1,64}")


def own_field(kind: str, author: str | None) -> str:
    """The field of one author's `score` or `note`. All who hold the shared link are one author."""
    return f"{kind}-{author or ''}"


def is_note(field: str) -> bool:
    return field.startswith("note-")


def is_private(field: str) -> bool:
    """Whether the field of a candidate's row stays out of the report."""
    return field in CHOICES or field.startswith(("note-", "score-", "checkin-"))


@dataclass(frozen=True, slots=True)
class Cell:
    """With no `at`, nobody edited it here: it came from a submitted report or from last season."""

    value: Value = None
    by: str | None = None
    at: AwareDatetime | None = None


EMPTY = Cell()


class Row(Document):
    """With `applied`, it began as an applicant's row."""

    id: str
    applied: bool = False
    cells: dict[str, Cell] = Field(default_factory=dict)

    @property
    def values(self) -> dict[str, Value]:
        return {field: cell.value for field, cell in self.cells.items()}

    @property
    def is_listed(self) -> bool:
        return self.cell("listed").value is True

    @property
    def is_edited(self) -> bool:
        return any(cell.at for cell in self.cells.values())

    @property
    def name(self) -> str | None:
        return self.text("name") or None

    def cell(self, field: str) -> Cell:
        return self.cells.get(field, EMPTY)

    def text(self, field: str) -> str:
        value = self.cell(field).value
        return value if isinstance(value, str) else ""

    def with_cells(self, cells: Mapping[str, Cell]) -> Self:
        return self.copy_with(cells=self.cells | dict(cells))

    def with_texts(self, texts: Mapping[str, str]) -> Self:
        """The cells keep their authors and times."""
        return self.with_cells(
            {f: replace(self.cell(f), value=t or None) for f, t in texts.items()}
        )

    def without(self, fields: Iterable[str]) -> Self:
        gone = set(fields)
        return self.copy_with(cells={f: cell for f, cell in self.cells.items() if f not in gone})

    def stamped(self, stamp: Cell) -> Self:
        """Its `listed`, and the cells that nobody has edited here, get this author and time."""
        unedited = {f: cell for f, cell in self.cells.items() if not cell.at or f == "listed"}
        return self.with_cells({f: replace(stamp, value=c.value) for f, c in unedited.items()})

    def without_application(self) -> Self:
        return self.copy_with(applied=False)

    def given_to(self, id_: str, name: str | None) -> Self:
        return self.with_texts({"name": name} if name else {}).copy_with(id=id_)

    def merged_with(self, other: "Row") -> Self:
        """Two rows of one person. The later edit of a cell stays, but no note is lost."""

        def merged(field: str) -> Cell:
            both = [row.cell(field) for row in (self, other)]
            filled = [cell for cell in both if cell.value] or both
            later = max(filled, key=lambda cell: cell.at.timestamp() if cell.at else 0)
            own, theirs = self.text(field), other.text(field)
            if is_note(field) and own:
                return replace(later, value=own if theirs in own else f"{own}\n\n{theirs}")
            return later

        row = self.with_cells({field: merged(field) for field in other.cells})
        return row.copy_with(applied=self.applied or other.applied)


class Edit(Document):
    """Put `value` in a cell, if that still holds one of the values that the editor has `seen`.

    `row` is a candidate's id, or empty for the plan. A row is added by setting its `listed`.
    With `applied`, it is added only if that id still has an application.
    """

    row: Annotated[StrictStr, Field(max_length=limits.CELL_LENGTH)]
    field: StrictStr
    value: Annotated[StrictStr, Field(max_length=limits.CELL_LENGTH)] | StrictBool | None
    seen: tuple[Value, ...] = (None,)
    applied: StrictBool = False

    def is_open_to(self, author: str | None) -> bool:
        """Whether there is such a field, it can hold the value, and it is not a colleague's."""
        if self.row == PLAN:
            return bool(_OF_PLAN.fullmatch(self.field))
        if choices := CHOICES.get("attendance" if _CHECK_IN.fullmatch(self.field) else self.field):
            return not self.value or self.value in choices
        own = (own_field(kind, author) for kind in ("score", "note"))
        return bool(_OF_ROW.fullmatch(self.field)) or self.field in own

    def emptied(self) -> Self:
        return self.copy_with(value=None)

    def in_field(self, field: str) -> Self:
        return self.copy_with(field=field)

    def as_cell(self, stamp: Cell) -> Cell:
        return replace(stamp, value=None if self.value == "" else self.value)


class Conflict(Document):
    """An edit that was not made, with what its `cell` holds. With no cell, the row is gone."""

    row: str
    field: str
    cell: Cell | None
