"""Post what has become due. A tick may come twice, or late: nobody gets a notice twice for it."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta

from pydantic import AwareDatetime

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.clock.agenda import Due, Purpose, agenda_of
from matcher_lambda.season.clock.asks import last_date
from matcher_lambda.season.notices.notice import Channel
from matcher_lambda.season.notices.outbox import spread
from matcher_lambda.season.state.copies import TO_THE_END
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.store import Record

# People, visits and seats change without the record. In a season that is over, none does.
_AFTERMATH = timedelta(days=60)
_WHILE_BUSY, _WHEN_OVER = timedelta(minutes=5), timedelta(hours=6)
_MOST_PLANNED = 50


class Planned(Document):
    at: AwareDatetime
    purpose: Purpose
    channel: Channel
    count: int


class Look(Record):
    """The agenda is read again at `next_at`, or as soon as the record's `marks` differ."""

    at: AwareDatetime
    next_at: AwareDatetime
    marks: str
    planned: tuple[Planned, ...] = ()


class _Posted(Record):
    """It only saves work. The mail logs are what keeps a notice from going twice."""

    names: tuple[str, ...] = ()


def _marks_of(season: Season) -> str:
    return season.handle(season.record.model_dump_json())


def _last_look(season: Season) -> Look | None:
    """If it still holds."""
    look = season.store.get(season.keys.clock("look"), Look)
    is_good = look and look.marks == _marks_of(season) and look.at <= season.now() < look.next_at
    return look if is_good else None


def _look_at(season: Season, agenda: Sequence[Due], now: datetime) -> Look:
    is_over = season.record.open_round is None and now > last_date(season) + _AFTERMATH
    times = [now + (_WHEN_OVER if is_over else _WHILE_BUSY)]
    times += [own.at if own.at > now else own.until for own in agenda]
    coming = Counter((own.at, own.purpose, own.channel) for own in agenda if own.at > now)
    planned = tuple(
        Planned(at=at, purpose=purpose, channel=channel, count=count)
        for (at, purpose, channel), count in sorted(coming.items())[:_MOST_PLANNED]
    )
    return Look(at=now, next_at=min(times), marks=_marks_of(season), planned=planned)


def what_is_planned(season: Season) -> Look:
    """The clock's own count, so that a request need not go through every person and program."""
    return _last_look(season) or _look_at(season, agenda_of(season), season.now())


def post_what_is_due(season: Season) -> None:
    if not season.record.settings.remind_days or _last_look(season):
        return
    store, keys, now = season.store, season.keys, season.now()
    agenda = agenda_of(season, TO_THE_END)
    notices = (own.notice for own in agenda if own.at <= now)
    due = {season.handle(own.model_dump_json())[:10]: own for own in notices}
    posted = store.get(keys.clock("posted"), _Posted) or _Posted()
    known = set(posted.names)
    spread(season, (own for name, own in due.items() if name not in known))
    if due.keys() != known:
        store.write(keys.clock("posted"), _Posted(names=tuple(due)))
    store.write(keys.clock("look"), _look_at(season, agenda, now))
