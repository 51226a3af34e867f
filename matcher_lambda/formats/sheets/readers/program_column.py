"""The column that says which program a row is about, in a market's choices, ranks and quotas."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from matcher_lambda.formats.documents.program_names import Programs
from matcher_lambda.formats.documents.read_as import Meaning
from matcher_lambda.formats.input.problems import warning
from matcher_lambda.formats.input.vocabulary import heading_of, look_up, mentions
from matcher_lambda.formats.sheets.tables.columns import Evidence, Guess, mostly
from matcher_lambda.formats.sheets.tables.row import Row, read_each
from matcher_lambda.formats.sheets.tables.table import Column, Table

PROGRAM = Meaning("setting", "program")


class ProgramColumn:
    def __init__(self, programs: Programs):
        self.programs = programs

    def guess(self, column: Column) -> Guess | None:
        """A school district heads it School, and a department Project."""
        heading = heading_of(column.label)
        if heading == "program" or (heading == "id" and mentions("program", column.label)):
            return Guess(PROGRAM, Evidence.HEADING)
        # Under such a heading, even a number is a program's id.
        names_one = self.programs.meant_by if has_other_noun(column) else self.programs.is_name
        is_named = not heading and mostly(column, lambda text: bool(names_one(text)))
        return Guess(PROGRAM, Evidence.WORDS) if is_named else None

    def fits(self, column: Column, text: str) -> bool | None:
        """A row that names a program is neither a note nor a total."""
        return True if column.meaning == PROGRAM and self.programs.meant_by(text) else None

    def ids_of(self, rows: Iterable[Row]) -> list[str | None]:
        """A row that names no one program is an error."""
        return read_each(rows, PROGRAM, self._id_in)

    def _id_in(self, row: Row, column: Column | None) -> str | None:
        text = row.text(column)
        meant = self.programs.meant_by(text) if text else []
        if len(meant) == 1:
            return meant[0]
        if meant:
            row.refuse("ambiguous_program", column, program=text or "", programs=", ".join(meant))
        elif text:
            nearest = self.programs.nearest(text) or ""
            row.refuse("program_not_listed", column, program=text, nearest=nearest)
        elif not row.has(column):
            row.refuse("program_missing", column)
        return None

    def grouped(self, rows: Sequence[Row]) -> dict[str, list[Row]]:
        groups: dict[str, list[Row]] = defaultdict(list)
        for id_, row in zip(self.ids_of(rows), rows, strict=True):
            if id_ is not None:
                groups[id_].append(row)
        return groups


def with_id_guessed(table: Table, order: Meaning) -> Table:
    """Beside a program and the `order`, the only other column says whose row it is."""
    others = [c for c in table.columns if c.sample and c.meaning not in (PROGRAM, order)]
    if table.column("id") or len(others) != 1 or others[0].reason == "by_choice":
        return table
    told = warning("guessed_id", table.place_of(others[0]), heading=others[0].label)
    return table.with_columns([others[0].used_as(Meaning("id"), told)])


def has_other_noun(column: Column) -> bool:
    return look_up("other_programs", column.label) is not None


def column_in(table: Table) -> Column | None:
    return table.column(PROGRAM.type, PROGRAM.detail)
