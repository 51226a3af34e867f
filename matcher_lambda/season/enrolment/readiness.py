"""The job that brings the summary of all candidates up to date."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial

from matcher_lambda.formats.input.person_names import name_key
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.jobs.bulk_read import read_objects
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.directory import (
    CandidateLine,
    Readiness,
    Unreached,
    readiness_of,
)
from matcher_lambda.season.parties.mail_log import mail_log
from matcher_lambda.season.parties.roster import CandidateRecord, Identity
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.keys import Party, Version
from matcher_lambda.season.submissions.doubts import likely_duplicates
from matcher_lambda.season.submissions.revisions import (
    RankingSubmission,
    reports_in_force,
    versions_in_force,
)


def summarise_readiness(work: Work) -> Sequence[Problem]:
    season, now = work.season, work.season.now()
    before = readiness_of(season)
    versions = versions_in_force(season)
    known = _with_lists(work, _lines(work, before.people), versions)
    ranked = [
        entry.candidate
        for submission in reports_in_force(season, versions).values()
        for entry in submission.content.program.ranking
        if entry.rank is not None
    ]
    handles = {id_: season.candidate(id_).handle for id_ in set(ranked)}
    counts = Counter(handles[id_] for id_ in ranked)
    people = {
        h: known[h].with_ranks(counts[h])
        for h in sorted(known, key=lambda handle: known[handle].name or "")
    }
    unregistered = tuple(sorted(id_ for id_, handle in handles.items() if handle not in known))
    fresh = Readiness(
        at=now,
        people=people,
        unregistered=unregistered,
        mail=_unreached(work, before.mail),
        unconfirmed=_unconfirmed(work, people),
        duplicates=tuple(likely_duplicates({h: line.identity for h, line in people.items()})),
    )
    season.store.update(
        season.keys.readiness,
        Readiness,
        lambda old: old if old.at and old.at > now else fresh,
        fresh,
    )
    return ()


def _lines(work: Work, before: Mapping[str, CandidateLine]) -> dict[str, CandidateLine]:
    """Everyone's, by handle. Only the records that have changed are read."""
    season = work.season
    listed = {keys.name_in(item.key): item for item in season.store.listing(season.keys.candidates)}
    lines = {h: line for h, line in before.items() if h in listed and line.registered_at}
    changed = {
        h: item for h, item in listed.items() if h not in lines or lines[h].etag != item.etag
    }
    roster = read_objects(work, "reading_roster", {i.key: i.etag for i in changed.values()})
    for handle, item in changed.items():
        record, old = roster.require(item.key, CandidateRecord), lines.get(handle)
        facts = ("id", "name", "email", "inherited", "withdrawn", "attributes", "contacts")
        lines[handle] = CandidateLine(
            **{fact: getattr(record, fact) for fact in facts},
            private=record.private,
            etag=item.etag,
            registered_at=record.registered_at or (old.registered_at if old else item.modified),
            listed_at=old.listed_at if old else None,
        )
    return lines


def _with_lists(
    work: Work, lines: dict[str, CandidateLine], versions: Mapping[str, Version]
) -> dict[str, CandidateLine]:
    season = work.season
    own = {h: version for h, line in lines.items() if line.owns(version := versions.get(h))}
    unread = {
        handle: season.keys.submission(intake, Party("candidate", handle), revision)
        for handle, (intake, revision) in own.items()
        if lines[handle].version != (intake, revision)
    }
    read = read_objects(work, "reading_rankings", dict.fromkeys(unread.values()))
    for handle, key in unread.items():
        stored = read.require(key, RankingSubmission)
        choices = len(stored.content.ranking)
        lines[handle] = lines[handle].with_list(own[handle], choices, stored.receipt.at)
    lost = (h for h, line in lines.items() if line.listed_at and h not in own)
    return lines | {handle: lines[handle].with_list(None, None, None) for handle in lost}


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


def _unconfirmed(work: Work, people: Mapping[str, CandidateLine]) -> tuple[Identity, ...]:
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
