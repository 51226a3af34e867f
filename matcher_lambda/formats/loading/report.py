"""A program's preference report, from whichever kind of file it came in."""

from collections.abc import Collection, Mapping, Sequence
from typing import Annotated, Self

from pydantic import Base64Bytes, Field, StrictStr

from matcher_lambda.formats.documents.canonical import canonical
from matcher_lambda.formats.documents.json_document import Document, parse_json, validate
from matcher_lambda.formats.documents.market_checks import check_program
from matcher_lambda.formats.documents.market_document import ProgramDocument
from matcher_lambda.formats.documents.read_as import AS_FOUND, ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, Place, error, raise_errors
from matcher_lambda.formats.sheets.opening import open_sheets
from matcher_lambda.formats.sheets.program_template import ProgramTemplate
from matcher_lambda.formats.sheets.program_workbook import read_program_workbook
from matcher_lambda.formats.sheets.team_columns import TeamSheet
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


class TeamReport(Report):
    """A file on its way into a workspace. `remarks` are the texts of its one-column sheets."""

    team: dict[str, dict[str, str]] = Field(default_factory=dict)
    remarks: tuple[str, ...] = ()
    has_seats: bool = True


class _Packed(Document):
    name: StrictStr
    base64: Base64Bytes


class _Bundle(Document):
    """How a browser posts two CSV files as one."""

    files: Annotated[tuple[_Packed, ...], Field(min_length=1, max_length=2)]


def read_report(
    files: Sequence[File],
    program_id: str | None,
    attributes: Collection[str],
    read_as: ReadAs = AS_FOUND,
    team_fields: Mapping[str, str] | None = None,
) -> Reading[Report]:
    """Read JSON, a workbook, or its two sheets as CSV files. `attributes` are the roster's.

    JSON must be for `program_id`, if one is given. With `team_fields`, a workspace's fields by
    heading, a spreadsheet gives a `TeamReport`.
    """
    if len(files) == 1 and files[0].is_json:
        data, place = parse_json(files[0]), files[0].place
        if not isinstance(data, dict) or "files" not in data:
            return Reading(_from_json(data, program_id, place))
        files = [File(file.name, file.base64) for file in validate(data, _Bundle, place).files]
    sheets = [sheet for file in files for sheet in open_sheets(file)]
    id_ = program_id or files[0].name
    reading = read_program_workbook(sheets, read_as, id_, attributes, team_fields)
    program, names, team, has_seats = reading.value
    report = Report(program=program, names=names)
    if team_fields:
        plain = (s for s in sheets if all(cells.keys() == {1} for cells in s.rows.values()))
        remarks = tuple(cells[1].text for sheet in plain for cells in sheet.rows.values())
        report = TeamReport(
            program=program, names=names, team=team, remarks=remarks, has_seats=has_seats
        )
    return Reading(report, reading.warnings, reading.account)


def _from_json(data: object, program_id: str | None, place: Place) -> Report:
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
    return report


def report_as_json(report: Report) -> bytes:
    return report.program.model_dump_json(indent=1, exclude_defaults=True).encode() + b"\n"


def report_as_workbook(
    report: Report, attributes: Collection[str], language: Language, team: TeamSheet | None = None
) -> bytes:
    """The report as a workbook. It is refused if uploading the workbook would change the report."""
    program = canonical(report.program)
    template = ProgramTemplate(program.name, program, report.names, attributes, language, team)
    content = template.write()
    if team and not team.has_seats:  # it is no report until they are filled in
        return content
    try:
        again = canonical(read_report([File("", content)], program.id, attributes).value.program)
    except InputError:
        raise InputError(error("not_a_workbook")) from None
    if (again.populations, again.ranking) != (program.populations, program.ranking):
        raise InputError(error("not_a_workbook"))
    return content
