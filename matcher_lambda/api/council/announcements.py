"""The council's own announcements, by mail and as a banner on the site."""

from datetime import datetime

from matcher_lambda.api.answers import Done, InSeason, Job, StartedJob, season_fields
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.season.enrolment.registration import Short
from matcher_lambda.season.jobs.job import job_record
from matcher_lambda.season.messages.announcements import (
    Announcement,
    NewAnnouncement,
    Words,
    announcements_of,
    send_test,
    start_announcing,
)
from matcher_lambda.season.messages.audiences import Addressees, addressees_of
from matcher_lambda.season.parties.roster import people_of
from matcher_lambda.season.state.record import SeasonRecord
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.settings import Banner
from matcher_lambda.season.storage.parallel import in_parallel

routes = season_routes("announcements")


class Trial(Words):
    address: Short


class BannerRequest(Command):
    """Null takes the banner off."""

    banner: Banner | None


class AudienceSize(Answer):
    """`without_address` of them cannot be mailed, as far as the last summary knows.

    `parents` of them have a parent who can get a copy.
    """

    candidates: int
    programs: int
    without_address: int
    parents: int


class SentAnnouncement(Answer):
    at: datetime
    by: str
    audience: str
    words: Words
    count: int
    job: Job | None


class Announcements(InSeason):
    """Newest first."""

    announcements: list[SentAnnouncement]


@routes.get("/announcements")
@council_in_season
def sent(council: CouncilAccess) -> Announcements:
    """What the council has announced."""
    season = council.season

    def shown(item: tuple[str, Announcement]) -> SentAnnouncement:
        name, own = item
        job = job_record(season, f"announce-{name}")
        return SentAnnouncement(
            **{fact: getattr(own, fact) for fact in ("at", "by", "audience", "words")},
            count=len(own.candidates) + len(own.staff),
            job=Job.of(season, job) if job else None,
        )

    listed = in_parallel(shown, list(announcements_of(season).items()))
    return Announcements(**season_fields(season), announcements=listed)


@routes.post("/announcements")
@council_in_season
def announce(council: CouncilAccess, body: NewAnnouncement) -> StartedJob:
    """Mail an announcement, with each reader's own link. A repeat within minutes mails nobody."""
    return StartedJob.of(council.season, start_announcing(council.season, council.member, body))


@routes.post("/announcements/audience")
@council_in_season
def audience(council: CouncilAccess, body: Addressees) -> AudienceSize:
    """How many a mailing to this audience would reach now."""
    season = council.season
    (candidates, staff), people = addressees_of(season, body), people_of(season).values
    unreachable = sum(handle in people and not people[handle].email for handle in candidates)
    return AudienceSize(
        candidates=len(candidates),
        programs=sum(len(own.programs) for own in staff),
        without_address=unreachable + sum(not season.addresses_of(own) for own in staff),
        parents=sum(bool(people[h].contacts.parent_email) for h in candidates if h in people),
    )


@routes.post("/announcements/test")
@council_in_season
def trial(council: CouncilAccess, body: Trial) -> Done:
    """Mail an announcement to one address only, in each language."""
    send_test(council.season, council.member, body, body.address.strip())
    return Done()


@routes.post("/banner")
@council_in_season
def banner(council: CouncilAccess, body: BannerRequest) -> InSeason:
    """Put a banner at the top of the season's pages, or take it off."""
    what = "set_banner" if body.banner else "remove_banner"

    def edit(record: SeasonRecord) -> SeasonRecord:
        if record.banner != body.banner:
            body.require_as_seen(banner=record.banner)
        return record.with_banner(body.banner)

    return InSeason(**season_fields(council.season.change(council.member, what, edit)))
