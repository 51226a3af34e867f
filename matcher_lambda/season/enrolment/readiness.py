"""The job that brings the summary of all candidates up to date."""

from collections.abc import Mapping, Sequence
from functools import partial

from matcher_lambda.formats.input.person_names import name_key
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.enrolment.risk import find_outlook
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.mail_log import mail_log
from matcher_lambda.season.parties.roster import CandidateRecord, Identity
from matcher_lambda.season.parties.summary import (
    Noted,
    Readiness,
    Unreached,
    readiness_of,
)
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.seats.standing import Standing
from matcher_lambda.season.storage import keys
from matcher_lambda.season.submissions.doubts import likely_duplicates
from matcher_lambda.season.submissions.revisions import (
    reports_in_force,
    versions_in_force,
)


def summarise_readiness(work: Work) -> Sequence[Problem]:
    season, now, before = work.season, work.season.now(), readiness_of(work.season)
    work.begin("reading_roster")
    everyone, versions = directory_of(season, work).everyone, versions_in_force(season)
    people = {handle: own.person for handle, own in everyone.items()}
    reports = {id_: own.content.program for id_, own in reports_in_force(season, versions).items()}
    ranked = {e.candidate for own in reports.values() for e in own.ranking if e.rank is not None}
    handles = {id_: season.candidate(id_).handle for id_ in ranked}
    outlook = find_outlook(season, reports)
    # Version 0.1.0 did not note when someone registered.
    listed = season.store.listing(season.keys.candidates)
    stored_at = {keys.name_in(item.key): item.modified for item in listed}

    def noted(own: Standing) -> Noted:
        old = before.about(own.handle)
        return Noted(
            ranked_by=len(outlook.who_ranks(own.handle, own.ranking)),
            registered_at=own.person.registered_at
            or old.registered_at
            or stored_at.get(own.handle),
            listed_at=(old.listed_at or own.submission.receipt.at) if own.submission else None,
        )

    unregistered = tuple(sorted(id_ for id_, handle in handles.items() if handle not in people))
    fresh = Readiness(
        at=now,
        people={handle: noted(own) for handle, own in everyone.items()},
        unregistered=unregistered,
        mail=_unreached(work, before.mail),
        unconfirmed=_unconfirmed(work, people),
        duplicates=tuple(likely_duplicates({h: line.identity for h, line in people.items()})),
        outlook=outlook,
    )
    season.store.write(season.keys.readiness, fresh)
    return ()


def _unreached(work: Work, known: Mapping[str, Unreached]) -> dict[str, Unreached]:
    season = work.season
    marked = list(map(keys.name_in, season.store.keys(season.keys.mail_failures)))
    listed = season.store.etags(season.keys.mail_logs) if marked else {}
    etags = {handle: listed.get(season.keys.mail_log(handle), "") for handle in marked}
    found = {h: known[h] for h in marked if h in known and known[h].etag == etags[h]}
    changed = [handle for handle in marked if handle not in found]
    logs = work.gather("reading_roster", partial(mail_log, season), changed)
    pairs = zip(changed, logs, strict=True)
    return found | {h: Unreached(etag=etags[h], failure=log.failure) for h, log in pairs}


def _unconfirmed(work: Work, people: Mapping[str, CandidateRecord]) -> tuple[Identity, ...]:
    season, store = work.season, work.season.store
    referred = set(map(keys.name_in, store.keys(season.keys.disputes)))
    pending = [k for k in store.keys(season.keys.pending_claims) if keys.name_in(k) not in referred]
    claims = work.gather("reading_roster", lambda key: store.get(key, CandidateRecord), pending)
    addresses = {
        ((line.email or "").lower(), name_key(line.name or "")) for line in people.values()
    }

    def is_waiting(claim: CandidateRecord) -> bool:
        holder = people.get(season.candidate(claim.id).handle)
        is_known = ((claim.email or "").lower(), name_key(claim.name or "")) in addresses
        return not is_known and not (holder and claim.is_at(holder.email))

    waiting = {
        (claim.id, claim.email): claim.identity for claim in claims if claim and is_waiting(claim)
    }
    return tuple(sorted(waiting.values(), key=lambda person: person.name or ""))
