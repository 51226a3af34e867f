"""When things happen in a generated year. Day 0 is the deadline's."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Literal, NamedTuple, Self
from zoneinfo import ZoneInfo

Stage = Literal["visits", "ranking", "deadline", "confirmations", "end"]

ZONE = ZoneInfo("Asia/Jerusalem")
OPENING = -84
ROSTERS = range(OPENING + 1, -24, 4)
VISITS = (-63, -48, -35, -24, -13)
FIRST_LISTS, EARLY_REPORTS, REPORTS, DRY_RUN = -45, -19, range(-10, -6), -6
RESULTS, CONFIRM_BY, ROUNDS = 3, 13, (14, 23)
# A stage is shown as it is at the start of this day.
DAY_OF: Mapping[Stage, int] = {
    "visits": -42,
    "ranking": -5,
    "deadline": 1,
    "confirmations": 7,
    "end": 33,
}
MORNING, NOON, AFTERNOON, EVENING = 9, 12, 16, 20

_THURSDAY, _FRIDAY, _SATURDAY = 3, 4, 5


class Scene(NamedTuple):
    """Those of one hour and `step` do not depend on each other. `who` is a party's id."""

    day: int
    hour: int
    step: str
    act: Callable[[], object]
    who: str = ""


@dataclass(frozen=True)
class Timetable:
    last_day: date

    @classmethod
    def with_today(cls, day: int, now: datetime) -> Self:
        return cls(now.astimezone(ZONE).date() - timedelta(day))

    def at(self, day: int, hour: int, minute: int = 0) -> datetime:
        return datetime.combine(self.last_day + timedelta(day), time(hour, minute), ZONE)

    def end_of(self, day: int) -> datetime:
        return self.at(day, 23, 59)

    def working_day(self, day: int) -> int:
        """The Thursday before, if this is a Friday or a Saturday."""
        weekday = self.at(day, NOON).weekday()
        return day - (weekday - _THURSDAY) if weekday in (_FRIDAY, _SATURDAY) else day
