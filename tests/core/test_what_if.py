"""Each answer of a trial equals a plain rerun of the altered market."""

import json
from copy import deepcopy
from dataclasses import replace
from itertools import permutations
from typing import get_args

import pytest

from matcher_lambda import InputError, match, verify, what_if, what_if_each, what_if_lists
from matcher_lambda.core.result import ChoiceFunction, Mechanism
from tests.support.markets import document, market_of, program
from tests.support.random_markets import markets, overlapping, with_rules

CHOICES = get_args(ChoiceFunction)
# Few markets let anyone gain. A plain search of the first 2,500 found these, among others.
WITH_GAINS = (140, 147, 328, 413, 432, 694, 834, 956, 1019, 1164, 1186, 1315, 1374, 1593, 1682)


def edited(given, program_id, seats=None, drop=None, is_out=False):
    given = deepcopy(given)
    [own] = [own for own in given["programs"] if own["id"] == program_id]
    own["capacity"] = own["capacity"] if seats is None else seats
    for population in (p for p in own["populations"] if p["name"] == drop):
        population.update(min=None, max=None, overrides={})
    if is_out:
        own.update(capacity=0, ranking=[], priority=None)
    return given


def count(result, program_id=None):
    return sum(
        seat == program_id if program_id else bool(seat) for seat in result.assignment.values()
    )


@pytest.mark.parametrize("mechanism", get_args(Mechanism))
def test_changes_and_each_single_change_equal_plain_reruns(mechanism):
    telling = 0
    for seed in range(40):
        given, rules = with_rules(seed), (mechanism, CHOICES[seed % 3])
        market = market_of(given)
        usual, found = match(market, *rules), what_if_each(market, *rules)
        seats = {own["id"]: own["capacity"] for own in given["programs"]}
        declared = [(own["id"], p["name"]) for own in given["programs"] for p in own["populations"]]
        assert [own.program for own in found.seats] == sorted(seats)
        assert [(own.program, own.population) for own in found.populations] == declared
        for own in (*found.seats, *found.populations):
            more = None if own.population else seats[own.program] + 5
            plain = match(market_of(edited(given, own.program, more, own.population)), *rules)
            assert own.placed == count(plain) - count(usual)
            assert own.filled == count(plain, own.program) - count(usual, own.program)
            telling += bool(own.population and own.filled)
        for own in found.empty:
            assert own.listed == sum(own.program in c.ranking for c in market.candidates)
            assert sum(own.causes.values()) == own.seats - count(usual, own.program) > 0

        drop = [own for own in declared if own[0] == "b"][:1]
        tried = what_if(market, *rules, seats={"a": 1}, drop=drop, without=["c"])
        plain = edited(edited(given, "a", 1), "b", drop=drop and drop[0][1])
        plain = market_of(edited(plain, "c", is_out=True))
        assert replace(tried, changes=()) == replace(match(plain, *rules), changes=())
        assert verify(plain, tried) == []
        moved = {c for c, seat in usual.assignment.items() if tried.assignment[c] != seat}
        assert {own.candidate for own in tried.changes} == moved
    assert telling


def is_one_change(true, other):
    """Cut short, one left out, or one moved: found by looking at every arrangement."""

    def without(own, program):
        return tuple(one for one in own if one != program)

    is_moved = len(other) == len(true) and any(without(true, p) == without(other, p) for p in true)
    return other == true[: len(other)] or other in (without(true, p) for p in true) or is_moved


def plain_gains(with_list, market, rules):
    usual, gains = match(market, *rules).assignment, {}
    for own in market.candidates:
        order = [*own.ranking, None]
        lists = (one for n in range(1, len(order)) for one in permutations(own.ranking, n))
        tried = [one for one in lists if is_one_change(own.ranking, one)]
        got = {one: match(with_list(own.id, one), *rules).assignment[own.id] for one in tried}
        best = min([usual[own.id], *got.values()], key=order.index)
        if best != usual[own.id]:
            gains[own.id] = best, {one for one, seat in got.items() if seat == best}
    return gains


def check_against_a_plain_search(market, rules, with_list):
    expected, found = plain_gains(with_list, market, rules), what_if_lists(market, *rules).gains
    assert {own.candidate: own.program for own in found} == {
        c: own[0] for c, own in expected.items()
    }
    assert all(own.list in expected[own.candidate][1] for own in found)
    return len(found)


def gains_in(seed, mechanism):
    [market] = markets(1, overlapping, rank_zero=True, candidates=8, programs=4, first=seed)
    # Many programs do not rank a candidate, since the pruning is about those.
    fewer = (replace(own, ranking=own.ranking[seed % 3 :]) for own in market.programs)
    market = replace(market, programs=tuple(fewer))

    def with_list(id_, ranking):
        people = (replace(c, ranking=ranking) if c.id == id_ else c for c in market.candidates)
        return replace(market, candidates=tuple(people))

    return check_against_a_plain_search(market, (mechanism, CHOICES[seed // 3 % 3]), with_list)


@pytest.mark.parametrize("mechanism", get_args(Mechanism))
def test_the_pruned_search_finds_what_a_plain_one_finds(mechanism):
    assert sum(gains_in(seed, mechanism) for seed in (*range(10), *WITH_GAINS)) >= 5


def test_the_search_follows_a_rule_that_ranks_only_those_who_list_it():
    for seed in range(15):
        given = with_rules(seed)

        def with_list(id_, ranking, given=given):
            people = [
                c | {"ranking": ranking} if c["id"] == id_ else c for c in given["candidates"]
            ]
            return market_of(given | {"candidates": people})

        check_against_a_plain_search(market_of(given), ("stable", "2019"), with_list)


QUOTA = [{"name": "Team: A", "max": 1}]
TEAM = {"Team: A": True}
SMALL = document(
    {"in": "m", "barred": "m", "better": "tm", "unranked": "m"},
    program("m", 5, {"in": 1, "barred": 2, "better": 3}, QUOTA, {"in": TEAM, "barred": TEAM}),
    program("t", 1, {"better": 1}),
)


def test_empty_seats_are_shared_out_among_their_causes():
    [own] = what_if_each(market_of(SMALL)).empty
    assert own.causes == {"too-few-listed": 1, "too-few-ranked": 1, "got-better": 1, "quota": 1}


@pytest.mark.parametrize(
    "asked", [{"seats": {"m": -1}}, {"without": ["x"]}, {"drop": [("m", "X")]}]
)
def test_what_the_market_does_not_have_is_refused(asked):
    with pytest.raises(InputError):
        what_if(market_of(SMALL), **asked)


def test_the_command(tmp_path, terminal):
    (path := tmp_path / "market.json").write_text(json.dumps(SMALL))

    def answer(*flags):
        assert terminal("what-if", path, *flags).out
        return json.loads(terminal("what-if", path, *flags, "--json").out)

    assert answer("--drop", "m:Team: A", "--seats", "t=0")["changes"] == [
        {"candidate": "barred", "before": None, "after": "m", "gains": True},
        {"candidate": "better", "before": "t", "after": "m", "gains": False},
    ]
    each = answer("--each")
    assert each["seats"][0] == {"program": "m", "placed": 0, "filled": 0}
    assert each["populations"] == [
        {"program": "m", "population": "Team: A", "placed": 1, "filled": 1}
    ]
    assert answer("--lists") == {"tried": 1, "gains": []}
    for flags in (["--each", "--lists"], ["--seats", "m"], ["--without", "x"]):
        terminal("what-if", path, *flags, status=2)
