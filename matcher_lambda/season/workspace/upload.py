"""The changes that an uploaded file would make to a workspace."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import error, raise_errors, warning
from matcher_lambda.formats.input.text import fold
from matcher_lambda.formats.loading.report import UploadedReport, read_report
from matcher_lambda.formats.sheets.tables.team_columns import TeamReading
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.submissions.reports import tidy_upload
from matcher_lambda.season.workspace.cells import PLAN, Edit
from matcher_lambda.season.workspace.following import current_workspace
from matcher_lambda.season.workspace.from_report import Address
from matcher_lambda.season.workspace.newer import NewerWork
from matcher_lambda.season.workspace.out_of_step import about_changed_ids, sorted_alone
from matcher_lambda.season.workspace.parts import Workspace
from matcher_lambda.season.workspace.plan import BARRED
from matcher_lambda.season.workspace.team_cells import team_edits, team_fields, typed_under_mean
from matcher_lambda.season.workspace.workbook import applicants_now, with_applicants
from matcher_lambda.wording import say

# The change would undo `newer` work, or might since the file is `undated`, or comes of a column
# that seems to have been `sorted` alone.
Doubt = Literal["newer", "undated", "sorted"]


@dataclass(frozen=True)
class Upload:
    """An edit that has one of the `doubts` should not be made unless the uploader picks it."""

    workspace: Workspace
    edits: Sequence[Edit]
    doubts: Mapping[Address, Doubt]


def read_upload(program: ProgramAccess, file: File, read_as: ReadAs) -> Reading[Upload]:
    """Any file that could be submitted. Nobody's scores and notes change but the uploader's."""
    season = program.season
    stored = current_workspace(season, program.party)[0]
    workspace = with_applicants(stored, applicants_now(program))
    populations = {own.name: own.attribute for own in workspace.populations if own.name}
    team = TeamReading(team_fields(program, workspace), populations)
    reading = read_report([file], program.listing.id, season.attributes, read_as, team)
    report, problems = tidy_upload(program, reading.value, file)
    raise_errors(problems)
    newer = NewerWork(program, workspace, report)
    edits = _spoken_of(workspace, report, newer.edits_toward_file(adds_all=True))
    for edit in team_edits(workspace, report.team, problems):
        if edit.is_open_to(program.author):
            edits.append(edit)
        elif edit.value and not (report.as_of and newer.holds(edit.row, edit.field)):
            author = edit.field.partition("-")[2] or say("editor.shared_link", season.language)
            problems.append(warning("not_your_column", name=author))
    too_long = (e for e in edits if max(len(e.row), len(str(e.value))) > limits.CELL_LENGTH)
    problems += [error("cell_too_long", id=e.row, limit=limits.CELL_LENGTH) for e in too_long]
    problems += about_changed_ids(workspace, report)
    raise_errors(problems)
    doubts: dict[Address, Doubt] = {}
    for told, doubted in sorted_alone(workspace, report, edits):
        problems.append(told)
        doubts.update(dict.fromkeys(doubted, "sorted"))
    problems += typed_under_mean(program, workspace, report, newer)
    doubts.update(dict.fromkeys(newer.undone_by(edits), "newer" if report.as_of else "undated"))
    warnings = [*{p.describe(): p for p in problems}.values(), *reading.warnings]
    return Reading(Upload(workspace, edits, doubts), warnings, reading.account)


def _spoken_of(workspace: Workspace, report: UploadedReport, edits: Sequence[Edit]) -> list[Edit]:
    """What the file does not speak of stays as it is."""
    if report.is_of_workspace:  # there an empty rank leaves a row to the rule, as on the page
        emptied = (e.emptied() if (e.field, e.value) == ("rank", BARRED) else e for e in edits)
        edits = [edit for edit in emptied if edit.value not in edit.seen]
    if report.has_plan:
        return [edit for edit in edits if report.has_seats or edit.field != "capacity"]
    in_file = {fold(population.name) for population in report.program.populations}
    absent = {own.field for own in workspace.populations if fold(own.name) not in in_file}
    return [edit for edit in edits if edit.row != PLAN and edit.field not in absent]
