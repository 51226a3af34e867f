"""Who delivers a season's notices just now, and whether a service has refused the whole account."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Self

from pydantic import AwareDatetime, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.notices.notice import Channel
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.store import Record

# Each but the last is 15 seconds short of a whole minute, so that the minute's tick finds it due.
_RETRY_SECONDS = (15, 45, 165, 285, 885, 1785, 3600)
_LONGEST_PAUSE = timedelta(minutes=15)


def wait_after(tries: int) -> timedelta:
    """How long to wait after a try has failed, when so many had failed before it."""
    return timedelta(seconds=_RETRY_SECONDS[min(tries, len(_RETRY_SECONDS) - 1)])


class Pause(Document):
    """`cause` is the code of a refusal. One more try is made at `until`."""

    cause: str
    since: AwareDatetime
    until: AwareDatetime
    tries: int = 0

    def holds(self, now: datetime) -> bool:
        return now < self.until <= now + _LONGEST_PAUSE


class Dispatch(Record):
    """`courier` has the lease `until` then. With `is_wanted`, it must look again before it ends."""

    courier: str | None = None
    until: AwareDatetime | None = None
    is_wanted: bool = False
    pauses: dict[Channel, Pause] = Field(default_factory=dict)
    # A new mark each time that the channel's service has taken some letters.
    worked: dict[Channel, str] = Field(default_factory=dict)

    def working(self, channel: Channel, mark: str) -> Self:
        return self.resumed(channel).copy_with(worked=self.worked | {channel: mark})

    def held_by(self, courier: str | None, until: datetime | None = None) -> Self:
        return self.copy_with(courier=courier, until=until)

    def wanted(self, is_wanted: bool) -> Self:
        return self.copy_with(is_wanted=is_wanted)

    def paused(self, channel: Channel, cause: str, now: datetime) -> Self:
        """A server that is down is asked every minute. Refused logins could lock the account."""
        old = self.pauses.get(channel)
        tries = old.tries + 1 if old else 0
        wait = min(wait_after(0 if cause.endswith("unreachable") else tries), _LONGEST_PAUSE)
        pause = Pause(cause=cause, since=old.since if old else now, until=now + wait, tries=tries)
        return self.copy_with(pauses=self.pauses | {channel: pause})

    def resumed(self, *channels: Channel) -> Self:
        return self.copy_with(
            pauses={c: own for c, own in self.pauses.items() if c not in channels}
        )

    def is_paused(self, channel: Channel, now: datetime) -> bool:
        return channel in self.pauses and self.pauses[channel].holds(now)


def dispatch_of(season: Season) -> Dispatch:
    return season.store.get(season.keys.dispatch, Dispatch) or Dispatch()


def change_dispatch(season: Season, change: Callable[[Dispatch], Dispatch]) -> Dispatch:
    return season.store.update(season.keys.dispatch, Dispatch, change, Dispatch())
