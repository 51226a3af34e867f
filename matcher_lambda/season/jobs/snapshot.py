"""Read the roster and the submissions that count into one market document."""

from collections.abc import Mapping
from dataclasses import dataclass

from matcher_lambda.formats.assembly import assemble_market
from matcher_lambda.formats.market_document import (
    CandidateDocument,
    MarketDocument,
    ProgramDocument,
)
from matcher_lambda.season.jobs.work import Work
from matcher_lambda.season.keys import Party
from matcher_lambda.season.roster import candidate_handles, candidate_record
from matcher_lambda.season.runs import Receipts
from matcher_lambda.season.season import Season
from matcher_lambda.season.settings import Listing
from matcher_lambda.season.submissions import (
    RankingSubmission,
    Receipt,
    ReportSubmission,
    Version,
    submission_at,
    versions_in_force,
)


def take_snapshot(work: Work) -> tuple[MarketDocument, Receipts]:
    season = work.season
    reader = _Reader(season, versions_in_force(season), {})
    listings = sorted(season.record.programs, key=lambda listing: listing.id)
    programs = work.gather("reading_reports", reader.program, listings)
    # Taking in everyone who submitted makes a lost roster record an error, not a lost ranking.
    submitters = reader.versions.keys() - {season.program(p.id).handle for p in listings}
    handles = sorted(submitters.union(candidate_handles(season)))
    candidates = work.gather("reading_rankings", reader.candidate, handles)
    candidates.sort(key=lambda candidate: candidate.id)
    if season.is_exact:
        market = MarketDocument(candidates=tuple(candidates), programs=tuple(programs))
    else:
        market = assemble_market(candidates, programs).value
    return market, Receipts(receipts=dict(sorted(reader.receipts.items())))


@dataclass(frozen=True)
class _Reader:
    season: Season
    versions: Mapping[str, Version]
    receipts: dict[str, Receipt]

    def candidate(self, handle: str) -> CandidateDocument:
        record = candidate_record(self.season, handle)
        ranking: tuple[str, ...] = ()
        if (version := self.versions.get(handle)) and record.owns(version):
            party = Party("candidate", handle)
            submission = submission_at(self.season, party, version, RankingSubmission)
            ranking, self.receipts[handle] = submission.content.ranking, submission.receipt
        return CandidateDocument(
            id=record.id,
            name=record.name,
            email=record.email,
            attributes=record.attributes,
            ranking=ranking,
        )

    def program(self, listing: Listing) -> ProgramDocument:
        party = self.season.program(listing.id)
        document = ProgramDocument(id=listing.id, capacity=0)
        if (version := self.versions.get(party.handle)) and not listing.withdrawn:
            submission = submission_at(self.season, party, version, ReportSubmission)
            document, self.receipts[party.handle] = submission.content.program, submission.receipt
        return self.season.with_names(document, listing)
