"""Where one candidate stands now: their seat, whether it is confirmed, and what they wait for."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import Literal, Self

from pydantic import AwareDatetime

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.runs.ledger import CurrentSeats, How, SeatChange
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record

Status = Literal["confirmed", "unconfirmed", "overdue"]
Confirmer = Literal["candidate", "program", "council"]

# Whoever got a seat in one of these ways has already agreed to it.
_AGREED: tuple[How, ...] = ("offer", "moved_up", "council")


class Position(Document):
    """A seat, or having none, from the change made `since` then. With no time, from the match."""

    program: str | None = None
    since: AwareDatetime | None = None


class SeatAnswer(Record):
    """What has been said about one `position` of a candidate. It says nothing of a later one.

    Each candidate's is an object of its own, so that thousands can answer at once.
    """

    position: Position = Position()
    confirmed_at: AwareDatetime | None = None
    confirmed_by: Confirmer | None = None
    waits: bool | None = None
    extended_to: AwareDatetime | None = None
    # Set just before the seat is freed, so that a lapse and a confirmation cannot both succeed.
    is_lapsing: bool = False

    def about(self, position: Position) -> Self:
        return self if self.position == position else type(self)(position=position)

    def carried_to(self, position: Position) -> Self:
        return self.copy_with(position=position)

    def confirmed(self, by: Confirmer, at: datetime) -> Self:
        self._require_held()
        return self if self.confirmed_at else self.copy_with(confirmed_at=at, confirmed_by=by)

    def waiting(self, waits: bool | None) -> Self:
        return self if waits is None else self.copy_with(waits=waits)

    def extended(self, until: datetime | None) -> Self:
        self._require_held()
        return self.copy_with(extended_to=until)

    def lapsing(self) -> Self:
        return self.copy_with(is_lapsing=True)

    def _require_held(self) -> None:
        if self.is_lapsing:
            raise ConflictError("seat_lapsed")


class Participant(Document):
    """A candidate, with the list that they last submitted and the last that was said for them."""

    id: str
    name: str | None
    email: str | None
    withdrawn: bool
    ranking: tuple[str, ...] = ()
    answer: SeatAnswer = SeatAnswer()

    def with_matters(self, ranking: tuple[str, ...], answer: SeatAnswer | None) -> Self:
        return self.copy_with(ranking=ranking, answer=answer or self.answer)


@dataclass(frozen=True)
class Standing:
    season: Season
    now: CurrentSeats
    handle: str
    person: Participant

    @property
    def seat(self) -> str | None:
        return self.now.seats.get(self.handle)

    @property
    def history(self) -> list[tuple[str | None, SeatChange]]:
        return self.now.history(self.handle)

    @property
    def how(self) -> How | None:
        """How they came to their seat, or to having none. None is by the match."""
        return self.history[-1][1].cause if self.history else None

    @cached_property
    def position(self) -> Position:
        return Position(program=self.seat, since=self.history[-1][1].at if self.history else None)

    @cached_property
    def answer(self) -> SeatAnswer:
        return self.person.answer.about(self.position)

    @property
    def is_confirmed(self) -> bool:
        return self.seat is not None and (bool(self.answer.confirmed_at) or self.how in _AGREED)

    @property
    def confirm_by(self) -> datetime | None:
        """The date by which the seat must be confirmed, if it still must."""
        settings = self.season.record.settings
        if settings.confirm_by is None or self.seat is None or self.is_confirmed:
            return None
        since = self.position.since or self.now.ledger.corrected_at.get(self.handle)
        own = since and since + timedelta(days=settings.days_to_confirm)
        return max(filter(None, [settings.confirm_by, own, self.answer.extended_to]))

    @property
    def is_overdue(self) -> bool:
        return (due := self.confirm_by) is not None and self.season.now() > due

    @cached_property
    def status(self) -> Status | None:
        """Of their seat. None if they have none, or if the season asks for no answer."""
        settings = self.season.record.settings
        if self.seat is None or not (settings.confirm_by or settings.waiting_lists):
            return None
        return "confirmed" if self.is_confirmed else "overdue" if self.is_overdue else "unconfirmed"

    @property
    def waits(self) -> bool:
        """Someone with a seat waits only if they said so. Someone with none, unless they did."""
        if not self.season.record.settings.waiting_lists or self.person.withdrawn:
            return False
        if self.answer.waits is not None:
            return self.answer.waits
        return self.seat is None or self.how == "moved_up"

    @cached_property
    def left(self) -> list[str]:
        """The programs that they gave up or let lapse, and have not been given again."""
        left: list[str] = []
        for before, change in self.history:
            left = [program for program in left if program != change.program]
            left += [before] if before and change.cause in ("gave_up", "lapsed") else []
        return left

    @cached_property
    def ranking(self) -> tuple[str, ...]:
        """Their list as it is now. A seat that is not on it goes at its end."""
        own = tuple(program for program in self.person.ranking if program not in self.left)
        return own if self.seat is None or self.seat in own else (*own, self.seat)

    @property
    def above(self) -> tuple[str, ...]:
        """The programs that they could wait for, whether or not those rank them."""
        own = self.ranking[: self.ranking.index(self.seat)] if self.seat else self.ranking
        return tuple(program for program in own if program not in self.season.withdrawn_programs)

    @cached_property
    def waits_for(self) -> tuple[str, ...]:
        return self.above if self.person.ranking and self.waits else ()
