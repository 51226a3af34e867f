"""Post what has become due. A tick may come twice, or late: nobody gets a notice twice for it."""

from datetime import timedelta

from pydantic import AwareDatetime

from matcher_lambda.season.clock.agenda import agenda_of
from matcher_lambda.season.clock.asks import last_date
from matcher_lambda.season.notices.outbox import spread
from matcher_lambda.season.state.copies import TO_THE_END
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.store import Record

# People, visits and seats change without the record. In a season that is over, none does.
_AFTERMATH = timedelta(days=60)
_WHILE_BUSY, _WHEN_OVER = timedelta(minutes=5), timedelta(hours=6)


class _Look(Record):
    """The agenda is read again at `next_at`, or as soon as the record's `marks` differ."""

    at: AwareDatetime
    next_at: AwareDatetime
    marks: str


class _Posted(Record):
    """It only saves work. The mail logs are what keeps a notice from going twice."""

    names: tuple[str, ...] = ()


def post_what_is_due(season: Season) -> None:
    if not season.record.settings.remind_days:
        return
    store, keys, now = season.store, season.keys, season.now()
    marks = season.handle(season.record.model_dump_json())
    look = store.get(keys.clock("look"), _Look)
    if look and look.marks == marks and look.at <= now < look.next_at:
        return
    agenda = agenda_of(season, TO_THE_END)
    notices = (own.notice for own in agenda if own.at <= now)
    due = {season.handle(own.model_dump_json())[:10]: own for own in notices}
    posted = store.get(keys.clock("posted"), _Posted) or _Posted()
    known = set(posted.names)
    spread(season, (own for name, own in due.items() if name not in known))
    if due.keys() != known:
        store.write(keys.clock("posted"), _Posted(names=tuple(due)))
    is_over = season.record.open_round is None and now > last_date(season) + _AFTERMATH
    times = [now + (_WHEN_OVER if is_over else _WHILE_BUSY)]
    times += [own.at if own.at > now else own.until for own in agenda]
    store.write(keys.clock("look"), _Look(at=now, next_at=min(times), marks=marks))
