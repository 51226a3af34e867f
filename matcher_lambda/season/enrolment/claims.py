"""A claim on an id: it registers the id if it is the first, and goes to the council if not."""

from collections.abc import Iterator
from functools import partial

from matcher_lambda.formats.input.person_names import is_anothers
from matcher_lambda.season.notices.addresses import address_handle
from matcher_lambda.season.notices.budget import admit_visitor, count_visitors_mail
from matcher_lambda.season.notices.notice import Notice, notice
from matcher_lambda.season.notices.outbox import post, telling
from matcher_lambda.season.parties.access import candidate_token
from matcher_lambda.season.parties.disputes import Dispute, open_dispute
from matcher_lambda.season.parties.roster import CandidateRecord, placed
from matcher_lambda.season.state.links import Token
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import BadLinkError, ConflictError

_HANDLE_LENGTH = 16


def confirm_claim(season: Season, token: Token) -> Token | None:
    """The candidate's own token, or None while the council has yet to settle a dispute."""
    handle, claim_id = token.handle[:_HANDLE_LENGTH], token.handle[_HANDLE_LENGTH:]
    store = season.store
    holder = store.get(season.keys.candidate(handle), CandidateRecord)
    if holder and holder.claim == claim_id:
        return candidate_token(season, holder)
    if holder and claim_id in holder.later_claims:
        if holder.generation != season.first_generation(holder.id):
            raise BadLinkError("link_revoked")
        return candidate_token(season, holder)
    if dispute := store.get(season.keys.dispute(claim_id), Dispute):
        if dispute.is_settled:
            raise BadLinkError("link_revoked")
        open_dispute(season, claim_id, dispute.claimant)
        return None
    claim = store.get(season.keys.pending_claim(claim_id), CandidateRecord)
    if claim is None:
        raise BadLinkError("claim_expired")
    return _first_opened(season, claim_id, placed(season, claim))


def _first_opened(season: Season, claim_id: str, claim: CandidateRecord) -> Token | None:
    store = season.store
    # The council may have moved the id since the link was mailed.
    key = season.keys.candidate(season.candidate(claim.id).handle)
    holder = store.get(key, CandidateRecord)
    if holder is None and season.record.sealed:
        raise ConflictError("registration_closed")
    first = claim.starting_at(season.first_generation(claim.id))
    if holder is None:
        post(season, *(own.ahead() for own in news_for_parent(season, None, first)))
        holder = store.create_or_get(key, first)
    if holder.claim == claim_id:
        return candidate_token(season, holder)
    is_readdressed = not holder.is_at(claim.email) and "email" in holder.newer_than(claim)
    if is_readdressed and not is_anothers(claim.name, holder.name):
        raise BadLinkError("link_revoked")
    # A twin at the same address, who typed the other's id, must not get the other's list.
    if not holder.is_at(claim.email) or holder.may_be_sibling_of(claim.name, claim.attributes):
        open_dispute(season, claim_id, claim)
        return None
    corrected = store.update(
        key,
        CandidateRecord,
        telling(
            season,
            lambda old: old.registered_again(claim, is_sealed=season.record.sealed),
            partial(news_for_parent, season),
        ),
    )
    return _link_again(season, corrected)


def news_for_parent(
    season: Season, old: CandidateRecord | None, new: CandidateRecord
) -> Iterator[Notice]:
    """A parent whose address is new hears of the registration."""
    address = new.contacts.parent_email
    if address and not (old and old.contacts.parent_email == address):
        count_visitors_mail(season)
        handle = season.candidate(new.id).handle
        yield notice(
            "candidate", handle, "parent_registered", address=address_handle(season, address)
        )


def _link_again(season: Season, holder: CandidateRecord) -> Token:
    """The token for someone who has registered again from the same address.

    If a link of theirs has since been revoked, the current one is only mailed to them.
    """
    if holder.generation == season.first_generation(holder.id):
        return candidate_token(season, holder)
    admit_visitor(season, holder.email or "")
    count_visitors_mail(season)
    post(season, notice("candidate", season.candidate(holder.id).handle, "link").anew())
    raise BadLinkError("link_revoked")
