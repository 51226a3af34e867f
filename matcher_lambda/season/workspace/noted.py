"""Which programs have written notes or scores about a person, without reading every workspace."""

from matcher_lambda.season.state.copies import TO_THE_END, Copy, Entry, up_to_date
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import folder_in, name_in
from matcher_lambda.season.workspace.cells import Cell, Row, is_private
from matcher_lambda.season.workspace.parts import Part, key_of, part_key, read_workspace

_Marks = tuple[str, ...]


def _notes_in(row: Row) -> dict[str, Cell]:
    return {field: cell for field, cell in row.cells.items() if is_private(field) and cell.value}


def notes_about(season: Season, id_: str) -> dict[str, dict[str, Cell]]:
    """By the program's id. An id is in the same part of every workspace. Each part has a copy."""
    parts = [part_key(season, season.program(own.id), id_) for own in season.record.programs]
    if not parts:
        return {}

    def mark(row_id: str) -> str:
        return season.handle("noted", key_of(season, row_id))

    def read(key: str) -> Entry[_Marks] | None:
        if (part := season.store.edition(key, Part)) is None:
            return None
        marks = tuple(mark(row.id) for row in part.value.rows if _notes_in(row))
        return Entry[_Marks](edition=part.tag, value=marks)

    name, etags = f"noted-{name_in(parts[0])}", season.store.etags_of(season.keys.workspaces, parts)
    noted, own = up_to_date(season, name, Copy[_Marks], etags, read, TO_THE_END).values, mark(id_)
    return {
        season.listing(folder_in(key)).id: _notes_in(read_workspace(season, [key]).row(id_))
        for key, marks in noted.items()
        if own in marks
    }
