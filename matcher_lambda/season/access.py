"""Who a token's holder is, and whether their link still works."""

from dataclasses import dataclass

from matcher_lambda.season import keys
from matcher_lambda.season.deployment import Deployment
from matcher_lambda.season.keys import Party
from matcher_lambda.season.links import Role, Token
from matcher_lambda.season.members import Member
from matcher_lambda.season.record import Staff
from matcher_lambda.season.refusals import BadLinkError, ForbiddenError, NotFoundError
from matcher_lambda.season.roster import CandidateRecord
from matcher_lambda.season.season import Season
from matcher_lambda.season.settings import Listing


@dataclass(frozen=True)
class CandidateAccess:
    season: Season
    party: Party
    candidate: CandidateRecord


@dataclass(frozen=True)
class ProgramAccess:
    season: Season
    party: Party
    listing: Listing


@dataclass(frozen=True)
class StaffAccess:
    season: Season
    staff: Staff

    def programs(self) -> list[ProgramAccess]:
        return [
            ProgramAccess(self.season, self.season.program(listing.id), listing)
            for listing in self.season.record.programs
            if listing.id in self.staff.programs
        ]

    def program(self, handle: str) -> ProgramAccess:
        for program in self.programs():
            if program.party.handle == handle:
                return program
        raise ForbiddenError("not_your_program")


def as_candidate(deployment: Deployment, text: str) -> CandidateAccess:
    token = _token_of("candidate", deployment, text)
    season = _season_of(deployment, token)
    candidate = season.store.get(season.keys.candidate(token.handle), CandidateRecord)
    if candidate is None or candidate.generation != token.generation:
        raise BadLinkError("link_revoked")
    return CandidateAccess(season, Party("candidate", token.handle), candidate)


def as_staff(deployment: Deployment, text: str) -> StaffAccess:
    token = _token_of("staff", deployment, text)
    season = _season_of(deployment, token)
    for staff in season.record.staff:
        if (staff.handle, staff.generation) == (token.handle, token.generation):
            return StaffAccess(season, staff)
    raise BadLinkError("link_revoked")


def as_member(deployment: Deployment, text: str) -> Member:
    token = _token_of("council", deployment, text)
    member = deployment.data.get(keys.member(token.handle), Member)
    if member is None or member.generation != token.generation:
        raise BadLinkError("link_revoked")
    return member


def candidate_token(season: Season, candidate: CandidateRecord) -> Token:
    handle = season.candidate(candidate.id).handle
    return Token("candidate", season.record.id, handle, candidate.generation)


def staff_token(season: Season, staff: Staff) -> Token:
    return Token("staff", season.record.id, staff.handle, staff.generation)


def _token_of(role: Role, deployment: Deployment, text: str) -> Token:
    token = Token.read(deployment, text)
    if token.role != role:
        raise ForbiddenError("other_role")
    return token


def _season_of(deployment: Deployment, token: Token) -> Season:
    try:
        return Season.load(deployment, token.season)
    except NotFoundError:
        raise BadLinkError("link_revoked") from None
