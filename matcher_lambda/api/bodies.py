"""The requests that several routes take. A route's own are beside it."""

from typing import Annotated

from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import Count
from matcher_lambda.formats.documents.read_as import AS_FOUND, ReadAs
from matcher_lambda.formats.input import limits

PageSize = Annotated[int, Field(ge=1, le=limits.ROWS_AT_ONCE)]
SearchText = Annotated[StrictStr, Field(max_length=limits.SEARCH_LENGTH)]


class TicketRequest(Document):
    """`replaces` is the revision that the sender last saw, or 0."""

    replaces: Annotated[Count, Field(lt=999_999)] = 0
    file_name: Annotated[StrictStr, Field(max_length=255)] = ""


class TicketSubmission(Document):
    """The ticket whose file has been posted."""

    ticket: StrictStr


class SpreadsheetSubmission(TicketSubmission):
    read_as: ReadAs = AS_FOUND


class AboutId(Document):
    """An id is personal, so it travels in a body and never in an address."""

    id: StrictStr


class AboutProgram(Document):
    program: StrictStr


class SeatAnswerRequest(Document):
    """`seat` is the seat that the sender saw, or null for none. A seat is confirmed by this.

    `waits` says whether to wait for the programs above it. With null, that stays as it is.
    """

    seat: StrictStr | None
    waits: StrictBool | None = None
