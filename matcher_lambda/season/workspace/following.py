"""Keep a workspace in step with the report in force, however that was submitted.

A new report replaces the cells that held the earlier one. Unsubmitted changes stay.
"""

from collections.abc import Mapping
from dataclasses import replace
from hashlib import sha256

from matcher_lambda.formats.loading.report import Report
from matcher_lambda.season.state.copies import Copy, Entry, up_to_date
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.keys import Party, Version
from matcher_lambda.season.submissions.revisions import (
    ReportSubmission,
    report_in_force,
    submission_at,
    versions_in_force,
)
from matcher_lambda.season.visits.answer_table import own_columns
from matcher_lambda.season.visits.applicants import applicants_of
from matcher_lambda.season.visits.bookings import bookings_of
from matcher_lambda.season.workspace.cells import PLAN, Cell, Edit
from matcher_lambda.season.workspace.from_report import (
    address_of,
    edits_toward,
    fields_from_answers,
)
from matcher_lambda.season.workspace.parts import (
    Part,
    Workspace,
    change_part,
    empty_workspace,
    key_of,
    part_key,
    read_workspace,
    stored_parts,
    write_edits,
)


class _RedactedError(Exception):
    """An erasure has taken someone out of the report that was being taken in."""


def edition_of(*facts: object) -> str:
    return sha256(repr(facts).encode()).hexdigest()[:16]


def current_workspace(season: Season, program: Party) -> tuple[Workspace, ReportSubmission | None]:
    version = versions_in_force(season, program).get(program.handle)
    return followed(season, program, stored_parts(season, program), version)


def followed(
    season: Season, program: Party, parts: Mapping[str, str], version: Version | None
) -> tuple[Workspace, ReportSubmission | None]:
    """The workspace, once it has taken in this version of the report, and that report."""
    workspace = _with_answers(read_workspace(season, parts), program)
    if version is None:
        return workspace, None
    submission = submission_at(season, program, version, ReportSubmission)
    if workspace.follows != version:
        key = season.keys.submission(version[0], program, version[1])

        def require_same_report() -> None:
            if season.store.get(key, ReportSubmission) != submission:
                raise _RedactedError

        try:
            edits = _to_take(workspace, program, submission.content)
            write_edits(season, program, edits, Cell(), require_same_report)
        except _RedactedError:
            return followed(season, program, stored_parts(season, program), version)
        _drop_unedited(workspace, program, submission.content)
        change_part(season, program, PLAN, lambda part: part.following(version))
        workspace = _with_answers(read_workspace(season, stored_parts(season, program)), program)
    return workspace, submission


def _with_answers(workspace: Workspace, program: Party) -> Workspace:
    season, plan = workspace.season, workspace.plan
    if not (wanted := {plan.text(f"from-{own.key}") for own in workspace.populations} - {""}):
        return workspace
    applicants = applicants_of(
        season, program, bookings_of(season, season.listing(program.handle).id)
    )
    answers = {
        own.question.id: {
            key_of(season, id_): said for id_, said in own.memberships(season).items()
        }
        for own in own_columns(season, program, applicants)
        if own.question.id in wanted
    }
    return replace(workspace, answers=answers)


def _to_take(workspace: Workspace, program: Party, report: Report) -> list[Edit]:
    season, version = workspace.season, workspace.follows
    before = submission_at(season, program, version, ReportSubmission) if version else None
    apart = edits_toward(workspace, before.content if before else None, adds_all=True)
    unsubmitted = {address_of(workspace, edit) for edit in apart}
    from_answers = fields_from_answers(workspace)

    def is_free(edit: Edit) -> bool:
        row = workspace.row(edit.row)
        at = row.cell(edit.field).at
        if not row.cells:  # if the earlier report had it, the team has given it another id
            return address_of(workspace, edit) not in unsubmitted
        if edit.field in from_answers and address_of(workspace, edit) in unsubmitted:
            return False  # its answer has changed since
        if at is None or before is None:
            return at is None
        return at <= before.receipt.at and address_of(workspace, edit) not in unsubmitted

    return list(filter(is_free, edits_toward(workspace, report, adds_all=True)))


def _drop_unedited(workspace: Workspace, program: Party, report: Report) -> None:
    """A row that only an earlier report brought, perhaps under a mistyped id, leaves with it."""
    season = workspace.season
    kept = {PLAN, *(key_of(season, entry.candidate) for entry in report.program.ranking)}

    def without(part: Part) -> Part:
        return part.with_rows(r for r in part.rows if r.is_edited or key_of(season, r.id) in kept)

    gone = (row for key, row in workspace.rows.items() if key not in kept and not row.is_edited)
    for key in {part_key(season, program, row.id) for row in gone}:
        season.store.update(key, Part, without)


def unsubmitted_changes(workspace: Workspace, submission: ReportSubmission | None) -> list[Edit]:
    """The edits that would undo them. Last season's plan, untouched, is no change."""
    edits = edits_toward(workspace, submission.content if submission else None, adds_all=False)
    is_begun = any(workspace.row(edit.row).cell(edit.field).at for edit in edits)
    return edits if submission or is_begun else []


def unsubmitted_by_program(season: Season) -> dict[str, int]:
    """By id, for programs that have any. Only workspaces that changed since last time are read."""
    versions = versions_in_force(season, keys.ALL_PROGRAMS)
    parts: dict[str, dict[str, str]] = {}
    for key, etag in season.store.etags(season.keys.workspaces).items():
        parts.setdefault(keys.folder_in(key), {})[key] = etag
    editions = {handle: edition_of(own, versions.get(handle)) for handle, own in parts.items()}

    def count(handle: str) -> Entry[int]:
        state = followed(season, Party("program", handle), parts[handle], versions.get(handle))
        rows = {edit.row for edit in unsubmitted_changes(*state)}
        return Entry[int](edition=editions[handle], value=len(rows))

    counts = up_to_date(season, "unsubmitted", Copy[int], editions, count).values
    return {season.listing(handle).id: count for handle, count in counts.items() if count}


def carry_plans(earlier: Season, season: Season) -> None:
    """Start each program's workspace from the seats and populations that it last submitted."""
    known = {listing.id for listing in earlier.record.programs}
    for id_ in known.intersection(listing.id for listing in season.record.programs):
        if submission := report_in_force(earlier, earlier.program(id_)):
            blank, party = empty_workspace(season), season.program(id_)
            edits = [
                e for e in edits_toward(blank, submission.content, adds_all=False) if e.row == PLAN
            ]
            part = Part(rows=(blank.with_edits(edits).plan,))
            season.store.create(part_key(season, party, PLAN), part)
