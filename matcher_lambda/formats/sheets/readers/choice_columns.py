"""Recognise a roster's choices: a column for each, a form's grid, or a list in one cell."""

import re

from matcher_lambda.formats.documents.column_types import answer_kind, is_nothing
from matcher_lambda.formats.documents.program_names import Programs, is_no_choice
from matcher_lambda.formats.documents.read_as import Meaning
from matcher_lambda.formats.input.text import fold
from matcher_lambda.formats.input.vocabulary import mentions
from matcher_lambda.formats.sheets.tables.columns import Evidence, Guess, mostly
from matcher_lambda.formats.sheets.tables.headings import hinted_meaning, ordinal_of, stated_meaning
from matcher_lambda.formats.sheets.tables.table import Column, Table

_IN_GRID = re.compile(r"(.*?)\s*\[(.+)\]|(.+?)(?:\s[-–]\s|[:?.]\s?)(.+)")
_MOST = 0.6
# A column of programs whose heading has one of these keywords is no part of the ranking.
_NO_CHOICE = ("somebody_else", "placement")


def guess_choices(table: Table, column: Column, programs: Programs) -> Guess | None:
    """Guess whether a column with no standard heading holds choices, and which."""
    if program := _program_of_grid(table, column, programs):
        return Guess(Meaning("program", program), Evidence.WORDS)
    label, named = column.label, _share_of_names(table, column, programs)
    by_position = _number_by_position(table, column, programs) if named >= _MOST else None
    hinted = hinted_meaning(label)
    if hinted and hinted.type == "choice" and by_position in (None, int(hinted.detail)):
        # "Priority area 1" holds yes and no.
        is_other = not named and mostly(column, lambda text: answer_kind(text) or text.isdigit())
        return None if is_other else Guess(hinted, Evidence.WORDS, named)
    if any(mentions(word, label) for word in _NO_CHOICE):
        return None
    is_asked = any(mentions(word, label) for word in ("choice", "rank"))
    is_of_programs = named >= _MOST or (is_asked and mentions("program", label))
    if is_of_programs and any(len(programs.split(text)) > 1 for text in column.sample):
        return Guess(Meaning("choices"), Evidence.HINT, is_asked)
    if by_position and (hinted or not mentions("negation", label)):
        return Guess(Meaning("choice", str(by_position)), Evidence.CELLS)
    return None


def holds_programs(table: Table, column: Column, programs: Programs) -> bool:
    return _share_of_names(table, column, programs) >= _MOST


def is_about_programs(table: Table, column: Column, programs: Programs) -> bool:
    """Whether a column holds programs' names, or is headed by one.

    Beside a column of choices, shortened names count too.
    """
    is_beside = any(abs(at - column.number) == 1 for at in _numbered(table))
    is_near = is_beside and mostly(column, lambda text: len(text) > 2 and programs.nearest(text))
    is_grid = programs.is_name(grid_parts(column)[1]) and not mostly(column, answer_kind)
    return holds_programs(table, column, programs) or is_near or (is_grid and bool(column.sample))


def _share_of_names(table: Table, column: Column, programs: Programs) -> float:
    """The share of the column's first cells that name programs.

    If the programs are not known, the numbered choice columns show what their names are.
    """
    numbered = {} if programs.are_known else _numbered(table)
    others = (other for other in table.columns if other.number in numbered and other != column)
    seen = {fold(text) for other in others for text in other.sample if len(text) > 2}
    named = [
        fold(text) in seen or any(map(programs.is_name, [text, *programs.split(text)]))
        for text in column.sample
        if not is_no_choice(text)
    ]
    return sum(named) / len(named) if named else 0


def _numbered(table: Table) -> dict[int, int]:
    """The number of each column whose heading says which choice it is."""
    meanings = ((c, stated_meaning(c.label) or hinted_meaning(c.label)) for c in table.columns)
    return {column.number: int(m.detail) for column, m in meanings if m and m.type == "choice"}


def _number_by_position(table: Table, column: Column, programs: Programs) -> int | None:
    """Columns of programs that stand side by side are a list, in their order."""
    numbered, by_number = _numbered(table), {other.number: other for other in table.columns}

    def is_choice(at: int) -> bool:
        return at in numbered or (
            at in by_number and holds_programs(table, by_number[at], programs)
        )

    first = last = column.number
    while is_choice(first - 1):
        first -= 1
    while is_choice(last + 1):
        last += 1
    block = [by_number[at] for at in range(first, last + 1)]
    if _repeats_a_neighbour(table, column, block):
        return None
    # "Most wanted", then "If not my first choice": such numbers are not the columns' own.
    is_loose = first not in numbered and not any(stated_meaning(member.label) for member in block)
    if is_loose and numbered.keys() <= {member.number for member in block}:
        return column.number - first + 1
    neighbours = [member.number for member in block if member.number in numbered]
    nearest = min(neighbours, key=lambda at: abs(at - column.number), default=None)
    number = 0 if nearest is None else numbered[nearest] + column.number - nearest
    return (
        number
        if number > 0 and (nearest == column.number or number not in numbered.values())
        else None
    )


def _repeats_a_neighbour(table: Table, column: Column, block: list[Column]) -> bool:
    """Whether the column often repeats a program from a column to its left.

    A ranking names a program once, so such a column is something else, like a placement.
    """
    filled = [cells for cells in table.rows.values() if column.number in cells][:200]
    repeats = sum(
        any(
            cells.get(member.number) == cells[column.number]
            for member in block
            if member.number < column.number
        )
        for cells in filled
        if not is_no_choice(cells[column.number].text)
    )
    return repeats > max(1, len(filled) / 5)


def grid_parts(column: Column) -> tuple[str, str]:
    """The question and the program in a heading such as "Rank the programs [Galil]"."""
    found = _IN_GRID.fullmatch(column.label)
    if found is None:
        return column.group, column.label
    return (found[1], found[2]) if found[2] else (found[3], found[4])


def _program_of_grid(table: Table, column: Column, programs: Programs) -> str | None:
    """The program as the heading writes it, which may be misspelt."""
    if not _holds_places(table, column):
        return None
    question, program = grid_parts(column)
    if name := next(filter(programs.is_name, (column.label, program)), None):
        return name
    if name := programs.within(column.label):
        return name
    others = [other for other in table.columns if other != column and _holds_places(table, other)]
    siblings = [name for asked, name in map(grid_parts, others) if asked == question]
    is_asked = any(mentions(word, question) for word in ("program", "choice"))
    if question and (any(map(programs.is_name, siblings)) or (siblings and is_asked)):
        return program
    is_near = programs.nearest(program) and any(map(programs.nearest, siblings))
    return program if is_near and column.sample else None


def _holds_places(table: Table, column: Column) -> bool:
    said = {text for text in column.sample if not is_nothing(text)}
    if said and all(map(answer_kind, said)):
        # All who listed it may have put it first, but then a neighbour holds second places.
        beside = (
            member for member in table.columns if abs(member.number - column.number) in (1, 2)
        )
        return said == {"1"} and any("2" in neighbour.sample for neighbour in beside)
    return not said or mostly(column, lambda text: ordinal_of(text) or is_no_choice(text))
