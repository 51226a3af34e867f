"""What the council is asked to do once a date has passed. The clock does none of it itself."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from matcher_lambda.season.notices.times import local_time
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.state.copies import Patience
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.wording import Language, say

AskKind = Literal["run", "lapse", "round", "erase"]


@dataclass(frozen=True)
class Ask:
    what: AskKind
    since: datetime
    count: int = 0

    def in_words(self, season: Season, language: Language) -> str:
        title = in_language(season.record.settings.title, language)
        date = local_time(season, self.since, language)
        return say(f"outbox.ask_{self.what}", language, title=title, date=date, count=self.count)


def last_date(season: Season) -> datetime:
    record, settings = season.record, season.record.settings
    dates = [settings.deadline, settings.results_expected, settings.confirm_by]
    dates += [
        record.release.at if record.release else None,
        *(own.released_at for own in record.rounds),
    ]
    return max(filter(None, dates))


def asks_of(season: Season, patience: Patience | None = None) -> list[Ask]:
    record, settings, now = season.record, season.record.settings, season.now()
    expiry = last_date(season) + timedelta(days=settings.keep_days)
    if expiry < now:
        return [Ask("erase", expiry)]
    asks, end = [], max([settings.deadline, *record.extensions.values()])
    if record.release is None and not record.sealed and end < now:
        asks.append(Ask("run", end))
    if (later := record.open_round) and later.until and later.until < now:
        asks.append(Ask("round", later.until))
    if season.phase == "released" and settings.confirm_by and settings.confirm_by < now:
        everyone = directory_of(season, patience, as_released=True).everyone.values()
        if overdue := [own.confirm_by for own in everyone if own.confirm_by and own.is_overdue]:
            asks.append(Ask("lapse", max(overdue), len(overdue)))
    return asks
