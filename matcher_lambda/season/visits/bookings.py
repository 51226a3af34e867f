"""One program's visit days and applications. They share a document, so no place can go twice."""

from collections.abc import Callable, Collection
from datetime import datetime
from typing import Self

from pydantic import AwareDatetime, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError, NotFoundError, TooManyError
from matcher_lambda.season.storage.store import Record


class VisitDay(Document):
    """`edition` counts the changes that those who booked it must hear of."""

    id: str
    starts_at: AwareDatetime
    ends_at: AwareDatetime
    place: str
    limit: int | None = None
    is_cancelled: bool = False
    edition: int = 1

    def changed_to(self, new: Self) -> Self:
        facts = ("starts_at", "ends_at", "place", "is_cancelled")
        is_news = any(getattr(self, fact) != getattr(new, fact) for fact in facts)
        return new.copy_with(edition=self.edition + is_news)

    def cancelled(self) -> Self:
        return self.copy_with(is_cancelled=True)


class Application(Document):
    at: AwareDatetime
    day: str | None = None
    # When the day was last changed, if it ever was.
    booked_at: AwareDatetime | None = None


class Bookings(Record):
    """`applications` are by the candidate's handle. A cancelled day keeps its bookings."""

    days: dict[str, VisitDay] = Field(default_factory=dict)
    applications: dict[str, Application] = Field(default_factory=dict)

    @property
    def in_order(self) -> list[VisitDay]:
        return sorted(self.days.values(), key=lambda day: day.starts_at)

    def to_come(self, now: datetime) -> list[VisitDay]:
        return [day for day in self.in_order if day.starts_at > now and not day.is_cancelled]

    def booked(self, day_id: str) -> list[str]:
        return [handle for handle, own in self.applications.items() if own.day == day_id]

    def places_left(self, day: VisitDay) -> int | None:
        return None if day.limit is None else max(day.limit - len(self.booked(day.id)), 0)

    def day_of(self, handle: str) -> VisitDay | None:
        own = self.applications.get(handle)
        return self.days.get(own.day) if own and own.day else None

    def visit_of(self, handle: str) -> VisitDay | None:
        """The day that they have booked, unless it was called off."""
        day = self.day_of(handle)
        return day if day and not day.is_cancelled else None

    def require_day(self, day_id: str) -> VisitDay:
        if day_id not in self.days:
            raise NotFoundError("no_such_day")
        return self.days[day_id]

    def with_day(self, day: VisitDay) -> Self:
        old = self.days.get(day.id)
        if old is None and len(self.days) >= limits.VISIT_DAYS:
            raise TooManyError("too_many_days", limit=limits.VISIT_DAYS)
        if day.limit is not None and day.limit < (booked := len(self.booked(day.id))):
            raise ConflictError("day_overbooked", count=booked)
        return self.copy_with(days=self.days | {day.id: old.changed_to(day) if old else day})

    def with_new_day(self, day: VisitDay) -> Self:
        """A day that began in the same words, and has changed since, stays as it is."""
        old = self.days.get(day.id)
        if old and old.edition > 1 and not old.is_cancelled:
            return self.with_new_day(day.copy_with(id=f"{day.id}x"))
        return self.with_day(day)

    def with_application(self, handle: str, day_id: str | None, now: datetime) -> Self:
        old = self.applications.get(handle)
        if old and old.day == day_id:
            return self
        if old is None and len(self.applications) >= limits.APPLICANTS:
            raise TooManyError("too_many_applicants", limit=limits.APPLICANTS)
        if day_id is not None:
            day = self.require_day(day_id)
            if day.is_cancelled or day.starts_at <= now:
                raise ConflictError("day_over")
            if self.places_left(day) == 0:
                raise ConflictError("day_full")
        new = Application(at=old.at if old else now, day=day_id, booked_at=now if old else None)
        return self.copy_with(applications=self.applications | {handle: new})

    def without(self, handles: Collection[str]) -> Self:
        kept = {handle: own for handle, own in self.applications.items() if handle not in handles}
        return self.copy_with(applications=kept)

    def merging(self, gone: str, kept: str) -> Self:
        """Of two applications, that with the later visit stays, or else that of `kept`."""

        def visits_at(handle: str) -> float:
            day = self.visit_of(handle)
            return day.starts_at.timestamp() if day else 0

        both = [handle for handle in (kept, gone) if handle in self.applications]
        own = self.applications.get(max(both, key=visits_at, default=kept))
        others = self.without([gone]).applications
        return self.copy_with(applications=others | ({kept: own} if own else {}))


def bookings_of(season: Season, program_id: str) -> Bookings:
    key = season.keys.visits(season.program(program_id).handle)
    return season.store.get(key, Bookings) or Bookings()


def change_bookings(
    season: Season, program_id: str, change: Callable[[Bookings], Bookings]
) -> Bookings:
    key = season.keys.visits(season.program(program_id).handle)
    return season.store.update(key, Bookings, change, Bookings())
