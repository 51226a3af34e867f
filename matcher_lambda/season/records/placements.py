"""The final list: who sits where now, for everyone or for one program."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from typing import Self, cast
from zoneinfo import ZoneInfo

from matcher_lambda.formats.exports.csv_export import to_csv
from matcher_lambda.formats.input.vocabulary import attribute_label
from matcher_lambda.formats.sheets.writers.book import Book, Value
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.runs.attributes import columns_to_export
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.seats.ledger import CurrentSeats, SeatChange
from matcher_lambda.season.seats.standing import Standing
from matcher_lambda.season.state.season import Season
from matcher_lambda.wording import Language, membership_label, say

_HEADINGS = ("id", "name", "program", "program_name", "email", "status", "how", "since", "official")


def placements_csv(work: Work) -> bytes:
    headings, rows = _Placements.of(work).table()
    return to_csv([headings, *rows])


def placements_workbook(work: Work) -> bytes:
    placements = _Placements.of(work)
    language, words = placements.language, placements.words
    book = Book(language)
    book.table(say("placements.sheet", language), *placements.table())
    counts = ("program", "program_name", "seats", "held", "confirmed", "free")
    book.table(say("placements.programs_sheet", language), words(*counts), placements.programs())
    history = ("id", "name", "when", "from", "to", "what")
    book.table(say("placements.history_sheet", language), words(*history), placements.history())
    return book.close()


@dataclass(frozen=True)
class _Placements:
    """With `only` one program, the file may be passed to it, so it names no other program."""

    season: Season
    now: CurrentSeats
    everyone: list[Standing]
    only: str | None
    language: Language
    attributes: list[str]

    @classmethod
    def of(cls, work: Work) -> Self:
        season, options = work.season, work.job.options
        directory = directory_of(season, work, as_released=True)
        everyone, language = [*directory.everyone.values()], cast(Language, options["language"])
        only, attributes = options.get("program"), columns_to_export(work)
        return cls(season, directory.now, everyone, only, language, attributes)

    def words(self, *names: str) -> list[str]:
        return [say(f"placements.{name}", self.language) for name in names]

    def table(self) -> tuple[list[str], list[list[str | None]]]:
        """The headings and the rows. Phones, if someone here has one, and attributes come last."""
        seated = [own for own in self.everyone if own.seat and self.only in (None, own.seat)]
        seated.sort(key=lambda own: own.seat or "")
        headings = self.words(*_HEADINGS)
        rows = list(map(self._row, seated))
        if any(own.person.contacts.phone for own in seated):
            headings.append(say("table.phone", self.language))
            for row, own in zip(rows, seated, strict=True):
                row.append(own.person.contacts.phone)
        headings += (attribute_label(name, self.language) for name in self.attributes)
        for row, own in zip(rows, seated, strict=True):
            cell = own.person.attributes.get if self.only else own.person.cell
            row += (membership_label(cell(name), self.language) for name in self.attributes)
        return headings, rows

    def programs(self) -> list[list[Value]]:
        now = self.now
        confirmed = Counter(own.seat for own in self.everyone if own.is_confirmed)
        return [
            [id_, self._name(id_), seats, now.taken[id_], confirmed[id_], now.free[id_]]
            for id_, seats in sorted(now.capacities.items())
            if self.only in (None, id_)
        ]

    def history(self) -> list[list[str | None]]:
        changes = [(own.person, *item) for own in self.everyone for item in own.history]
        return [
            [person.id, person.name, self._time(change.at), *self._move(before, change)]
            for person, before, change in sorted(changes, key=lambda item: item[2].at)
            if self.only is None or self.only in (before, change.program)
        ]

    def _row(self, own: Standing) -> list[str | None]:
        person, official = own.person, self.now.official.programs.get(own.handle)
        how = "round" if self.only and own.how == "moved_up" else own.how
        return [
            *(person.id, person.name, own.seat, self._name(own.seat), person.email),
            own.status and say(f"placements.{own.status}", self.language),
            *self.words(f"how_{how or 'match'}"),
            self._time(own.position.since) if own.position.since else None,
            self._name(official) if self.only in (None, official) else None,
        ]

    def _move(self, before: str | None, change: SeatChange) -> list[str | None]:
        if self.only is None:
            return [
                self._name(before),
                self._name(change.program),
                *self.words(f"how_{change.cause}"),
            ]
        if change.program == self.only:
            return [None, self._name(self.only), *self.words("joined")]
        return [self._name(self.only), None, *self.words("left")]

    def _name(self, program: str | None) -> str | None:
        return program and self.season.program_name(program, self.language)

    def _time(self, moment: datetime) -> str:
        return (
            f"{moment.astimezone(ZoneInfo(self.season.record.settings.time_zone)):%Y-%m-%d %H:%M}"
        )
