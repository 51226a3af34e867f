"""A program's preference report, from whichever kind of file it came in."""

from collections.abc import Collection, Sequence

from pydantic import Field

from matcher_lambda.formats.files import File
from matcher_lambda.formats.json_document import Document, read_document
from matcher_lambda.formats.market_checks import check_program
from matcher_lambda.formats.market_document import ProgramDocument
from matcher_lambda.formats.problems import Reading, error, raise_errors
from matcher_lambda.formats.sheets.opening import open_sheets
from matcher_lambda.formats.sheets.program_workbook import read_program_workbook


class Report(Document):
    """The report, and beside it the candidates' names as the program wrote them, by id."""

    program: ProgramDocument
    names: dict[str, str] = Field(default_factory=dict)


def read_report(
    files: Sequence[File], program_id: str, attributes: Collection[str]
) -> Reading[Report]:
    """Read JSON, a workbook, or its two sheets as CSV files. `attributes` are the roster's."""
    if len(files) == 1 and files[0].is_json:
        return Reading(Report(program=_read_json(files[0], program_id)))
    sheets = [sheet for file in files for sheet in open_sheets(file)]
    reading = read_program_workbook(sheets, program_id, attributes, files[0].place)
    program, names = reading.value
    return Reading(Report(program=program, names=names), reading.warnings)


def _read_json(file: File, program_id: str) -> ProgramDocument:
    program = read_document(file, ProgramDocument)
    problems = list(check_program(program, file.place))
    if program.id != program_id:
        place = file.place.at("id")
        problems.append(error("other_program", place, found=program.id, expected=program_id))
    raise_errors(problems)
    return program
