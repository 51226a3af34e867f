"""Keeping one record for each person: disputes, doubted entries, ids, merging and erasure."""

from collections import Counter
from typing import Annotated, Literal

from flask import Response
from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.council.candidates import candidate_view, details_view
from matcher_lambda.api.council.common import enter, season_routes, started
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.season.enrolment import candidates as people
from matcher_lambda.season.enrolment.registration import Short
from matcher_lambda.season.parties.directory import people_now, readiness_of
from matcher_lambda.season.parties.disputes import disputes_named, losers
from matcher_lambda.season.parties.roster import CandidateRecord, find_candidate
from matcher_lambda.season.records.person_erasure import (
    person_named,
    reports_touched,
    start_erasing_person,
)
from matcher_lambda.season.repairs import report_entries as entries
from matcher_lambda.season.repairs import rulings as disputes
from matcher_lambda.season.repairs.ids_and_merges import start_changing_id, start_merging
from matcher_lambda.season.repairs.withdrawal import set_withdrawn
from matcher_lambda.season.runs.ledger import current_seats
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import ALL_PROGRAMS
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.storage.refusals import NotFoundError
from matcher_lambda.season.submissions.doubts import doubted_entries, likely_meant, stray_entries
from matcher_lambda.season.submissions.revisions import reports_in_force, versions_in_force

routes = season_routes("repairs")

_MOST_LISTED = 200


class Settlement(Document):
    for_claimant: StrictBool


class Settlements(Settlement):
    claims: Annotated[tuple[Short, ...], Field(max_length=limits.SETTLED_AT_ONCE)]


class NewId(Document):
    id: Short
    other_id: StrictBool = False


class OtherRecord(Document):
    """The id of the record that goes."""

    id: Short


class EntryVerdict(Document):
    """`id` is as the report has it. To `move` the entry, `to` is the id of whoever was meant."""

    program: StrictStr
    id: Short
    action: Literal["accept", "move", "remove"]
    to: Short = ""


def _with_id(season: Season, id_: str) -> CandidateRecord:
    found = find_candidate(season, id_.strip())
    if found is None:
        raise NotFoundError("no_such_candidate")
    return found


@routes.get("/disputes")
def list_disputes(season_id: str) -> Response:
    season, _ = enter(season_id)
    claimants = {
        c: one.claimant for c, one in disputes_named(season, season.record.disputes).items()
    }
    holders = in_parallel(lambda one: disputes.holder_of(season, one), list(claimants.values()))
    claims = Counter(season.id_key(one.id) for one in claimants.values())
    views = [
        {
            "claim": claim,
            "claimant": details_view(claimant),
            "holder": details_view(holder or CandidateRecord(id=claimant.id)),
            "holder_handle": holder and season.candidate(holder.id).handle,
            "is_from_roster": claimant.claim is None,
            "is_plain": claims[season.id_key(claimant.id)] == 1
            and (holder is None or disputes.is_own_row(holder, claimant)),
        }
        for (claim, claimant), holder in zip(claimants.items(), holders, strict=True)
    ]
    turned_away = [{"handle": claim, **dict(one)} for claim, one in losers(season).items()]
    return web.answer({"disputes": views, "turned_away": turned_away})


@routes.post("/disputes/<claim>")
def settle(season_id: str, claim: str) -> Response:
    disputes.settle(*enter(season_id), claim, for_claimant=web.body(Settlement).for_claimant)
    return web.answer({})


@routes.post("/disputes")
def settle_many(season_id: str) -> Response:
    """Those that are settled already are passed over, so that this can be repeated."""
    (season, by), asked = enter(season_id), web.body(Settlements)
    still_open = [claim for claim in dict.fromkeys(asked.claims) if claim in season.record.disputes]
    for claim in still_open:
        season = disputes.settle(season, by, claim, for_claimant=asked.for_claimant)
    return web.answer({"settled": len(still_open)})


@routes.get("/doubts")
def doubts(season_id: str) -> Response:
    """`is_current` is false if so many people have changed that the summary must be built first."""
    season, _ = enter(season_id)
    summary, current = readiness_of(season), people_now(season)
    known = {h: line.identity for h, line in summary.people.items()} if current is None else current
    reports = reports_in_force(season, versions_in_force(season, ALL_PROGRAMS))
    doubted = [*doubted_entries(season, known, reports), *stray_entries(season, known, reports)]
    listed = [{**vars(one), "likely": likely_meant(one, known)} for one in doubted[:_MOST_LISTED]]
    pairs = [pair for pair in summary.duplicates if known.keys() >= set(pair)][:_MOST_LISTED]
    duplicates = [[{"handle": h, **dict(known[h])} for h in pair] for pair in pairs]
    counts = {"total": len(doubted), "is_current": current is not None}
    return web.answer({"entries": listed, "duplicates": duplicates, **counts})


@routes.post("/doubts")
def settle_entry(season_id: str) -> Response:
    (season, by), asked = enter(season_id), web.body(EntryVerdict)
    program_id = season.listing(season.program(asked.program).handle).id
    if asked.action == "accept":
        entries.accept_entry(season, by, program_id, _with_id(season, asked.id))
    else:
        meant = _with_id(season, asked.to) if asked.action == "move" else None
        entries.settle_entry(season, by, program_id, asked.id, meant)
    return web.answer({})


@routes.post("/candidates/<handle>/id")
def change_id(season_id: str, handle: str) -> Response:
    (season, by), asked = enter(season_id), web.body(NewId)
    candidate = people.require_candidate(season, handle)
    return started(
        season, start_changing_id(season, by, candidate, asked.id, is_other_kind=asked.other_id)
    )


@routes.post("/candidates/<handle>/merge")
def merge(season_id: str, handle: str) -> Response:
    (season, by), asked = enter(season_id), web.body(OtherRecord)
    kept = people.require_candidate(season, handle)
    return started(season, start_merging(season, by, kept, _with_id(season, asked.id)))


@routes.post("/candidates/<handle>/<any(withdraw, reinstate):how>")
def withdraw(season_id: str, handle: str, how: str) -> Response:
    season, by = enter(season_id)
    candidate = people.require_candidate(season, handle)
    set_withdrawn(season, by, candidate, is_withdrawn=how == "withdraw")
    return candidate_view(season, people.require_candidate(season, handle))


@routes.get("/candidates/<handle>/erasure")
def erasure(season_id: str, handle: str) -> Response:
    """What erasing them would do."""
    season, _ = enter(season_id)
    touched = reports_touched(person_named(season, handle))
    reports = [{"program": id_, "is_promised": promised} for id_, promised in touched.items()]
    seat = current_seats(season).seats.get(handle) if season.record.release else None
    return web.answer({"reports": reports, "seat": seat})


@routes.post("/candidates/<handle>/erase")
def erase(season_id: str, handle: str) -> Response:
    season, by = enter(season_id)
    return started(season, start_erasing_person(season, by, handle))
