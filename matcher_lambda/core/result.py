"""What a match produces, and the names of the ways to produce it."""

from dataclasses import dataclass, field
from typing import Literal

# Boston keeps no promise, so it is never a season's mechanism.
OfficialMechanism = Literal["da", "pareto-2018", "pareto-2019", "stable"]
Mechanism = Literal[OfficialMechanism, "boston"]
ChoiceFunction = Literal["2019", "2018", "prefer-more"]
Stage = Literal["candidate", "program"]

DEFAULT_MECHANISM: OfficialMechanism = "pareto-2019"
DEFAULT_CHOICE: ChoiceFunction = "2019"


@dataclass(frozen=True, slots=True, order=True)
class BlockingPair:
    """A pair is `real` if it still blocks when the candidate loses every tie at the program."""

    candidate: str
    program: str
    real: bool


@dataclass(frozen=True, slots=True)
class Move:
    """One step of a Pareto-improvement stage: `candidate` joins `program`."""

    stage: Stage
    candidate: str
    program: str
    dropped: str | None = None


@dataclass(frozen=True, slots=True)
class Change:
    """A candidate whom a later round moves, or `stable` places otherwise than `pareto-2019`."""

    candidate: str
    before: str | None
    after: str | None
    gains: bool


@dataclass(frozen=True, slots=True)
class Result:
    """The outcome of a match.

    `assignment` maps each candidate's id to a program's id, or to None. `recurred` says that the
    Pareto-improvement stages stopped because they reached the same matching twice. `changes` are
    those that the search of `stable` made after the `moves`.

    If `is_round`, it is the outcome of a later round, and `changes` are those from the seats that
    were held before it. Its `mechanism` is then that of the first match.
    """

    mechanism: Mechanism
    choice: ChoiceFunction
    seed: str
    assignment: dict[str, str | None] = field(repr=False)
    blocking_pairs: tuple[BlockingPair, ...] = field(repr=False)
    moves: tuple[Move, ...] = field(default=(), repr=False)
    recurred: bool = False
    changes: tuple[Change, ...] = field(default=(), repr=False)
    is_round: bool = False
