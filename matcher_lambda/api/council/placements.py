"""After the release: everyone's seat at once, who would lapse, the reminders and the survey."""

import secrets
from collections import Counter
from collections.abc import Callable
from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import StartedJob
from matcher_lambda.api.bodies import PageSize
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.person_names import search_key
from matcher_lambda.season.aftermarket.survey import survey_totals
from matcher_lambda.season.jobs.job import start_job
from matcher_lambda.season.rounds.lapses import start_lapsing
from matcher_lambda.season.rounds.seat_mailings import NoticeKind, start_notices
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.seats.ledger import CurrentSeats, How
from matcher_lambda.season.seats.standing import Standing, Status
from matcher_lambda.season.state.season import Season

routes = season_routes("placements")

SeatGroup = Literal[
    "all", "placed", "confirmed", "unconfirmed", "overdue", "waiting", "unplaced", "changed"
]

_GROUPS: dict[SeatGroup, Callable[[Standing], object]] = {
    "all": lambda _: True,
    "placed": lambda own: own.seat,
    "confirmed": lambda own: own.status == "confirmed",
    "unconfirmed": lambda own: own.status in ("unconfirmed", "overdue"),
    "overdue": lambda own: own.status == "overdue",
    "waiting": lambda own: own.waits_for,
    "unplaced": lambda own: own.is_unplaced,
    "changed": lambda own: own.history,
}


class SeatSearch(Document):
    """With a `program`, only those who sit there or wait for it."""

    text: Annotated[StrictStr, Field(max_length=limits.SEARCH_LENGTH)] = ""
    group: SeatGroup = "placed"
    program: StrictStr = ""
    skip: Annotated[int, Field(ge=0)] = 0
    page_size: PageSize = 50


class Lapse(Document):
    """The handles that a search gave as `overdue`."""

    candidates: Annotated[tuple[StrictStr, ...], Field(max_length=limits.LAPSED_AT_ONCE)]


class Notices(Document):
    notice: NoticeKind


class PlacedCandidate(Answer):
    handle: str
    id: str
    name: str | None
    seat: str | None
    how: How | None
    status: Status | None
    confirm_by: datetime | None
    waits_for: tuple[str, ...]
    groups: list[SeatGroup]


class ProgramSeats(Answer):
    """`waiting` counts those who wait for it, whether or not it ranks them."""

    id: str
    handle: str
    capacity: int
    extra_seats: int
    taken: int
    free: int
    unconfirmed: int
    waiting: int
    may_pass_over: bool


class FoundSeats(Answer):
    """As of `at`, which is now. With none, not all answers could be read, and asking again helps.

    `overdue` are all those found whose seat would lapse, on any page. `survey` has its totals.
    """

    at: datetime | None
    counts: dict[SeatGroup, int]
    total: int
    page_size: int
    people: list[PlacedCandidate]
    overdue: list[str]
    programs: list[ProgramSeats]
    survey: dict[str, dict[str, int]]


def _fits(own: Standing, asked: SeatSearch, words: list[str]) -> bool:
    places = own.waits_for if asked.group in ("waiting", "unplaced") else [own.seat]
    if asked.program and asked.program not in places:
        return False
    text = search_key(f"{own.person.id} {own.person.name} {own.person.email}") if words else ""
    return all(word in text for word in words)


def _line(own: Standing) -> PlacedCandidate:
    facts = ("handle", "seat", "how", "status", "confirm_by", "waits_for")
    return PlacedCandidate(
        **{fact: getattr(own, fact) for fact in facts},
        id=own.person.id,
        name=own.person.name,
        groups=[name for name, is_in in _GROUPS.items() if is_in(own)],
    )


def _programs(
    season: Season, now: CurrentSeats, groups: dict[SeatGroup, list[Standing]]
) -> list[ProgramSeats]:
    waiting = Counter(program for own in groups["waiting"] for program in own.waits_for)
    unconfirmed = Counter(own.seat for own in groups["unconfirmed"])
    return [
        ProgramSeats(
            id=id_,
            handle=season.program(id_).handle,
            capacity=now.capacities.get(id_, 0),
            extra_seats=now.ledger.extra_seats.get(id_, 0),
            taken=now.taken[id_],
            free=now.free.get(id_, 0),
            unconfirmed=unconfirmed[id_],
            waiting=waiting[id_],
            may_pass_over=id_ in now.ledger.may_pass_over,
        )
        for id_ in (listing.id for listing in season.record.programs)
    ]


@routes.post("/placements")
@council_in_season
def refresh(council: CouncilAccess) -> StartedJob:
    """Read everyone's answers, however many have changed."""
    job = start_job(council.season, "participants", secrets.token_hex(8), council.member)
    return StartedJob.of(council.season, job)


@routes.post("/placements/search")
@council_in_season
def search(council: CouncilAccess, body: SeatSearch) -> FoundSeats:
    """Who sits where now, with the figures of each program."""
    season, directory = council.season, directory_of(council.season, as_released=True)
    now, words = directory.now, list(map(search_key, body.text.split()))
    season.log_read(council.member, "read_placements")
    everyone = directory.everyone.values()
    groups = {name: list(filter(is_in, everyone)) for name, is_in in _GROUPS.items()}
    found = [own for own in groups[body.group] if _fits(own, body, words)]
    return FoundSeats(
        at=season.now() if directory.is_whole else None,
        counts={name: len(members) for name, members in groups.items()},
        total=len(found),
        page_size=body.page_size,
        people=list(map(_line, found[body.skip : body.skip + body.page_size])),
        overdue=[own.handle for own in filter(_GROUPS["overdue"], found)],
        programs=_programs(season, now, groups),
        survey=survey_totals(season, web.language()),
    )


@routes.post("/placements/lapse")
@council_in_season
def lapse(council: CouncilAccess, body: Lapse) -> StartedJob:
    """Free these candidates' seats, if they are still overdue. They and their programs are told."""
    return StartedJob.of(
        council.season, start_lapsing(council.season, council.member, body.candidates)
    )


@routes.post("/placements/notices")
@council_in_season
def notices(council: CouncilAccess, body: Notices) -> StartedJob:
    """Remind those who have yet to `confirm`, or tell programs and those who wait of a `round`."""
    return StartedJob.of(council.season, start_notices(council.season, council.member, body.notice))
