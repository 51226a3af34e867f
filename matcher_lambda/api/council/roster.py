"""The roster as a whole: importing it, and its extra columns."""

from flask import Response
from pydantic import StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.council.common import enter, season_routes, spreadsheet_ticket, started
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.sheets.council_templates import roster_template
from matcher_lambda.formats.sheets.writing import XLSX
from matcher_lambda.season.enrolment.column_removal import start_removing_column
from matcher_lambda.season.enrolment.posted_roster import (
    ROSTER_TICKETS,
    check_posted_roster,
    start_roster_job,
)
from matcher_lambda.season.enrolment.roster_changes import roster_changes

routes = season_routes("roster")


class AboutColumn(Document):
    column: StrictStr


@routes.post("/roster/tickets")
def roster_ticket(season_id: str) -> Response:
    return spreadsheet_ticket(season_id, ROSTER_TICKETS)


@routes.post("/roster/checks")
def check_roster(season_id: str) -> Response:
    (season, _), asked = enter(season_id), web.body(web.SpreadsheetSubmission)
    reading = check_posted_roster(season, asked.ticket, asked.read_as)
    return web.answer({"count": len(reading.value), **web.reading_view(reading)})


@routes.post("/roster/changes")
def find_changes(season_id: str) -> Response:
    (season, by), asked = enter(season_id), web.body(web.SpreadsheetSubmission)
    return started(season, start_roster_job(season, "changes", by, asked.ticket, asked.read_as))


@routes.get("/roster/changes/<job_id>")
def changes(season_id: str, job_id: str) -> Response:
    return web.answer(roster_changes(enter(season_id)[0], job_id))


@routes.post("/roster/submissions")
def import_roster(season_id: str) -> Response:
    (season, by), asked = enter(season_id), web.body(web.SpreadsheetSubmission)
    return started(season, start_roster_job(season, "roster", by, asked.ticket, asked.read_as))


@routes.get("/roster/template.xlsx")
def template(season_id: str) -> Response:
    season, _ = enter(season_id)
    return web.download(roster_template(web.language(), season.record.extra_columns), XLSX)


@routes.get("/roster/columns")
def columns(season_id: str) -> Response:
    return web.answer({"columns": enter(season_id)[0].record.extra_columns})


@routes.post("/roster/columns/remove")
def remove_column(season_id: str) -> Response:
    season, by = enter(season_id)
    return started(season, start_removing_column(season, by, web.body(AboutColumn).column))
