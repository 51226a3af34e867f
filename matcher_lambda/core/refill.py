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
    kept = matching.assignment()
    _move_up(matching)
    assignment = matching.assignment()
    changes = tuple(
        Change(id_, held.assignment.get(id_), seat, gains=seat != kept[id_])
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
    market = matching.market
    reports = [report.without_guarantees() for report in market.reports]
    # Each program's holders, with their populations there.
    holders: list[dict[int, tuple[int, ...]]] = [{} for _ in reports]
    # Who lists each program above their seat, and is ranked by it.
    waiting: list[list[int]] = [[] for _ in reports]
    above = [own[:place] for own, place in zip(market.rankings, matching.place_of, strict=True)]
    for candidate, seat in enumerate(matching.program_of):
        if seat is not None:
            holders[seat][candidate] = market.memberships(candidate, seat)
        for program in above[candidate]:
            if candidate in reports[program].position_of:
                waiting[program].append(candidate)

    def has_seat(program: int) -> bool:
        return len(holders[program]) < reports[program].program.capacity

    def choose(program: int, applicants: list[int]) -> tuple[list[int], list[int]]:
        if not has_seat(program):
            return [], applicants
        choice = Choice(reports[program], applicants, holders[program].values())
        return choice.chosen, choice.rejected

    def hopeful() -> list[int]:
        """Anyone else would be rejected everywhere, and so would change nothing."""
        return sorted({c for p, own in enumerate(waiting) if has_seat(p) for c in own})

    while any(accepted := propose(market, above, hopeful(), choose)):
        for program, positions in enumerate(accepted):
            for candidate in map(reports[program].candidates.__getitem__, positions):
                if (seat := matching.program_of[candidate]) is not None:
                    del holders[seat][candidate]
                holders[program][candidate] = market.memberships(candidate, program)
                matching.assign(candidate, program)
                above[candidate] = above[candidate][: matching.place_of[candidate]]
