"""Open a season, and change its settings."""

from dataclasses import dataclass
from functools import partial

from pydantic import StrictBool

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.season.notices.dates import dates_in, is_news, news_of_dates
from matcher_lambda.season.notices.outbox import telling
from matcher_lambda.season.parties.pictures import put_up_all
from matcher_lambda.season.parties.places import lists_of
from matcher_lambda.season.parties.programs import (
    ProgramEntry,
    entries_of,
    require_distinct,
    with_list,
    with_programs,
)
from matcher_lambda.season.setup.timetable import (
    dates_moved_along,
    passed_dates,
    require_dates_in_order,
    still_shut,
    without_overtaken,
)
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.lottery import Lottery
from matcher_lambda.season.state.public import CurrentSeason, publish
from matcher_lambda.season.state.public_words import publish_words, site_has_own_wording
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.season_record.fields import Kind
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.settings import NewSettings, SeasonId, Settings
from matcher_lambda.season.state.words import has_own_wording, words_of
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.revisions import versions_in_force

_PUBLISHED_RULES = {"mechanism", "choice", "public_draw"}


class NewSeason(Document):
    """A season to open. `after` names an earlier one, from which no person is copied.

    With `show` false, the site keeps showing what it showed. With `only_future`, a date that has
    passed is refused.
    """

    id: SeasonId
    settings: NewSettings
    programs: tuple[ProgramEntry, ...] = ()
    after: SeasonId | None = None
    show: StrictBool = True
    only_future: StrictBool = False


def open_season(
    deployment: Deployment,
    new: NewSeason,
    by: str,
    kind: Kind = "real",
    lottery: Lottery | None = None,
) -> Season:
    """Create the season. Repeating this changes nothing."""
    season_keys, store = keys.SeasonKeys(new.id), deployment.data
    earlier = Season.load(deployment, new.after) if new.after else None
    require_distinct(new.programs)
    require_dates_in_order(new.settings)
    passed_dates(None, new.settings, deployment.now(), refuses=new.only_future)
    lottery = store.create_or_get(season_keys.lottery, lottery or Lottery.draw())
    wanted = SeasonRecord(
        id=new.id,
        kind=kind,
        id_form=3,
        has_history=True,
        key=lottery.season_key,
        settings=Settings(**dict(new.settings)),
        commitment=lottery.commitment,
    )
    if earlier:
        wanted = with_programs(
            wanted, [entry for entry in entries_of(earlier.record) if not entry.withdrawn]
        ).with_pages_of(earlier.record)
        wanted = wanted.with_own_pages(earlier.record.own_pages)
        wanted = wanted.with_words(earlier.record.words)
    wanted = with_list(wanted, new.programs, lambda own: own.is_news)
    if store.create_or_get(season_keys.record, wanted) != wanted:
        raise ConflictError("season_exists", season=new.id)
    season = Season(deployment, wanted)
    if earlier:
        store.create(season_keys.lists, lists_of(earlier))
        put_up_all(season, earlier)
        if wanted.words:
            store.create(season_keys.words, words_of(earlier))
    if new.show:
        show_on_site(season, by, "open")
    else:
        season.log(by, "open")
    return season


def show_on_site(season: Season, by: str, what: str = "show_on_site") -> None:
    deployment, current = season.deployment, CurrentSeason(season=season.record.id)
    was_worded = site_has_own_wording(deployment)
    season.store.update(keys.CURRENT_SEASON, CurrentSeason, lambda _: current, current)
    publish(deployment)
    if was_worded or has_own_wording(season):
        publish_words(deployment)
    season.log(by, what)


class SettingsChange(Command, NewSettings):
    """With `only_future`, moving a date into the past is refused, and not only warned of."""

    only_future: StrictBool = False


@dataclass(frozen=True)
class SettingsSaved:
    """`moved` names the dates that the deadline took along. `is_told` if a notice will go out."""

    season: Season
    moved: list[str]
    is_told: bool
    warnings: list[Problem]


def save_settings(season: Season, by: str, asked: SettingsChange) -> SettingsSaved:
    old, now = season.record.settings, season.now()
    settings = without_overtaken(season.record, asked.made_of(old))
    changed, moved = settings.differences_from(old), {}
    # People submit in reliance on the rules, and a dry run must not be used to pick among them.
    if _PUBLISHED_RULES.intersection(changed) and (
        season.record.sealed or versions_in_force(season)
    ):
        raise ConflictError("rules_fixed")
    # Results may have come out early, and then the dates that were planned bind nothing.
    if season.record.release is None:
        moved = dates_moved_along(old, settings)
        settings, changed = settings.with_dates(moved), (*changed, *moved)
        require_dates_in_order(settings, changed)
    passed = passed_dates(season.record, settings, now, refuses=asked.only_future)

    deadline = {"until": settings.deadline.isoformat()} if "deadline" in changed else {}

    def edit(record: SeasonRecord) -> SeasonRecord:
        record = record.with_overtaken(getattr(old, name) for name in moved)
        if asked.seen is None:
            return record.with_settings(old, settings, season.now())
        latest = asked.made_of(record.settings).with_dates(moved)
        return record.with_settings(record.settings, latest, season.now())

    news = partial(news_of_dates, season)
    saved = season.change(
        by, "edit_settings", telling(season, edit, news), settings=changed, **deadline
    )
    if "wording" in changed:
        publish_words(season.deployment)
    is_told = is_news(dates_in(season.record, now), dates_in(saved.record, now))
    return SettingsSaved(saved, list(moved), is_told, passed + still_shut(old, saved.record, now))


def season_ids(deployment: Deployment) -> list[str]:
    return list(map(keys.folder_in, deployment.data.folders(keys.SEASONS)))
