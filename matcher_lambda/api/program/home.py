"""What a program's staff see and send, apart from their report and the aftermarket."""

from datetime import datetime

from flask import Blueprint

from matcher_lambda.api import web
from matcher_lambda.api.answers import (
    InSeason,
    Saved,
    SentMessages,
    SubmittedReport,
    Workbook,
    season_fields,
)
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import program_only, staff_only
from matcher_lambda.api.program.free_notices import AllSent
from matcher_lambda.formats.documents.market_document import GENDER_NAMES
from matcher_lambda.formats.exports.group_workbook import Member, group_workbook
from matcher_lambda.formats.input.problems import warning
from matcher_lambda.season.aftermarket.group import members, movements
from matcher_lambda.season.messages.batches import NewMessages, send_messages
from matcher_lambda.season.parties.access import ProgramAccess, StaffAccess
from matcher_lambda.season.runs.results import ProgramResult, program_result
from matcher_lambda.season.seats.groups import groups_now
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.state.season_record.fields import Phase
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.revisions import report_in_force
from matcher_lambda.wording import say

routes = Blueprint("program", __name__, url_prefix="/api/programs")


class OwnProgram(Answer):
    """Its `handle` goes in the address of each of its routes."""

    id: str
    handle: str
    phase: Phase
    deadline: datetime
    submission: SubmittedReport | None


class StaffState(InSeason):
    """`attributes` are what the roster can say of a candidate. `colleague` holds this link."""

    programs: list[OwnProgram]
    attributes: tuple[str, ...]
    gender_names: list[str]
    colleague: str | None
    is_director: bool


class GroupResult(Answer):
    """There is no `result` before the release."""

    result: ProgramResult | None


def _own(program: ProgramAccess) -> OwnProgram:
    season, party = program.season, program.party
    submission = report_in_force(season, party)
    return OwnProgram(
        id=program.listing.id,
        handle=party.handle,
        phase=season.phase_for(party, season.now()),
        deadline=season.deadline_for(party),
        submission=SubmittedReport.of(submission) if submission else None,
    )


class PostedMessages(SentMessages, Saved):
    """The message was not sent to the ids that were `held` back. The `warnings` say why."""

    held: list[str]


@routes.get("")
@staff_only
def state(staff: StaffAccess) -> StaffState:
    """The programs that this link covers."""
    return StaffState(
        **season_fields(staff.season),
        programs=[_own(program) for program in staff.programs()],
        attributes=staff.season.attributes,
        gender_names=sorted(GENDER_NAMES),
        colleague=staff.colleague.name if staff.colleague else None,
        is_director=staff.is_director,
    )


@routes.get("/<handle>/messages")
@program_only
def messages(program: ProgramAccess) -> AllSent:
    """What the program has sent, and what each candidate was last told."""
    return AllSent.by(program.season, program.party)


@routes.post("/<handle>/messages")
@program_only
def send(program: ProgramAccess, body: NewMessages) -> PostedMessages:
    """Send a standard message to these ids. `reserved` makes a promise."""
    sent, held = send_messages(program, body)
    warnings = [warning(f"held_{body.kind}", candidate=body.names.get(id_, id_)) for id_ in held]
    return PostedMessages(**dict(SentMessages.of(sent)), held=held, warnings=web.shown(warnings))


@routes.get("/<handle>/result")
@program_only
def result(program: ProgramAccess) -> GroupResult:
    """The program's group and its balance in the official result, whatever has changed since."""
    return GroupResult(result=program_result(program.season, program.party))


@routes.get("/<handle>/result.xlsx")
@program_only
def result_workbook(program: ProgramAccess) -> Workbook:
    """Download the group and its balance as they are now, with the official group beside them."""
    season, language = program.season, web.language()
    own = program_result(season, program.party)
    if own is None:
        raise ConflictError("not_released")
    now = current_seats(season)
    group = [
        Member(
            name=held.person.name,
            id=held.person.id,
            email=held.person.email,
            status=held.status and say(f"placements.{held.status}", language),
            phone=held.person.contacts.phone,
        )
        for held in members(program, now)
    ]
    official = [(member.name, member.id, member.email) for member in own.group]
    has_changed = any(movements(program, now))
    balance = groups_now(season, now, [program.listing.id]).balance()
    return Workbook(group_workbook(group, balance, language, official if has_changed else None))
