"""Who would be added or changed by a roster. It is a job, since it reads everyone in the file."""

from collections.abc import Iterator, Sequence

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import CandidateDocument, Membership
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.enrolment.columns import moves_of
from matcher_lambda.season.enrolment.posted_roster import roster_of_job
from matcher_lambda.season.jobs.job import require_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.imported_rows import after_import, is_rival
from matcher_lambda.season.parties.roster import CandidateRecord, people_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import NotFoundError
from matcher_lambda.season.storage.store import Record

MOST_LISTED = 10_000


class ChangedDetail(Document):
    """`detail` is `name`, `email`, `phone`, `parent_email` or an attribute.

    With `is_contact`, it is the heading of a column that only the council sees.
    """

    detail: str
    before: Membership
    after: Membership
    is_contact: bool = False


class ListedPerson(Document):
    id: str
    name: str | None
    details: tuple[ChangedDetail, ...] = ()
    # The row is another person's, so it changes nothing and opens a dispute.
    is_disputed: bool = False


class RosterChanges(Record):
    """The lists are cut off at a limit, but `counts` covers everyone."""

    added: tuple[ListedPerson, ...]
    changed: tuple[ListedPerson, ...]
    counts: dict[str, int]


def find_roster_changes(work: Work) -> Sequence[Problem]:
    changes = changes_by(work, roster_of_job(work).value)
    work.season.store.write(work.season.keys.export(work.job.id), changes)
    return ()


def changes_by(work: Work, rows: Sequence[CandidateDocument]) -> RosterChanges:
    season = work.season
    by_handle = {season.candidate(row.id).handle: row for row in rows}
    moves = moves_of(season, rows)
    known = people_of(season, work).values
    added, changed = [], []
    for handle, candidate in by_handle.items():
        if handle not in known:
            added.append(ListedPerson(id=candidate.id, name=candidate.name))
            continue
        old = moves.applied_to(known[handle])
        if is_rival(season, old, candidate):
            rival = (ChangedDetail(detail="name", before=old.name, after=candidate.name),)
            changed.append(ListedPerson(id=old.id, name=old.name, details=rival, is_disputed=True))
        elif details := tuple(_differences(old, after_import(season, old, candidate))):
            changed.append(ListedPerson(id=old.id, name=old.name, details=details))
    counts = {"added": len(added), "changed": len(changed)}
    return RosterChanges(
        added=tuple(added[:MOST_LISTED]),
        changed=tuple(changed[:MOST_LISTED]),
        counts=counts | {"unchanged": len(by_handle) - len(added) - len(changed)},
    )


def roster_changes(season: Season, job_id: str) -> RosterChanges:
    job = require_job(season, job_id)
    found = job.kind == "changes" and season.store.get(season.keys.export(job.id), RosterChanges)
    if not found:
        raise NotFoundError("no_such_job")
    return found


def _differences(old: CandidateRecord, new: CandidateRecord) -> Iterator[ChangedDetail]:
    before, after = (
        record.model_dump(include={"name", "email"})
        | record.contacts.model_dump(include={"phone", "parent_email"})
        | record.attributes
        for record in (old, new)
    )
    for detail, value in after.items():
        if value != before.get(detail):
            yield ChangedDetail(detail=detail, before=before.get(detail), after=value)
    for heading, text in (new.contacts.other | new.private).items():
        if text != (earlier := (old.contacts.other | old.private).get(heading)):
            yield ChangedDetail(detail=heading, before=earlier, after=text, is_contact=True)
