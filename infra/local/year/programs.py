"""What the programs' teams do in a generated year."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from infra.client import Client
from infra.local.cast import Cast
from infra.local.year.assessing import arrival, assessment
from infra.local.year.story import Story
from infra.local.year.timetable import (
    AFTERNOON,
    EARLY_REPORTS,
    EVENING,
    MORNING,
    NOON,
    OPENING,
    REPORTS,
    RESULTS,
    ROUNDS,
    Scene,
)
from matcher_lambda.formats.documents.market_document import ProgramDocument
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.workspace.cells import Edit
from matcher_lambda.wording import say

# Of every six, the one that also reports early, and the one that reports on the last evening.
_AMONG, _EARLY, _LATE = 6, 0, 5
_SPARE_PLACES = 6
_ROWS_AT_ONCE, _MESSAGES_AT_ONCE = 8, 20


@dataclass(frozen=True)
class Programs:
    """`day_ids` are by program and day."""

    cast: Cast
    story: Story
    day_ids: dict[tuple[str, int], str] = field(default_factory=dict)
    _teams: dict[str, list[str]] = field(default_factory=dict)

    def scenes(self) -> Iterator[Scene]:
        for number, program in enumerate(self.story.market.programs):
            yield from self._scenes_of(program, number)

    def _scenes_of(self, program: ProgramDocument, number: int) -> Iterator[Scene]:
        id_, kind = program.id, number % _AMONG
        yield Scene(OPENING, NOON, "teams", partial(self._set_up, program), id_)
        for day in self.story.visit_days[id_]:
            yield Scene(day, AFTERNOON, "assessing", partial(self._assess, program, day), id_)
        last = 0 if kind == _LATE else REPORTS[number % len(REPORTS)]
        for earlier, day in enumerate((EARLY_REPORTS, last) if kind == _EARLY else (last,)):
            hour = EVENING if kind == _LATE else NOON
            yield Scene(day, hour, "reports", partial(self._report, program, day, earlier), id_)
        yield Scene(RESULTS, EVENING, "groups", partial(self.cast.program_result, program), id_)
        for day in ROUNDS:
            yield Scene(day, MORNING, "groups", partial(self._look_for_seekers, program), id_)

    def _set_up(self, program: ProgramDocument) -> None:
        path, season, at = self.cast.path_of(program.id), self.cast.season, self.story.timetable.at
        place = season.listing(season.program(program.id).handle).place or program.id
        with self.cast.client(self.cast.staff_token(program.id)) as staff:
            names = (
                say(f"demo.colleague_{number}", self.cast.season.language) for number in (1, 2)
            )
            links = (staff.post(f"{path}/team", {"name": name})["link"] for name in names)
            self._teams[program.id] = [link.partition("#")[2] for link in links]
            for day in self.story.visit_days[program.id]:
                asked = {
                    "starts_at": at(day, MORNING).isoformat(),
                    "ends_at": at(day, AFTERNOON - 1).isoformat(),
                    "place": in_language(place, self.cast.season.language),
                    "limit": len(self.story.visitors[program.id, day]) + _SPARE_PLACES,
                }
                days = staff.post(f"{path}/days", asked)["days"]
                self.day_ids[program.id, day] = max(days, key=lambda own: own["starts_at"])["id"]

    def _assess(self, program: ProgramDocument, day: int) -> None:
        """One colleague writes of a few visitors at a time, while the other watches."""
        path, day_id = f"{self.cast.path_of(program.id)}/workspace", self.day_ids[program.id, day]
        places = {own.candidate: (n, own.rank) for n, own in enumerate(program.ranking)}
        first, second = (self.cast.client_with(token) for token in self._teams[program.id])
        with first, second:
            opened = [own.get(path) for own in (first, second)]
            authors, edition = [own["contents"]["author"] for own in opened], opened[1]["edition"]
            visitors, later = self.story.visitors[program.id, day], list[Edit]()
            for start in range(0, len(visitors), _ROWS_AT_ONCE):
                edits: list[Edit] = []
                for visitor in visitors[start : start + _ROWS_AT_ONCE]:
                    place, rank = places[visitor.id]
                    own, other = (
                        assessment(visitor, author, place / len(places), self.cast.season.language)
                        for author in authors
                    )
                    edits += [*arrival(visitor, day_id, rank is not None), *own]
                    later += other
                _save(first, path, edits)
                edition = second.get(f"{path}?since={edition}")["edition"]
            _save(second, path, later)

    def _report(self, program: ProgramDocument, today: int, replaces: int) -> None:
        """Of those whom it has met so far. The suitable are told so."""
        path = self.cast.path_of(program.id)
        days = (day for day in self.story.visit_days[program.id] if day < today)
        names = {c.id: c.name or "" for day in days for c in self.story.visitors[program.id, day]}
        report = program.with_ranking(own for own in program.ranking if own.candidate in names)
        self.cast.submit_report(report, names, replaces)
        suitable = [own.candidate for own in report.ranking if own.rank is not None]
        with self.cast.client_with(self._teams[program.id][0]) as staff:
            staff.post(f"{path}/workspace/checks")
            for start in range(0, len(suitable), _MESSAGES_AT_ONCE):
                some = suitable[start : start + _MESSAGES_AT_ONCE]
                staff.post(f"{path}/messages", {"kind": "suitable", "candidates": some})

    def _look_for_seekers(self, program: ProgramDocument) -> None:
        with self.cast.client(self.cast.staff_token(program.id)) as staff:
            staff.post(f"{self.cast.path_of(program.id)}/aftermarket/search")


def _save(colleague: Client, path: str, edits: Sequence[Edit]) -> None:
    colleague.post(f"{path}/edits", {"edits": [own.model_dump() for own in edits]})
