"""Erase one person from every version of every object. It can be asked for again at any time."""

import secrets
from collections.abc import Sequence
from datetime import timedelta

from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.aftermarket.vacating import vacate, vacate_absent
from matcher_lambda.season.enrolment.candidates import revoke_link
from matcher_lambda.season.jobs.job import JobRecord, job_record, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.jobs.queue import queue_of
from matcher_lambda.season.notices.notice import program_news
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.parties.disputes import Dispute, disputes_named
from matcher_lambda.season.parties.roster import CandidateRecord, Identity
from matcher_lambda.season.records.anonymous_runs import RunRedaction
from matcher_lambda.season.records.redaction import Redaction
from matcher_lambda.season.records.report_entries import entry_mark
from matcher_lambda.season.records.stored_kinds import is_owned_by, kind_of
from matcher_lambda.season.runs.run_record import snapshot_of
from matcher_lambda.season.state.copies import scrub_copies
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import folder_in, name_in
from matcher_lambda.season.storage.refusals import ConflictError, NotFoundError
from matcher_lambda.season.storage.store import ObjectVersion
from matcher_lambda.season.submissions.doubts import doubted_entries
from matcher_lambda.season.submissions.revisions import (
    all_reports,
)
from matcher_lambda.season.workspace.parts import Part, part_key

_BEING_SUBMITTED = timedelta(minutes=2)


def person_named(season: Season, name: str) -> Redaction:
    """`name` is a candidate's handle, even an erased one's, or a claim that someone lost."""
    if name in season.record.turned_away:
        losers = [
            dispute.loser for dispute in disputes_named(season, (name,)).values() if dispute.loser
        ]
        return Redaction(season, None, losers)
    record = (
        season.store.get(season.keys.candidate(name), CandidateRecord)
        if name.isalnum() and len(name) <= 64
        else None
    )
    if record is None and name not in season.record.retired:
        raise NotFoundError("no_such_candidate")
    if record is None:
        return Redaction(season, name, [])
    imported = Identity(id=record.id, name=record.imported.name, email=record.imported.email)
    return Redaction(season, name, [record.identity, imported, *record.earlier], record.contacts)


def reports_touched(person: Redaction) -> dict[str, bool]:
    """Each program whose report in force would lose an entry, and whether that holds a promise."""
    season, touched = person.season, {}
    for program_id, submission in all_reports(season).items():
        before, after = submission.content, person.report(submission).content
        if before.program != after.program:
            touched[program_id] = before.promises != after.promises
    return touched


def start_erasing_person(season: Season, by: str, name: str) -> JobRecord:
    """An unfinished erasure of the same person is resumed, since a new one would wait for it."""
    person_named(season, name)
    for job in (job_record(season, job_id) for job_id in queue_of(season).jobs):
        if (
            job
            and job.kind == "forget"
            and job.options["candidate"] == name
            and job.state != "done"
        ):
            return start_job(season, job.kind, job.subject, by)
    if record := season.store.get(season.keys.candidate(name), CandidateRecord):
        # A doubted entry under their id would be erased with them, although it is someone else's.
        for entry in doubted_entries(season, {name: record.identity}):
            raise ConflictError("erasure_doubted", candidate=entry.written)
        revoke_link(season, by, record)
    generation = str(record.generation if record else 0)
    subject = season.handle("forget", name, generation, season.now().isoformat())
    return start_job(season, "forget", subject, by, candidate=name)


def erase_candidate(work: Work) -> Sequence[Problem]:
    """Delete the person's own objects, and give them an anonymous id in the shared ones."""
    season, store, name = work.season, work.season.store, work.job.options["candidate"]
    try:
        person = person_named(season, name)
    except NotFoundError:  # another job has erased the loser of this claim
        return ()
    disputes = _their_disputes(work, person)
    reports = all_reports(season)
    for program_id in reports_touched(person):
        before = reports[program_id].content.program.model_dump_json()
        line = program_news(season, program_id, "entry_erased", report=entry_mark(season, before))
        post(season, line.ahead())
    _rewrite_shared(work, person)
    _stop_workspaces(work, person)
    _retire(work, person, disputes)
    work.begin("erasing")
    # These objects tell a resumed job whom to look for, so they are deleted last.
    last = [
        *map(season.keys.dispute, disputes),
        *([season.keys.candidate(name)] if person.handle else []),
    ]

    def should_delete(version: ObjectVersion) -> bool:
        # Every earlier version goes, whoever it is about: any of them could name the person.
        if version.key in last or not version.is_latest:
            return version.key not in last
        is_theirs = person.handle and is_owned_by(season.keys, version.key, [person.handle])
        return bool(is_theirs) or version.key in rebuilt

    rebuilt = _keys_with(season, "rebuilt")
    work.purge(season.keys.root, should_delete)
    _clear_inbox(work, person)
    for key in last:
        store.purge(key, lambda _: True)
    scrub_copies(season)
    _unlist(work, disputes)
    backups = season.deployment.backups()
    if backups and backups.kept_days:
        return [warning("backups_hold", count=backups.kept_days)]
    return [warning("old_backups_hold")] if backups and backups.last_at else []


def _keys_with(season: Season, fate: str) -> set[str]:
    listed = season.store.keys(season.keys.root)
    return {key for key in listed if (kind := kind_of(season.keys, key)) and kind.erasure == fate}


def _their_disputes(work: Work, person: Redaction) -> list[str]:
    """The disputes about the person's id, and those that they lost.

    The ids that they claimed in the lost ones are added to `person.identities`.
    """
    season = work.season
    claims = tuple(map(name_in, season.store.keys(season.keys.disputes)))

    def is_theirs(dispute: Dispute) -> bool:
        parties = [party for party in (dispute.claimant.identity, dispute.loser) if party]
        return any(person.is_person(party) for party in parties)

    theirs = {
        id_: dispute
        for id_, dispute in disputes_named(season, claims).items()
        if id_ == work.job.options["candidate"] or is_theirs(dispute)
    }
    parties = [party for d in theirs.values() for party in (d.claimant.identity, d.loser) if party]
    known = [party for party in parties if person.is_person(party)]
    person.identities = [*person.identities, *known]
    return list(theirs)


def _rewrite_shared(work: Work, person: Redaction) -> None:
    season, store = work.season, work.season.store
    kinds = {key: kind_of(season.keys, key) for key in store.keys(season.keys.root)}
    runs = [
        folder_in(key) for key in kinds if key == season.keys.run_part(folder_in(key), "snapshot")
    ]
    released = season.record.release.run if season.record.release else None
    if released:
        person.aliases = dict(RunRedaction(person, released).aliases)
        # Free their seat before the seating changes, so that they are never counted twice.
        vacate(season, dict.fromkeys([*person.aliases, *filter(None, [person.handle])], ""))
        kinds[season.keys.ledger] = kind_of(season.keys, season.keys.ledger)

    def rewrite(key: str) -> None:
        kind = kinds[key]
        if kind and (change := kind.redaction) and store.read(key, at_most=1):
            store.update(key, kind.model, lambda document: change(person, document))

    shared = [key for key, kind in kinds.items() if kind and kind.redaction]
    work.gather("anonymising", rewrite, shared)
    for run_id in runs:  # one takes seconds, and all at once would outlast the lease
        RunRedaction(person, run_id).apply()
        work.renew()
    if released:
        vacate_absent(season, snapshot_of(season, released), work)


def _stop_workspaces(work: Work, person: Redaction) -> None:
    """A page may have read a report before it lost the person, and be about to copy their row."""
    season, nonce = work.season, secrets.token_hex(8)
    programs = map(season.program, all_reports(season))
    keys = {part_key(season, program, own.id) for program in programs for own in person.identities}

    def stop(key: str) -> None:
        season.store.update(
            key, Part, lambda part: person.workspace(part).with_nonce(nonce), Part()
        )

    work.gather("anonymising", stop, list(keys))


def _clear_inbox(work: Work, person: Redaction) -> None:
    """Delete uploads and exports, since any of them could name the person.

    Other people's registrations and the newest uploads are spared.
    """
    season, store = work.season, work.season.store
    pending = list(store.keys(season.keys.pending_claims))
    claims = work.gather("erasing", lambda key: store.get(key, CandidateRecord), pending)
    spared = {
        key
        for key, claim in zip(pending, claims, strict=True)
        if claim and not person.is_person(claim.identity)
    }
    uploads = store.listing(season.keys.upload(""))
    spared.update(
        upload.key for upload in uploads if upload.modified > season.now() - _BEING_SUBMITTED
    )
    # A job that waits behind this one has yet to read its input.
    spared.update(season.keys.job_input(job.partition("-")[2]) for job in queue_of(season).jobs)
    work.purge(
        season.keys.inbox,
        lambda version: season.keys.may_be_personal(version.key) and version.key not in spared,
    )


def _retire(work: Work, person: Redaction, disputes: Sequence[str]) -> None:
    season, handle = work.season, person.handle or ""
    own = season.store.get(season.keys.candidate(handle), CandidateRecord) if handle else None
    generation = own.generation if own else None
    season.change(
        work.job.by,
        "forget",
        lambda record: record.without_person(handle, generation, set(disputes)),
        candidate=work.job.options["candidate"],
    )


def _unlist(work: Work, disputes: Sequence[str]) -> None:
    name = work.job.options["candidate"]
    work.season.change(
        work.job.by,
        "forget",
        lambda record: record.without_losers({*disputes, name}),
        candidate=name,
    )
