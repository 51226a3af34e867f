"""The council's members, and setting up seasons."""

from typing import Annotated

from flask import Blueprint
from pydantic import Field, StrictStr

from matcher_lambda.api import web
from matcher_lambda.api.answers import Done, InSeason, Saved, season_fields
from matcher_lambda.api.council.common import Link
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import (
    CouncilAccess,
    council_in_season,
    council_only,
    help_desk_too_in_any_season,
    help_desk_too_without_season,
)
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.problems import warning
from matcher_lambda.season.enrolment.questions import (
    RegistrationQuestions,
    save_questions,
    with_columns,
)
from matcher_lambda.season.notices.times import local_time
from matcher_lambda.season.parties import places
from matcher_lambda.season.setup import opening
from matcher_lambda.season.setup.timetable import DateName, dates_ahead
from matcher_lambda.season.state import members
from matcher_lambda.season.state.deployment import Backups
from matcher_lambda.season.state.members import Member, MemberRole
from matcher_lambda.season.state.public import current_season_id
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record.fields import Condition
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.visits.forms import carry_questions
from matcher_lambda.season.workspace.following import carry_plans

routes = Blueprint("council_setup", __name__, url_prefix="/api/council")


class AboutMember(Document):
    name: Annotated[StrictStr, Field(pattern=r"\w", max_length=100)]


class Admission(AboutMember):
    """With no `role`, a known name keeps the one that it had, and a new one is a full member."""

    role: MemberRole | None = None


class MemberLink(Link):
    role: MemberRole


class CouncilState(Answer):
    """`current` is the season that the site shows."""

    name: str
    role: MemberRole
    can_mail: bool
    can_text: bool
    backups: Backups | None
    current: str | None
    seasons: list[str]


class Members(Answer):
    """`help_desk` names those of the `members` who are not full ones."""

    members: list[str]
    help_desk: list[str]


class SeasonSettings(InSeason):
    """The settings are under `season`."""

    condition: Condition
    attributes: tuple[str, ...]


class SavedSettings(InSeason, Saved):
    """`moved` names the later dates that a new deadline has taken along.

    With `is_told`, those who must act by a changed date will be mailed. Only the `dates_ahead` can
    be announced: a deadline is not among them while submissions are shut.
    """

    moved: list[str]
    is_told: bool
    dates_ahead: list[DateName]


@routes.get("")
@help_desk_too_without_season
def state(member: Member) -> CouncilState:
    """Whose link this is, and the council's seasons."""
    deployment = web.deployment()
    return CouncilState(
        name=member.name,
        role=member.role,
        can_mail=deployment.send_mail is not None,
        can_text=deployment.send_text is not None,
        backups=deployment.backups() if member.is_full else None,
        current=current_season_id(deployment),
        seasons=opening.season_ids(deployment),
    )


@routes.get("/members")
@council_only
def list_members(_: str) -> Members:
    """The council's members."""
    everyone = members.active_members(web.deployment())
    return Members(
        members=[own.name for own in everyone],
        help_desk=[own.name for own in everyone if not own.is_full],
    )


@routes.post("/members")
@council_only
def admit(member: str, body: Admission) -> MemberLink:
    """Add a member, get a fresh link for one, or change another's role."""
    deployment = web.deployment()
    handle = members.member_handle(deployment, body.name)
    if body.role == "help_desk" and handle == members.member_handle(deployment, member):
        raise ConflictError("limit_self")
    token = members.admit_member(deployment, body.name, body.role)
    role = members.require_member(deployment, handle).role
    what = "admit_member" if role == "full" else "admit_help_desk"
    members.log_in_current_season(deployment, member, what, member=body.name)
    return MemberLink(link=token.link(deployment.site_url, web.language()), role=role)


@routes.post("/members/dismiss")
@council_only
def dismiss(member: str, body: AboutMember) -> Done:
    """Remove another member. All their links stop working."""
    deployment = web.deployment()
    if members.member_handle(deployment, body.name) == members.member_handle(deployment, member):
        raise ConflictError("dismiss_self")
    if members.active_member(deployment, members.member_handle(deployment, body.name)):
        members.dismiss_member(deployment, body.name)
        members.log_in_current_season(deployment, member, "dismiss_member", member=body.name)
    return Done()


@routes.post("/seasons")
@council_only
def create(member: str, body: opening.NewSeason) -> InSeason:
    """Open a season, and show it on the site."""
    season = opening.open_season(web.deployment(), body, member)
    if body.after:
        earlier = Season.load(web.deployment(), body.after)
        carry_plans(earlier, season)
        carry_questions(earlier, season)
        if asked := with_columns(earlier.record, earlier.record.questions.asked):
            save_questions(
                season, member, RegistrationQuestions(questions=tuple(asked)), web.language()
            )
    return InSeason(**season_fields(season))


@routes.get("/seasons/<season_id>/settings")
@help_desk_too_in_any_season
def settings(council: CouncilAccess) -> SeasonSettings:
    """The season's settings."""
    season = council.season
    return SeasonSettings(
        **season_fields(season), condition=season.record.condition, attributes=season.attributes
    )


@routes.post("/seasons/<season_id>/settings")
@council_in_season
def save_settings(council: CouncilAccess, body: opening.SettingsChange) -> SavedSettings:
    """Change the settings. The rules are fixed once anyone has submitted."""
    saved = opening.save_settings(council.season, council.member, body)
    season, moved = saved.season, saved.moved
    times = {name: getattr(season.record.settings, name) for name in moved}
    warnings = [
        warning(f"moved_{n}", time=local_time(season, at, web.language()))
        for n, at in times.items()
    ]
    return SavedSettings(
        **season_fields(season),
        moved=moved,
        is_told=saved.is_told,
        dates_ahead=dates_ahead(season.record, season.now()),
        warnings=web.shown([*saved.warnings, *warnings]),
    )


@routes.post("/seasons/<season_id>/show")
@council_in_season
def show(council: CouncilAccess) -> Done:
    """Make this the season that the site shows."""
    opening.show_on_site(council.season, council.member)
    return Done()


@routes.get("/seasons/<season_id>/lists")
@council_in_season
def lists(council: CouncilAccess) -> places.Lists:
    """The schools and cities from which candidates choose."""
    return places.lists_of(council.season)


@routes.post("/seasons/<season_id>/lists")
@council_in_season
def save_lists(council: CouncilAccess, body: places.ListsChange) -> Done:
    """Replace the lists of schools and cities."""
    places.save_lists(council.season, council.member, body)
    return Done()
