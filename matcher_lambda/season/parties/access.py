"""Who a token's holder is, and whether their link still works."""

from dataclasses import dataclass, replace
from datetime import timedelta

from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.parties.team import Colleague, team_of
from matcher_lambda.season.state.authenticator import codes_required_since, require_pass
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.links import Role, Token, UnverifiedToken
from matcher_lambda.season.state.members import Member, active_member, member_handle
from matcher_lambda.season.state.season import Detail, Season
from matcher_lambda.season.state.settings import Listing
from matcher_lambda.season.state.staff import Staff
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.refusals import (
    BadLinkError,
    ConflictError,
    ForbiddenError,
    NotFoundError,
)

_ACTING_LIFE = timedelta(hours=2)


@dataclass(frozen=True)
class CandidateAccess:
    season: Season
    party: Party
    candidate: CandidateRecord


@dataclass(frozen=True)
class ProgramAccess:
    """`by` names whoever is acting, unless they hold the program's shared link."""

    season: Season
    party: Party
    listing: Listing
    by: str | None = None
    colleague: Colleague | None = None

    @property
    def author(self) -> str | None:
        """Whose scores and notes in the workspace are theirs."""
        return self.colleague.author if self.colleague else self.by

    def log(self, what: str, **details: Detail) -> None:
        """In the name of the person if that is known, and otherwise of the program."""
        about = {"program": self.listing.id} if self.by else {}
        self.season.log(self.by or self.listing.id, what, **about, **details)


@dataclass(frozen=True)
class StaffAccess:
    season: Season
    staff: Staff
    colleague: Colleague | None = None

    @property
    def by(self) -> str | None:
        return self.colleague.name if self.colleague else self.season.acting

    @property
    def is_director(self) -> bool:
        return self.colleague is None or self.colleague.is_director

    def programs(self) -> list[ProgramAccess]:
        return [
            ProgramAccess(
                self.season, self.season.program(listing.id), listing, self.by, self.colleague
            )
            for listing in self.season.record.programs
            if listing.id in self.staff.programs
        ]

    def program(self, handle: str) -> ProgramAccess:
        for program in self.programs():
            if program.party.handle == handle:
                return program
        raise ForbiddenError("not_your_program")


def as_candidate(deployment: Deployment, text: str) -> CandidateAccess:
    season, token = in_season("candidate", deployment, text)
    candidate = season.store.get(season.keys.candidate(token.handle), CandidateRecord)
    if candidate is None or candidate.generation != token.generation:
        raise BadLinkError("link_revoked")
    return CandidateAccess(season, Party("candidate", token.handle), candidate)


def as_staff(deployment: Deployment, text: str) -> StaffAccess:
    season, token = in_season("staff", deployment, text)
    for staff in season.record.staff:
        if (staff.handle, staff.generation) == (token.handle, token.generation):
            return StaffAccess(season, staff)
        if token.handle.startswith(staff.handle) and token.handle != staff.handle:
            own = team_of(season, staff).colleagues.get(token.handle.removeprefix(staff.handle))
            if own and own.is_active and own.generation == token.generation:
                return StaffAccess(season, staff, own)
    raise BadLinkError("link_revoked")


def as_member(deployment: Deployment, text: str) -> Member:
    member = holder_of_link(deployment, text)
    if codes_required_since(deployment):
        require_pass(deployment, member, text)
    return member


def holder_of_link(deployment: Deployment, text: str) -> Member:
    """The member whose link this is, whether or not they have given a code."""
    _, token = _verified("council", deployment, text)
    member = active_member(deployment, token.handle)
    if member is None or member.generation != token.generation:
        raise BadLinkError("link_revoked")
    return member


def in_season(role: Role, deployment: Deployment, text: str) -> tuple[Season, Token]:
    season, token = _verified(role, deployment, text)
    if season is None or season.record.condition != "live":
        raise ConflictError("season_unavailable")
    if not token.actor:
        return season, token
    member = active_member(deployment, token.actor)
    if member is None or not member.is_full:
        raise BadLinkError("link_revoked")
    # A stolen link may have made this one before codes were required, or before a reset.
    made = token.expires - _ACTING_LIFE.total_seconds()
    cutoffs = filter(None, [codes_required_since(deployment), member.reset_at])
    if any(made < int(cutoff.timestamp()) for cutoff in cutoffs):
        raise BadLinkError("link_revoked")
    return replace(season, acting=member.name), token


def candidate_token(season: Season, candidate: CandidateRecord) -> Token:
    handle = season.candidate(candidate.id).handle
    return Token("candidate", season.record.id, handle, candidate.generation, secret=season.secret)


def staff_token(season: Season, staff: Staff) -> Token:
    return Token("staff", season.record.id, staff.handle, staff.generation, secret=season.secret)


def colleague_token(season: Season, staff: Staff, colleague: Colleague) -> Token:
    handle = staff.handle + colleague.handle
    return Token("staff", season.record.id, handle, colleague.generation, secret=season.secret)


def acting_token(season: Season, token: Token, member: str) -> Token:
    """A token with which a council member uses the holder's pages, logged in the member's name."""
    expires = int((season.now() + _ACTING_LIFE).timestamp())
    return replace(token, expires=expires, actor=member_handle(season.deployment, member))


def _verified(role: Role, deployment: Deployment, text: str) -> tuple[Season | None, Token]:
    presented = UnverifiedToken(text)
    try:
        season = Season.load(deployment, presented.season) if presented.season else None
    except NotFoundError:
        raise BadLinkError("bad_link") from None
    token = presented.verified(season.secret if season else deployment.secret, deployment.now())
    # A season's secret travels in its backups, so it must never open the council's pages.
    if token.role != role or (role == "council") != (season is None):
        raise ForbiddenError("other_role")
    return season, token
