"""Mechinot Match as a library. The names below are its public interface; submodules are internal.

from matcher_lambda import load_market, match

result = match(load_market("market.json"), mechanism="pareto-2019", choice="2019")
result.assignment  # candidate id -> program id or None
"""

from matcher_lambda.core.empty_seats import EmptySeats
from matcher_lambda.core.lying import Gain
from matcher_lambda.core.market import Market
from matcher_lambda.core.reasons import Explanation, FullPopulation, Seats
from matcher_lambda.core.result import BlockingPair, Change, ChoiceFunction, Mechanism, Move, Result
from matcher_lambda.core.what_if import Effect
from matcher_lambda.formats.exports.breakdown import BreakdownRow
from matcher_lambda.formats.input.problems import InputError, Place, Problem
from matcher_lambda.library import (
    InputWarning,
    breakdown,
    explain,
    load_market,
    load_result,
    match,
    refill,
    verify,
)
from matcher_lambda.trials import Effects, Lies, what_if, what_if_each, what_if_lists
from matcher_lambda.verifier.faults import Fault

__all__ = [
    "BlockingPair",
    "BreakdownRow",
    "Change",
    "ChoiceFunction",
    "Effect",
    "Effects",
    "EmptySeats",
    "Explanation",
    "Fault",
    "FullPopulation",
    "Gain",
    "InputError",
    "InputWarning",
    "Lies",
    "Market",
    "Mechanism",
    "Move",
    "Place",
    "Problem",
    "Result",
    "Seats",
    "breakdown",
    "explain",
    "load_market",
    "load_result",
    "match",
    "refill",
    "verify",
    "what_if",
    "what_if_each",
    "what_if_lists",
]
