"""A workspace as a workbook, and the changes that an uploaded one would make to it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import Problem, error, raise_errors
from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.formats.loading.report import TeamReport, read_report, report_as_workbook
from matcher_lambda.formats.sheets.team_columns import TeamColumn, TeamSheet, team_heading
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.submissions.reports import tidy_upload
from matcher_lambda.season.visits.applicants import Applicant, read_applicants
from matcher_lambda.season.visits.bookings import Bookings, bookings_of
from matcher_lambda.season.workspace.cells import CHOICES, Cell, Edit, Row, own_field
from matcher_lambda.season.workspace.following import current_workspace
from matcher_lambda.season.workspace.from_report import edits_toward
from matcher_lambda.season.workspace.parts import Workspace
from matcher_lambda.season.workspace.to_report import number_in, report_of
from matcher_lambda.wording import LANGUAGES, Language, say, value_label

_STAMPED = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}\+00:00")


@dataclass(frozen=True)
class Upload:
    """`downloaded_at` is known if the file began as a download of the workspace."""

    workspace: Workspace
    edits: Sequence[Edit]
    downloaded_at: datetime | None


def workspace_as_workbook(program: ProgramAccess, language: Language) -> bytes:
    season, now = program.season, program.season.now()
    bookings = bookings_of(season, program.listing.id)
    applicants = read_applicants(season, program.party, bookings)
    workspace = _with_applicants(current_workspace(season, program.party)[0], applicants)
    report = report_of(workspace, program.listing.id, needs_seats=False)
    columns = [
        *_written_columns(workspace, program.by, language),
        *_applicant_columns(workspace, applicants, bookings, language),
    ]
    stamp = now.astimezone(UTC).isoformat(timespec="milliseconds")
    about = say("sheet.about_workspace", language, stamp=stamp)
    team = TeamSheet(columns, about, has_seats=bool(workspace.plan.text("capacity")))
    titled = report.titled(in_language(program.listing.name, language))
    return report_as_workbook(titled, season.attributes, language, team)


def read_upload(program: ProgramAccess, file: File, read_as: ReadAs) -> Reading[Upload]:
    """Any file that could be submitted. Of the team's columns, only the uploader's own are read."""
    season = program.season
    fields = [*CHOICES, *(own_field(kind, program.by) for kind in ("score", "note"))]
    headings = {_heading(field, language): field for field in fields for language in LANGUAGES}
    reading = read_report([file], program.listing.id, season.attributes, read_as, headings)
    document, problems = tidy_upload(program, reading.value.program, file)
    raise_errors(problems)
    names = {season.usual_id(id_): name for id_, name in reading.value.names.items()}
    workspace = current_workspace(season, program.party)[0]
    bookings = bookings_of(season, program.listing.id)
    shown = _with_applicants(workspace, read_applicants(season, program.party, bookings))
    report = TeamReport(program=document, names=names)
    edits = edits_toward(shown, report, adds_all=True)
    downloaded_at = None
    if isinstance(reading.value, TeamReport):
        edits += _team_edits(shown, reading.value.team, problems)
        downloaded_at = _stamp_in(reading.value.remarks)
    too_long = (e for e in edits if max(len(e.row), len(str(e.value))) > limits.CELL_LENGTH)
    problems += [error("cell_too_long", id=e.row, limit=limits.CELL_LENGTH) for e in too_long]
    raise_errors(problems)
    return Reading(Upload(shown, edits, downloaded_at), reading.warnings, reading.account)


def _stamp_in(remarks: Sequence[str]) -> datetime | None:
    for stamp in _STAMPED.findall(" ".join(remarks)):
        try:
            return datetime.fromisoformat(stamp)
        except ValueError:
            continue
    return None


def _with_applicants(workspace: Workspace, applicants: Mapping[str, Applicant]) -> Workspace:
    """An applicant on whom nobody has worked is shown with a row, although none is stored."""
    return workspace.with_rows(
        Row(id=own.id, cells={"listed": Cell(value=True), "name": Cell(value=own.name)})
        for own in applicants.values()
        if not workspace.row(own.id).cells
    )


def _heading(field: str, language: Language) -> str:
    kind, _, author = field.partition("-")
    return team_heading(say(f"editor.{kind}", language), language, author)


def _written_columns(
    workspace: Workspace, author: str | None, language: Language
) -> Iterator[TeamColumn]:
    rows = workspace.candidates
    for field, choices in CHOICES.items():
        words = {choice: say(f"editor.{field}_{choice}", language) for choice in choices}
        cells = {row.id: words.get(row.text(field)) for row in rows}
        yield TeamColumn(_heading(field, language), cells, list(words.values()))
    filled = {field for row in rows for field, cell in row.cells.items() if cell.value}
    authors = sorted({f.partition("-")[2] for f in filled if f.startswith(("score-", "note-"))})
    for name in dict.fromkeys([author or "", *authors]):
        score, note = own_field("score", name), own_field("note", name)
        scores = {row.id: _as_number(row.text(score)) for row in rows}
        yield TeamColumn(_heading(score, language), scores)
        yield TeamColumn(_heading(note, language), {row.id: row.text(note) or None for row in rows})


def _as_number(text: str) -> float | str | None:
    number = number_in(text)
    return text or None if number is None else number


def _applicant_columns(
    workspace: Workspace,
    applicants: Mapping[str, Applicant],
    bookings: Bookings,
    language: Language,
) -> Iterator[TeamColumn]:
    zone = ZoneInfo(workspace.season.record.settings.time_zone)

    def said_of(handle: str, own: Applicant) -> dict[str, str | None]:
        day = bookings.visit_of(handle)
        details = (value_label(v, language) for v in own.attributes.values() if isinstance(v, str))
        return {
            "visits.visit_column": f"{day.starts_at.astimezone(zone):%F %R}" if day else None,
            "visits.phone": own.phone,
            "site.person_email": own.email,
            "visits.details": ", ".join(details),
        }

    said = {workspace.row(own.id).id: said_of(handle, own) for handle, own in applicants.items()}
    for key in next(iter(said.values()), {}):
        cells = {id_: own[key] for id_, own in said.items()}
        yield TeamColumn(team_heading(say(key, language), language), cells)


def _team_edits(
    workspace: Workspace, team: Mapping[str, Mapping[str, str]], problems: list[Problem]
) -> Iterator[Edit]:
    for id_, texts in team.items():
        row = workspace.row(workspace.season.usual_id(id_))
        for field, text in texts.items():
            value = _choice(field, text) if field in CHOICES and text else text
            if value is None:
                who = row.name or row.id
                problems.append(error(f"unknown_{field}", candidate=who, value=text))
            elif not _is_same(field, value, row.text(field)):
                seen = (row.cell(field).value,)
                yield Edit.model_construct(row=row.id, field=field, value=value or None, seen=seen)


def _choice(field: str, text: str) -> str | None:
    words = ((say(f"editor.{field}_{c}", lang), c) for c in CHOICES[field] for lang in LANGUAGES)
    return next((choice for word, choice in words if fold(word) == fold(text)), None)


def _is_same(field: str, one: str, other: str) -> bool:
    """A spreadsheet's cell is read without its line breaks, and writes a number in its own way."""
    if field.startswith("score-") and number_in(one) is not None:
        return number_in(one) == number_in(other)
    return clean(one) == clean(other)
