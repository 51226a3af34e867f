"""Open a season, and change its settings."""

from functools import partial

from pydantic import StrictBool

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.notices.dates import news_of_dates
from matcher_lambda.season.notices.outbox import telling
from matcher_lambda.season.parties.places import lists_of
from matcher_lambda.season.parties.programs import (
    ProgramEntry,
    entries_of,
    require_distinct,
    with_programs,
)
from matcher_lambda.season.setup.timetable import (
    dates_moved_along,
    require_dates_in_order,
    without_overtaken,
)
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.lottery import Lottery
from matcher_lambda.season.state.public import CurrentSeason, publish
from matcher_lambda.season.state.record import Kind, SeasonRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.settings import NewSettings, SeasonId, Settings
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.revisions import versions_in_force

_PUBLISHED_RULES = {"mechanism", "choice", "public_draw"}


class NewSeason(Document):
    """A season to open. `after` names an earlier one, from which no person is copied.

    With `show` false, the site keeps showing what it showed.
    """

    id: SeasonId
    settings: NewSettings
    programs: tuple[ProgramEntry, ...] = ()
    after: SeasonId | None = None
    show: StrictBool = True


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
        )
    wanted = with_programs(wanted, new.programs)
    if store.create_or_get(season_keys.record, wanted) != wanted:
        raise ConflictError("season_exists", season=new.id)
    if earlier:
        store.create(season_keys.lists, lists_of(earlier))
    season = Season(deployment, wanted)
    if new.show:
        show_on_site(season, by, "open")
    else:
        season.log(by, "open")
    return season


def show_on_site(season: Season, by: str, what: str = "show_on_site") -> None:
    current = CurrentSeason(season=season.record.id)
    season.store.update(keys.CURRENT_SEASON, CurrentSeason, lambda _: current, current)
    publish(season.deployment)
    season.log(by, what)


class SettingsChange(Command, NewSettings):
    pass


def save_settings(season: Season, by: str, asked: SettingsChange) -> tuple[Season, list[str]]:
    """Returns the names of the dates that the deadline took along, too."""
    old = season.record.settings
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

    deadline = {"until": settings.deadline.isoformat()} if "deadline" in changed else {}

    def edit(record: SeasonRecord) -> SeasonRecord:
        record = record.with_overtaken(getattr(old, name) for name in moved)
        if asked.seen is None:
            return record.with_settings(old, settings, season.now())
        latest = asked.made_of(record.settings).with_dates(moved)
        return record.with_settings(record.settings, latest, season.now())

    news = partial(news_of_dates, season)
    return season.change(
        by, "edit_settings", telling(season, edit, news), settings=changed, **deadline
    ), list(moved)


def season_ids(deployment: Deployment) -> list[str]:
    return list(map(keys.folder_in, deployment.data.folders(keys.SEASONS)))
