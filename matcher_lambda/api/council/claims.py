"""A dispute over an id, as the list of disputes, the search and the holder's card all show it."""

from collections import Counter
from collections.abc import Iterable, Mapping

from matcher_lambda.api.endpoint import Answer
from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.repairs import rulings
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.parallel import in_parallel


class CandidateDetails(Answer):
    """`phones` are their own and the roster's."""

    id: str
    name: str | None
    email: str | None
    phones: list[str]
    attributes: dict[str, Membership]


class OpenDispute(Answer):
    """It `is_plain` if it is the only claim on a free id, or on a fitting row with no address."""

    claim: str
    claimant: CandidateDetails
    holder: CandidateDetails
    holder_handle: str | None
    is_from_roster: bool
    is_plain: bool


def details_of(own: CandidateRecord) -> CandidateDetails:
    return CandidateDetails(
        **dict(own.identity), phones=own.contacts.phones, attributes=own.attributes
    )


def claims_by_holder(season: Season, claims: Mapping[str, CandidateRecord]) -> dict[str, list[str]]:
    """The claims' ids, by the handle of whoever has the id that is claimed."""
    found: dict[str, list[str]] = {}
    for claim, claimant in claims.items():
        found.setdefault(season.candidate(claimant.id).handle, []).append(claim)
    return found


def shown_disputes(
    season: Season, claims: Mapping[str, CandidateRecord], wanted: Iterable[str]
) -> list[OpenDispute]:
    """The `wanted` ones among all the open `claims`."""
    counts = Counter(season.id_key(claimant.id) for claimant in claims.values())

    def shown(claim: str) -> OpenDispute:
        claimant = claims[claim]
        holder = rulings.holder_of(season, claimant)
        return OpenDispute(
            claim=claim,
            claimant=details_of(claimant),
            holder=details_of(holder or CandidateRecord(id=claimant.id)),
            holder_handle=season.candidate(holder.id).handle if holder else None,
            is_from_roster=claimant.claim is None,
            is_plain=counts[season.id_key(claimant.id)] == 1
            and (holder is None or rulings.is_own_row(holder, claimant)),
        )

    return in_parallel(shown, list(wanted))
