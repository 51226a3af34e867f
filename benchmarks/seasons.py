"""Set up a generated season, for benchmarks that measure a later part of it."""

from datetime import timedelta

from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    MarketDocument,
    ProgramDocument,
)
from matcher_lambda.season.parties.imported_rows import enrol
from matcher_lambda.season.parties.programs import ProgramEntry
from matcher_lambda.season.setup.opening import NewSeason, open_season
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import NewSettings
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.submissions.revisions import (
    C,
    PromisedReport,
    Ranking,
    Receipt,
    Submission,
)

MEMBER = "Benchmark"


def empty_season(deployment: Deployment, market: MarketDocument) -> Season:
    deadline = deployment.now() + timedelta(days=30)
    settings = NewSettings(council="Benchmark", title="Generated", deadline=deadline)
    programs = tuple(
        ProgramEntry(id=program.id, name=program.name or program.id) for program in market.programs
    )
    new = NewSeason(id="b", settings=settings, programs=programs)
    return open_season(deployment, new, MEMBER, "demo")


def full_season(deployment: Deployment, market: MarketDocument) -> Season:
    """Everyone has submitted, straight into the bucket."""
    season = empty_season(deployment, market)

    def add_candidate(candidate: CandidateDocument) -> None:
        enrol(season, candidate)
        _store(season, season.candidate(candidate.id), Ranking(ranking=candidate.ranking))

    def add_program(program: ProgramDocument) -> None:
        _store(season, season.program(program.id), PromisedReport(program=program))

    in_parallel(add_candidate, market.candidates)
    in_parallel(add_program, market.programs)
    return season


def _store(season: Season, party: Party, content: C) -> None:
    receipt = Receipt(code="", at=season.now())
    submission = Submission[C](
        revision=1, ticket="", receipt=receipt, file_name="", content=content
    )
    season.store.create(season.keys.submission(1, party, 1), submission)
