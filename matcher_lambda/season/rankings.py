"""A candidate's ranking, on its way in."""

from matcher_lambda.formats.files import File
from matcher_lambda.formats.json_document import read_document
from matcher_lambda.formats.market_checks import check_ranking
from matcher_lambda.formats.problems import NOWHERE, Reading, raise_errors
from matcher_lambda.season.keys import Party
from matcher_lambda.season.season import Season
from matcher_lambda.season.submissions import Ranking, RankingSubmission
from matcher_lambda.season.submitting import hand_in


def submit_ranking(season: Season, party: Party, ticket: str) -> RankingSubmission:
    programs = {listing.id for listing in season.record.programs}

    def read(file: File, _previous: Ranking | None) -> Reading[Ranking]:
        posted = read_document(file, Ranking)
        raise_errors(list(check_ranking(posted.ranking, programs, NOWHERE)))
        return Reading(posted)

    return hand_in(season, party, ticket, RankingSubmission, read)
