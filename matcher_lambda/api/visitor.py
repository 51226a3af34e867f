"""What anyone can do without a link. On AWS these routes are throttled apart from the others."""

from datetime import datetime

from flask import Blueprint
from pydantic import Field

from matcher_lambda.api import web
from matcher_lambda.api.answers import Accepted, InSeason, season_fields
from matcher_lambda.api.endpoint import Answer, Query
from matcher_lambda.api.forms import AskedQuestion, asked_by_council
from matcher_lambda.api.permissions import ClaimAccess, anyone, claimant
from matcher_lambda.formats.feedback.rule_words import rule_in_words
from matcher_lambda.season.enrolment.claims import confirm_claim
from matcher_lambda.season.enrolment.lost_link import LostLink, resend_link
from matcher_lambda.season.enrolment.registration import Registration, register
from matcher_lambda.season.parties.places import lists_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.submissions.revisions import report_in_force
from matcher_lambda.season.visits.bookings import bookings_of

routes = Blueprint("visitor", __name__, url_prefix="/api/visitor")
claim_routes = Blueprint("claim", __name__, url_prefix="/api/claim")


class RegistrationForm(InSeason):
    """`cities` gives each city's region, if it has one."""

    is_open: bool
    schools: tuple[str, ...]
    cities: dict[str, str | None]
    questions: list[AskedQuestion]


class ConfirmedClaim(InSeason):
    """The candidate's own `token`, or none while the council checks whose id it is."""

    token: str | None


class WhichProgram(Query):
    program: str = Field("", description="The program's id.")


class PublicDay(Answer):
    starts_at: datetime
    ends_at: datetime
    place: str


class PublicDays(Answer):
    """The earliest first. Nothing here says how many have booked."""

    days: list[PublicDay]


class PublishedRule(Answer):
    rule: str | None


@routes.get("/days")
@anyone
def days(season: Season, query: WhichProgram) -> PublicDays:
    """A program's visit days that are still to come, for its page."""
    listing = season.listing_of(query.program)
    is_on = season.record.settings.applications and not listing.withdrawn
    coming = bookings_of(season, listing.id).to_come(season.now()) if is_on else []
    fields = set(PublicDay.model_fields)
    return PublicDays(days=[PublicDay(**day.model_dump(include=fields)) for day in coming])


@routes.get("/rule")
@anyone
def rule(season: Season, query: WhichProgram) -> PublishedRule:
    """A program's priority rule in words, if it has one and the season publishes them."""
    party = season.program(season.listing_of(query.program).id)
    report = report_in_force(season, party) if season.record.settings.publish_rules else None
    steps = report.content.program.priority if report else None
    return PublishedRule(rule=None if steps is None else rule_in_words(steps, web.language()))


@routes.get("/registration")
@anyone
def form(season: Season) -> RegistrationForm:
    """Whether registration is open, and the schools and cities to choose from."""
    is_on = season.record.settings.registration and season.deployment.send_mail is not None
    lists = lists_of(season)
    return RegistrationForm(
        **season_fields(season),
        is_open=is_on and season.phase == "open",
        schools=lists.schools,
        cities=lists.cities,
        questions=asked_by_council(season, {}),
    )


@routes.post("/registration")
@anyone
def registration(season: Season, body: Registration) -> Accepted:
    """Register. It counts once the mailed link is opened."""
    register(season, body, web.language())
    return Accepted()


@routes.post("/lost-link")
@anyone
def lost_link(season: Season, body: LostLink) -> Accepted:
    """Ask for a link again. The answer is the same whoever is registered."""
    resend_link(season, body, web.language())
    return Accepted()


@claim_routes.post("")
@claimant
def confirm(claim: ClaimAccess) -> ConfirmedClaim:
    """Confirm a registration."""
    token = confirm_claim(claim.season, claim.token)
    return ConfirmedClaim(**season_fields(claim.season), token=token.text if token else None)
