"""The season's programs: their list, their readiness, their links and their promises."""

from functools import partial

from flask import Response
from pydantic import StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.council.common import (
    enter,
    hand_out_link,
    season_routes,
    spreadsheet_ticket,
)
from matcher_lambda.api.program import submission_view
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.sheets.council_templates import programs_template
from matcher_lambda.formats.sheets.writing import XLSX
from matcher_lambda.season.mail.emails import send_staff_link
from matcher_lambda.season.messages.batches import lift_promise
from matcher_lambda.season.parties.access import staff_token
from matcher_lambda.season.parties.directory import readiness_of
from matcher_lambda.season.parties.programs import (
    ProgramEntry,
    about_links,
    entries_of,
    revoke_staff_link,
    save_programs,
)
from matcher_lambda.season.repairs.withdrawal import lift_promises_of_withdrawn
from matcher_lambda.season.setup.program_import import PROGRAM_TICKETS, read_programs
from matcher_lambda.season.state.settings import Moment, in_language
from matcher_lambda.season.storage.keys import ALL_PROGRAMS, Party
from matcher_lambda.season.submissions.extensions import extend
from matcher_lambda.season.submissions.revisions import reports_in_force, versions_in_force

routes = season_routes("programs")


class Programs(Document):
    programs: tuple[ProgramEntry, ...]


class Lift(Document):
    candidate: StrictStr


class Extension(Document):
    until: Moment | None


@routes.get("/programs")
def programs(season_id: str) -> Response:
    season, _ = enter(season_id)
    reports = reports_in_force(season, versions_in_force(season, ALL_PROGRAMS))
    views, summary = [], readiness_of(season)
    for entry in entries_of(season.record):
        handle, submission = season.program(entry.id).handle, reports.get(entry.id)
        promised = submission.content if submission else None
        promises = (
            [{"id": c, "name": promised.called(c)} for c in promised.promises] if promised else []
        )
        own = {
            "id": entry.id,
            "handle": handle,
            "entry": entry,
            "mail_failure": summary.mail_failure(season.staff_of(entry.id).handle),
            "extension": season.record.extensions.get(handle),
        }
        views.append(
            {**own, "submission": submission and submission_view(submission), "promises": promises}
        )
    return web.answer({**web.season_view(season), "programs": views})


@routes.post("/programs")
def save(season_id: str) -> Response:
    season, by = enter(season_id)
    saved = save_programs(season, by, web.body(Programs).programs)
    lift_promises_of_withdrawn(saved, by)
    return web.answer({"warnings": web.shown(list(about_links(season.record, saved.record)))})


@routes.post("/programs/tickets")
def ticket(season_id: str) -> Response:
    return spreadsheet_ticket(season_id, PROGRAM_TICKETS)


@routes.post("/programs/checks")
def check_list(season_id: str) -> Response:
    (season, _), asked = enter(season_id), web.body(web.SpreadsheetSubmission)
    reading = read_programs(season, asked.ticket, asked.read_as)

    def named(entry: ProgramEntry) -> dict[str, object]:
        return {"id": entry.id, "name": in_language(entry.name, web.language())}

    found = reading.value
    changes = {
        "added": list(map(named, found.added)),
        "changed": [named(entry) | {"details": details} for entry, details in found.changed],
    }
    return web.answer({"count": len(found.entries), **changes, **web.reading_view(reading)})


@routes.post("/programs/submissions")
def import_list(season_id: str) -> Response:
    (season, by), asked = enter(season_id), web.body(web.SpreadsheetSubmission)
    reading = read_programs(season, asked.ticket, asked.read_as)
    save_programs(season, by, reading.value.entries)
    return web.answer({"count": len(reading.value.entries), **web.reading_view(reading)})


@routes.get("/programs/template.xlsx")
def template(season_id: str) -> Response:
    enter(season_id)
    return web.download(programs_template(web.language()), XLSX)


@routes.post("/programs/<handle>/<any(link, resend, revoke, act):what>")
def link(season_id: str, handle: str, what: str) -> Response:
    season, by = enter(season_id)
    program_id = season.listing(handle).id
    staff = season.staff_of(program_id)
    if what == "revoke":
        revoke_staff_link(season, by, staff)
        return web.answer({})
    resend = partial(send_staff_link, season, staff, "link")
    return hand_out_link(
        season, by, what, Party("program", handle), staff_token(season, staff), resend
    )


@routes.post("/programs/<handle>/extension")
def extension(season_id: str, handle: str) -> Response:
    season, by = enter(season_id)
    extend(season, by, season.program(season.listing(handle).id), web.body(Extension).until)
    return web.answer({})


@routes.post("/programs/<handle>/lift")
def lift(season_id: str, handle: str) -> Response:
    season, by = enter(season_id)
    lift_promise(season, season.program(season.listing(handle).id), web.body(Lift).candidate, by)
    return web.answer({})
