"""Change a candidate's id, or merge two records of one person. Everything follows the person.

Each step can be repeated, so an interrupted repair starts again from its beginning.
"""

from collections.abc import Iterator, Sequence

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.person_names import is_anothers
from matcher_lambda.formats.input.problems import Problem, raise_errors, warning
from matcher_lambda.formats.input.text import clean, usual_digits
from matcher_lambda.season.enrolment.candidates import revoke_link
from matcher_lambda.season.enrolment.registration import about_id
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.notices.addresses import address_handle
from matcher_lambda.season.notices.notice import Notice, notice
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.parties.imported_rows import former_row
from matcher_lambda.season.parties.roster import (
    CandidateRecord,
    Identity,
    candidate_record,
    find_candidate,
)
from matcher_lambda.season.records.merging import Merge, move_person
from matcher_lambda.season.records.report_entries import (
    post_messages_again,
    reports_naming,
    require_room,
)
from matcher_lambda.season.records.stored_kinds import is_owned_by, steps_of
from matcher_lambda.season.seats.directory import standing_now
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError


class _Repair(Document):
    """A repair's request names people, so it is kept in the inbox, not in the job's record."""

    old: Identity
    new: Identity


def start_changing_id(
    season: Season, by: str, candidate: CandidateRecord, typed: str, *, is_other_kind: bool
) -> JobRecord:
    new_id = season.usual_id(usual_digits(clean(typed)))
    raise_errors(about_id(season, new_id, is_other_kind))
    if find_candidate(season, new_id):
        raise ConflictError("id_registered")
    new = candidate.with_id(new_id).identity
    return _start(
        season,
        by,
        _Repair(old=candidate.identity, new=new),
        candidate=season.candidate(candidate.id).handle,
    )


def start_merging(
    season: Season, by: str, kept: CandidateRecord, other: CandidateRecord
) -> JobRecord:
    if kept.id == other.id:
        raise ConflictError("merge_with_self")
    handles = {
        "candidate": season.candidate(kept.id).handle,
        "other": season.candidate(other.id).handle,
    }
    if season.record.rounds and all(map(current_seats(season).seats.get, handles.values())):
        raise ConflictError("merge_two_seats")
    return _start(season, by, _Repair(old=other.identity, new=kept.identity), **handles)


def _start(season: Season, by: str, asked: _Repair, **handles: str) -> JobRecord:
    season.record.require_unsealed()
    for program_id, report in reports_naming(season, asked.old):
        require_room(season, program_id, report, asked.old.id, asked.new)
    record = season.record
    edition = f"{len(record.id_moves)} {sum(record.retired.values())}"
    subject = season.handle("repair", asked.model_dump_json(), edition)
    season.store.create(season.keys.job_input(subject), asked)
    return start_job(season, "repair", subject, by, **handles)


def repair(work: Work) -> Sequence[Problem]:
    season, options = work.season, work.job.options
    asked = season.store.get(season.keys.job_input(work.job.subject), _Repair)
    candidate = season.store.get(season.keys.candidate(options["candidate"]), CandidateRecord)
    if asked is None or candidate is None or candidate.id not in (asked.old.id, asked.new.id):
        raise ConflictError("repair_outdated")
    leaving = season.store.get(
        season.keys.candidate(options.get("other", options["candidate"])), CandidateRecord
    )
    earlier = (own for own in (leaving.earlier if leaving else ()) if own.id == asked.old.id)
    names = {
        asked.old.name,
        leaving.imported.name if leaving else None,
        *(own.name for own in earlier),
    }
    rows = {former_row(season, asked.old.id, name) for name in {*names, None}}
    work.season = season.change(work.job.by, "repair", lambda record: record.with_repair(rows))
    _void_registrations(work, asked.old)
    warnings = _merge(work, asked, candidate) if "other" in options else []
    if "other" not in options:
        _change_id(work, asked, options["candidate"])
    # No corrected match will follow to clear the handle that went, so nobody may get it again.
    if season.record.rounds and work.season.candidate(asked.old.id).handle == options.get("other"):
        _move_id(work, asked.old.id, season.handle("freed", work.job.subject))
    return warnings


def _void_registrations(work: Work, old: Identity) -> None:
    """Opening the link of one that they filled in earlier would bring the old id back."""
    season, store = work.season, work.season.store
    pending = list(store.keys(season.keys.pending_claims))
    claims = work.in_parallel(lambda key: store.get(key, CandidateRecord), pending)
    for key, claim in zip(pending, claims, strict=True):
        is_of_id = claim and season.id_key(claim.id) == season.id_key(old.id)
        if claim and is_of_id and (claim.is_at(old.email) or not is_anothers(claim.name, old.name)):
            store.delete(key)


def _change_id(work: Work, asked: _Repair, handle: str) -> None:
    """The person keeps their handle, and with it their link, list, result and seat."""
    store, keys = work.season.store, work.season.keys
    unused = work.season.candidate(asked.new.id).handle
    if unused != handle and store.read(keys.candidate(unused), at_most=1):
        raise ConflictError("id_registered")
    _move_id(work, asked.new.id, handle)
    if work.season.candidate(asked.old.id).handle == handle:
        move_person(work, asked.old, asked.new)

    told = notice("candidate", handle, "id_changed", id=work.season.id_handle(asked.new.id))
    post(work.season, told.ahead())
    store.update(keys.candidate(handle), CandidateRecord, lambda old: old.with_id(asked.new.id))
    # The old id is free for whoever it really belongs to, who gets what was held back for them.
    _move_id(work, asked.old.id, work.season.handle("freed", work.job.subject))
    for listing in work.season.record.programs:
        post_messages_again(work.season, listing.id, asked.old.id)
    if unused != handle:
        work.purge(keys.messages(unused), lambda _: True)


def _move_id(work: Work, id_: str, handle: str) -> None:
    season = work.season

    work.season = season.change(
        work.job.by,
        "change_id",
        lambda record: record.with_id_moved(season.id_handle(id_), handle),
        candidate=work.job.options["candidate"],
    )


def _merge(work: Work, asked: _Repair, kept: CandidateRecord) -> list[Problem]:
    handle = work.job.options["candidate"]
    season, store, gone = work.season, work.season.store, work.job.options["other"]
    other = store.get(season.keys.candidate(gone), CandidateRecord)
    if other is None:
        if asked.old not in kept.earlier:
            raise ConflictError("repair_outdated")
        return []
    if other.identity != asked.old:
        raise ConflictError("repair_outdated")
    revoke_link(season, work.job.by, other)
    is_one_out = len({standing_now(season, own).has_withdrawn for own in (kept, other)}) > 1
    merge = Merge(work, kept, handle, other, gone)
    for step in steps_of(season.keys, lambda kind: kind.merge):
        step(merge)
    post(season, *(own.ahead() for own in _news_of_merge(season, kept, other, gone)))
    season.change(
        work.job.by,
        "merge",
        lambda record: record.with_records_merged(handle, gone, other.generation + 1),
        candidate=handle,
        other=gone,
    )
    record_key = season.keys.candidate(gone)
    work.purge(
        season.keys.root, lambda v: v.key != record_key and is_owned_by(season.keys, v.key, {gone})
    )
    store.purge(record_key, lambda _: True)
    has_withdrawn = standing_now(season, candidate_record(season, handle)).has_withdrawn
    outcome = "merged_is_withdrawn" if has_withdrawn else "merged_takes_part"
    return [warning(outcome, id=kept.id)] if is_one_out else []


def _news_of_merge(
    season: Season, kept: CandidateRecord, other: CandidateRecord, gone: str
) -> Iterator[Notice]:
    handle = season.candidate(kept.id).handle
    yield notice("candidate", handle, "merged", other=gone)
    if other.email and not kept.merged_with(other).is_at(other.email):
        facts = {"address": address_handle(season, other.email), "language": other.language}
        yield notice("other", handle, "merged_away", other=gone, **facts).on("merged", gone)
