"""The season's log: who changed what, and who looked at whom."""

from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field

from matcher_lambda.api import web
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer, Query
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.input import limits
from matcher_lambda.season.records.log_words import LogReader
from matcher_lambda.season.state.audit_entry import AuditEntry
from matcher_lambda.season.state.audit_log import is_look
from matcher_lambda.season.state.season import Detail

routes = season_routes("log")


def _count_or_zero(text: str) -> int:
    try:
        return max(int(text), 0)
    except ValueError:
        return 0


class WhichPage(Query):
    skip: Annotated[int, BeforeValidator(_count_or_zero)] = Field(
        0, description="How many of the newest entries to pass over."
    )
    page_size: int = Field(50, ge=1, le=limits.ROWS_AT_ONCE)
    kind: Literal["look", "change"] | None = None
    candidate: str | None = Field(None, description="Only the entries about this handle.")


class LogEntry(Answer):
    """`what` is stable. `text` says it in words, and `about` names whom it concerns."""

    id: str
    at: datetime
    by: str
    what: str
    is_look: bool
    details: dict[str, Detail]
    text: str
    about: list[str]

    @classmethod
    def of(cls, entry: AuditEntry, reader: LogReader) -> Self:
        stored = entry.model_dump(include={"id", "at", "what", "details"})
        return cls(**stored, **vars(reader.tell(entry)), is_look=is_look(entry))


class LogPage(Answer):
    """Newest first. Unless it `is_whole`, older entries are yet to be read: ask again."""

    entries: list[LogEntry]
    total: int
    page_size: int
    is_whole: bool


@routes.get("/log")
@council_in_season
def log(council: CouncilAccess, query: WhichPage) -> LogPage:
    """Who did what, and when."""
    reader = LogReader(council.season, web.language())
    about = reader.log.entries if query.candidate is None else reader.about(query.candidate)
    found = [own for own in about if query.kind in (None, "look" if is_look(own) else "change")]
    page = found[query.skip : query.skip + query.page_size]
    return LogPage(
        entries=[LogEntry.of(entry, reader) for entry in page],
        total=len(found),
        page_size=query.page_size,
        is_whole=reader.is_whole,
    )
