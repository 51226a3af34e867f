"""The season's programs: their list, their readiness, their links and their promises."""

from datetime import datetime

from pydantic import StrictBool, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import (
    Done,
    InSeason,
    Saved,
    SubmittedReport,
    Understood,
    UploadTicket,
    Workbook,
    reading_fields,
    season_fields,
)
from matcher_lambda.api.bodies import SpreadsheetSubmission, TicketRequest
from matcher_lambda.api.council.common import Link, give_link, season_routes, spreadsheet_ticket
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.api.program.free_notices import AllSent
from matcher_lambda.api.program.page import ShownEdit, shown_edits
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.sheets.writers.council_templates import programs_template
from matcher_lambda.season.aftermarket.capacities import about_holders, count_stated_seats
from matcher_lambda.season.messages.batches import lift_promise
from matcher_lambda.season.parties.access import staff_token
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.parties.page_edits import Contested, about_kept
from matcher_lambda.season.parties.programs import (
    ProgramEntry,
    about_links,
    entries_of,
    revoke_staff_link,
    save_programs,
)
from matcher_lambda.season.parties.summary import readiness_of
from matcher_lambda.season.repairs.withdrawal import wind_up_withdrawn_programs
from matcher_lambda.season.setup.facts import FactsChange, save_facts
from matcher_lambda.season.setup.program_import import PROGRAM_TICKETS, read_programs
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.settings import Text, in_language
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.submissions.extensions import NewExtension, extend
from matcher_lambda.season.submissions.revisions import all_reports
from matcher_lambda.season.workspace.following import unsubmitted_by_program

routes = season_routes("programs")


class Programs(Command):
    """`seen` has each entry by its id, with null for a program that was not there.

    Without it, a text that was written on a program's page stays, unless the entry has a new one.
    With `keep_pages` it stays even then.
    """

    programs: tuple[ProgramEntry, ...]
    keep_pages: StrictBool = False


class ProgramsSubmission(SpreadsheetSubmission):
    """`replace` has the `key` of each contested text that is to give way to the file's."""

    replace: tuple[StrictStr, ...] = ()


class Lift(Document):
    """`candidate` is an id."""

    candidate: StrictStr


class Named(Answer):
    id: str
    name: str


class ListedProgram(Answer):
    """`mail_failure` says why the last mail to its staff did not go, as of the last summary.

    It `is_extended` until its `extension` has passed.
    """

    id: str
    handle: str
    entry: ProgramEntry
    mail_failure: Outcome | None
    extension: datetime | None
    is_extended: bool
    submission: SubmittedReport | None
    promises: list[Named]
    page_edits: list[ShownEdit]


class ProgramList(InSeason):
    programs: list[ListedProgram]


class UnsubmittedChanges(Answer):
    """By id, for programs that have any: how many rows of the workspace differ from the report."""

    programs: dict[str, int]


class ImportedPrograms(Understood):
    count: int


class ChangedProgram(Named):
    details: list[str]


class ContestedText(Named):
    """It was `written` on the program's page, and stays unless the import names its `key`."""

    key: str
    edit: ShownEdit
    written: Text | None
    listed: Text | None


class CheckedPrograms(ImportedPrograms):
    contested: list[ContestedText]
    added: list[Named]
    changed: list[ChangedProgram]


@routes.get("/programs")
@council_in_season
def programs(council: CouncilAccess) -> ProgramList:
    """Each program, with its report's figures and its promises."""
    season = council.season
    reports = all_reports(season)
    summary = readiness_of(season)
    if any(submission.content.promises for submission in reports.values()):
        season.log_read(council.member, "read_promises")

    def listed(entry: ProgramEntry) -> ListedProgram:
        handle, submission = season.program(entry.id).handle, reports.get(entry.id)
        report = submission.content if submission else None
        return ListedProgram(
            id=entry.id,
            handle=handle,
            entry=entry,
            mail_failure=summary.mail_failure(season.staff_of(entry.id).handle),
            extension=season.record.extensions.get(handle),
            is_extended=season.is_extended(handle),
            submission=SubmittedReport.of(submission) if submission else None,
            promises=[Named(id=c, name=report.called(c)) for c in report.promises]
            if report
            else [],
            page_edits=shown_edits(season, entry.id),
        )

    return ProgramList(
        **season_fields(season), programs=list(map(listed, entries_of(season.record)))
    )


@routes.post("/programs")
@council_in_season
def save(council: CouncilAccess, body: Programs) -> Saved:
    """Add these programs, or replace those with the same ids."""

    def may_replace(own: Contested) -> bool:
        return own.is_news and not body.keep_pages

    saved = save_programs(council.season, council.member, body.programs, body, may_replace)
    wind_up_withdrawn_programs(saved, council.member)
    count_stated_seats(saved, [entry.id for entry in body.programs])
    warnings = [*about_links(council.season.record, saved.record), *about_holders(saved)]
    warnings += [] if body.seen else about_kept(saved.record, body.programs)
    return Saved(warnings=web.shown(warnings))


@routes.post("/facts")
@council_in_season
def facts(council: CouncilAccess, body: FactsChange) -> InSeason:
    """Define the facts that programs state on their pages, and by which candidates filter."""
    saved = save_facts(council.season, council.member, body, web.language())
    return InSeason(**season_fields(saved))


@routes.post("/programs/tickets")
@council_in_season
def ticket(council: CouncilAccess, body: TicketRequest) -> UploadTicket:
    """Get a ticket for posting a list of programs."""
    return spreadsheet_ticket(council.season, PROGRAM_TICKETS, body)


@routes.post("/programs/checks")
@council_in_season
def check_list(council: CouncilAccess, body: SpreadsheetSubmission) -> CheckedPrograms:
    """See what the posted list would add or change, without importing it."""
    reading, language = read_programs(council.season, body.ticket, body.read_as), web.language()
    found = reading.value
    return CheckedPrograms(
        **reading_fields(reading),
        count=len(found.entries),
        added=[Named(id=entry.id, name=in_language(entry.name, language)) for entry in found.added],
        changed=[
            ChangedProgram(id=entry.id, name=in_language(entry.name, language), details=details)
            for entry, details in found.changed
        ],
        contested=[
            ContestedText(
                id=own.program,
                name=council.season.program_name(own.program, language),
                key=own.key,
                edit=ShownEdit.of(council.season, own.program, own.part, own.edit),
                written=own.written,
                listed=own.listed,
            )
            for own in found.contested
        ],
    )


@routes.post("/programs/submissions")
@council_in_season
def import_list(council: CouncilAccess, body: ProgramsSubmission) -> ImportedPrograms:
    """Import the posted list of programs."""
    reading = read_programs(council.season, body.ticket, body.read_as)
    entries = reading.value.entries
    saved = save_programs(
        council.season, council.member, entries, may_replace=lambda own: own.key in body.replace
    )
    fields = reading_fields(reading)
    fields["warnings"] += web.shown(about_kept(saved.record, entries))
    return ImportedPrograms(**fields, count=len(entries))


@routes.get("/programs/template.xlsx")
@council_in_season
def template(council: CouncilAccess) -> Workbook:
    """Download a blank list of programs."""
    return Workbook(programs_template(web.language(), council.season.record.settings.languages))


@routes.post("/programs/<handle>/<any(link, resend, revoke, act):what>")
@council_in_season
def link(council: CouncilAccess, handle: str, what: str) -> Link:
    """See a program's link, mail it again, revoke it, or get one with which to act for it."""
    season = council.season
    staff = season.staff_of(season.listing(handle).id)
    if what == "revoke":
        revoke_staff_link(season, council.member, staff)
        return Link()
    return give_link(
        council,
        what,
        Party("program", handle),
        staff_token(season, staff),
        season.addresses_of(staff),
    )


@routes.post("/programs/<handle>/extension")
@council_in_season
def extension(council: CouncilAccess, handle: str, body: NewExtension) -> Done:
    """Give one program a later deadline."""
    season = council.season
    extend(season, council.member, season.program(season.listing(handle).id), body)
    return Done()


@routes.get("/programs/<handle>/messages")
@council_in_season
def messages(council: CouncilAccess, handle: str) -> AllSent:
    """What a program has sent to candidates, with its personal lines and free notices."""
    party = council.season.program(council.season.listing(handle).id)
    council.season.log_read(council.member, "read_messages", program=party.handle)
    return AllSent.by(council.season, party)


@routes.get("/programs/unsubmitted")
@council_in_season
def unsubmitted(council: CouncilAccess) -> UnsubmittedChanges:
    """The programs whose workspaces differ from the reports that count."""
    return UnsubmittedChanges(programs=unsubmitted_by_program(council.season))


@routes.post("/programs/<handle>/lift")
@council_in_season
def lift(council: CouncilAccess, handle: str, body: Lift) -> Done:
    """Lift a program's promise. The candidate is told."""
    season = council.season
    lift_promise(season, season.program(season.listing(handle).id), body.candidate, council.member)
    return Done()
