"""Who joins a generated year when, and whom they visit. All its parts read this one story."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from random import Random

from infra.local.year.timetable import ROSTERS, VISITS, Timetable
from matcher_lambda.formats.documents.market_document import CandidateDocument, MarketDocument

_LONGEST_NOTICE = 14


@dataclass(frozen=True)
class Visit:
    candidate: CandidateDocument
    program: str
    booked: int
    day: int


@dataclass(frozen=True)
class Story:
    """A candidate visits each program that they will list, and no other."""

    market: MarketDocument
    timetable: Timetable

    @cached_property
    def joined(self) -> dict[str, int]:
        """The day of each candidate's roster. They come in the market's order, most midway."""
        random, people = Random("rosters"), self.market.candidates
        days = sorted(ROSTERS[int(random.triangular(0, len(ROSTERS), 3))] for _ in people)
        return {own.id: day for own, day in zip(people, days, strict=True)}

    @cached_property
    def visit_days(self) -> dict[str, list[int]]:
        return {
            program.id: [self.timetable.working_day(day + number % 2) for day in VISITS]
            for number, program in enumerate(self.market.programs)
        }

    @cached_property
    def visits_of(self) -> dict[str, list[Visit]]:
        """By candidate."""
        return {own.id: self._draw_visits(own) for own in self.market.candidates}

    @cached_property
    def visitors(self) -> dict[tuple[str, int], list[CandidateDocument]]:
        """By program and day."""
        found = defaultdict(list)
        for visits in self.visits_of.values():
            for visit in visits:
                found[visit.program, visit.day].append(visit.candidate)
        return found

    def _draw_visits(self, candidate: CandidateDocument) -> list[Visit]:
        random, first = Random(candidate.id), self.joined[candidate.id] + 1
        visits: list[Visit] = []
        for program in candidate.ranking:
            days = [day for day in self.visit_days[program] if day > first]
            free = [day for day in days if all(day != own.day for own in visits)]
            day = random.choice(free or days)
            booked = random.randrange(max(first, day - _LONGEST_NOTICE), day)
            visits.append(Visit(candidate, program, booked, day))
        return visits
