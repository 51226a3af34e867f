"""The library's front door. Import these names from `matcher_lambda`."""

import secrets
import warnings
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import get_args

from matcher_lambda.core.market import Market
from matcher_lambda.core.mechanisms import run_mechanism
from matcher_lambda.core.result import (
    DEFAULT_CHOICE,
    DEFAULT_MECHANISM,
    ChoiceFunction,
    Mechanism,
    Result,
)
from matcher_lambda.formats import limits
from matcher_lambda.formats.files import File
from matcher_lambda.formats.json_document import read_document
from matcher_lambda.formats.market_file import read_market
from matcher_lambda.formats.problems import InputError, Problem, error
from matcher_lambda.formats.result_document import ResultDocument
from matcher_lambda.formats.to_market import to_market


class InputWarning(UserWarning):
    """An input could be used, but part of it may not be what its author meant."""


def load_market(
    path: str | PathLike[str], *, on_warning: Callable[[Problem], object] | None = None
) -> Market:
    """Read a market document or a market folder.

    Raises `InputError` with every problem found. Each warning goes to `on_warning`, or by default
    is issued as an `InputWarning`.
    """
    reading = read_market(Path(path))
    for problem in reading.warnings:
        if on_warning is None:
            warnings.warn(problem.describe(), InputWarning, stacklevel=2)
        else:
            on_warning(problem)
    return to_market(reading.value)


def load_result(path: str | PathLike[str]) -> Result:
    """Read a result document. Raises `InputError` if it is none."""
    return read_document(File.read(Path(path), limits.MARKET_BYTES), ResultDocument).to_result()


def match(
    market: Market,
    mechanism: Mechanism = DEFAULT_MECHANISM,
    choice: ChoiceFunction = DEFAULT_CHOICE,
    seed: str | None = None,
) -> Result:
    """Match the market. Without `seed` its own is used, or one is drawn and kept in the result."""
    _require_one_of("mechanism", mechanism, get_args(Mechanism))
    _require_one_of("choice", choice, get_args(ChoiceFunction))
    if seed is None:
        seed = secrets.token_hex(16) if market.seed is None else market.seed
    return run_mechanism(market, mechanism, choice, seed)


def _require_one_of(name: str, value: object, allowed: tuple[str, ...]) -> None:
    if value not in allowed:
        expected = ", ".join(map(repr, allowed))
        raise InputError(error("unknown_option", name=name, value=repr(value), expected=expected))
