"""The mechanisms side by side, and how much each one's result depends on the lottery."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from statistics import fmean

from matcher_lambda.core.market import Market
from matcher_lambda.core.mechanisms import run_mechanism
from matcher_lambda.core.result import Result
from matcher_lambda.core.statistics import statistics_of


@dataclass(frozen=True, slots=True)
class Spread:
    least: int
    mean: float
    most: int

    @classmethod
    def of(cls, values: list[int]) -> "Spread":
        return cls(min(values), round(fmean(values), 1), max(values))


@dataclass(frozen=True, slots=True)
class LotteryEffect:
    """Over other lotteries. `changed` counts those placed otherwise than under the market's own.

    Of the candidates, `ever_changed` are so under some lottery, and `sometimes_unplaced` have a
    place under some and none under others.
    """

    lotteries: int
    matched: Spread
    first_choices: Spread
    blocking_pairs: Spread
    changed: Spread
    ever_changed: int
    sometimes_unplaced: int


def lottery_effect(
    market: Market, result: Result, lotteries: int, after_each: Callable[[], object]
) -> LotteryEffect:
    """Lottery n has the seed `<seed>#<n>`."""
    drawn = replace(market, lottery=None)
    figures, changed = [], []
    ever_changed: set[str] = set()
    sometimes_unplaced: set[str] = set()
    for number in range(1, lotteries + 1):
        other = run_mechanism(drawn, result.mechanism, result.choice, f"{result.seed}#{number}")
        moved = [c for c, program in other.assignment.items() if program != result.assignment[c]]
        figures.append(statistics_of(market, other))
        changed.append(len(moved))
        ever_changed.update(moved)
        sometimes_unplaced.update(
            c for c in moved if None in (other.assignment[c], result.assignment[c])
        )
        after_each()
    return LotteryEffect(
        lotteries=lotteries,
        matched=Spread.of([one.matched for one in figures]),
        first_choices=Spread.of([one.first_choices for one in figures]),
        blocking_pairs=Spread.of([one.blocking_pairs for one in figures]),
        changed=Spread.of(changed),
        ever_changed=len(ever_changed),
        sometimes_unplaced=len(sometimes_unplaced),
    )
