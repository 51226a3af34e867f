"""A candidate's ranking, on its way in."""

from matcher_lambda.formats.documents.json_document import read_document
from matcher_lambda.formats.documents.market_checks import check_ranking
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import NOWHERE, error, raise_errors
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.submissions.receipts import submit_ticket
from matcher_lambda.season.submissions.revisions import (
    Ranking,
    RankingSubmission,
    manifest_of,
    submission_at,
    versions_in_force,
)


def own_ranking(season: Season, candidate: CandidateRecord) -> RankingSubmission | None:
    party = season.candidate(candidate.id)
    version = versions_in_force(season, party).get(party.handle)
    if not candidate.owns(version):
        return None
    return submission_at(season, party, version, RankingSubmission)


def submit_ranking(season: Season, party: Party, ticket: str) -> RankingSubmission:
    programs = {listing.id for listing in season.record.programs}

    def read(file: File, _previous: Ranking | None) -> Reading[Ranking]:
        posted = read_document(file, Ranking)
        gone = [
            error("program_withdrawn", program=season.program_name(id_, season.language))
            for id_ in posted.ranking
            if id_ in season.withdrawn_programs
        ]
        raise_errors([*check_ranking(posted.ranking, programs, NOWHERE), *gone])
        return Reading(posted)

    return submit_ticket(season, party, ticket, RankingSubmission, read)


def ranking_in_last_round(season: Season, candidate: CandidateRecord) -> RankingSubmission | None:
    """The list that the last released round took, if it was submitted after the match."""
    rounds, party = season.record.rounds, season.candidate(candidate.id)
    if not any(own.run for own in rounds):
        return None
    intake = season.record.intake if rounds[-1].run else rounds[-1].after
    version = manifest_of(season, intake).versions.get(party.handle)
    if candidate.owns(version) and version[0] > rounds[0].after:
        return submission_at(season, party, version, RankingSubmission)
    return None
