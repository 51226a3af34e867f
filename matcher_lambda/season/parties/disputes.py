"""What is stored of a dispute about an id."""

from typing import Self

from matcher_lambda.season.parties.roster import (
    CandidateRecord,
    Identity,
)
from matcher_lambda.season.state.copies import TO_THE_END, copy_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.store import Record


class Dispute(Record):
    """The `loser` is kept so that they can be erased. Version 0.1.0 did not keep one."""

    claimant: CandidateRecord
    is_settled: bool = False
    loser: Identity | None = None

    def lost_by(self, loser: Identity | None) -> Self:
        return self.copy_with(loser=loser)

    def settled(self) -> Self:
        return self.copy_with(is_settled=True)


def disputes_named(season: Season, claim_ids: tuple[str, ...]) -> dict[str, Dispute]:
    keys = [season.keys.dispute(claim_id) for claim_id in claim_ids]
    stored = season.store.get_all(keys, Dispute)
    return {id_: dispute for id_, dispute in zip(claim_ids, stored, strict=True) if dispute}


def open_claims(season: Season) -> dict[str, CandidateRecord]:
    """Each open dispute's claimant, by the claim's id. A roster with no addresses brings many."""
    keys = {season.keys.dispute(claim_id): claim_id for claim_id in season.record.disputes}
    # A claimant's details never change, so no listing is needed.
    stored = copy_of(season, "disputes", Dispute, dict.fromkeys(keys), TO_THE_END).values
    return {claim_id: stored[key].claimant for key, claim_id in keys.items() if key in stored}


def losers(season: Season) -> dict[str, Identity]:
    """The people who lost a dispute and are not erased, by the claim's id."""
    settled = disputes_named(season, season.record.turned_away)
    return {claim: dispute.loser for claim, dispute in settled.items() if dispute.loser}


def open_dispute(season: Season, claim_id: str, claimant: CandidateRecord, by: str = "") -> None:
    dispute = season.store.create_or_get(season.keys.dispute(claim_id), Dispute(claimant=claimant))

    if not dispute.is_settled and claim_id not in season.record.disputes:
        season.change(
            by,
            "dispute",
            lambda record: record.with_dispute(claim_id),
            candidate=season.candidate(claimant.id).handle,
        )
