"""Where a report goes against the team's work in the workspace, or what it has told people."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.formats.input.text import clean
from matcher_lambda.formats.loading.report import UploadedReport
from matcher_lambda.formats.sheets.tables.team_columns import is_after_stamp
from matcher_lambda.season.messages.batches import MessageKind
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.workspace.cells import PLAN, Row
from matcher_lambda.season.workspace.following import current_workspace, unsubmitted_changes
from matcher_lambda.season.workspace.from_report import Address, address_of
from matcher_lambda.season.workspace.newer import NewerWork
from matcher_lambda.season.workspace.out_of_step import sorted_alone
from matcher_lambda.season.workspace.parts import Workspace, key_of
from matcher_lambda.season.workspace.to_report import number_in
from matcher_lambda.season.workspace.workbook import applicants_now, with_applicants

# The warnings that a file would undo submitted work that is newer than it
UNDOING = ("plan_undone", "rows_undone")

# A message cuts a longer list, and would lose the count of those left out.
_LONGEST_LIST = 190


def contradictions(workspace: Workspace, told: Mapping[str, MessageKind]) -> Iterator[Problem]:
    """`told` is the last message to each id."""
    season = workspace.season
    declined = {key_of(season, id_) for id_, kind in told.items() if kind == "declined"}
    listed = (row for row in workspace.candidates if row.is_listed)
    ranked = [row for row in listed if number_in(row.text("rank")) is not None]
    if workspace.plan.text("priority"):
        ranked += (row for row in workspace.candidates if not clean(row.text("rank")))
    found = {
        "ranked_but_out": [r for r in ranked if r.text("status") in ("unsuitable", "dropped_out")],
        "ranked_but_declined": [r for r in ranked if key_of(season, r.id) in declined],
    }
    yield from (warning(code, candidates=_named(rows)) for code, rows in found.items() if rows)


def against_file(program: ProgramAccess, report: UploadedReport) -> Iterator[Problem]:
    """What a file that is submitted directly would undo or leave out of the team's work."""
    workspace, submission = current_workspace(program.season, program.party)
    edits = NewerWork(program, workspace, report).edits_toward_file(adds_all=False)
    reverting = unsubmitted_changes(workspace, submission)
    if submission and report.as_of and is_after_stamp(submission.receipt.at, report.as_of):
        yield from _undone(program, workspace.with_edits(reverting), report)
    lacking, unsubmitted = ({address_of(workspace, e) for e in own} for own in (edits, reverting))
    yield from _told(workspace, lacking & unsubmitted, "plan_left_behind", "rows_left_behind")
    whole = with_applicants(workspace, applicants_now(program))
    yield from (told for told, _ in sorted_alone(whole, report, edits))


def _undone(
    program: ProgramAccess, as_submitted: Workspace, report: UploadedReport
) -> Iterator[Problem]:
    newer = NewerWork(program, as_submitted, report)
    edits = newer.edits_toward_file(adds_all=False)
    named = as_submitted.with_edits(e for e in edits if not as_submitted.row(e.row).cells)
    return _told(named, newer.undone_by(edits), *UNDOING)


def _told(
    workspace: Workspace, cells: set[Address], of_plan: str, of_rows: str
) -> Iterator[Problem]:
    keys = {key for key, _ in cells}
    if PLAN in keys:
        yield warning(of_plan)
    if rows := [workspace.row(key) for key in keys - {PLAN}]:
        yield warning(of_rows, candidates=_named(rows))


def _named(rows: Sequence[Row]) -> str:
    names = sorted(row.name or row.id for row in rows)
    ends = accumulate(len(name) + len(", ") for name in names)
    shown = max(sum(end <= _LONGEST_LIST for end in ends), 1)
    more = [f"+{len(names) - shown}"] if names[shown:] else []
    return ", ".join([*names[:shown], *more])
