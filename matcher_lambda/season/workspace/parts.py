"""Store a workspace in a fixed number of parts, so that an edit rewrites only a small one."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, repeat
from typing import Self
from zlib import crc32

from pydantic_core import to_json

from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party, Version, name_in
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import ConflictError, RefusalError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.visits.bookings import bookings_of
from matcher_lambda.season.workspace.cells import (
    PLAN,
    Cell,
    Conflict,
    Edit,
    Row,
    Value,
    is_note,
    is_private,
    own_field,
)
from matcher_lambda.season.workspace.plan import Population, populations_of

# Stored rows are found by this number, so it must never change.
_PARTS = 16


class Part(Record):
    """The plan's part also says which version of the report the workspace last `follows`."""

    rows: tuple[Row, ...] = ()
    follows: Version | None = None
    # An erasure sets a new one, so that a write under way must look at the report again.
    nonce: str = ""
    # It counts the changes of its rows. Each row last changed at its own one of the `revisions`,
    # and no row has gone since `whole_at`.
    revision: int = 0
    revisions: tuple[int, ...] = ()
    whole_at: int = 0

    @property
    def sizes(self) -> tuple[int, int]:
        """With the notes, and without them."""
        size = sum(len(row.model_dump_json().encode()) for row in self.rows)
        notes = (row.text(own) for row in self.rows for own in row.cells if is_note(own))
        return size, size - sum(len(to_json(note)) for note in notes)

    def rows_since(self, revision: int) -> list[Row] | None:
        """None if those that have changed would not bring a reader of that revision up to date."""
        if not self.whole_at <= revision <= self.revision:
            return None
        return [row for row, own in zip(self.rows, self.revisions, strict=False) if own > revision]

    def with_rows(self, rows: Iterable[Row]) -> Self:
        if (rows := tuple(rows)) == self.rows:
            return self
        revision, stamps = self.revision + 1, chain(self.revisions, repeat(0))
        old = {row.id: (row, own) for row, own in zip(self.rows, stamps, strict=False)}
        kept = (old.get(row.id, (None, 0)) for row in rows)
        return self.copy_with(
            rows=rows,
            revision=revision,
            revisions=tuple(
                own if was == row else revision for row, (was, own) in zip(rows, kept, strict=True)
            ),
            whole_at=revision if old.keys() - {row.id for row in rows} else self.whole_at,
        )

    def with_nonce(self, nonce: str) -> Self:
        return self.copy_with(nonce=nonce)

    def following(self, version: Version) -> Self:
        return self.copy_with(follows=version)


@dataclass(frozen=True)
class Workspace:
    """`rows` are by `key_of` their ids, and always include the plan."""

    season: Season
    rows: Mapping[str, Row]
    follows: Version | None = None
    # As they were read, by the name with which each key ends.
    parts: Mapping[str, Part] = field(default_factory=dict)
    # What the answers say to each question that fills a population, by the rows' keys.
    answers: Mapping[str, Mapping[str, Membership]] = field(default_factory=dict)

    @property
    def revisions(self) -> str:
        return "_".join(f"{name}-{part.revision}" for name, part in self.parts.items())

    def rows_since(self, revisions: str) -> list[Row] | None:
        """The rows that have changed since then, or None if that is not all that has."""
        known = {name: int(own) for name, own in re.findall(r"([a-z0-9]+)-([0-9]{1,9})", revisions)}
        changed = [
            part.rows_since(known[name]) if name in known else list(part.rows)
            for name, part in self.parts.items()
        ]
        if None in changed or known.keys() - self.parts.keys():
            return None
        return [row for rows in changed for row in rows or ()]

    @property
    def plan(self) -> Row:
        return self.rows[PLAN]

    @property
    def populations(self) -> list[Population]:
        def answer(question: str, id_: str) -> Membership:
            said = self.answers.get(question)
            return said.get(key_of(self.season, id_)) if said else None

        return populations_of(self.plan, answer)

    @property
    def candidates(self) -> list[Row]:
        return [row for row in self.rows.values() if row.id != PLAN]

    @property
    def report_values(self) -> list[tuple[str, list[tuple[str, Value]]]]:
        return [
            (row.id, [(f, cell.value) for f, cell in row.cells.items() if not is_private(f)])
            for row in self.rows.values()
        ]

    def row(self, id_: str) -> Row:
        return self.rows.get(key_of(self.season, id_)) or Row(id=id_)

    def with_rows(self, rows: Iterable[Row]) -> "Workspace":
        changed = {key_of(self.season, row.id): row for row in rows}
        return replace(self, rows={**self.rows, **changed}, parts={})

    def with_edits(self, edits: Iterable[Edit]) -> "Workspace":
        """In memory, and whatever the cells hold."""
        rows = dict(self.rows)
        for edit in edits:
            key = key_of(self.season, edit.row)
            row = rows.get(key) or Row(id=edit.row)
            rows[key] = row.with_cells({edit.field: edit.as_cell(Cell())})
        return replace(self, rows=rows, parts={})


def empty_workspace(season: Season) -> Workspace:
    return Workspace(season, {PLAN: Row(id=PLAN)})


def key_of(season: Season, id_: str) -> str:
    return id_ and season.id_key(id_)


def part_key(season: Season, program: Party, id_: str) -> str:
    number = crc32(key_of(season, id_).encode()) % _PARTS
    return season.keys.workspace_part(program.handle, f"{number:02}" if id_ else "plan")


def stored_parts(season: Season, program: Party) -> dict[str, str]:
    """Each part's ETag, by its key."""
    return season.store.etags(season.keys.workspace(program.handle))


def read_parts(season: Season, keys: Iterable[str]) -> list[Part]:
    return [part or Part() for part in season.store.get_all(keys, Part)]


def read_workspace(season: Season, keys: Iterable[str]) -> Workspace:
    keys = list(keys)
    parts = read_parts(season, keys)
    rows = empty_workspace(season).with_rows(row for part in parts for row in part.rows).rows
    return Workspace(
        season,
        rows,
        next((part.follows for part in parts if part.follows), None),
        dict(zip(map(name_in, keys), parts, strict=True)),
    )


def change_part(season: Season, program: Party, id_: str, change: Callable[[Part], Part]) -> Part:
    """Change the part that holds this id."""
    return season.store.update(part_key(season, program, id_), Part, change, Part())


def save_edits(program: ProgramAccess, edits: Sequence[Edit]) -> list[Conflict]:
    """A colleague's edits. Each is made or returned as a conflict, and a repeat changes nothing."""
    own = {own_field(k, program.by): own_field(k, program.author) for k in ("score", "note")}
    edits = [edit.in_field(own.get(edit.field, edit.field)) for edit in edits]
    for edit in edits:
        if not edit.is_open_to(program.author) or (edit.row and not clean(edit.row)):
            raise RefusalError("not_a_cell", field=edit.field[: limits.HEADING_LENGTH])
    stamp = Cell(by=program.author, at=program.season.now())
    # An edit can wait on a device while its applicant cancels or is erased.
    season, adding = program.season, [e for e in edits if e.applied and e.field == "listed"]
    applied = bookings_of(season, program.listing.id).applications if adding else {}
    late = [edit for edit in adding if season.candidate(edit.row).handle not in applied]
    conflicts = write_edits(season, program.party, [e for e in edits if e not in late], stamp)
    return [*conflicts, *(Conflict(row=edit.row, field=edit.field, cell=None) for edit in late)]


def write_edits(
    season: Season,
    program: Party,
    edits: Sequence[Edit],
    stamp: Cell,
    check: Callable[[], None] = lambda: None,
) -> list[Conflict]:
    """`stamp` says who made them, and when. `check` can refuse, within each part's write."""
    by_part: dict[str, list[Edit]] = {}
    for edit in edits:
        by_part.setdefault(part_key(season, program, _as_stored(season, edit)), []).append(edit)

    def write(key: str) -> list[Conflict]:
        conflicts: list[Conflict] = []

        def change(part: Part) -> Part:
            check()
            edited, conflicts[:] = _edited(season, part, by_part[key], stamp)
            # A submitted report is taken in whole, whatever its size.
            if stamp.at:
                _require_room(part, edited, by_part[key])
            return edited

        season.store.update(key, Part, change, Part())
        return conflicts

    return [conflict for own in in_parallel(write, list(by_part)) for conflict in own]


def _require_room(part: Part, edited: Part, edits: Sequence[Edit]) -> None:
    """Notes do not count against anything but notes, so they can never keep a rank out."""
    which = 0 if any(is_note(edit.field) for edit in edits) else 1
    if limits.WORKSPACE_BYTES // _PARTS < edited.sizes[which] > part.sizes[which]:
        raise ConflictError("workspace_full")


def _as_stored(season: Season, edit: Edit) -> str:
    return edit.row if season.is_exact else season.usual_id(clean(edit.row))


def _edited(
    season: Season, part: Part, edits: Sequence[Edit], stamp: Cell
) -> tuple[Part, list[Conflict]]:
    rows, conflicts = list(part.rows), []
    places = {key_of(season, row.id): at for at, row in enumerate(rows)}
    for edit in sorted(edits, key=lambda edit: edit.field != "listed"):
        id_, new = _as_stored(season, edit), edit.as_cell(stamp)
        key = key_of(season, id_)
        if key not in places and (id_ == PLAN or (edit.field == "listed" and None in edit.seen)):
            places[key] = len(rows)
            rows.append(Row(id=id_, applied=edit.applied))
        old = rows[places[key]].cell(edit.field) if key in places else None
        if old is None or old.value not in (new.value, *edit.seen):
            conflicts.append(Conflict(row=edit.row, field=edit.field, cell=old))
        elif old.value != new.value:
            # A merge or an earlier version may have left a longer one, which can still be edited.
            if (
                stamp.at
                and is_note(edit.field)
                and len(str(old.value or "")) <= limits.NOTE_LENGTH < len(str(new.value))
            ):
                raise RefusalError("note_too_long", limit=limits.NOTE_LENGTH)
            rows[places[key]] = rows[places[key]].with_cells({edit.field: new})
    return part.with_rows(rows), conflicts
