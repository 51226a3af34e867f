"""Who may call a route. Every route has one of these decorators, or the API does not start.

The help desk is refused by all but those that have it in their name.
"""

from dataclasses import dataclass

from matcher_lambda.api import web
from matcher_lambda.api.endpoint import Permission
from matcher_lambda.season.parties.access import (
    CandidateAccess,
    ProgramAccess,
    StaffAccess,
    as_candidate,
    as_member,
    as_staff,
    holder_of_link,
    in_season,
)
from matcher_lambda.season.state.authenticator import require_pass
from matcher_lambda.season.state.links import Token
from matcher_lambda.season.state.members import Member, require_full
from matcher_lambda.season.state.public import current_season_id
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError, ForbiddenError, NotFoundError


@dataclass(frozen=True)
class CouncilAccess:
    """A `reader` of the help desk must get nothing that comes from a report or a dry run."""

    season: Season
    reader: Member

    @property
    def member(self) -> str:
        """The name under which their changes are logged."""
        return self.reader.name


@dataclass(frozen=True)
class ClaimAccess:
    season: Season
    token: Token


def _current_season() -> Season:
    season_id = current_season_id(web.deployment())
    if season_id is None:
        raise NotFoundError("no_season")
    return Season.load(web.deployment(), season_id)


def _claim() -> ClaimAccess:
    return ClaimAccess(*in_season("claim", web.deployment(), web.token()))


def _candidate() -> CandidateAccess:
    return as_candidate(web.deployment(), web.token())


def _staff() -> StaffAccess:
    return as_staff(web.deployment(), web.token())


def _director(handle: str) -> StaffAccess:
    staff = _staff()
    staff.program(handle)
    if not staff.is_director:
        raise ForbiddenError("not_director")
    return staff


def _program(handle: str) -> ProgramAccess:
    return _staff().program(handle)


def _directed(handle: str) -> ProgramAccess:
    return _director(handle).program(handle)


def _any_member() -> Member:
    return as_member(web.deployment(), web.token())


def _member() -> str:
    return require_full(_any_member()).name


def _holder_of_link() -> Member:
    return holder_of_link(web.deployment(), web.token())


def _member_with_code() -> str:
    member = require_full(_holder_of_link())
    require_pass(web.deployment(), member, web.token())
    return member.name


def _in_any_season(season_id: str) -> CouncilAccess:
    member = require_full(_any_member())
    return CouncilAccess(Season.load(web.deployment(), season_id), member)


def _require_live(season: Season) -> None:
    if season.record.condition != "live":
        raise ConflictError("season_unavailable")


def _in_live_season(season_id: str) -> CouncilAccess:
    council = _in_any_season(season_id)
    _require_live(council.season)
    return council


def _desk_in_any_season(season_id: str) -> CouncilAccess:
    member = _any_member()
    return CouncilAccess(Season.load(web.deployment(), season_id), member)


def _desk_in_live_season(season_id: str) -> CouncilAccess:
    desk = _desk_in_any_season(season_id)
    _require_live(desk.season)
    return desk


anyone = Permission("Anyone, about the season that the site shows.", _current_season, False)
claimant = Permission("Whoever was mailed this registration's link.", _claim)
candidate_only = Permission("A candidate, about themselves.", _candidate)
staff_only = Permission("The staff of an institution's programs.", _staff)
director_only = Permission("This program's director, or a holder of its shared link.", _director)
program_director = Permission(director_only.description, _directed)
program_only = Permission("The staff of this program.", _program)
council_only = Permission("A full member of the council.", _member)
council_with_code = Permission(
    "A full member with a pass, even if codes are not required.", _member_with_code
)
council_in_season = Permission(council_only.description, _in_live_season)
council_in_any_season = Permission(
    "A full member, also while the season is being restored or erased.", _in_any_season
)
_ANY_MEMBER = "Any council member, of the help desk too"
help_desk_too = Permission(f"{_ANY_MEMBER}.", _desk_in_live_season)
help_desk_too_in_any_season = Permission(
    f"{_ANY_MEMBER}, also while the season is being restored or erased.", _desk_in_any_season
)
help_desk_too_without_season = Permission(help_desk_too.description, _any_member)
help_desk_too_before_code = Permission(f"{_ANY_MEMBER}, before giving a code.", _holder_of_link)
