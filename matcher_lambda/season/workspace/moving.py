"""Move rows to other ids, with all their cells, when an id turns out to be wrong."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from matcher_lambda.formats.input.person_names import is_anothers, is_variant
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.parties.roster import Identity, find_candidate
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.refusals import ConflictError, RefusalError, TooManyError
from matcher_lambda.season.storage.store import ATTEMPTS
from matcher_lambda.season.visits.bookings import bookings_of
from matcher_lambda.season.workspace.cells import CHOICES, Cell, Row, own_field
from matcher_lambda.season.workspace.parts import (
    Part,
    change_part,
    key_of,
    read_parts,
    read_workspace,
    stored_parts,
)
from matcher_lambda.wording import Language, say

# Whose row this is, if it is to move.
Target = Callable[[Row], Identity | None]


def move_rows(season: Season, program: Party, target: Target) -> bool:
    """Returns False if a row stayed, because somebody else's row has its new id.

    A row is copied before it is removed, and is removed only if nobody has edited it since. So an
    interrupted move can be repeated, and two rows can change places.
    """

    def is_at(row: Row, new: Identity) -> bool:
        return key_of(season, row.id) == key_of(season, new.id) and target(row) is None

    def arrive(row: Row, new: Identity, part: Part) -> Part:
        moved = row.given_to(new.id, new.name if row.name else None)
        twin = next((own for own in part.rows if is_at(own, new)), None)
        others = (own for own in part.rows if own is not twin)
        return part.with_rows([*others, _joined(twin, moved, season.language) if twin else moved])

    def leave(row: Row, part: Part) -> Part:
        return part.with_rows(own for own in part.rows if own != row)

    for _ in range(ATTEMPTS):
        parts = read_parts(season, stored_parts(season, program))
        rows = [row for part in parts for row in part.rows if row.id]
        wanted = [(row, new) for row in rows if (new := target(row))]
        moves = [
            (row, new)
            for row, new in wanted
            if not any(is_at(own, new) and is_anothers(own.name, new.name) for own in rows)
        ]
        if not moves:
            return not wanted
        for row, new in moves:
            change_part(season, program, new.id, partial(arrive, row, new))
        for row, _new in moves:
            change_part(season, program, row.id, partial(leave, row))
    raise TooManyError("busy")


def _joined(one: Row, other: Row, language: Language) -> Row:
    """A rank, choice or score that loses to a later one is added to its author's note."""
    joined = one.merged_with(other)
    for field, cell in (*one.cells.items(), *other.cells.items()):
        kind = field.partition("-")[0]
        is_lost = cell.at and cell.value and cell.value != joined.cell(field).value
        if is_lost and kind in ("rank", "score", *CHOICES):
            value = say(f"editor.{kind}_{cell.value}", language) if kind in CHOICES else cell.value
            words = {"field": say(f"editor.{kind}", language), "value": value}
            note = replace(cell, value=say("editor.before_joining", language, **words))
            joined = joined.merged_with(Row(id=one.id, cells={own_field("note", cell.by): note}))
    return joined


def correct_id(program: ProgramAccess, old_id: str, typed: str) -> None:
    """A colleague corrects an id that the team mistyped. That is an unsubmitted change."""
    season = program.season
    new_id = season.usual_id(clean(typed))
    if not new_id:
        raise RefusalError("not_a_cell", field="id")
    if key_of(season, new_id) == key_of(season, old_id):
        return

    workspace = read_workspace(season, stored_parts(season, program.party))
    own, twin = workspace.row(old_id), workspace.row(new_id)
    applied = (
        season.candidate(new_id).handle in bookings_of(season, program.listing.id).applications
    )
    holder = find_candidate(season, new_id) if applied else None
    name = twin.name or (holder.name if holder else None)
    if own.cells and (twin.cells or holder) and not (own.name and is_variant(own.name, name or "")):
        raise ConflictError("row_in_the_way", id=new_id)

    def stamped(part: Part) -> Part:
        stamp = Cell(by=program.author, at=season.now())
        return part.with_rows(
            row.stamped(stamp).without_application() if target(row) else row for row in part.rows
        )

    def target(row: Row) -> Identity | None:
        is_it = key_of(season, row.id) == key_of(season, old_id)
        return Identity(id=new_id, name=row.name) if is_it else None

    # Unedited cells would give way to the next revision of the report, which has the old id.
    change_part(season, program.party, old_id, stamped)
    if not move_rows(season, program.party, target):
        raise ConflictError("row_in_the_way", id=new_id)
