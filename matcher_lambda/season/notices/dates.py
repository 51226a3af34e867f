"""A change of the season's own dates is told once it has stood for a while, unless it is undone."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta

from matcher_lambda.season.notices.notice import EVERYONE, Notice, as_fact, notice
from matcher_lambda.season.notices.outbox import topic_of, waiting_slips
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord

CLOSED, OVER = "closed", "over"
_TIME_TO_MEND = timedelta(minutes=5)


def dates_in(record: SeasonRecord, now: datetime) -> dict[str, str]:
    """What people must act by: the end of submissions, and after the release a seat's date."""
    settings = record.settings
    if record.release:
        due = as_fact(settings.confirm_by) if settings.confirm_by else ""
        return {"confirm_by": due, "days": str(settings.days_to_confirm)}
    if settings.deadline < now:
        return {"deadline": OVER}
    return {"deadline": as_fact(settings.deadline) if record.phase(now) == "open" else CLOSED}


def is_news(known: Mapping[str, str], dates: Mapping[str, str]) -> bool:
    """Whoever knows that the deadline is over need not hear that submissions are closed."""
    deadline = dates.get("deadline")
    stays_shut = deadline == OVER or (known.get("deadline"), deadline) == (OVER, CLOSED)
    return dates != known and dates.keys() == known.keys() and not stays_shut


def news_of_dates(season: Season, old: SeasonRecord, new: SeasonRecord) -> Iterator[Notice]:
    """Its facts are the dates that people last heard of."""
    now, moved = season.now(), notice("group", EVERYONE, "dates")
    if (known := dates_in(old, now)) != dates_in(new, now):
        for slip in waiting_slips(season, "first", EVERYONE):
            untold = season.store.get(slip.key, Notice) if slip.topic == topic_of(moved) else None
            known = untold.facts if untold and untold.facts.keys() == known.keys() else known
        yield moved.with_facts(**known).not_before(now + _TIME_TO_MEND)
