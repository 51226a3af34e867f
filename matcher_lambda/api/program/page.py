"""A program's own page, as its staff edit it."""

from datetime import datetime
from typing import Self

from flask import Blueprint

from matcher_lambda.api import web
from matcher_lambda.api.answers import UploadTicket
from matcher_lambda.api.bodies import TicketRequest
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import program_director, program_only
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.setup.program_page import (
    NewPicture,
    PageChange,
    editable_parts,
    picture_ticket,
    save_page,
    save_picture,
)
from matcher_lambda.season.state.pages import Fact, PageEdit, PagePart, ProgramPage
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import Text
from matcher_lambda.wording import say

routes = Blueprint("program_page", __name__, url_prefix="/api/programs/<handle>/page")


class ShownEdit(Answer):
    """Who last changed one part of a page. `label` names the part."""

    part: PagePart
    label: str
    by: str
    at: datetime

    @classmethod
    def of(cls, season: Season, program_id: str, part: PagePart, edit: PageEdit) -> Self:
        language = web.language()
        by = season.program_name(program_id, language) if edit.by == program_id else edit.by
        return cls(
            part=part,
            label=say(f"act.part_{part}", language),
            by=by or say("page.by_earlier_season", language),
            at=edit.at,
        )


class PageParts(ProgramPage, Answer):
    description: Text | None
    place: Text | None
    link: str | None


class OwnPage(Answer):
    """`facts` are those that the council has defined. The latest of the `edits` comes first."""

    page: PageParts
    facts: tuple[Fact, ...]
    edits: list[ShownEdit]


def shown_edits(season: Season, program_id: str) -> list[ShownEdit]:
    edits = season.record.page_edits.get(program_id, {}).items()
    shown = (ShownEdit.of(season, program_id, part, edit) for part, edit in edits)
    return sorted(shown, key=lambda own: own.at, reverse=True)


def _own(season: Season, program: ProgramAccess) -> OwnPage:
    record, id_ = season.record, program.listing.id
    parts = PageParts(**editable_parts(record, id_))
    return OwnPage(page=parts, facts=record.facts, edits=shown_edits(season, id_))


@routes.get("")
@program_only
def page(program: ProgramAccess) -> OwnPage:
    """What candidates see of the program, and who last changed each part."""
    return _own(program.season, program)


@routes.post("")
@program_director
def save(program: ProgramAccess, body: PageChange) -> OwnPage:
    """Change some parts of the page. Anyone can read them at once."""
    return _own(save_page(program, body), program)


@routes.post("/tickets")
@program_director
def ticket(program: ProgramAccess, body: TicketRequest) -> UploadTicket:
    """Get a ticket for posting a logo or a picture."""
    return UploadTicket.of(picture_ticket(program, body.file_name))


@routes.post("/submissions")
@program_director
def submit(program: ProgramAccess, body: NewPicture) -> OwnPage:
    """Put the posted picture on the page, made small and without its metadata."""
    return _own(save_picture(program, body), program)
