"""What each party has submitted, and which revision of it counts.

A submission is a numbered, create-only object. While an intake is open a party's highest revision
counts. Once it is sealed its *manifest* says which counts: a create-only listing that was begun
after the seal, and so holds everything for which a receipt had been given by then.
"""

from collections.abc import Collection, Iterable, Mapping
from datetime import datetime
from typing import Generic, Self, TypeVar

from pydantic import AwareDatetime, BaseModel, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.documents.market_document import CandidateRanking
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.formats.loading.report import Report
from matcher_lambda.season.state.copies import TO_THE_END, copy_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.keys import Party, Version
from matcher_lambda.season.storage.remembering import while_same
from matcher_lambda.season.storage.store import Record

C = TypeVar("C", bound=BaseModel)


class Ranking(Document):
    """What a candidate posts. An empty list withdraws them."""

    ranking: CandidateRanking


class PromisedReport(Report):
    """Promises live in the report's own object, so that a promise cannot race a new report."""

    promises: tuple[str, ...] = ()

    def with_promises(self, promises: tuple[str, ...]) -> Self:
        return self.copy_with(promises=promises)


class Receipt(Document):
    code: str
    at: AwareDatetime
    # Whether the council made the submission in its owner's name.
    by_council: bool = Field(False, exclude_if=lambda is_so: not is_so)

    @classmethod
    def issue(cls, season: Season, at: datetime, *source: str, by_council: bool = False) -> Self:
        """The same `source`, such as a ticket, always gives the same code."""
        code = season.handle("receipt", *source).upper()
        return cls(code=f"{code[:4]}-{code[4:8]}", at=at, by_council=by_council)


class Submission(Record, Generic[C]):
    """A promise or its lifting makes a new `revision` that keeps the receipt."""

    revision: int
    ticket: str
    receipt: Receipt
    file_name: str
    content: C
    warnings: tuple[Problem, ...] = ()
    # The colleague or council member who submitted it, if their link named them.
    by: str | None = None

    def as_revision(self, revision: int, ticket: str) -> Self:
        return self.copy_with(revision=revision, ticket=ticket)

    def with_content(self, content: C) -> Self:
        return self.copy_with(content=content)

    def with_file_name(self, name: str) -> Self:
        return self.copy_with(file_name=name)

    def with_warnings(self, warnings: Iterable[Problem]) -> Self:
        return self.copy_with(warnings=tuple(warnings))

    def with_receipt(self, receipt: Receipt, by: str | None = None) -> Self:
        return self.copy_with(receipt=receipt, by=by)


RankingSubmission = Submission[Ranking]
ReportSubmission = Submission[PromisedReport]


class Manifest(Record):
    """The version that counts, by the party's handle."""

    is_shared = True

    versions: dict[str, Version]

    def without(self, handles: Collection[str]) -> "Manifest":
        return Manifest(
            versions={h: version for h, version in self.versions.items() if h not in handles}
        )


_BEFORE_ANY = Manifest(versions={})


def manifest_of(season: Season, intake: int) -> Manifest:
    """The manifest of a sealed intake. Whoever needs it first writes it."""
    if intake == 0:
        return _BEFORE_ANY
    assert season.record.has_sealed(intake)
    intake = season.record.cancelled.get(intake, intake)
    key = season.keys.manifest(intake)
    stored = season.store.get(key, Manifest)
    stored = stored or season.store.create_or_get(key, Manifest(versions=_listed(season, intake)))
    return _without_erased(season, stored)


def _without_erased(season: Season, manifest: Manifest) -> Manifest:
    """A seal that overlapped an erasure may have listed a submission that was about to go."""

    def is_gone(handle: str) -> bool:
        intake, revision = manifest.versions[handle]
        key = season.keys.submission(intake, Party("candidate", handle), revision)
        return season.store.read(key, at_most=1) is None

    gone = set(filter(is_gone, season.record.retired.keys() & manifest.versions.keys()))
    return manifest.without(gone) if gone else manifest


def versions_in_force(season: Season, party: Party | None = None) -> dict[str, Version]:
    """The version that counts, by handle. With `party`, only that party's entry is reliable.

    A party with no handle stands for its whole side. The answer is shared, and must not be changed.
    """
    if season.record.sealed:
        return manifest_of(season, season.record.intake).versions
    return _listed(season, season.record.intake, party)


def report_in_force(season: Season, program: Party) -> ReportSubmission | None:
    version = versions_in_force(season, program).get(program.handle)
    return None if version is None else submission_at(season, program, version, ReportSubmission)


def submission_at(
    season: Season, party: Party, version: Version, model: type[Submission[C]]
) -> Submission[C]:
    intake, revision = version
    return season.store.require(season.keys.submission(intake, party, revision), model)


def _listed(season: Season, intake: int, party: Party | None = None) -> dict[str, Version]:
    earlier, prefix = (
        manifest_of(season, intake - 1).versions,
        season.keys.submissions(intake, party),
    )

    def read() -> dict[str, Version]:
        listed = sorted(map(keys.parse_submission, season.store.keys(prefix)))
        return {handle: (intake, revision) for handle, revision in listed}

    if party is None:
        return _updated(earlier, season.store.from_folder(prefix, "versions", read))
    return earlier | read()


@while_same
def _updated(earlier: dict[str, Version], later: dict[str, Version]) -> dict[str, Version]:
    return earlier | later


def reports_in_force(
    season: Season, versions: Mapping[str, Version]
) -> dict[str, ReportSubmission]:
    """The report that counts for each program that has one, by the program's id."""
    parties = {listing.id: season.program(listing.id) for listing in season.record.programs}
    sources = {
        id_: season.keys.submission(version[0], party, version[1])
        for id_, party in parties.items()
        if (version := versions.get(party.handle))
    }
    etags: dict[str, str] = {}
    for intake in {versions[parties[id_].handle][0] for id_ in sources}:
        etags |= season.store.etags(season.keys.submissions(intake, keys.ALL_PROGRAMS))
    wanted = {key: etags[key] for key in sources.values() if key in etags}
    known = copy_of(season, "reports", ReportSubmission, wanted, TO_THE_END).values
    return {
        id_: known.get(key) or season.store.require(key, ReportSubmission)
        for id_, key in sources.items()
    }


def all_reports(season: Season) -> dict[str, ReportSubmission]:
    return reports_in_force(season, versions_in_force(season, keys.ALL_PROGRAMS))


def versions_released(season: Season, party: Party | None = None) -> dict[str, Version]:
    """As `versions_in_force`, but without what an unreleased correction has taken in."""
    release = season.record.release
    if release is None or season.record.rounds:
        return versions_in_force(season, party)
    return manifest_of(season, release.intake).versions


def earlier_versions(season: Season, party: Party) -> list[Version]:
    """Every version of the party's that has counted, newest first."""
    versions = []
    cancelled = season.record.cancelled.items()
    for intake in range(1, season.record.intake + 1):
        if any(released < intake <= last for last, released in cancelled):
            continue
        listed = season.store.keys(season.keys.submissions(intake, party))
        stored = [(intake, keys.parse_submission(key)[1]) for key in listed]
        if season.record.has_sealed(intake):
            last = manifest_of(season, intake).versions.get(party.handle, (0, 0))
            stored = [version for version in stored if version <= last]
        versions += stored
    return sorted(versions, reverse=True)


def missing_programs(season: Season, submitted: Collection[str]) -> list[str]:
    """The programs that would enter the match with no seats. `submitted` holds handles."""
    return [
        listing.id
        for listing in season.record.programs
        if listing.withdrawn or season.program(listing.id).handle not in submitted
    ]
