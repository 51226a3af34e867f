"""What every route needs: the request's token, language and body, and JSON for the answer."""

from collections.abc import Iterable
from typing import Annotated, cast

from flask import Response, current_app, request
from pydantic import Field, StrictStr
from pydantic_core import to_json

from matcher_lambda.formats.documents.account import account_as_json
from matcher_lambda.formats.documents.json_document import D, Document, read_document
from matcher_lambda.formats.documents.market_document import Count
from matcher_lambda.formats.documents.read_as import AS_FOUND, ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import Problem, as_json
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.public import PublicSeason
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.refusals import BadLinkError
from matcher_lambda.wording import LANGUAGES, Language


class TicketRequest(Document):
    """`replaces` is the revision that the sender last saw, or 0."""

    replaces: Annotated[Count, Field(lt=999_999)] = 0
    file_name: Annotated[StrictStr, Field(max_length=255)] = ""


class TicketSubmission(Document):
    ticket: StrictStr


class SpreadsheetSubmission(TicketSubmission):
    read_as: ReadAs = AS_FOUND


def deployment() -> Deployment:
    return cast(Deployment, current_app.extensions["deployment"])


def token() -> str:
    scheme, _, text = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not text.strip():
        raise BadLinkError("no_link")
    return text.strip()


def language() -> Language:
    preferred = (tag.partition("-")[0].lower() for tag in request.accept_languages.values())
    return next((known for tag in preferred for known in LANGUAGES if known == tag), "en")


def body(model: type[D]) -> D:
    return read_document(File("", request.get_data() or b"{}"), model)


def answer(content: object, status: int = 200) -> Response:
    return Response(to_json(content), status, mimetype="application/json")


def shown(problems: Iterable[Problem]) -> list[dict[str, object]]:
    return as_json(problems, language())


def reading_view(reading: Reading[object]) -> dict[str, object]:
    """How a file was understood."""
    account = account_as_json(reading.account, language())
    return {"warnings": shown(reading.warnings), "account": account}


def download(content: bytes, content_type: str) -> Response:
    """The page names the file, since it fetches it with the token."""
    return Response(
        content, content_type=content_type, headers={"Content-Disposition": "attachment"}
    )


def season_view(season: Season) -> dict[str, object]:
    """What every holder of a link is told about their season."""
    return {
        "season": PublicSeason.of(season.record),
        "phase": season.phase,
        "acting": season.acting,
    }


def own_dates(season: Season, party: Party) -> dict[str, object]:
    """They differ from the season's if the party has an extension."""
    return {"phase": season.phase_for(party, season.now()), "deadline": season.deadline_for(party)}
