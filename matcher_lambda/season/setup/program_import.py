"""Import the council's list of programs, or show what importing it would do."""

from collections.abc import Sequence
from dataclasses import dataclass

from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input.problems import warning
from matcher_lambda.formats.sheets.cells.opening import open_sheets
from matcher_lambda.formats.sheets.readers.program_list import RULE, ProgramRow, read_program_list
from matcher_lambda.season.parties.page_edits import Contested, contested_by
from matcher_lambda.season.parties.programs import (
    ProgramEntry,
    about_links,
    entries_of,
    with_programs,
)
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.tickets import posted_file, read_ticket

PROGRAM_TICKETS = "programs"


@dataclass(frozen=True)
class ProgramImport:
    """`entries` are the file's programs as they would be saved, but for what is `contested`."""

    entries: list[ProgramEntry]
    added: list[ProgramEntry]
    changed: list[tuple[ProgramEntry, list[str]]]
    contested: list[Contested]


def read_programs(season: Season, ticket: str, read_as: ReadAs) -> Reading[ProgramImport]:
    """What a row leaves empty stays as it was."""
    file = posted_file(season, read_ticket(season, PROGRAM_TICKETS, ticket))
    reading = read_program_list(open_sheets(file, read_as.encoding), read_as, season.program_names)
    columns = reading.account.columns() if reading.account else ()
    has_rules = any(own.meaning == RULE and own.first_values for own in columns)
    unread = [warning("rules_not_imported", file.place)] if has_rules else []
    found = programs_after(season, reading.value)
    return Reading(found.value, [*reading.warnings, *unread, *found.warnings], reading.account)


def programs_after(season: Season, rows: Sequence[ProgramRow]) -> Reading[ProgramImport]:
    known = {entry.id: entry for entry in entries_of(season.record)}
    found = ProgramImport([], [], [], [])
    for row in rows:
        before = known.get(row.id) or ProgramEntry(id=row.id, name=row.id)
        entry = before.updated_by(row)
        found.entries.append(entry)
        contested = {own.part: own for own in contested_by(season.record, [entry])}
        found.contested.extend(contested.values())
        differing = (name for name, value in entry if value != getattr(before, name))
        if row.id not in known:
            found.added.append(entry)
        elif details := [name for name in differing if name not in contested]:
            found.changed.append((entry, details))
    links = about_links(season.record, with_programs(season.record, found.entries))
    return Reading(found, list(links))
