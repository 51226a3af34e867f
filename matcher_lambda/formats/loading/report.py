"""A program's preference report, from whichever kind of file it came in."""

from collections.abc import Collection, Sequence
from datetime import datetime
from itertools import islice
from typing import Self

from pydantic import Field

from matcher_lambda.formats.documents.canonical import canonical
from matcher_lambda.formats.documents.json_document import Document, parse_json, validate
from matcher_lambda.formats.documents.market_checks import check_program
from matcher_lambda.formats.documents.market_document import ProgramDocument
from matcher_lambda.formats.documents.read_as import AS_FOUND, ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, Place, error, raise_errors
from matcher_lambda.formats.loading.bundle import is_bundle, unpacked
from matcher_lambda.formats.sheets.cells.opening import open_sheets
from matcher_lambda.formats.sheets.readers.program_workbook import read_program_workbook
from matcher_lambda.formats.sheets.tables.layout import ROWS_ABOVE_HEADINGS
from matcher_lambda.formats.sheets.tables.team_columns import (
    TeamReading,
    TeamSheet,
    stamp_in,
)
from matcher_lambda.formats.sheets.writers.program_template import ProgramTemplate
from matcher_lambda.wording import Language


class Report(Document):
    """The report, and beside it the candidates' names as the program wrote them, by id."""

    program: ProgramDocument
    names: dict[str, str] = Field(default_factory=dict)

    def called(self, candidate_id: str) -> str:
        name = self.names.get(candidate_id)
        return f"{name} ({candidate_id})" if name else candidate_id

    def titled(self, name: str) -> Self:
        return self.copy_with(program=self.program.copy_with(name=name))


class UploadedReport(Report):
    """A report with all else that its file says. Most fields are those of a `ProgramWorkbook`.

    A file that was downloaded here holds the team's work `as_of` some time.
    """

    team: dict[str, dict[str, str]] = Field(default_factory=dict)
    unread: dict[str, dict[str, str]] = Field(default_factory=dict)
    has_seats: bool = True
    has_plan: bool = True
    is_of_workspace: bool = False
    as_of: datetime | None = None

    def tidied(self, program: ProgramDocument, names: dict[str, str]) -> Self:
        return self.copy_with(program=program, names=names)


def read_report(
    files: Sequence[File],
    program_id: str | None,
    attributes: Collection[str],
    read_as: ReadAs = AS_FOUND,
    team: TeamReading | None = None,
) -> Reading[UploadedReport]:
    """Read JSON, a workbook, or its two sheets as CSV files. `attributes` are the roster's.

    JSON must be for `program_id`, if one is given. With `team`, the team's columns are read too.
    """
    if len(files) == 1 and files[0].is_json:
        data, place = parse_json(files[0]), files[0].place
        if not is_bundle(data):
            return Reading(_from_json(data, program_id, place))
        files = [file for file, _ in unpacked(data, place, limit=2)]
    sheets = [sheet for file in files for sheet in open_sheets(file, read_as.encoding)]
    id_ = program_id or files[0].name
    reading = read_program_workbook(sheets, read_as, id_, attributes, team)
    tops = (islice(sheet.rows.values(), ROWS_ABOVE_HEADINGS) for sheet in sheets)
    as_of = stamp_in(cell.text for rows in tops for cells in rows for cell in cells.values())
    report = UploadedReport(**reading.value._asdict(), as_of=as_of)
    return Reading(report, reading.warnings, reading.account)


def _from_json(data: object, program_id: str | None, place: Place) -> UploadedReport:
    """The editor posts a report with its names, and anyone else the report alone."""
    if isinstance(data, dict) and "program" in data:
        report = validate(data, Report, place)
    else:
        report = Report(program=validate(data, ProgramDocument, place))
    problems = list(check_program(report.program, place))
    if program_id not in (None, report.program.id):
        ids = {"found": report.program.id, "expected": program_id or ""}
        problems.append(error("other_program", place.at("id"), **ids))
    raise_errors(problems)
    return UploadedReport(**{field: getattr(report, field) for field in report.model_fields_set})


def report_as_json(report: Report) -> bytes:
    return report.program.model_dump_json(indent=1, exclude_defaults=True).encode() + b"\n"


def report_as_workbook(
    report: Report,
    attributes: Collection[str],
    language: Language,
    team: TeamSheet | None = None,
    as_of: datetime | None = None,
) -> bytes:
    """The report as a workbook. It is refused if uploading the workbook would change the report."""
    program = canonical(report.program)
    template = ProgramTemplate(program.name, program, report.names, attributes, language, team)
    content = template.write(as_of)
    if team and not team.has_seats:  # it is no report until they are filled in
        return content
    try:
        again = canonical(read_report([File("", content)], program.id, attributes).value.program)
    except InputError:
        raise InputError(error("not_a_workbook")) from None
    if again.named("", None) != program.named("", None).with_capacity(again.capacity):
        raise InputError(error("not_a_workbook"))
    return content
