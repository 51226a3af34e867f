"""A later round: fill the seats that have come free, and take none away. Ours, not the paper's."""

from matcher_lambda.core.blocking import blocking_pairs
from matcher_lambda.core.choice import Choice
from matcher_lambda.core.deferred_acceptance import propose
from matcher_lambda.core.market import Market
from matcher_lambda.core.matching import Matching
from matcher_lambda.core.numbering import NumberedMarket
from matcher_lambda.core.result import Change, Result


def refill_seats(market: Market, held: Result) -> Result:
    """One round from the seats in `held`, under its lottery and its choice function."""
    matching = Matching.of(NumberedMarket(market, held.seed, held.choice), held.assignment)
    _move_up(matching)
    assignment = matching.assignment()
    changes = tuple(
        Change(id_, held.assignment.get(id_), seat, gains=seat is not None)
        for id_, seat in assignment.items()
        if seat != held.assignment.get(id_)
    )
    pairs = blocking_pairs(matching)
    return Result(
        held.mechanism, held.choice, held.seed, assignment, pairs, changes=changes, is_round=True
    )


def _move_up(matching: Matching) -> None:
    """Repeat until nobody is accepted:

    1. Run deferred acceptance on the programs that each candidate lists above their seat. Each
       program counts its holders as already chosen.
    2. All who were accepted move at once, which frees their old seats.
    """
    seats = _Seats(matching)
    while any(accepted := propose(matching.market, seats.above, seats.next_pass(), seats.choose)):
        for program, positions in enumerate(accepted):
            for position in positions:
                seats.move(seats.reports[program].candidates[position], program)


class _Seats:
    def __init__(self, matching: Matching):
        self._matching, market = matching, matching.market
        self.reports = [report.without_guarantees() for report in market.reports]
        places = zip(market.rankings, matching.place_of, strict=True)
        self.above = [ranking[:place] for ranking, place in places]
        # Each program's holders, with their populations there.
        self._holders: list[dict[int, tuple[int, ...]]] = [{} for _ in self.reports]
        self._waiting: list[list[int]] = [[] for _ in self.reports]
        for candidate, seat in enumerate(matching.program_of):
            if seat is not None:
                self._holders[seat][candidate] = market.memberships(candidate, seat)
            for program in self.above[candidate]:
                self._waiting[program].append(candidate)
        self._changed, self._open = set(range(len(self.reports))), set[int]()

    def next_pass(self) -> list[int]:
        """Begin a pass, with those who wait for a program that may add someone.

        A program that nobody joined or left in the last pass can add nobody who waits for it. So
        anyone else would be rejected everywhere, to no effect.
        """
        self._changed, self._open = set(), set(filter(self._has_seat, self._changed))
        return sorted(set().union(*(self._waiting[program] for program in self._open)))

    def choose(self, program: int, applicants: list[int]) -> tuple[list[int], list[int]]:
        if program not in self._open:
            return [], applicants
        choice = Choice(self.reports[program], applicants, self._holders[program].values())
        return choice.chosen, choice.rejected

    def move(self, candidate: int, program: int) -> None:
        matching = self._matching
        if (seat := matching.program_of[candidate]) is not None:
            del self._holders[seat][candidate]
            self._changed.add(seat)
        self._changed.add(program)
        self._holders[program][candidate] = matching.market.memberships(candidate, program)
        matching.assign(candidate, program)
        self.above[candidate] = self.above[candidate][: matching.place_of[candidate]]

    def _has_seat(self, program: int) -> bool:
        return len(self._holders[program]) < self.reports[program].program.capacity
