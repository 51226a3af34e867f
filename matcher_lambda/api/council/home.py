"""The year at a glance, and the years side by side."""

from collections import Counter
from datetime import date, timedelta
from itertools import accumulate
from typing import Literal
from zoneinfo import ZoneInfo

from flask import Blueprint

from matcher_lambda.api import web
from matcher_lambda.api.council.readiness import GroupCounts, group_counts
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season, council_only
from matcher_lambda.core.statistics import Statistics
from matcher_lambda.season.parties.mail_log import mail_log
from matcher_lambda.season.parties.places import lists_of
from matcher_lambda.season.parties.roster import candidate_handles
from matcher_lambda.season.parties.summary import Readiness, readiness_of
from matcher_lambda.season.runs.run_record import run_record
from matcher_lambda.season.seats.directory import Directory, directory_of
from matcher_lambda.season.setup.opening import season_ids
from matcher_lambda.season.state.public import current_season_id
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import Text
from matcher_lambda.season.storage.parallel import in_parallel

routes = Blueprint("council_home", __name__, url_prefix="/api/council")

Stage = Literal["setup", "visits", "ranking", "match", "seats"]
Task = Literal["contact", "privacy", "lists", "programs", "addresses", "people", "links", "shown"]

# Lists are taken all year. The council's attention turns to them this long before the deadline.
_RANKING_PERIOD = timedelta(weeks=3)


class Day(Answer):
    """How many had registered, and how many of them had a list, by the end of this day."""

    day: date
    registered: int
    listed: int


class Home(GroupCounts):
    """`checklist` says which steps of setting up are done. It is empty once submissions close."""

    stage: Stage
    checklist: dict[Task, bool]
    days: list[Day]
    unconfirmed: int
    unreached_programs: int


class Year(Answer):
    """There are no `statistics` before the season's release."""

    id: str
    title: Text
    programs: int
    institutions: int
    candidates: int
    statistics: Statistics | None


class Years(Answer):
    """By deadline, the earliest first."""

    years: list[Year]


def _checklist(season: Season, directory: Directory) -> dict[Task, bool]:
    record, settings, lists = season.record, season.record.settings, lists_of(season)
    staff = [own for own in record.staff if not season.withdrawn_programs >= set(own.programs)]
    done: dict[Task, bool] = {
        "contact": bool(settings.contact),
        "privacy": bool(settings.privacy),
        "programs": bool(record.programs),
        "addresses": bool(staff) and all(map(season.addresses_of, staff)),
    }
    if settings.registration and season.deployment.send_mail:
        done["lists"] = bool(lists.schools and lists.cities)
    else:
        done["people"] = bool(directory.everyone)
    if season.deployment.send_mail:
        logs = in_parallel(lambda own: mail_log(season, own.handle), staff)
        done["links"] = bool(logs) and all(log.has_had_mail for log in logs)
    return done | {"shown": current_season_id(season.deployment) == record.id}


def _days(season: Season, summary: Readiness, directory: Directory) -> list[Day]:
    zone = ZoneInfo(season.record.settings.time_zone)
    everyone = [(own, summary.about(handle)) for handle, own in directory.everyone.items()]
    joined = (own.person.registered_at or noted.registered_at for own, noted in everyone)
    registered = Counter(at.astimezone(zone).date() for at in joined if at)
    with_list = (
        noted.listed_at or own.submission.receipt.at
        for own, noted in everyone
        if own.submission and own.has_list
    )
    listed = Counter(at.astimezone(zone).date() for at in with_list if at)
    if not registered:
        return []
    end = min(season.now(), season.record.settings.deadline).astimezone(zone).date()
    days = sorted({min(*registered, *listed, end) - timedelta(1), *registered, *listed, end})
    totals = [accumulate([counts[day] for day in days]) for counts in (registered, listed)]
    return [Day(day=day, registered=r, listed=n) for day, r, n in zip(days, *totals, strict=True)]


@routes.get("/seasons/<season_id>/home")
@council_in_season
def home(council: CouncilAccess) -> Home:
    """Where the year stands."""
    season = council.season
    summary, directory = readiness_of(season), directory_of(season)
    ranking_from = season.record.settings.deadline - _RANKING_PERIOD
    checklist = _checklist(season, directory) if season.phase == "open" else {}
    stage: Stage = "seats" if season.phase == "released" else "match"
    if checklist:
        stage = "visits" if season.now() < ranking_from else "ranking"
        stage = stage if checklist["shown"] and checklist["programs"] else "setup"
    return Home(
        **dict(group_counts(summary, directory)),
        stage=stage,
        checklist=checklist,
        days=_days(season, summary, directory),
        unconfirmed=len(summary.unconfirmed),
        unreached_programs=sum(bool(summary.mail_failure(s.handle)) for s in season.record.staff),
    )


@routes.get("/years")
@council_only
def years(_: str) -> Years:
    """The figures of each season's released result."""
    deployment = web.deployment()
    seasons = in_parallel(lambda id_: Season.load(deployment, id_), season_ids(deployment))
    live = [season for season in seasons if season.record.condition == "live"]

    def year(season: Season) -> Year:
        record = season.record
        run = run_record(season, record.release.run) if record.release else None
        taking_part = {listing.id for listing in record.programs} - season.withdrawn_programs
        return Year(
            id=record.id,
            title=record.settings.title,
            programs=len(taking_part),
            institutions=sum(not taking_part.isdisjoint(own.programs) for own in record.staff),
            candidates=run.statistics.candidates if run else len(candidate_handles(season)),
            statistics=run.statistics if run else None,
        )

    return Years(years=in_parallel(year, sorted(live, key=lambda s: s.record.settings.deadline)))
