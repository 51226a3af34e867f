"""The verifier on right results, and on spoiled ones."""

import json
from dataclasses import replace
from random import Random

import pytest

from matcher_lambda import BlockingPair, Result, match, verify
from tests.support.markets import document, market_of, program
from tests.support.random_markets import markets, overlapping
from tests.support.reference import Reference, group
from tests.support.shared import CASES

MARKET = market_of(
    document(
        {"a": ["m", "n"], "b": ["m", "n"], "c": ["n"], "d": ["m"]},
        program("m", 1, {"a": 0, "b": 1, "c": 2}),
        program("n", 1, {"a": 1, "b": 2, "c": 2}),
    )
    | {"lottery": list("abcd")}
)
RIGHT = match(MARKET)


def faults(pairs=(), mechanism="pareto-2019", **moved):
    listed = tuple(BlockingPair(*pair) for pair in pairs)
    assignment = RIGHT.assignment | moved
    spoiled = replace(RIGHT, mechanism=mechanism, assignment=assignment, blocking_pairs=listed)
    return {(fault.code, fault.candidate, fault.program) for fault in verify(MARKET, spoiled)}


@pytest.mark.parametrize("path", sorted(CASES.glob("*.json")), ids=lambda path: path.stem)
def test_every_known_answer_is_accepted(path):
    case = json.loads(path.read_text("utf-8"))
    market = market_of(case["market"])
    for choice, by_mechanism in case["expected"].items():
        for mechanism, known in by_mechanism.items():
            pairs = tuple(BlockingPair(**pair) for pair in known["blocking_pairs"])
            result = Result(mechanism, choice, market.seed or "", known["assignment"], pairs)
            assert verify(market, result) == []


@pytest.mark.parametrize(
    ("spoiling", "fault"),
    [
        ({"z": None}, ("no_such_candidate", "z", None)),
        ({"a": "x"}, ("no_such_program", "a", "x")),
        ({"c": "m"}, ("not_listed", "c", "m")),
        ({"d": "m"}, ("not_ranked", "d", "m")),
        ({"c": "n"}, ("not_chosen", "c", "n")),
        ({"a": "n", "b": "m", "pairs": [("a", "m", True)]}, ("promise_broken", "a", "m")),
        ({"b": None}, ("pair_missing", "b", "n")),
        ({"pairs": [("c", "n", True)]}, ("pair_does_not_block", "c", "n")),
        ({"b": None, "c": "n", "pairs": [("b", "n", True)]}, ("pair_not_real", "b", "n")),
        ({"b": None, "pairs": [("b", "n", False)]}, ("pair_real", "b", "n")),
        ({"b": None, "pairs": [("b", "n", True)] * 2}, ("pair_twice", "b", "n")),
    ],
)
def test_a_spoiled_result_is_caught_with_its_people(spoiling, fault):
    assert fault in faults(**spoiling)


def test_a_candidate_left_out_is_caught():
    [fault] = verify(MARKET, replace(RIGHT, assignment={"a": "m", "b": "n", "c": None}))
    assert fault.describe() == "One outcome each: the result says nothing of candidate d."


def test_a_blocking_pair_that_is_listed_correctly_is_no_fault():
    assert faults([("b", "n", False)], b=None, c="n") == set()


def test_boston_may_overfill_and_break_a_promise():
    assert faults([("a", "m", True)], "boston", a="n", b="m", c="n") == set()


def test_any_one_change_is_caught_unless_it_is_harmless():
    random, caught = Random(1), 0
    for market in markets(400, overlapping):
        result, reference = match(market), Reference(market, "2019")
        c, m = random.choice(market.candidates).id, random.choice([None, *reference.programs])
        at = result.assignment | {c: m}
        is_sound = (
            (m is None or m in reference.lists[c])
            and all(reference.choose(p, group(at, p)) == group(at, p) for p in reference.programs)
            and sorted(pair[:2] for pair in reference.blocking(at))
            == [(pair.candidate, pair.program) for pair in result.blocking_pairs]
        )
        assert (verify(market, replace(result, assignment=at)) == []) == is_sound
        caught += not is_sound
    assert caught > 200
