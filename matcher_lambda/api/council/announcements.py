"""The council's own announcements, by mail and as a banner on the site."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import cache, partial
from typing import Literal

from pydantic import StrictBool

from matcher_lambda.api import web
from matcher_lambda.api.answers import Done, InSeason, Job, Saved, StartedJob, season_fields
from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.formats.exports.segments import segments_of
from matcher_lambda.season.enrolment.registration import Short
from matcher_lambda.season.jobs.job import job_record
from matcher_lambda.season.messages.announcements import (
    Announcement,
    NewAnnouncement,
    Sms,
    Words,
    announcement_notice,
    announcements_of,
    send_test,
    start_announcing,
)
from matcher_lambda.season.messages.audiences import Addressees, addressees_of
from matcher_lambda.season.notices.outbox import failed_slips, topic_of, waiting_slips
from matcher_lambda.season.parties.roster import people_of
from matcher_lambda.season.parties.texting import Dated, date_text, number_to_text
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.setup.timetable import DateName, dates_ahead, passed_banner
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.settings import Banner, Text, in_language
from matcher_lambda.season.state.words import voice_for_candidate
from matcher_lambda.season.storage.keys import Party
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.wording.voice import speaking

routes = season_routes("announcements")


class Trial(Words):
    address: Short


class BannerRequest(Command):
    """Null takes the banner off. With `only_future`, one whose time has passed is refused."""

    banner: Banner | None
    only_future: StrictBool = False


class SavedBanner(InSeason, Saved):
    """A warning says if its time has passed, so that it does not show."""


class Audience(Addressees):
    """To count texts, give an announcement's `sms`, or the `letter` of a mailing."""

    sms: Sms | None = None
    letter: Literal["link", "reminder", "result", "confirm"] | None = None


class AudienceSize(Answer):
    """`without_address` of them cannot be mailed, as far as the last summary knows.

    `parents` of them have a parent who can get a copy. The text would go to `phones`, in
    `segments` all told.
    """

    candidates: int
    programs: int
    without_address: int
    parents: int
    phones: int
    segments: int


class SentAnnouncement(Answer):
    """Of its mails and texts, `waiting` have yet to go, and `failed` are listed as failures."""

    at: datetime
    by: str
    audience: str
    words: Words
    sms: Text | None
    count: int
    waiting: int
    failed: int
    job: Job | None


class Announcements(InSeason):
    """Newest first. The `dates_ahead` are those that people can still act by, or wait for."""

    announcements: list[SentAnnouncement]
    dates_ahead: list[DateName]


@routes.get("/announcements")
@council_in_season
def sent(council: CouncilAccess) -> Announcements:
    """What the council has announced."""
    season = council.season
    waiting, failed = (
        Counter(own.topic for own in slips(season)) for slips in (waiting_slips, failed_slips)
    )

    def shown(item: tuple[str, Announcement]) -> SentAnnouncement:
        name, own = item
        job = job_record(season, f"announce-{name}")
        topic = topic_of(announcement_notice("candidate", "", name))
        return SentAnnouncement(
            **{fact: getattr(own, fact) for fact in ("at", "by", "audience", "words", "sms")},
            waiting=waiting[topic],
            failed=failed[topic],
            count=len(own.candidates) + len(own.staff),
            job=Job.of(season, job) if job else None,
        )

    listed = in_parallel(shown, list(announcements_of(season).items()))
    ahead = dates_ahead(season.record, season.now())
    return Announcements(**season_fields(season), announcements=listed, dates_ahead=ahead)


@routes.post("/announcements")
@council_in_season
def announce(council: CouncilAccess, body: NewAnnouncement) -> StartedJob:
    """Mail an announcement, with each reader's own link. A repeat reaches nobody twice."""
    return StartedJob.of(council.season, start_announcing(council.season, council.member, body))


@routes.post("/announcements/audience")
@council_in_season
def audience(council: CouncilAccess, body: Audience) -> AudienceSize:
    """How many a mailing to this audience would reach now."""
    season = council.season
    (candidates, staff), people = addressees_of(season, body), people_of(season).values
    unreachable = sum(handle in people and not people[handle].email for handle in candidates)
    texts = list(_texts(season, body, candidates)) if season.deployment.send_text else []
    return AudienceSize(
        phones=len(texts),
        segments=sum(map(segments_of, texts)),
        candidates=len(candidates),
        programs=sum(len(own.programs) for own in staff),
        without_address=unreachable + sum(not season.addresses_of(own) for own in staff),
        parents=sum(bool(people[h].contacts.parent_email) for h in candidates if h in people),
    )


def _texts(season: Season, asked: Audience, handles: Sequence[str]) -> Iterator[str]:
    everyone, due = directory_of(season).everyone, season.record.settings.confirm_by
    voice_in = cache(partial(voice_for_candidate, season))
    for own in (
        everyone[h] for h in handles if h in everyone and number_to_text(season, everyone[h].person)
    ):
        dates: dict[str | None, tuple[Dated, datetime | None]] = {
            "reminder": ("rank", season.deadline_for(Party("candidate", own.handle))),
            "result": ("result", due),
            "confirm": ("answer", own.confirm_by),
        }
        about, date = dates.get(asked.letter, ("rank", None))
        if asked.sms:
            yield in_language(asked.sms, own.person.language or season.language)
        elif date and date > season.now():
            with speaking(voice_in(own.person.added_language)):
                text = date_text(season, own.person, about, date)
            yield text


@routes.post("/announcements/test")
@council_in_season
def trial(council: CouncilAccess, body: Trial) -> Done:
    """Mail an announcement to one address only, in each language."""
    send_test(council.season, council.member, body, body.address.strip())
    return Done()


@routes.post("/banner")
@council_in_season
def banner(council: CouncilAccess, body: BannerRequest) -> SavedBanner:
    """Put a banner at the top of the season's pages, or take it off."""
    what = "set_banner" if body.banner else "remove_banner"
    passed = passed_banner(body.banner, council.season.now(), refuses=body.only_future)

    def edit(record: SeasonRecord) -> SeasonRecord:
        if record.banner != body.banner:
            body.require_as_seen(banner=record.banner)
        return record.with_banner(body.banner)

    season = council.season.change(council.member, what, edit)
    return SavedBanner(**season_fields(season), warnings=web.shown(passed))
