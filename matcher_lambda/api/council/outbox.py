"""What waits to be sent, what has failed, and what the clock will send."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import Done
from matcher_lambda.api.bodies import PageSize
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer, Query
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.season.clock.asks import AskKind, asks_of
from matcher_lambda.season.clock.tick import Planned, what_is_planned
from matcher_lambda.season.delivery.overview import Item, cause_in_words, item_of
from matcher_lambda.season.notices.notice import Channel
from matcher_lambda.season.notices.outbox import Slip, failed_slips, order, waiting_slips
from matcher_lambda.season.notices.pauses import change_dispatch, dispatch_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.wording import say

routes = season_routes("outbox")


class ShownPause(Answer):
    """The service refuses the whole account. It is asked again at `until`."""

    channel: Channel
    cause: str
    message: str
    since: datetime
    until: datetime


class Cause(Answer):
    cause: str
    why: str
    count: int


class OutboxCounts(Answer):
    """Of the `waiting`, the `delayed` have been tried, and those `in_line` are about to be."""

    waiting: int
    delayed: int
    in_line: int
    failed: int
    causes: list[Cause]
    pauses: list[ShownPause]


class OutboxPage(Query):
    """`cause` chooses among the failed. Each list is skipped into by itself."""

    cause: str | None = None
    skip_waiting: Annotated[int, Field(ge=0)] = 0
    skip_failed: Annotated[int, Field(ge=0)] = 0
    page_size: PageSize = 50


class Outbox(Answer):
    """Of the `waiting`, the delayed come first. Of the `failed`, the latest."""

    counts: OutboxCounts
    waiting: list[Item]
    failed: list[Item]


class Order(Document):
    """It is for the notices with these `ids`, or else for all of this `cause`, or else for all."""

    ids: Annotated[
        tuple[Annotated[StrictStr, Field(pattern="^[0-9a-f]{1,40}$")], ...],
        Field(max_length=limits.ROWS_AT_ONCE),
    ] = ()
    cause: Annotated[StrictStr, Field(pattern="^[a-z_]{1,40}$")] | None = None


class ShownAsk(Answer):
    what: AskKind
    since: datetime
    message: str


class Agenda(Answer):
    """`planned` goes out unless its readers act first. The council is asked to do the `asks`.

    The clock counts anew every few minutes, and `counted_at` is when it last did.
    """

    remind_days: tuple[int, ...]
    counted_at: datetime
    planned: list[Planned]
    asks: list[ShownAsk]


def _listed(season: Season) -> tuple[list[Slip], list[Slip], OutboxCounts]:
    """A notice that a later one has overtaken is left out."""
    slips = sorted(waiting_slips(season), key=lambda own: own.serial)
    waiting = list({own.matter: own for own in slips if own.way != "group"}.values())
    failed = failed_slips(season)
    pauses = [
        ShownPause(
            channel=channel,
            message=say(f"refusal.{own.cause}", web.language()),
            **own.model_dump(exclude={"tries"}),
        )
        for channel, own in dispatch_of(season).pauses.items()
        if any(slip.channel == channel for slip in waiting)
    ]
    counts = OutboxCounts(
        waiting=len(waiting),
        delayed=sum(bool(own.cause) for own in waiting),
        in_line=sum(
            not own.cause and own.way != "digest" and own.due <= season.now() for own in waiting
        ),
        failed=len(failed),
        causes=[
            Cause(cause=cause, why=cause_in_words(cause, web.language()), count=count)
            for cause, count in Counter(own.cause for own in failed).most_common()
        ],
        pauses=pauses,
    )
    return waiting, failed, counts


@routes.get("/outbox/counts")
@council_in_season
def counts(council: CouncilAccess) -> OutboxCounts:
    """How many notices wait and have failed, and why all are paused if they are."""
    return _listed(council.season)[2]


@routes.get("/outbox")
@council_in_season
def outbox(council: CouncilAccess, query: OutboxPage) -> Outbox:
    """The mails and texts that wait, and those that failed, by name."""
    season, language = council.season, web.language()
    waiting, failed, counts = _listed(season)
    waiting.sort(key=lambda own: (not own.cause, own.lane != "first", own.due))
    failed = [own for own in failed if query.cause in (None, own.cause)]
    failed.sort(key=lambda own: (own.due, own.serial), reverse=True)

    def page(slips: Sequence[Slip], skip: int) -> list[Item]:
        wanted = slips[skip : skip + query.page_size]
        return list(filter(None, in_parallel(lambda own: item_of(season, own, language), wanted)))

    if waiting or failed:
        season.log_read(council.member, "read_outbox")
    return Outbox(
        counts=counts,
        waiting=page(waiting, query.skip_waiting),
        failed=page(failed, query.skip_failed),
    )


@routes.post("/outbox/<any(resend, dismiss):what>")
@council_in_season
def give_order(council: CouncilAccess, what: Literal["resend", "dismiss"], body: Order) -> Done:
    """Try failed and delayed notices again now, or take failed ones off the list."""
    season = council.season
    if what == "resend":
        change_dispatch(season, lambda old: old.resumed("mail", "text"))
    order(season, what, body.ids, body.cause)
    season.log(council.member, f"{what}_notices")
    return Done()


@routes.get("/agenda")
@council_in_season
def agenda(council: CouncilAccess) -> Agenda:
    """What the clock will send, when and to how many, and what the council is asked to do."""
    season, look = council.season, what_is_planned(council.season)
    return Agenda(
        remind_days=season.record.settings.remind_days or (),
        counted_at=look.at,
        planned=list(look.planned),
        asks=[
            ShownAsk(what=own.what, since=own.since, message=own.in_words(season, web.language()))
            for own in asks_of(season)
        ],
    )
