"""Changing a candidate's id, merging two records, withdrawing someone, and erasing them."""

from pydantic import StrictBool

from matcher_lambda.api.answers import StartedJob
from matcher_lambda.api.council.candidates import CandidateCard, card_of, with_id
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.enrolment.candidates import require_candidate
from matcher_lambda.season.enrolment.registration import Short
from matcher_lambda.season.records.person_erasure import (
    person_named,
    reports_touched,
    start_erasing_person,
)
from matcher_lambda.season.repairs.ids_and_merges import start_changing_id, start_merging
from matcher_lambda.season.repairs.withdrawal import set_withdrawn
from matcher_lambda.season.seats.ledger import current_seats

routes = season_routes("repairs")


class NewId(Document):
    """`other_id` is the council's word that this is no Israeli id."""

    id: Short
    other_id: StrictBool = False


class OtherRecord(Document):
    """The id of the record that goes."""

    id: Short


class TouchedReport(Answer):
    program: str
    is_promised: bool


class ErasureReview(Answer):
    """The reports that would lose an entry, and the program whose `seat` would be freed."""

    reports: list[TouchedReport]
    seat: str | None


@routes.post("/candidates/<handle>/id")
@council_in_season
def change_id(council: CouncilAccess, handle: str, body: NewId) -> StartedJob:
    """Correct their id. Their list, messages and entries in reports follow."""
    season, candidate = council.season, require_candidate(council.season, handle)
    job = start_changing_id(season, council.member, candidate, body.id, is_other_kind=body.other_id)
    return StartedJob.of(season, job)


@routes.post("/candidates/<handle>/merge")
@council_in_season
def merge(council: CouncilAccess, handle: str, body: OtherRecord) -> StartedJob:
    """Merge another record of the same person into this one."""
    season, kept = council.season, require_candidate(council.season, handle)
    return StartedJob.of(
        season, start_merging(season, council.member, kept, with_id(season, body.id))
    )


@routes.post("/candidates/<handle>/<any(withdraw, reinstate):how>")
@council_in_season
def withdraw(council: CouncilAccess, handle: str, how: str) -> CandidateCard:
    """Take them out of the match, or bring them back."""
    season, candidate = council.season, require_candidate(council.season, handle)
    set_withdrawn(season, council.member, candidate, is_withdrawn=how == "withdraw")
    return card_of(council, require_candidate(season, handle))


@routes.get("/candidates/<handle>/erasure")
@council_in_season
def erasure(council: CouncilAccess, handle: str) -> ErasureReview:
    """What erasing them would do."""
    season = council.season
    touched = reports_touched(person_named(season, handle))
    return ErasureReview(
        reports=[
            TouchedReport(program=id_, is_promised=is_promised)
            for id_, is_promised in touched.items()
        ],
        seat=current_seats(season).seats.get(handle) if season.record.release else None,
    )


@routes.post("/candidates/<handle>/erase")
@council_in_season
def erase(council: CouncilAccess, handle: str) -> StartedJob:
    """Erase one person, for good."""
    return StartedJob.of(
        council.season, start_erasing_person(council.season, council.member, handle)
    )
