"""The library's front door. Import these names from `matcher_lambda`."""

import secrets
import warnings
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import get_args

from matcher_lambda.core.collector import collector_paused
from matcher_lambda.core.market import Market
from matcher_lambda.core.mechanisms import Matcher
from matcher_lambda.core.reasons import Explainer, Explanation
from matcher_lambda.core.refill import refill_seats
from matcher_lambda.core.result import (
    DEFAULT_CHOICE,
    DEFAULT_MECHANISM,
    ChoiceFunction,
    Mechanism,
    Result,
)
from matcher_lambda.formats.documents.json_document import read_document
from matcher_lambda.formats.documents.result_document import ResultDocument
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.exports.breakdown import (
    BreakdownRow,
    attribute_meant,
    attributes_held,
    rows_by,
)
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, Problem, error, merge_alike
from matcher_lambda.formats.loading.market_file import read_market
from matcher_lambda.verifier.faults import Fault
from matcher_lambda.verifier.properties import find_faults, find_misfits
from matcher_lambda.verifier.round_properties import find_round_faults


class InputWarning(UserWarning):
    """An input could be used, but part of it may not be what its author meant."""


@collector_paused()
def load_market(
    path: str | PathLike[str], *, on_warning: Callable[[Problem], object] | None = None
) -> Market:
    """Read a folder or a workbook of tables, a market document or a market folder.

    Raises `InputError` with every problem found. Each warning goes to `on_warning`, or by default
    is issued as an `InputWarning`.
    """
    reading = read_market(Path(path))
    for problem in merge_alike(reading.warnings):
        if on_warning is None:
            warnings.warn(problem.describe(), InputWarning, stacklevel=3)
        else:
            on_warning(problem)
    return to_market(reading.value)


def load_result(path: str | PathLike[str]) -> Result:
    """Read a result document. Raises `InputError` if it is none."""
    return read_document(File.read(Path(path), limits.MARKET_BYTES), ResultDocument).to_result()


@collector_paused()
def match(
    market: Market,
    mechanism: Mechanism = DEFAULT_MECHANISM,
    choice: ChoiceFunction = DEFAULT_CHOICE,
    seed: str | None = None,
    *,
    on_progress: Callable[[int, int], object] | None = None,
) -> Result:
    """Match the market. Without `seed` its own is used, or one is drawn and kept in the result.

    The search of `stable` tells `on_progress` how many steps it has taken, and its limit.
    """
    _require_one_of("mechanism", mechanism, get_args(Mechanism))
    _require_one_of("choice", choice, get_args(ChoiceFunction))
    matcher = Matcher(market, choice, draw_seed(market) if seed is None else seed)
    return matcher.run(mechanism, on_progress)


def draw_seed(market: Market) -> str:
    """Internal. The market's seed, or a new one. With an explicit lottery it is never used."""
    if market.seed is not None:
        return market.seed
    return secrets.token_hex(16) if market.lottery is None else ""


@collector_paused()
def refill(market: Market, held: Result) -> Result:
    """One later round: fill the free seats of `market`, and take away none of those in `held`.

    The seed and the choice function are those of `held`. A candidate whom it does not mention has
    no seat. Raises `InputError` if it mentions none of the market's candidates.
    """
    _require_of_market(market, held)
    return refill_seats(market, held)


@collector_paused()
def verify(market: Market, result: Result, *, after: Result | None = None) -> list[Fault]:
    """Check a result independently of the matcher. An empty list means that it is sound.

    A later round is checked against the seats that were held before it, which are given as `after`.
    """
    if after is not None:
        _require_of_market(market, after)
        return find_round_faults(market, result, after)
    if result.is_round:
        raise InputError(error("round_needs_held"))
    return find_faults(market, result)


def _require_of_market(market: Market, held: Result) -> None:
    ids = [candidate.id for candidate in market.candidates]
    if ids and held.assignment and held.assignment.keys().isdisjoint(ids):
        raise InputError(error("held_of_other_market"))


@collector_paused()
def explain(
    market: Market, result: Result, *, candidate: str | None = None, program: str | None = None
) -> list[Explanation]:
    """Why not, for each pair in which either ranks the other and the candidate is elsewhere.

    Raises `InputError` for an unknown id, or for a result that cannot be one of this market.
    """
    if candidate is not None and all(known.id != candidate for known in market.candidates):
        raise InputError(error("no_such_candidate", id=candidate))
    if program is not None and all(known.id != program for known in market.programs):
        raise InputError(error("unknown_program", program=program))
    _require_fit(market, result)
    return list(Explainer(market, result).every_pair(candidate, program))


@collector_paused()
def breakdown(market: Market, result: Result, by: str) -> list[BreakdownRow]:
    """Placements and first choices for each value of the attribute `by`, the largest group first.

    Raises `InputError` for an unknown attribute, or for a result that cannot be one of this market.
    """
    attribute = attribute_meant(by, attributes_held(market.candidates))
    _require_fit(market, result)
    return rows_by(attribute, market.candidates, result.assignment)


def _require_fit(market: Market, result: Result) -> None:
    if misfits := find_misfits(market, result):
        raise InputError(error("result_misfit", fault=misfits[0].describe()))


def _require_one_of(name: str, value: object, allowed: tuple[str, ...]) -> None:
    if value not in allowed:
        expected = ", ".join(map(repr, allowed))
        raise InputError(error("unknown_option", name=name, value=repr(value), expected=expected))
