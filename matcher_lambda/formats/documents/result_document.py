"""The result document."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from hashlib import sha256
from typing import Literal

from pydantic import (
    BaseModel,
    ConfigDict,
    StrictBool,
    StrictStr,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
)
from pydantic_core import PydanticUseDefault

from matcher_lambda.core.market import Market, Program
from matcher_lambda.core.result import BlockingPair, Change, ChoiceFunction, Mechanism, Move, Result
from matcher_lambda.core.statistics import statistics_of
from matcher_lambda.core.structure import Structure, structure_of
from matcher_lambda.formats.documents.json_document import to_json


class _Open(BaseModel):
    """Ignores unknown keys, since other software may add its own to a result."""

    model_config = ConfigDict(frozen=True, extra="ignore", hide_input_in_errors=True)


class PairDocument(_Open):
    candidate: StrictStr
    program: StrictStr
    real: StrictBool


class StructureDocument(_Open):
    """`promised`: the paper's theorems promise stability and strategyproofness for this market."""

    promised: bool
    programs: tuple[Structure, ...]

    @classmethod
    def of(cls, programs: Sequence[Program], choice: ChoiceFunction) -> "StructureDocument":
        structures = tuple(structure_of(program, choice) for program in programs)
        return cls(
            promised=not any(structure.obstacle for structure in structures), programs=structures
        )


class ResultDocument(_Open):
    format: Literal[1] = 1
    mechanism: Mechanism
    choice: ChoiceFunction
    seed: StrictStr
    assignment: dict[str, StrictStr | None]
    blocking_pairs: tuple[PairDocument, ...]
    moves: tuple[Move, ...] = ()
    recurred: bool = False
    changes: tuple[Change, ...] = ()
    is_round: bool = False
    statistics: dict[str, int] | None = None
    structure: StructureDocument | None = None

    @field_validator(
        "moves", "recurred", "changes", "is_round", "statistics", "structure", mode="wrap"
    )
    @classmethod
    def _if_ours(cls, value: object, validate: ValidatorFunctionWrapHandler) -> object:
        """Ignore an optional key that does not parse: other software may use it differently."""
        try:
            return validate(value)
        except ValidationError:
            raise PydanticUseDefault from None

    @classmethod
    def of(cls, market: Market, result: Result) -> "ResultDocument":
        document = cls(
            format=1,
            mechanism=result.mechanism,
            choice=result.choice,
            seed=result.seed,
            assignment=result.assignment,
            blocking_pairs=tuple(PairDocument(**asdict(pair)) for pair in result.blocking_pairs),
            moves=result.moves,
            recurred=result.recurred,
            changes=result.changes,
            statistics=asdict(statistics_of(market, result)),
            structure=StructureDocument.of(market.programs, result.choice),
        )
        # The paper's theorems say nothing of a later round.
        as_round = {"is_round": True, "structure": None}
        return document.model_copy(update=as_round) if result.is_round else document

    def to_result(self) -> Result:
        pairs = tuple(BlockingPair(p.candidate, p.program, p.real) for p in self.blocking_pairs)
        return Result(
            self.mechanism,
            self.choice,
            self.seed,
            self.assignment,
            pairs,
            self.moves,
            self.recurred,
            self.changes,
            self.is_round,
        )

    def to_json(self) -> bytes:
        return to_json(self, indent=1)

    def fingerprint(self) -> str:
        """The SHA-256 of what a result states, whatever else its document holds."""
        stated = {"mechanism", "choice", "seed", "assignment", "blocking_pairs"}
        return sha256(self.model_dump_json(include=stated).encode()).hexdigest()

    def with_alias(self, candidate_id: str, alias: str) -> "ResultDocument":
        def renamed(id_: str) -> str:
            return alias if id_ == candidate_id else id_

        pairs = (
            p.model_copy(update={"candidate": renamed(p.candidate)}) for p in self.blocking_pairs
        )
        moves = (
            replace(
                move,
                candidate=renamed(move.candidate),
                dropped=move.dropped and renamed(move.dropped),
            )
            for move in self.moves
        )
        changes = {
            "assignment": dict(sorted((renamed(c), m) for c, m in self.assignment.items())),
            "blocking_pairs": tuple(sorted(pairs, key=lambda pair: (pair.candidate, pair.program))),
            "moves": tuple(moves),
            "changes": tuple(
                replace(change, candidate=renamed(change.candidate)) for change in self.changes
            ),
        }
        return self.model_copy(update=changes)
