"""The workspace in which a program's team builds its report. It counts only once submitted."""

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from typing import Annotated, Any

from flask import Blueprint
from pydantic import Field, StrictStr
from pydantic_core import to_json as to_json_bytes

from matcher_lambda.api import web
from matcher_lambda.api.answers import Done, SubmittedReport, Understood, Workbook, reading_fields
from matcher_lambda.api.bodies import SpreadsheetSubmission
from matcher_lambda.api.endpoint import Answer, Query
from matcher_lambda.api.forms import ShownAnswers
from matcher_lambda.api.paging import Skipping, as_many_as_fit
from matcher_lambda.api.permissions import program_only
from matcher_lambda.api.program.report import CheckedReport, checked
from matcher_lambda.api.program.visits import OwnDay, ShownApplicant, own_days, shown_applicants
from matcher_lambda.formats.documents.json_document import Document, to_json
from matcher_lambda.formats.documents.market_document import Id
from matcher_lambda.formats.documents.read_as import AS_FOUND
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.person_names import is_anothers
from matcher_lambda.formats.loading.report import Report
from matcher_lambda.season.messages.batches import MessageKind, StandardKind, held_back, sent_by
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.submissions.reports import posted_by
from matcher_lambda.season.submissions.revisions import versions_in_force
from matcher_lambda.season.submissions.rules import columns_for_rules
from matcher_lambda.season.visits.answer_table import councils_columns, own_columns
from matcher_lambda.season.visits.applicants import applicants_of
from matcher_lambda.season.visits.bookings import bookings_of
from matcher_lambda.season.workspace.cells import Cell, Conflict, Edit, Row, Value
from matcher_lambda.season.workspace.contradictions import contradictions
from matcher_lambda.season.workspace.following import (
    current_workspace,
    edition_of,
    followed,
    unsubmitted_changes,
)
from matcher_lambda.season.workspace.from_report import Address, address_of
from matcher_lambda.season.workspace.moving import correct_id
from matcher_lambda.season.workspace.parts import Workspace, save_edits, stored_parts
from matcher_lambda.season.workspace.to_report import report_of
from matcher_lambda.season.workspace.upload import Doubt, read_upload
from matcher_lambda.season.workspace.workbook import workspace_as_workbook

routes = Blueprint("program_workspace", __name__, url_prefix="/api/programs/<handle>")


class Known(Query):
    edition: str | None = Field(None, description="The edition that the caller already has.")
    since: str | None = Field(None, description="The same, from a caller who can take an `update`.")


class Edits(Document):
    edits: Annotated[tuple[Edit, ...], Field(max_length=limits.EDITS_AT_ONCE)]


class IdCorrection(Document):
    row: Id
    id: Annotated[StrictStr, Field(max_length=limits.CELL_LENGTH)]


class Contents(Answer):
    """The row with no id holds the seats and populations. An applicant may have no row yet.

    `author` is the caller's name in the fields of scores and notes. `told` is the last message to
    each id, and `submitted` each rank in the report that counts. The rows of the `misnamed` have
    an applicant's id beside another name. `report_edition` stays while only private cells change.
    `held_back` has the ids to which each kind of message would not be sent. The caller may build
    a rule from the `rule_columns`, and the council's `listed_seats` count while none are typed.
    """

    author: str
    rows: list[Row]
    applicants: list[ShownApplicant]
    answers: list[ShownAnswers]
    misnamed: list[str]
    days: list[OwnDay]
    told: dict[str, MessageKind]
    submission: SubmittedReport | None
    submitted: dict[str, float]
    promises: tuple[str, ...]
    held_back: dict[StandardKind, list[str]]
    rule_columns: list[str]
    listed_seats: int | None
    report_edition: str


class Update(Answer):
    """These `rows` replace or join the caller's. All else in their contents stays."""

    rows: list[Row]
    report_edition: str


class WorkspaceEdition(Answer):
    """There are no `contents` if the caller has this edition, or an `update` brings them to it."""

    edition: str
    contents: Contents | None
    update: Update | None = None


class Saved(Answer):
    """Every edit that is not among the `conflicts` is stored."""

    at: datetime
    conflicts: list[Conflict]


class Change(Answer):
    """A cell's `value` elsewhere, and what the workspace holds `now`.

    A change with a `doubt` should start unticked: it would undo `newer` work, or might since the
    file is `undated`, or its column seems `sorted` alone. For the first two, it `is_newer`.
    """

    row: str
    field: str
    value: Value
    now: Cell
    is_newer: bool
    doubt: Doubt | None


class Changes(Answer):
    """One answer holds about 4 MB of the `total` changes. `skip` gets the next ones."""

    changes: list[Change]
    total: int


class UploadedChanges(Changes, Understood):
    pass


class CheckedWorkspace(CheckedReport):
    """Submit `report` as any other JSON file."""

    report: Report


def _changes(
    workspace: Workspace, edits: Sequence[Edit], skip: int, doubts: Mapping[Address, Doubt]
) -> Changes:
    def change(edit: Edit) -> Change:
        doubt = doubts.get(address_of(workspace, edit))
        return Change(
            row=edit.row,
            field=edit.field,
            value=edit.value,
            now=workspace.row(edit.row).cell(edit.field),
            is_newer=doubt in ("newer", "undated"),
            doubt=doubt,
        )

    return Changes(changes=as_many_as_fit(map(change, edits[skip:])), total=len(edits))


@routes.get("/workspace")
@program_only
def workspace(program: ProgramAccess, query: Known) -> WorkspaceEdition:
    """The whole workspace, with the applicants and what they were told."""
    season, party = program.season, program.party
    reads: list[Callable[[], Any]] = [
        lambda: stored_parts(season, party),
        lambda: versions_in_force(season, party).get(party.handle),
        lambda: bookings_of(season, program.listing.id),
        lambda: sent_by(season, party).last_told(),
    ]
    parts, version, bookings, told = in_parallel(lambda read: read(), reads)
    everyone = applicants_of(season, party, bookings)
    applicants = shown_applicants(everyone, bookings)
    columns = [*own_columns(season, party, everyone), *councils_columns(season, everyone)]
    answers = [ShownAnswers.of(season, own) for own in columns]
    days = own_days(season, bookings).days
    holders = season.record.release and current_seats(season).holders(program.listing.id)
    offered, seats = columns_for_rules(season), program.listing.seats
    shown = to_json_bytes([applicants, days, answers, offered, seats])
    edition = edition_of(parts, version, told, holders, shown)
    known = query.since or query.edition or ""
    if known.startswith(edition):
        return WorkspaceEdition(edition=known, contents=None)
    own, submission = followed(season, party, parts, version)
    entries = submission.content.program.ranking if submission else ()
    ids = [row.id for row in own.candidates] + [applicant.id for applicant in applicants]
    contents = Contents(
        author=program.author or "",
        rows=list(own.rows.values()),
        applicants=applicants,
        answers=answers,
        misnamed=[a.id for a in applicants if is_anothers(own.row(a.id).name, a.name)],
        days=days,
        told=told,
        submission=SubmittedReport.of(submission) if submission else None,
        submitted={entry.candidate: entry.rank for entry in entries if entry.rank is not None},
        promises=submission.content.promises if submission else (),
        held_back=held_back(program, submission, ids),
        rule_columns=offered,
        listed_seats=seats,
        report_edition=edition_of(version, own.report_values, own.answers, seats),
    )
    rest = edition_of(contents.model_dump_json(exclude={"rows", "report_edition"}))
    edition = f"{edition}.{rest}.{own.revisions}"
    _, has_rest, revisions = (query.since or "").partition(f".{rest}.")
    if has_rest and (rows := own.rows_since(revisions)):
        update = Update(rows=rows, report_edition=contents.report_edition)
        return WorkspaceEdition(edition=edition, contents=None, update=update)
    return WorkspaceEdition(edition=edition, contents=contents)


@routes.post("/workspace/edits")
@program_only
def edit(program: ProgramAccess, body: Edits) -> Saved:
    """Edit cells. An edit of a cell that a colleague has changed meanwhile comes back."""
    return Saved(conflicts=save_edits(program, body.edits), at=program.season.now())


@routes.post("/workspace/id")
@program_only
def correct(program: ProgramAccess, body: IdCorrection) -> Done:
    """Give a row another id, with all its cells."""
    correct_id(program, body.row, body.id)
    return Done()


@routes.get("/workspace/unsubmitted")
@program_only
def unsubmitted(program: ProgramAccess, query: Skipping) -> Changes:
    """Each cell that differs from the report that counts, with its value in that report."""
    own, submission = current_workspace(program.season, program.party)
    return _changes(own, unsubmitted_changes(own, submission), query.skip, {})


@routes.post("/workspace/checks")
@program_only
def check(program: ProgramAccess) -> CheckedWorkspace:
    """The report that the workspace makes, with its advice and preview. Nothing is submitted."""
    own = current_workspace(program.season, program.party)[0]
    report = report_of(own, program.listing.id)
    told = sent_by(program.season, program.party).last_told()
    file = File("", to_json(report))
    found = checked(program, file, AS_FOUND, lambda _: contradictions(own, told))
    return CheckedWorkspace(**dict(found), report=report)


@routes.get("/workspace.xlsx")
@program_only
def workbook(program: ProgramAccess) -> Workbook:
    """Download the workspace, with its applicants, scores and notes."""
    return Workbook(workspace_as_workbook(program, web.language()))


@routes.post("/workspace/changes")
@program_only
def changes(
    program: ProgramAccess, body: SpreadsheetSubmission, query: Skipping
) -> UploadedChanges:
    """What the posted file would change. To take a change, send it as an edit."""
    reading = read_upload(program, posted_by(program, body.ticket), body.read_as)
    upload = reading.value
    found = _changes(upload.workspace, upload.edits, query.skip, upload.doubts)
    return UploadedChanges(**dict(found), **reading_fields(reading))
