"""One function for each property that a later round must have."""

from collections import Counter
from collections.abc import Iterator

from matcher_lambda.core.market import Market, Program
from matcher_lambda.core.result import Result
from matcher_lambda.verifier.faults import Fault
from matcher_lambda.verifier.properties import everyone_is_accounted_for


def find_round_faults(market: Market, result: Result, held: Result) -> list[Fault]:
    if faults := list(everyone_is_accounted_for(market, result)):
        return faults  # it is a result of some other market
    case = _Round(market, result, held)
    return [*nobody_is_worse_off(case), *newcomers_fit(case), *nobody_waits_in_vain(case)]


class _Round:
    """`kept` has each seat that was held before the round, and is still on its holder's list."""

    def __init__(self, market: Market, result: Result, held: Result):
        self.seats = result.assignment
        self.rankings = {candidate.id: candidate.ranking for candidate in market.candidates}
        self.kept = {
            c: seat for c, own in self.rankings.items() if (seat := held.assignment.get(c)) in own
        }
        self.programs = {program.id: program for program in market.programs}
        self.ranked = {
            p.id: {e.candidate: e.populations for e in p.ranking} for p in market.programs
        }
        self.sizes = Counter(self.seats.values())
        self.members: Counter[tuple[str, int]] = Counter()
        for candidate, seat in self.seats.items():
            if seat is not None:
                unranked = self.programs[seat].unranked.get(candidate, ())
                self.members.update((seat, p) for p in self.ranked[seat].get(candidate, unranked))

    def above(self, candidate: str, seat: str | None) -> tuple[str, ...]:
        ranking = self.rankings[candidate]
        return ranking[: ranking.index(seat)] if seat is not None and seat in ranking else ranking

    def room_for(self, candidate: str, program: Program) -> int:
        """The least that is left of the seats and of the candidate's quotas. It can be negative."""
        quotas = (
            (program.populations[p].maximum_quota, self.members[program.id, p])
            for p in self.ranked[program.id][candidate]
        )
        bounds = [(program.capacity, self.sizes[program.id]), *quotas]
        return min(most - members for most, members in bounds if most is not None)


def nobody_is_worse_off(case: _Round) -> Iterator[Fault]:
    for candidate, seat in case.kept.items():
        if case.seats[candidate] not in (seat, *case.above(candidate, seat)):
            yield Fault("nobody-worse-off", "seat_lost", candidate, seat)


def newcomers_fit(case: _Round) -> Iterator[Fault]:
    """A newcomer lists the program, is ranked by it, and breaks none of its quotas."""
    for candidate, seat in case.seats.items():
        if seat is None or seat == case.kept.get(candidate):
            continue
        if seat not in case.rankings[candidate]:
            yield Fault("mutual", "not_listed", candidate, seat)
        if candidate not in case.ranked[seat]:
            yield Fault("mutual", "not_ranked", candidate, seat)
        elif case.room_for(candidate, case.programs[seat]) < 0:
            yield Fault("newcomers-fit", "quota_broken", candidate, seat)


def nobody_waits_in_vain(case: _Round) -> Iterator[Fault]:
    for candidate, seat in case.seats.items():
        for program in map(case.programs.__getitem__, case.above(candidate, seat)):
            if candidate in case.ranked[program.id] and case.room_for(candidate, program) > 0:
                yield Fault("nobody-waits", "could_be_added", candidate, program.id)
