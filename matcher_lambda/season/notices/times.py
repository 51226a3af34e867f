"""A time as a notice gives it, and the hours in which the clock sends no text."""

from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

from matcher_lambda.season.state.local_dates import written_day
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import Settings
from matcher_lambda.wording import Language, say

_ISRAEL = ("Asia/Jerusalem", "Asia/Tel_Aviv", "Israel")
_FRIDAY, _SATURDAY = 4, 5
_STEP = timedelta(minutes=15)
_STEPS_A_WEEK = timedelta(weeks=1) // _STEP
# A text that comes later than this before a date is of little use.
_TIME_TO_ACT = timedelta(hours=2)


def local_time(season: Season, moment: datetime, language: Language) -> str:
    zone = season.record.settings.time_zone
    local = moment.astimezone(ZoneInfo(zone))
    if zone in _ISRAEL:
        name = say("mail.israel_time", language)
    elif zone.startswith("Etc/") or "/" not in zone:
        name = f"{local:UTC%z}".removesuffix("+0000")
    else:
        name = say("mail.city_time", language, city=zone.rpartition("/")[2].replace("_", " "))
    return f"{written_day(season.record.settings, moment, language)} {local:%H:%M} ({name})"


def next_morning(settings: Settings, after: datetime) -> datetime:
    local = after.astimezone(ZoneInfo(settings.time_zone))
    day = local.date() + timedelta(days=local.hour >= 8)
    return datetime.combine(day, time(8), local.tzinfo).astimezone(UTC)


def is_quiet(settings: Settings, moment: datetime) -> bool:
    local = moment.astimezone(ZoneInfo(settings.time_zone))
    is_friday_night = local.weekday() == _FRIDAY and local.hour >= settings.shabbat_from
    is_saturday = local.weekday() == _SATURDAY and local.hour < settings.shabbat_until
    is_day = settings.texts_from <= local.hour < settings.texts_until
    return (settings.is_in_israel and (is_friday_night or is_saturday)) or not is_day


def end_of_quiet(settings: Settings, moment: datetime) -> datetime:
    return _nearest_allowed(settings, moment, _STEP)


def time_for_text(settings: Settings, due: datetime, date: datetime) -> datetime:
    """It waits out the quiet hours. If that would be too late for `date`, it goes before them."""
    after = end_of_quiet(settings, due)
    is_in_time = after == due or after <= date - _TIME_TO_ACT
    return after if is_in_time else _nearest_allowed(settings, due, -_STEP)


def _nearest_allowed(settings: Settings, moment: datetime, step: timedelta) -> datetime:
    if not is_quiet(settings, moment):
        return moment
    start = moment.astimezone(UTC).replace(minute=moment.minute // 15 * 15, second=0, microsecond=0)
    times = (start + step * n for n in range(1, _STEPS_A_WEEK))
    return next((at for at in times if not is_quiet(settings, at)), moment)
