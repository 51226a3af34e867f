"""A matching while an algorithm works on it."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy

from matcher_lambda.core.choice import Choice, choice_from
from matcher_lambda.core.numbering import NumberedMarket


class Matching:
    """Who is where. Each program's choice from its group is run once for each state of it."""

    def __init__(self, market: NumberedMarket, groups: Sequence[Sequence[int]]):
        """`groups` holds, for each program, the positions of its members."""
        self.market = market
        self.program_of: list[int | None] = [None] * len(market.rankings)
        # Where on their own list each candidate is; past its end if unassigned.
        self.place_of = [len(ranking) for ranking in market.rankings]
        self._groups = [set(group) for group in groups]
        self._choices: dict[int, Choice] = {}
        for program, group in enumerate(groups):
            for candidate in map(market.reports[program].candidates.__getitem__, group):
                self.program_of[candidate] = program
                self.place_of[candidate] = market.rankings[candidate].index(program)

    @classmethod
    def of(cls, market: NumberedMarket, assignment: Mapping[str, str | None]) -> "Matching":
        """Each candidate has the seat in `assignment`, if its program is on their list."""
        matching = cls(market, [() for _ in market.reports])
        for candidate, seat in enumerate(map(assignment.get, market.candidate_ids)):
            if seat and (program := market.program_numbers.get(seat)) in market.rankings[candidate]:
                matching.assign(candidate, program)
        return matching

    def assign(self, candidate: int, program: int | None) -> None:
        """Match the candidate with the program, breaking any previous match of theirs.

        After a release, a seat's holder may be someone whom the program does not rank. Such a
        holder is in no group, since a program never chooses them.
        """
        ranking, previous = self.market.rankings[candidate], self.program_of[candidate]
        if previous is not None:
            if (position := self.market.reports[previous].position_of.get(candidate)) is not None:
                self._groups[previous].remove(position)
            self._choices.pop(previous, None)
        if program is not None:
            if (position := self.market.reports[program].position_of.get(candidate)) is not None:
                self._groups[program].add(position)
            self._choices.pop(program, None)
        self.program_of[candidate] = program
        self.place_of[candidate] = len(ranking) if program is None else ranking.index(program)

    def copy(self) -> "Matching":
        other = copy(self)
        other.program_of, other.place_of = list(self.program_of), list(self.place_of)
        other._groups = [set(group) for group in self._groups]
        other._choices = dict(self._choices)
        return other

    def group_of(self, program: int) -> list[int]:
        """The positions of its members, in order."""
        return sorted(self._groups[program])

    def preferring(self, program: int) -> list[int]:
        """The positions of those who prefer the program to what they have."""
        places, candidates = self.market.places[program], self.market.reports[program].candidates
        return [n for n, candidate in enumerate(candidates) if places[n] < self.place_of[candidate]]

    def choice_of(self, program: int) -> Choice:
        """The program's choice from its own group."""
        if program not in self._choices:
            self._choices[program] = choice_from(
                self.market.reports[program], self.group_of(program)
            )
        return self._choices[program]

    def blocking_candidates(self, program: int) -> Iterator[int]:
        """Those who prefer the program and whom it would choose, in the program's order."""
        choice, places, place_of = (
            self.choice_of(program),
            self.market.places[program],
            self.place_of,
        )
        for position, candidate in enumerate(choice.report.candidates[: choice.horizon() + 1]):
            if places[position] < place_of[candidate] and choice.would_choose(position):
                yield candidate

    def dropped_for(self, candidate: int, program: int) -> list[int]:
        """Whom the program rejects when it chooses from its group plus a blocking candidate."""
        report = self.market.reports[program]
        position = report.position_of[candidate]
        if self.choice_of(program).has_room_for(position):
            return []
        choice = choice_from(report, sorted([*self._groups[program], position]))
        return [report.candidates[rejected] for rejected in choice.rejected]

    def assignment(self) -> dict[str, str | None]:
        """The matching by ids, in the market's order."""
        market = self.market
        programs: dict[int | None, str | None] = dict(enumerate(market.program_ids))
        programs[None] = None
        placed = zip(market.candidate_ids, map(programs.__getitem__, self.program_of), strict=True)
        return dict(placed)
