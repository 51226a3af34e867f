"""What the council must decide before a run: disputed ids, and doubted entries of reports."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.api.answers import Done
from matcher_lambda.api.council.candidates import with_id
from matcher_lambda.api.council.claims import OpenDispute, shown_disputes
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer, Query
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.season.enrolment.registration import Short
from matcher_lambda.season.parties.disputes import losers, open_claims
from matcher_lambda.season.parties.roster import Attributes, Identity, people_of
from matcher_lambda.season.parties.summary import readiness_of
from matcher_lambda.season.records import report_entries
from matcher_lambda.season.repairs import rulings
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.submissions.doubts import (
    doubted_entries,
    left_entries,
    likely_meant,
    open_duplicates,
    stray_entries,
    tell_apart,
)
from matcher_lambda.season.submissions.revisions import all_reports

routes = season_routes("disputes")

_MOST_LISTED = 200


class Settlement(Document):
    for_claimant: StrictBool


class Settlements(Settlement):
    claims: Annotated[tuple[Short, ...], Field(max_length=limits.SETTLED_AT_ONCE)]


class EntryVerdict(Document):
    """`id` is as the report has it. To `move` the entry, `to` is the id of whoever was meant."""

    program: StrictStr
    id: Short
    action: Literal["accept", "move", "remove"]
    to: Short = ""


class Someone(Identity):
    handle: str


class Double(Someone):
    """One of two records that may be one person's."""

    phone: str | None
    attributes: Attributes


class TwoPeople(Document):
    ids: tuple[StrictStr, StrictStr]


class Disputes(Answer):
    """The `turned_away` lost a dispute, and can be erased by their `handle`."""

    disputes: list[OpenDispute]
    turned_away: list[Someone]


class Settled(Answer):
    settled: int


class Doubt(Answer):
    """A report has `written` beside the id of `registered`, who has no name if nobody has it."""

    program: str
    written: str
    rank: float
    is_promised: bool
    is_left_behind: bool
    registered: Identity
    likely: list[Identity]


class HowMany(Query):
    most: int = Field(
        _MOST_LISTED, ge=0, le=_MOST_LISTED, description="With 0, only the totals are given."
    )


class Doubts(Answer):
    """`is_current` is false if so many people have changed that the summary must be built first."""

    entries: list[Doubt]
    total: int
    duplicates: list[list[Double]]
    total_duplicates: int
    is_current: bool


@routes.get("/disputes")
@council_in_season
def list_disputes(council: CouncilAccess) -> Disputes:
    """The ids that two people claim."""
    season = council.season
    claims = open_claims(season)
    disputes = shown_disputes(season, claims, claims)
    lost = [Someone(**dict(loser), handle=claim) for claim, loser in losers(season).items()]
    if disputes or lost:
        season.log_read(council.member, "read_disputes")
    return Disputes(disputes=disputes, turned_away=lost)


@routes.post("/disputes/<claim>")
@council_in_season
def settle(council: CouncilAccess, claim: str, body: Settlement) -> Done:
    """Decide whose id it is."""
    rulings.settle(council.season, council.member, claim, for_claimant=body.for_claimant)
    return Done()


@routes.post("/disputes")
@council_in_season
def settle_many(council: CouncilAccess, body: Settlements) -> Settled:
    """Decide several disputes alike. Those that are settled already are passed over."""
    season = council.season
    still_open = [claim for claim in dict.fromkeys(body.claims) if claim in season.record.disputes]
    for claim in still_open:
        season = rulings.settle(season, council.member, claim, for_claimant=body.for_claimant)
    return Settled(settled=len(still_open))


def _doubts(season: Season, most: int) -> Doubts:
    summary, people = readiness_of(season), people_of(season)
    known = {handle: own.identity for handle, own in people.values.items()}
    reports = all_reports(season)
    entries = [*doubted_entries(season, known, reports), *left_entries(season, reports)]
    entries += stray_entries(season, known, reports)
    pairs = open_duplicates(season, summary.duplicates, known)

    def double(handle: str) -> Double:
        line = people.values[handle]
        facts = {"phone": line.contacts.phone, "attributes": line.attributes}
        return Double(**dict(known[handle]), handle=handle, **facts)

    return Doubts(
        entries=[Doubt(**vars(e), likely=likely_meant(e, known)) for e in entries[:most]],
        total=len(entries),
        duplicates=[list(map(double, pair)) for pair in pairs[:most]],
        total_duplicates=len(pairs),
        is_current=people.is_whole,
    )


@routes.get("/doubts")
@council_in_season
def doubts(council: CouncilAccess, query: HowMany) -> Doubts:
    """The entries whose name is not their id's, and who may be registered twice."""
    found = _doubts(council.season, query.most)
    if found.entries or found.duplicates:
        council.season.log_read(council.member, "read_doubts")
    return found


@routes.post("/doubts")
@council_in_season
def settle_entry(council: CouncilAccess, body: EntryVerdict) -> Done:
    """Accept an entry as it is, give it to the person who was meant, or remove it."""
    season, member = council.season, council.member
    program_id = season.listing_of(body.program).id
    if body.action == "accept":
        report_entries.accept_entry(season, member, program_id, with_id(season, body.id))
    else:
        meant = with_id(season, body.to) if body.action == "move" else None
        report_entries.settle_entry(season, member, program_id, body.id, meant)
    return Done()


@routes.post("/doubts/distinct")
@council_in_season
def distinct(council: CouncilAccess, body: TwoPeople) -> Done:
    """Record that two likely duplicates are two people."""
    one, other = (with_id(council.season, id_).identity for id_ in body.ids)
    tell_apart(council.season, council.member, one, other)
    return Done()
