"""Two people claim one id, and the council decides. The winner inherits nothing of the other."""

from matcher_lambda.formats.input.person_names import is_anothers
from matcher_lambda.season.enrolment.candidates import revoke_link
from matcher_lambda.season.enrolment.claims import news_for_parent
from matcher_lambda.season.notices.notice import notice
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.parties.disputes import Dispute, disputes_named
from matcher_lambda.season.parties.imported_rows import row_fingerprint
from matcher_lambda.season.parties.roster import CandidateRecord, placed
from matcher_lambda.season.records.handover import Handover
from matcher_lambda.season.records.stored_kinds import steps_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.storage.refusals import ConflictError, NotFoundError


def holder_of(season: Season, claimant: CandidateRecord) -> CandidateRecord | None:
    """The record that has the claimed id, or None if the council has given its holder another."""
    key = season.keys.candidate(season.candidate(claimant.id).handle)
    return season.store.get(key, CandidateRecord)


def is_own_row(holder: CandidateRecord, claimant: CandidateRecord) -> bool:
    """Whether the claim looks like a candidate's on their own roster row, which had no address."""
    return not holder.email and not is_anothers(holder.name, claimant.name)


def settle(season: Season, by: str, claim_id: str, *, for_claimant: bool) -> Season:
    dispute = disputes_named(season, (claim_id,) if claim_id in season.record.disputes else ()).get(
        claim_id
    )
    if dispute is None:
        raise NotFoundError("no_such_dispute")
    claimant, key = placed(season, dispute.claimant), season.keys.dispute(claim_id)
    holder, loser = holder_of(season, claimant), dispute.loser
    is_sibling = holder and holder.may_be_sibling_of(claimant.name, claimant.attributes)
    if holder and holder.is_at(claimant.email) and not is_sibling:
        winner = holder  # one person, whose address the council has corrected
    elif not for_claimant:
        winner, loser = None, claimant.identity
        _refuse(season, claim_id, holder, claimant)
    elif holder is None or is_own_row(holder, claimant):
        winner = _admit(season, claimant)
    elif season.record.rounds:
        # Only a corrected match could take the holder's seat from under their handle.
        raise ConflictError("dispute_in_round")
    else:
        loser = holder.identity
        season.store.update(key, Dispute, lambda stored: stored.lost_by(holder.identity))
        _tell(season, claim_id, holder, "id_taken")
        winner = _hand_over(season, by, holder, claimant)
    if winner:
        link = notice("candidate", season.candidate(winner.id).handle, "link", claim=claim_id)
        post(season, link, *news_for_parent(season, holder, winner))
    season.store.update(key, Dispute, lambda stored: stored.lost_by(loser).settled())

    what = "settle_for_claimant" if for_claimant else "settle_for_holder"
    return season.change(
        by,
        what,
        lambda record: record.with_dispute_settled(claim_id, has_loser=loser is not None),
        candidate=season.candidate(claimant.id).handle,
    )


def _tell(season: Season, claim_id: str, loser: CandidateRecord, kind: str) -> None:
    post(season, notice("other", claim_id, kind, language=loser.language).on("ruling").ahead())


def _refuse(
    season: Season, claim_id: str, holder: CandidateRecord | None, claimant: CandidateRecord
) -> None:
    if claimant.claim:
        _tell(season, claim_id, claimant, "claim_refused")
    elif holder:  # a roster's row, which the next import of that roster will hold again
        row = row_fingerprint(season, claimant.name, claimant.email)

        season.store.update(
            season.keys.candidate(season.candidate(holder.id).handle),
            CandidateRecord,
            lambda old: old.with_row_refused(row),
        )


def _admit(season: Season, claimant: CandidateRecord) -> CandidateRecord:
    """Register the claimant under a free id, or give them their own roster row.

    The row's list and messages stay theirs.
    """
    if holder_of(season, claimant) is None:
        season.record.require_unsealed()

    new = claimant.starting_at(season.first_generation(claimant.id))
    key = season.keys.candidate(season.candidate(claimant.id).handle)
    return season.store.update(
        key,
        CandidateRecord,
        lambda row: row.claimed_by(claimant, is_sealed=season.record.sealed),
        new,
    )


def _hand_over(
    season: Season, by: str, former: CandidateRecord, claimant: CandidateRecord
) -> CandidateRecord:
    """Take the id from its former holder, and give it to the claimant.

    The record is written last, so that settling again after a failure redoes every step.
    """
    season = season.change(by, "repair", SeasonRecord.with_repair)
    revoke_link(season, by, former)
    handover = Handover(season, by, former, season.candidate(former.id))
    for step in steps_of(season.keys, lambda kind: kind.handover):
        step(handover)
    return handover.give_record_to(claimant)
