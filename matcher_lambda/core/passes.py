"""The paper's three choice functions, each as the passes that it makes over the candidates.

Every pass goes from the highest-ranked candidate to the lowest. `choice.py` runs them.
"""

from collections.abc import Callable
from dataclasses import dataclass

from matcher_lambda.core.market import Program
from matcher_lambda.core.result import ChoiceFunction


@dataclass(frozen=True, slots=True)
class RankZero:
    """Accept all rank-0 candidates, whatever the quotas and the capacity."""


@dataclass(frozen=True, slots=True)
class Promote:
    """Try those who are in `at_least` of these populations whose minimum target is not met."""

    populations: frozenset[int]
    at_least: int = 1


@dataclass(frozen=True, slots=True)
class TheRest:
    """Try all other candidates."""


Pass = RankZero | Promote | TheRest


def choice_2018(program: Program) -> tuple[Pass, ...]:
    """Any unmet target promotes a candidate, and all promote alike."""
    return Promote(_with_target(program)), TheRest()


def choice_2019(program: Program) -> tuple[Pass, ...]:
    """Rank 0 comes first, and a gender target promotes less than any other."""
    with_target = _with_target(program)
    gender = frozenset(p for p in with_target if program.populations[p].is_gender)
    return RankZero(), Promote(with_target - gender), Promote(gender), TheRest()


def choice_prefer_more(program: Program) -> tuple[Pass, ...]:
    """More unmet targets promote more. This is the equivalent form in the paper's appendix."""
    with_target = _with_target(program)
    most = max((len(with_target.intersection(e.populations)) for e in program.ranking), default=0)
    return *(Promote(with_target, at_least=n) for n in range(most, 0, -1)), TheRest()


def _with_target(program: Program) -> frozenset[int]:
    return frozenset(p for p, one in enumerate(program.populations) if one.minimum_target > 0)


_CHOICE_FUNCTIONS: dict[ChoiceFunction, Callable[[Program], tuple[Pass, ...]]] = {
    "2019": choice_2019,
    "2018": choice_2018,
    "prefer-more": choice_prefer_more,
}


def passes_of(program: Program, choice: ChoiceFunction) -> tuple[Pass, ...]:
    """The passes that can try anyone at this program."""
    passes = _CHOICE_FUNCTIONS[choice](program)
    return tuple(step for step in passes if not isinstance(step, Promote) or step.populations)
