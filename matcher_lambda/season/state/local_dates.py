"""A day and an hour in the season's time zone, as mails, texts and files write them."""

from datetime import datetime
from zoneinfo import ZoneInfo

from matcher_lambda.season.state.settings import Settings
from matcher_lambda.wording import Language


def written_day(
    settings: Settings, moment: datetime, language: Language, *, year: bool = True
) -> str:
    """Outside Israel, English names the month: 03.04 is in March to some of its readers."""
    local = moment.astimezone(ZoneInfo(settings.time_zone))
    if language == "en" and not settings.is_in_israel:
        return f"{local.day} {local:%b %Y}" if year else f"{local.day} {local:%b}"
    return f"{local:%d.%m.%Y}" if year else f"{local:%d.%m}"


def on_clock(settings: Settings, moment: datetime) -> str:
    return f"{moment.astimezone(ZoneInfo(settings.time_zone)):%H:%M}"
