"""The small made-up market of the page "How it works", matched by the real core."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from matcher_lambda.core.deferred_acceptance import deferred_acceptance
from matcher_lambda.core.market import Candidate, Entry, Market, Program
from matcher_lambda.core.numbering import NumberedMarket
from matcher_lambda.core.result import DEFAULT_CHOICE

_LISTS = {
    "a": ("hill", "desert"),
    "b": ("hill", "shore"),
    "c": ("hill", "shore"),
    "d": ("shore", "desert"),
    "e": ("desert", "shore"),
}
_PROGRAMS = {"hill": (2, "acb"), "shore": (1, "bdce"), "desert": (2, "dea")}


@dataclass(frozen=True)
class Turn:
    """One program in one round."""

    program: Program
    applied: list[str]
    held: list[str]
    turned_down: list[str]


@dataclass(frozen=True)
class Example:
    market: Market
    rounds: list[list[Turn]]
    assignment: dict[str, str | None]


def worked_example() -> Example:
    programs = [
        Program(id_, seats, (), tuple(Entry(c, rank) for rank, c in enumerate(order, start=1)))
        for id_, (seats, order) in _PROGRAMS.items()
    ]
    market = Market([Candidate(id_, ranking) for id_, ranking in _LISTS.items()], programs)
    numbered = NumberedMarket(market, "", DEFAULT_CHOICE)
    rounds: list[list[Turn]] = []

    def watch(newcomers: Mapping[int, list[int]], held: Sequence[list[int]]) -> None:
        turns = []
        for at, program in enumerate(programs):
            number = numbered.program_numbers[program.id]
            ids = [numbered.candidate_ids[c] for c in numbered.reports[number].candidates]
            applied, kept = (
                [ids[p] for p in group] for group in (newcomers.get(number, []), held[number])
            )
            before = rounds[-1][at].held if rounds else []
            turns.append(
                Turn(program, applied, kept, [c for c in before + applied if c not in kept])
            )
        rounds.append(turns)

    return Example(market, rounds, deferred_acceptance(numbered, watch).assignment())
