"""Read the roster and the submissions that count into one market document."""

from collections.abc import Mapping
from dataclasses import dataclass

from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    MarketDocument,
    ProgramDocument,
)
from matcher_lambda.season.jobs.bulk_read import Objects, read_objects
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.roster import CandidateRecord, Identity
from matcher_lambda.season.runs.run_record import Receipts
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import Listing
from matcher_lambda.season.storage.keys import Party, Version, name_in
from matcher_lambda.season.submissions.doubts import require_no_doubted_entries
from matcher_lambda.season.submissions.revisions import (
    RankingSubmission,
    Receipt,
    ReportSubmission,
    versions_in_force,
)
from matcher_lambda.season.submissions.rules import market_of


def take_snapshot(work: Work) -> tuple[MarketDocument, Receipts]:
    season = work.season
    versions, listings = versions_in_force(season), season.listings
    submitted = {}
    for handle, (intake, revision) in versions.items():
        party = Party("program" if handle in listings else "candidate", handle)
        submitted[handle] = season.keys.submission(intake, party, revision)
    roster = season.store.etags(season.keys.candidates)
    objects = read_objects(work, "reading_rankings", roster | dict.fromkeys(submitted.values()))
    reader = _Reader(season, objects, versions, submitted, {}, {})

    programs = sorted(map(reader.program, listings.values()), key=lambda program: program.id)
    # Taking in everyone who submitted makes a lost roster record an error, not a lost ranking.
    submitters = versions.keys() - listings.keys() - season.record.retired.keys()
    handles = sorted(submitters.union(map(name_in, roster)))
    candidates = sorted(map(reader.candidate, handles), key=lambda candidate: candidate.id)
    if work.job.kind != "dry":
        people = {season.candidate(c.id).handle: Identity(id=c.id, name=c.name) for c in candidates}
        reports = {
            listings[handle].id: objects.require(submitted[handle], ReportSubmission)
            for handle in listings.keys() & submitted.keys()
        }
        require_no_doubted_entries(season, people, reports)
    work.renew()
    if season.is_exact:
        market = MarketDocument(candidates=tuple(candidates), programs=tuple(programs))
    else:
        valued = season.record.value_attributes
        market = market_of(season, candidates, programs, reader.private, valued)
    return market, Receipts(receipts=dict(sorted(reader.receipts.items())))


@dataclass(frozen=True)
class _Reader:
    """`submitted` has the key of each party's submission, by handle."""

    season: Season
    objects: Objects
    versions: Mapping[str, Version]
    submitted: Mapping[str, str]
    receipts: dict[str, Receipt]
    private: dict[str, Mapping[str, str]]

    def candidate(self, handle: str) -> CandidateDocument:
        record = self.objects.require(self.season.keys.candidate(handle), CandidateRecord)
        ranking: tuple[str, ...] = ()
        if record.owns(self.versions.get(handle)) and not record.withdrawn:
            submission = self.objects.require(self.submitted[handle], RankingSubmission)
            ranking, self.receipts[handle] = submission.content.ranking, submission.receipt
        self.private[record.id] = record.private
        return CandidateDocument(
            id=record.id,
            name=record.name,
            email=record.email,
            attributes=record.attributes,
            ranking=ranking,
        )

    def program(self, listing: Listing) -> ProgramDocument:
        handle = self.season.program(listing.id).handle
        document = ProgramDocument(id=listing.id, capacity=0)
        if handle in self.submitted and not listing.withdrawn:
            submission = self.objects.require(self.submitted[handle], ReportSubmission)
            document, self.receipts[handle] = submission.content.program, submission.receipt
        return self.season.with_names(document, listing)
