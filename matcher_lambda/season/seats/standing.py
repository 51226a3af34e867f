"""Where one candidate stands now: their seat, whether it is confirmed, and what they wait for."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from typing import Literal, Self

from pydantic import AwareDatetime

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.seats.ledger import CurrentSeats, How, SeatChange
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.keys import Version
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.revisions import RankingSubmission

Status = Literal["confirmed", "unconfirmed", "overdue"]
ListStanding = Literal["submitted", "missing", "withdrawn"]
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
    # The version of their list when they last said whether they wait.
    about_list: Version | None = None
    extended_to: AwareDatetime | None = None
    extended_at: AwareDatetime | None = None
    # Set just before the seat is freed, so that a lapse and a confirmation cannot both succeed.
    is_lapsing: bool = False

    @property
    def gist(self) -> dict[str, object]:
        return {"seat": self.position.program, "confirmed": self.confirmed_at, "waits": self.waits}

    def about(self, position: Position) -> Self:
        return self if self.position == position else type(self)(position=position)

    def carried_to(self, position: Position) -> Self:
        return self.copy_with(position=position)

    def confirmed(self, by: Confirmer, at: datetime) -> Self:
        self._require_held()
        return self if self.confirmed_at else self.copy_with(confirmed_at=at, confirmed_by=by)

    def waiting(self, waits: bool | None, about_list: Version | None = None) -> Self:
        return self if waits is None else self.copy_with(waits=waits, about_list=about_list)

    def extended(self, until: datetime | None, at: datetime) -> Self:
        self._require_held()
        return (
            self if until == self.extended_to else self.copy_with(extended_to=until, extended_at=at)
        )

    def lapsing(self) -> Self:
        return self.copy_with(is_lapsing=True)

    def _require_held(self) -> None:
        if self.is_lapsing:
            raise ConflictError("seat_lapsed")


@dataclass(frozen=True)
class Standing:
    """`submission` is the list that counts, of this `version`. `said` is their stored answer.

    It can outlive a request, so whatever depends on the time is not cached.
    """

    season: Season
    now: CurrentSeats
    handle: str
    person: CandidateRecord
    version: Version | None = None
    submission: RankingSubmission | None = None
    said: SeatAnswer = field(default_factory=SeatAnswer)

    @property
    def listed(self) -> tuple[str, ...]:
        """The programs on the list that they submitted."""
        return self.submission.content.ranking if self.submission else ()

    @property
    def choices(self) -> int | None:
        return len(self.listed) if self.submission else None

    @cached_property
    def list_standing(self) -> ListStanding:
        """An empty list withdraws a candidate, unless they hold a seat that no match will undo."""
        is_emptied = self.submission is not None and not self.listed
        if self.person.withdrawn or (is_emptied and not self.has_final_seat):
            return "withdrawn"
        return "submitted" if self.version else "missing"

    @property
    def has_withdrawn(self) -> bool:
        return self.list_standing == "withdrawn"

    @property
    def has_list(self) -> bool:
        return self.list_standing == "submitted"

    @property
    def has_final_seat(self) -> bool:
        return self.seat is not None and self.season.phase == "released"

    @property
    def is_unplaced(self) -> bool:
        return self.has_list and self.seat is None

    @property
    def seat(self) -> str | None:
        return self.now.seat_of(self.handle)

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
        return self.said.about(self.position)

    @property
    def is_confirmed(self) -> bool:
        return self.seat is not None and (bool(self.answer.confirmed_at) or self.how in _AGREED)

    @property
    def confirm_by(self) -> datetime | None:
        """The date by which the seat must be confirmed, if it still must."""
        settings = self.season.record.settings
        return self.date_under(settings.confirm_by, settings.days_to_confirm)

    @property
    def later_seat_since(self) -> datetime | None:
        """When they got their seat, if that was after the first release."""
        return self.position.since or self.now.ledger.corrected_at.get(self.handle)

    def date_under(self, usual: datetime | None, days: int) -> datetime | None:
        if usual is None or self.seat is None or self.is_confirmed:
            return None
        own = (since := self.later_seat_since) and since + timedelta(days=days)
        return max(filter(None, [usual, own, self.answer.extended_to]))

    @property
    def is_overdue(self) -> bool:
        return (due := self.confirm_by) is not None and self.season.now() > due

    @property
    def status(self) -> Status | None:
        """Of their seat. None if they have none, or if the season asks for no answer."""
        settings = self.season.record.settings
        if self.seat is None or not (settings.confirm_by or settings.waiting_lists):
            return None
        return "confirmed" if self.is_confirmed else "overdue" if self.is_overdue else "unconfirmed"

    @cached_property
    def would_wait(self) -> bool:
        """Someone with a seat waits only if they said so. Someone with none, unless they did.

        A seat by an offer or by phone leaves that as it was, until they say otherwise.
        """
        if not self.season.record.settings.waiting_lists or self.has_withdrawn:
            return False
        position = Position(program=self.now.official.programs.get(self.handle))
        wish = self._said_at(position, position.program is None)
        for _, change in self.history:
            if not change.keeps_wish:
                wish = change.program is None or change.cause == "moved_up"
            wish = self._said_at(Position(program=change.program, since=change.at), wish)
        return wish

    @property
    def has_said_if_waiting(self) -> bool:
        return self.answer.waits is not None

    @property
    def keeps_wish(self) -> bool:
        return bool(self.history) and self.history[-1][1].keeps_wish

    def _said_at(self, position: Position, otherwise: bool) -> bool:
        is_said = self.said.position == position and self.said.waits is not None
        return bool(self.said.waits) if is_said else otherwise

    @property
    def is_asked_to_wait(self) -> bool:
        """Whether their last word on waiting is older than their seat, or than a round's list."""
        if not (self.season.record.settings.waiting_lists and self.above):
            return False
        if self.would_wait:
            return self.keeps_wish and self.answer.about_list is None
        return self.is_for_round and self.answer.about_list != self.version

    @property
    def is_for_round(self) -> bool:
        """Whether their list was submitted in a later round."""
        rounds = self.season.record.rounds
        return bool(rounds and self.version and self.version[0] > rounds[0].after)

    @property
    def remarks_on_list(self) -> list[str]:
        """What its receipt must tell them, as words of the catalogue's `mail`."""
        if not self.listed:
            return ["withdrawn" if self.has_withdrawn else "seat_stays"]
        return ["say_if_waiting"] if self.is_asked_to_wait and not self.would_wait else []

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
        # No round takes them back to a seat that they left by phone, unless they list it anew.
        listed_at = self.submission.receipt.at if self.submission and self.is_for_round else None
        moves = ((before, change.at) for before, change in self.history if change.keeps_wish)
        behind = {before for before, at in moves if not (listed_at and listed_at > at)}
        gone = {*self.left, *(behind - {self.seat} if self.seat else ())}
        own = tuple(program for program in self.listed if program not in gone)
        return own if self.seat is None or self.seat in own else (*own, self.seat)

    @cached_property
    def above(self) -> tuple[str, ...]:
        """The programs that they could wait for, whether or not those rank them."""
        if self.has_withdrawn:
            return ()
        own = self.ranking[: self.ranking.index(self.seat)] if self.seat else self.ranking
        return tuple(program for program in own if program not in self.now.closed)

    @cached_property
    def waits_for(self) -> tuple[str, ...]:
        return self.above if self.would_wait else ()
