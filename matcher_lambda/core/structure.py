"""Whether the paper's theorems promise stability and strategyproofness for a market.

A population is taken as the set of its members whom the program ranks. One with neither a target
nor a quota affects no choice, and is left out.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from matcher_lambda.core.market import Program
from matcher_lambda.core.result import ChoiceFunction

Targets = Literal["disjoint", "chains", "overlapping"]
Obstacle = Literal["crossing", "targets", "rank-zero", "gender-targets"]


@dataclass(frozen=True, slots=True)
class Structure:
    """`crossing` has one example for each two of the report's populations that cross.

    `obstacle` is the first thing that keeps the theorems from applying to this program.
    """

    program: str
    laminar: bool
    targets: Targets
    crossing: tuple[tuple[str, str], ...]
    obstacle: Obstacle | None


def structure_of(program: Program, choice: ChoiceFunction) -> Structure:
    populations = program.populations
    bounded = {
        number
        for number, one in enumerate(populations)
        if one.minimum_target or one.maximum_quota is not None
    }
    memberships = [sorted(bounded.intersection(entry.populations)) for entry in program.ranking]
    sizes = Counter(population for own in memberships for population in own)
    shared = Counter(pair for own in memberships for pair in combinations(own, 2))
    crossing = {(p, q) for (p, q), both in shared.items() if both < min(sizes[p], sizes[q])}
    examples: dict[tuple[str, str], tuple[str, str]] = {}
    for p, q in sorted(crossing):
        one, other = populations[p], populations[q]
        examples.setdefault((one.name, other.name), (one.label, other.label))

    with_target = {number for number in sizes if populations[number].minimum_target}
    meeting = {pair for pair in shared if with_target.issuperset(pair)}
    targets = _shape_of_targets(meeting, crossing)
    obstacle: Obstacle | None = None
    if crossing:
        obstacle = "crossing"
    elif targets != "disjoint" and (targets, choice) != ("chains", "prefer-more"):
        obstacle = "targets"
    elif choice == "2019":
        obstacle = _unlike_2018(program, with_target)
    return Structure(program.id, not crossing, targets, tuple(examples.values()), obstacle)


def _shape_of_targets(meeting: set[tuple[int, int]], crossing: set[tuple[int, int]]) -> Targets:
    if not meeting:
        return "disjoint"
    neighbours: dict[int, set[int]] = {}
    for p, q in meeting:
        neighbours.setdefault(p, {p}).add(q)
        neighbours.setdefault(q, {q}).add(p)
    # In disjoint chains, two that meet are nested and meet the same others.
    are_chains = not meeting & crossing and all(neighbours[p] == neighbours[q] for p, q in meeting)
    return "chains" if are_chains else "overlapping"


def _unlike_2018(program: Program, with_target: set[int]) -> Obstacle | None:
    """The theorems are about the 2018 function, so they cover 2019 only where the two agree."""
    if len({program.populations[number].is_gender for number in with_target}) > 1:
        return "gender-targets"
    promised = [entry for entry in program.ranking if entry.rank == 0]
    counts = Counter(population for entry in promised for population in entry.populations)
    if promised and (with_target or len(promised) > program.capacity or _overfill(program, counts)):
        return "rank-zero"
    return None


def _overfill(program: Program, counts: Mapping[int, int]) -> bool:
    quotas = ((program.populations[p].maximum_quota, count) for p, count in counts.items())
    return any(quota is not None and count > quota for quota, count in quotas)
