"""The public pages that the council writes itself."""

from flask import Blueprint

from matcher_lambda.api.answers import InSeason, season_fields
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.problems import NOWHERE, raise_errors
from matcher_lambda.formats.input.prose import Section, parse_prose
from matcher_lambda.season.setup import own_pages
from matcher_lambda.season.state.own_pages import OwnPages, Typed
from matcher_lambda.season.state.season import Season

routes = Blueprint("council_own_pages", __name__, url_prefix="/api/council/seasons/<season_id>")


class WrittenPages(InSeason):
    """What the council has `written`, and the site's `usual` texts in the same form."""

    written: OwnPages
    usual: OwnPages

    @classmethod
    def of(cls, season: Season) -> "WrittenPages":
        written = season.record.own_pages
        return cls(**season_fields(season), written=written, usual=own_pages.usual_pages(season))


class PageDraft(Document):
    text: Typed


class PagePreview(Answer):
    sections: tuple[Section, ...]


@routes.get("/own-pages")
@council_in_season
def written(council: CouncilAccess) -> WrittenPages:
    """The council's home page, and its questions and answers, as they were typed."""
    return WrittenPages.of(council.season)


@routes.post("/own-pages")
@council_in_season
def save(council: CouncilAccess, body: own_pages.OwnPagesChange) -> WrittenPages:
    """Save and publish the home page, the questions and answers, or both."""
    return WrittenPages.of(own_pages.save_own_pages(council.season, council.member, body))


@routes.post("/own-pages/preview")
@council_in_season
def preview(_: CouncilAccess, body: PageDraft) -> PagePreview:
    """A text as a page would show it. Nothing is stored."""
    raise_errors(own_pages.faults_of(body.text.strip(), NOWHERE))
    return PagePreview(sections=parse_prose(body.text))
