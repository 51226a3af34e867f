"""A candidate's ranking, on its way in."""

from matcher_lambda.formats.files import File
from matcher_lambda.formats.json_document import read_document
from matcher_lambda.formats.market_checks import check_ranking
from matcher_lambda.formats.problems import NOWHERE, error, raise_errors
from matcher_lambda.formats.reading import Reading
from matcher_lambda.season.keys import Party
from matcher_lambda.season.roster import CandidateRecord
from matcher_lambda.season.season import Season
from matcher_lambda.season.submissions import (
    Ranking,
    RankingSubmission,
    submission_at,
    versions_in_force,
)
from matcher_lambda.season.submitting import hand_in


def own_ranking(season: Season, candidate: CandidateRecord) -> RankingSubmission | None:
    party = season.candidate(candidate.id)
    version = versions_in_force(season, party).get(party.handle)
    if not candidate.owns(version):
        return None
    return submission_at(season, party, version, RankingSubmission)


def submit_ranking(season: Season, party: Party, ticket: str) -> RankingSubmission:
    programs = {listing.id: season.name_of(listing.name) for listing in season.record.programs}
    withdrawn = {listing.id for listing in season.record.programs if listing.withdrawn}

    def read(file: File, _previous: Ranking | None) -> Reading[Ranking]:
        posted = read_document(file, Ranking)
        gone = [
            error("program_withdrawn", program=programs[id_])
            for id_ in posted.ranking
            if id_ in withdrawn
        ]
        raise_errors([*check_ranking(posted.ranking, programs, NOWHERE), *gone])
        return Reading(posted)

    return hand_in(season, party, ticket, RankingSubmission, read)
