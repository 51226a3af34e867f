"""Where a report goes against the team's work in the workspace, or what it has told people."""

from collections.abc import Iterator, Mapping, Sequence

from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.formats.loading.report import Report
from matcher_lambda.season.messages.batches import MessageKind
from matcher_lambda.season.submissions.revisions import ReportSubmission
from matcher_lambda.season.workspace.cells import PLAN, Row
from matcher_lambda.season.workspace.following import unsubmitted_changes
from matcher_lambda.season.workspace.from_report import address_of, edits_toward
from matcher_lambda.season.workspace.parts import Workspace, key_of
from matcher_lambda.season.workspace.to_report import number_in

_MOST_NAMED = 20


def contradictions(workspace: Workspace, told: Mapping[str, MessageKind]) -> Iterator[Problem]:
    """`told` is the last message to each id."""
    season = workspace.season
    declined = {key_of(season, id_) for id_, kind in told.items() if kind == "declined"}
    listed = (row for row in workspace.candidates if row.is_listed)
    ranked = [row for row in listed if number_in(row.text("rank")) is not None]
    found = {
        "ranked_but_out": [r for r in ranked if r.text("status") in ("unsuitable", "dropped_out")],
        "ranked_but_declined": [r for r in ranked if key_of(season, r.id) in declined],
    }
    yield from (warning(code, candidates=_named(rows)) for code, rows in found.items() if rows)


def left_behind(
    workspace: Workspace, submission: ReportSubmission | None, report: Report
) -> Iterator[Problem]:
    """The workspace's unsubmitted changes that a file, which is submitted directly, lacks."""
    unsubmitted = {address_of(workspace, e) for e in unsubmitted_changes(workspace, submission)}
    lacking = edits_toward(workspace, report, adds_all=False)
    ids = {edit.row for edit in lacking if address_of(workspace, edit) in unsubmitted}
    if PLAN in ids:
        yield warning("plan_left_behind")
    if rows := [workspace.row(id_) for id_ in ids - {PLAN}]:
        yield warning("rows_left_behind", candidates=_named(rows))


def _named(rows: Sequence[Row]) -> str:
    names = sorted(row.name or row.id for row in rows)
    more = [f"+{len(names) - _MOST_NAMED}"] if names[_MOST_NAMED:] else []
    return ", ".join([*names[:_MOST_NAMED], *more])
