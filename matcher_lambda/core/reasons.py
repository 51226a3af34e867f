"""Why a candidate is not at a program, read off one recorded run of that program's choice."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from matcher_lambda.core.choice import Choice
from matcher_lambda.core.market import Market, Program, Step
from matcher_lambda.core.matching import Matching
from matcher_lambda.core.numbering import NumberedMarket
from matcher_lambda.core.result import Result

Reason = Literal["not-ranked", "did-not-rank", "preferred-other", "blocking", "seats", "quota"]


@dataclass(frozen=True, slots=True)
class Seats:
    """The seats taken by the candidate's turn, and how many went to rank 0 and to targets.

    In a later round, `held` of them were taken before it began.
    """

    capacity: int
    taken: int
    rank_zero: int
    targets: int
    held: int = 0


@dataclass(frozen=True, slots=True)
class FullPopulation:
    name: str
    value: str | None
    members: int
    maximum_quota: int


@dataclass(frozen=True, slots=True)
class ByRule:
    """The `steps` of a priority rule that put someone in the group ahead of the candidate.

    With `by_hand`, the group also has people whom the report itself ranks.
    """

    steps: tuple[Step, ...]
    by_hand: bool


@dataclass(frozen=True, slots=True)
class Explanation:
    """The first reason that applies. `assigned` is where the candidate is instead.

    `tie_would_help` is set for `seats` and `quota`: whether winning every tie at the program would
    have got the candidate chosen. So is `by_rule`, if the program's rule ranked the candidate.
    """

    candidate: str
    program: str
    reason: Reason
    assigned: str | None
    seats: Seats | None = None
    populations: tuple[FullPopulation, ...] = ()
    tie_would_help: bool | None = None
    by_rule: ByRule | None = None


class Explainer:
    """For a result that is of this market, and in which nobody has a seat that they do not list."""

    def __init__(self, market: Market, result: Result):
        self._assignment = result.assignment
        self._market = numbered = NumberedMarket(market, result.seed, result.choice)
        self._matching = Matching.of(numbered, result.assignment)
        self._is_round = result.is_round
        self._moved = {change.candidate for change in result.changes}
        self._round_choices: dict[int, tuple[Choice, Choice]] = {}
        self._rivals: dict[str, set[tuple[float, ...] | None]] = {}

    def every_pair(
        self, candidate: str | None = None, program: str | None = None
    ) -> Iterator[Explanation]:
        """Each pair in which either ranks the other, and the candidate is not at the program."""
        market = self._market
        pairs = {(c, m) for c, ranking in enumerate(market.rankings) for m in ranking}
        pairs.update((c, m) for m, report in enumerate(market.reports) for c in report.candidates)
        for c, m in sorted((market.candidate_ids[c], market.program_ids[m]) for c, m in pairs):
            if candidate in (None, c) and program in (None, m) and self._assignment[c] != m:
                yield self.why_not(c, m)

    def why_not(self, candidate: str, program: str) -> Explanation:
        c, m = self._market.candidate_numbers[candidate], self._market.program_numbers[program]
        ranking, position = self._market.rankings[c], self._market.reports[m].position_of.get(c)
        because = Explanation(candidate, program, "not-ranked", self._assignment[candidate])
        if position is None:
            return because
        if m not in ranking:
            return replace(because, reason="did-not-rank")
        if self._matching.place_of[c] < ranking.index(m):
            return replace(because, reason="preferred-other")
        if not self._is_round:
            return self._at_their_turn(because, self._matching.choice_of(m), position)
        among_newcomers, all_seated = self._choices_in_round(m)
        # A seat that was won early in the round is as safe as one that was held before it.
        choice = all_seated if among_newcomers.would_choose(position) else among_newcomers
        return self._at_their_turn(because, choice, position)

    def _choices_in_round(self, program: int) -> tuple[Choice, Choice]:
        """The program's choice from those whom the round brought, and with all of them seated."""
        if program not in self._round_choices:
            market = self._market
            report = market.reports[program].without_guarantees()
            group = [c for c, seat in enumerate(self._matching.program_of) if seat == program]
            seated = {c: market.memberships(c, program) for c in group}
            moved = (c for c in group if market.candidate_ids[c] in self._moved)
            newcomers = {c: report.position_of[c] for c in moved if c in report.position_of}
            holders = [own for c, own in seated.items() if c not in newcomers]
            self._round_choices[program] = (
                Choice(report, sorted(newcomers.values()), holders),
                Choice(report, (), seated.values()),
            )
        return self._round_choices[program]

    def _at_their_turn(self, because: Explanation, choice: Choice, position: int) -> Explanation:
        if choice.would_choose(position):
            return replace(because, reason="blocking")
        report, turn = choice.report, choice.turn_of(position)
        helps = choice.would_choose(position, report.winning_ties(position))
        because = replace(because, by_rule=self._by_rule(report.program, because.candidate))
        if choice.seats_gone_by(turn):
            seats = Seats(report.program.capacity, *choice.taken_by(turn))
            return replace(because, reason="seats", seats=seats, tie_would_help=helps)
        full = tuple(
            FullPopulation(one.name, one.value, choice.counts.get(p, 0), one.maximum_quota or 0)
            for p in choice.full_by(position, turn)
            for one in [report.program.populations[p]]
        )
        return replace(because, reason="quota", populations=full, tie_would_help=helps)

    def _by_rule(self, program: Program, candidate: str) -> ByRule | None:
        rule = program.rule
        if rule is None or (own := rule.standings.get(candidate)) is None:
            return None
        if program.id not in self._rivals:
            group = (c for c, seat in self._assignment.items() if seat == program.id)
            # Whoever held a seat before a round did not come first in it.
            chosen = (c for c in group if c in self._moved or not self._is_round)
            self._rivals[program.id] = set(map(rule.standings.get, chosen))
        rivals = self._rivals[program.id]
        deciding = {
            next(at for at, number in enumerate(own) if number != other[at])
            for other in rivals
            if other is not None and other < own
        }
        return ByRule(tuple(rule.steps[at] for at in sorted(deciding)), by_hand=None in rivals)
