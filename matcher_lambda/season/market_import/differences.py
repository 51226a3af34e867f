"""What loading a market would add and replace. It is a job, since it reads everyone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.enrolment.posted_roster import file_of_job
from matcher_lambda.season.enrolment.roster_changes import MOST_LISTED, RosterChanges, changes_by
from matcher_lambda.season.jobs.job import job_record
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.market_import.posted_market import PostedMarket, read_posted_market
from matcher_lambda.season.parties.imported_rows import is_rival
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party, Version
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.revisions import (
    PromisedReport,
    Ranking,
    Receipt,
    reports_in_force,
    versions_in_force,
)


@dataclass(frozen=True)
class Difference:
    """A submission that is not yet as the market has it. `receipt` is of the one that counts."""

    party: Party
    id: str
    name: str | None
    content: Ranking | PromisedReport
    version: Version | None
    receipt: Receipt | None
    # The last revision under this id, which may be a former holder's.
    revision: int


class Replaced(Document):
    id: str
    name: str | None
    receipt: Receipt


class SubmissionChanges(Document):
    """The list is cut off at a limit, with their own submissions first. `counts` covers all."""

    replaced: tuple[Replaced, ...]
    counts: dict[str, int]


class MarketChanges(Document):
    """`programs` counts those that are `added`, `changed` and `unchanged`, as the others do."""

    programs: dict[str, int]
    people: RosterChanges
    reports: SubmissionChanges
    lists: SubmissionChanges


class Review(Record):
    """Loading replaces only the versions that were `seen` here, by handle."""

    changes: MarketChanges
    seen: dict[str, Version]


def differing_reports(season: Season, market: PostedMarket) -> Iterator[Difference]:
    versions = versions_in_force(season)
    present = reports_in_force(season, versions)
    for id_, report in market.reports.items():
        party, old = season.program(id_), present.get(id_)
        if old is None or old.content.program != report.program:
            version = versions.get(party.handle)
            receipt, revision = (old.receipt, old.revision) if old else (None, 0)
            yield Difference(party, id_, report.program.name, report, version, receipt, revision)


def differing_lists(work: Work, market: PostedMarket) -> Iterator[Difference]:
    """A row that may be another person's gives the holder of its id no list."""
    season = work.season
    everyone, versions = directory_of(season, work).everyone, versions_in_force(season)
    for row in (row for row in market.roster.value if row.id in market.lists):
        party, ranking = season.candidate(row.id), Ranking(ranking=market.lists[row.id])
        own, version = everyone.get(party.handle), versions.get(party.handle)
        old = own.submission if own else None
        if (old is None or old.content != ranking) and not (
            own and is_rival(season, own.person, row)
        ):
            revision = max(version[1] if version else 0, own.person.inherited if own else 0)
            yield Difference(
                party, row.id, row.name, ranking, version, old.receipt if old else None, revision
            )


def review_market(work: Work) -> Sequence[Problem]:
    season = work.season
    market = read_posted_market(season, *file_of_job(work)).value
    reports, lists = list(differing_reports(season, market)), list(differing_lists(work, market))
    found = market.programs
    changes = MarketChanges(
        programs=_counts(len(found.added), len(found.changed), len(found.entries)),
        people=changes_by(work, market.roster.value),
        reports=_summary(reports, len(market.reports)),
        lists=_summary(lists, len(market.lists)),
    )
    seen = {own.party.handle: own.version for own in (*reports, *lists) if own.version}
    season.store.write(season.keys.export(work.job.id), Review(changes=changes, seen=seen))
    return ()


def _counts(added: int, changed: int, total: int) -> dict[str, int]:
    return {"added": added, "changed": changed, "unchanged": total - added - changed}


def _summary(differences: Sequence[Difference], total: int) -> SubmissionChanges:
    replaced = [Replaced(id=d.id, name=d.name, receipt=d.receipt) for d in differences if d.receipt]
    replaced.sort(key=lambda own: own.receipt.by_council)
    counts = _counts(len(differences) - len(replaced), len(replaced), total)
    return SubmissionChanges(replaced=tuple(replaced[:MOST_LISTED]), counts=counts)


def review_of(season: Season, job_id: str) -> Review | None:
    job = job_record(season, job_id)
    is_review = job and job.kind == "market_review"
    return season.store.get(season.keys.export(job_id), Review) if is_review else None
