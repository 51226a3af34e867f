"""The result document."""

from dataclasses import asdict
from typing import Literal

from pydantic import BaseModel, ConfigDict, StrictBool, StrictStr

from matcher_lambda.core.market import Market
from matcher_lambda.core.result import BlockingPair, ChoiceFunction, Mechanism, Move, Result
from matcher_lambda.core.statistics import statistics_of
from matcher_lambda.formats.json_document import to_json


class _Open(BaseModel):
    """A result may carry whatever else its maker found useful."""

    model_config = ConfigDict(frozen=True, extra="ignore")


class PairDocument(_Open):
    candidate: StrictStr
    program: StrictStr
    real: StrictBool


class ResultDocument(_Open):
    format: Literal[1] = 1
    mechanism: Mechanism
    choice: ChoiceFunction
    seed: StrictStr
    assignment: dict[str, StrictStr | None]
    blocking_pairs: tuple[PairDocument, ...]
    moves: tuple[Move, ...] = ()
    recurred: bool = False
    statistics: dict[str, int] | None = None

    @classmethod
    def of(cls, market: Market, result: Result) -> "ResultDocument":
        return cls(
            format=1,
            mechanism=result.mechanism,
            choice=result.choice,
            seed=result.seed,
            assignment=result.assignment,
            blocking_pairs=tuple(PairDocument(**asdict(pair)) for pair in result.blocking_pairs),
            moves=result.moves,
            recurred=result.recurred,
            statistics=asdict(statistics_of(market, result)),
        )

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
        )

    def to_json(self) -> bytes:
        return to_json(self, indent=1)
