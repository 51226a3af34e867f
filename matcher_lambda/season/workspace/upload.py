"""The changes that an uploaded file would make to a workspace."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.person_names import search_key
from matcher_lambda.formats.input.problems import Problem, error, raise_errors, warning
from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.formats.loading.report import TeamReport, read_report
from matcher_lambda.formats.sheets.tables.team_columns import TeamReading
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.parties.team import team_of
from matcher_lambda.season.submissions.reports import tidy_upload
from matcher_lambda.season.visits.applicants import applicants_of
from matcher_lambda.season.visits.bookings import bookings_of
from matcher_lambda.season.workspace.cells import CHOICES, PLAN, Edit, is_private, own_field
from matcher_lambda.season.workspace.following import current_workspace
from matcher_lambda.season.workspace.from_report import edits_toward
from matcher_lambda.season.workspace.parts import Workspace, key_of
from matcher_lambda.season.workspace.plan import populations_of
from matcher_lambda.season.workspace.to_report import number_in
from matcher_lambda.season.workspace.workbook import (
    FIRST_ID,
    authors_in,
    heading_of_field,
    with_applicants,
)
from matcher_lambda.wording import LANGUAGES, say

_STAMP = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}\+00:00")


@dataclass(frozen=True)
class Upload:
    """The `newer` edits would undo something that was done after the file was downloaded."""

    workspace: Workspace
    edits: Sequence[Edit]
    newer: Sequence[Edit]


def read_upload(program: ProgramAccess, file: File, read_as: ReadAs) -> Reading[Upload]:
    """Any file that could be submitted. Nobody's scores and notes change but the uploader's."""
    season = program.season
    stored, submission = current_workspace(season, program.party)
    bookings = bookings_of(season, program.listing.id)
    workspace = with_applicants(stored, applicants_of(season, program.party, bookings))
    populations = {own.name: own.attribute for own in populations_of(workspace.plan) if own.name}
    team = TeamReading(_team_fields(program, workspace), populations)
    reading = read_report([file], program.listing.id, season.attributes, read_as, team)
    document, problems = tidy_upload(program, reading.value.program, file)
    raise_errors(problems)
    names = {season.usual_id(id_): name for id_, name in reading.value.names.items()}
    report = TeamReport(**dict(reading.value) | {"program": document, "names": names})
    edits = _report_edits(workspace, report)
    for edit in _team_edits(workspace, report.team, problems):
        if edit.is_open_to(program.author):
            edits.append(edit)
        elif edit.value:
            author = edit.field.partition("-")[2] or say("editor.shared_link", season.language)
            problems.append(warning("not_your_column", name=author))
    too_long = (e for e in edits if max(len(e.row), len(str(e.value))) > limits.CELL_LENGTH)
    problems += [error("cell_too_long", id=e.row, limit=limits.CELL_LENGTH) for e in too_long]
    problems += _about_changed_ids(workspace, report)
    raise_errors(problems)
    newer = _undoing(workspace, report, edits, submission.receipt.at if submission else None)
    warnings = [*reading.warnings, *{p.describe(): p for p in problems}.values()]
    return Reading(Upload(workspace, edits, newer), warnings, reading.account)


def _report_edits(workspace: Workspace, report: TeamReport) -> list[Edit]:
    """What the file does not speak of stays as it is."""
    edits = edits_toward(workspace, report, adds_all=True)
    if report.has_plan:
        return [edit for edit in edits if report.has_seats or edit.field != "capacity"]
    in_file = {fold(population.name) for population in report.program.populations}
    absent = {own.field for own in populations_of(workspace.plan) if fold(own.name) not in in_file}
    return [edit for edit in edits if edit.row != PLAN and edit.field not in absent]


def _team_fields(program: ProgramAccess, workspace: Workspace) -> dict[str, str]:
    team = team_of(program.season, program.season.staff_of(program.listing.id))
    colleagues = (colleague.author for colleague in team.colleagues.values())
    authors = dict.fromkeys([program.author or "", "", *colleagues, *authors_in(workspace)])
    written = (own_field(kind, author) for author in authors for kind in ("score", "note"))
    fields = [*CHOICES, FIRST_ID, *written]
    return {heading_of_field(field, language): field for field in fields for language in LANGUAGES}


def _undoing(
    workspace: Workspace, report: TeamReport, edits: Sequence[Edit], submitted: datetime | None
) -> list[Edit]:
    season, downloaded = workspace.season, _stamp_in(report.headings)
    in_file = {PLAN, *(key_of(season, entry.candidate) for entry in report.program.ranking)}
    first_ids = {key_of(season, own.get(FIRST_ID, "")) for own in report.team.values()} - {PLAN}

    def is_newer(edit: Edit, since: datetime) -> bool:
        key, row = key_of(season, edit.row), workspace.row(edit.row)
        if key in first_ids and not row.cells:  # erased, given another id, or no longer applying
            return True
        times = [row.cell(edit.field).at, None if key in in_file else row.cell("listed").at]
        if times[0] is None and row.cells and not is_private(edit.field):
            times.append(submitted)
        return any(at > since for at in times if at)

    return [edit for edit in edits if downloaded and is_newer(edit, downloaded)]


def _about_changed_ids(workspace: Workspace, report: TeamReport) -> Iterator[Problem]:
    """Compare each id with the one that its row had when it was downloaded.

    A retyped id makes a new row, and the notes stay in the old one. An id that has moved to
    another downloaded row shows that only some columns were sorted.
    """
    key = partial(key_of, workspace.season)
    firsts = {id_: own[FIRST_ID] for id_, own in report.team.items() if own.get(FIRST_ID)}
    in_file, downloaded = set(map(key, report.team)), set(map(key, firsts.values()))
    for id_, first in firsts.items():
        if key(id_) != key(first) and key(id_) in downloaded:
            names = [workspace.row(own).name or own for own in (id_, first)]
            yield error("columns_out_of_step", id=names[0], other=names[1])
            return
        if key(first) not in in_file and workspace.row(first).cells:
            yield warning("id_retyped", old=first, id=id_)


def _stamp_in(headings: Sequence[str]) -> datetime | None:
    for stamp in _STAMP.findall(" ".join(headings)):
        try:
            return datetime.fromisoformat(stamp)
        except ValueError:
            continue
    return None


def _team_edits(
    workspace: Workspace, team: Mapping[str, Mapping[str, str]], problems: list[Problem]
) -> Iterator[Edit]:
    for id_, texts in team.items():
        row = workspace.row(workspace.season.usual_id(id_))
        for field, text in (item for item in texts.items() if item[0] != FIRST_ID):
            value = _choice(field, text) if field in CHOICES and text else text
            who = row.name or row.id
            if value is None:
                problems.append(error(f"unknown_{field}", candidate=who, value=text))
            elif not _is_same(field, value, row.text(field)):
                if field.startswith("score-") and value and number_in(value) is None:
                    problems.append(warning("score_not_number", candidate=who, value=value))
                seen = (row.cell(field).value,)
                yield Edit.model_construct(row=row.id, field=field, value=value or None, seen=seen)


def _choice(field: str, text: str) -> str | None:
    words = ((say(f"editor.{field}_{c}", lang), c) for c in CHOICES[field] for lang in LANGUAGES)
    return next((choice for word, choice in words if _spelling(text) in _spellings(word)), None)


def _spellings(word: str) -> set[str]:
    """A Hebrew word for both genders, such as "הגיע/ה", can also be typed for one."""
    return set(map(_spelling, (word, word.partition("/")[0], word.replace("/", ""))))


def _spelling(text: str) -> str:
    return search_key(text)


def _is_same(field: str, one: str, other: str) -> bool:
    """A spreadsheet's cell loses its empty lines, and writes a number in its own way."""
    if field.startswith("score-") and number_in(one) is not None:
        return number_in(one) == number_in(other)
    return clean(one) == clean(other)
