"""A market as the paper states it: candidates, and programs with their preference reports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

First = Literal["yes", "named", "highest", "lowest"]


@dataclass(frozen=True, slots=True)
class Candidate:
    """A candidate and the ids of the programs they would attend, best first.

    No match reads `attributes`, which are kept for breakdowns.
    """

    id: str
    ranking: tuple[str, ...]
    name: str | None = None
    attributes: Mapping[str, str | bool | None] = field(
        default_factory=dict, compare=False, repr=False
    )

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id


@dataclass(frozen=True, slots=True)
class Population:
    """A binary population. A multi-valued one appears once for each `value`."""

    name: str
    value: str | None = None
    minimum_target: int = 0
    maximum_quota: int | None = None
    is_gender: bool = False

    @property
    def label(self) -> str:
        return self.name if self.value is None else f"{self.name} = {self.value}"


@dataclass(frozen=True, slots=True)
class Entry:
    """A candidate whom a program ranks. `populations` index the program's populations."""

    candidate: str
    rank: float
    populations: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Step:
    """One comparison of a priority rule: who comes `first`, by this attribute."""

    attribute: str
    first: First


@dataclass(frozen=True, slots=True)
class Rule:
    """Where some of a program's ranks came from. Only reasons read it, and no match does.

    `standings` has each candidate whom the rule ranked, with a number for each step. Less is first.
    """

    steps: tuple[Step, ...]
    standings: Mapping[str, tuple[float, ...]]


@dataclass(frozen=True, slots=True)
class Program:
    """A program and its preference report. `ranking` holds only ranked, known candidates.

    `unranked` gives the populations of those who list the program without being ranked by it. They
    matter only in a later round, where such a candidate can hold a seat.
    """

    id: str
    capacity: int
    populations: tuple[Population, ...]
    ranking: tuple[Entry, ...]
    name: str | None = None
    institution: str | None = None
    unranked: Mapping[str, tuple[int, ...]] = field(default_factory=dict, compare=False, repr=False)
    rule: Rule | None = field(default=None, compare=False, repr=False)

    @property
    def label(self) -> str:
        return self.name or self.id

    def is_by_rule(self, candidate: str) -> bool:
        return self.rule is not None and candidate in self.rule.standings


@dataclass(frozen=True, slots=True)
class Market:
    """Everything a match needs. An explicit `lottery` order takes precedence over any seed."""

    candidates: Sequence[Candidate]
    programs: Sequence[Program]
    seed: str | None = None
    lottery: Sequence[str] | None = None

    def __repr__(self) -> str:
        return f"<Market of {len(self.candidates)} candidates and {len(self.programs)} programs>"
