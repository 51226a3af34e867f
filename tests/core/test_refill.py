"""A later round: its known answers, its properties, its verifier and its reasons."""

import json
from dataclasses import replace
from random import Random
from typing import get_args

import pytest

from matcher_lambda import (
    Change,
    ChoiceFunction,
    InputError,
    Result,
    explain,
    load_market,
    match,
    refill,
    verify,
)
from tests.support.markets import document, market_of, program
from tests.support.random_markets import markets, overlapping
from tests.support.reference import Reference
from tests.support.shared import ROUNDS, WPI_YEARS, outside

CHOICES = get_args(ChoiceFunction)


def held(assignment, choice="2019", seed="s"):
    return Result("pareto-2019", choice, seed, assignment, ())


def case(name):
    known = json.loads((ROUNDS / f"{name}.json").read_text("utf-8"))
    return (
        market_of(known["market"]),
        held(known["held"]["assignment"], seed=known["held"]["seed"]),
        known,
    )


def after_leaving(market, result, share):
    """That share of the placed give up their seats, and keep the rest of their lists."""
    random = Random(market.seed)
    leaving = {c: m for c, m in result.assignment.items() if m and random.random() < share}
    candidates = [
        replace(c, ranking=tuple(m for m in c.ranking if m != leaving.get(c.id)))
        for c in market.candidates
    ]
    return replace(market, candidates=candidates)


@pytest.mark.parametrize("choice", CHOICES)
@pytest.mark.parametrize("name", sorted(path.stem for path in ROUNDS.glob("*.json")))
def test_a_round_gives_its_known_answer_and_verifies(name, choice):
    market, before, known = case(name)
    result = refill(market, before := replace(before, choice=choice))
    assert result.assignment == known["expected"][choice]
    assert verify(market, result, after=before) == []
    assert "blocking" not in {because.reason for because in explain(market, result)}


@pytest.mark.parametrize("choice", CHOICES)
def test_a_round_is_its_plainest_form_and_a_second_changes_nothing(choice):
    moved = 0
    for first in markets(250, overlapping, rank_zero=True, candidates=9):
        before = match(first, choice=choice)
        market = after_leaving(first, before, 0.4)
        result = refill(market, before)
        assert result.assignment == Reference(market, choice).refill(before.assignment)
        assert verify(market, result, after=before) == []
        assert refill(market, result).changes == ()
        moved += sum(change.gains for change in result.changes)
    assert moved > 200


@pytest.mark.parametrize("year", WPI_YEARS)
def test_a_real_year_moves_many_up_and_harms_nobody(year):
    first = load_market(outside(f"wpi/{year}.json"))
    market = after_leaving(first, before := match(first), 0.1)
    result = refill(market, before)
    assert verify(market, result, after=before) == []
    assert sum(change.gains for change in result.changes) > 50


def test_the_changes_name_whoever_moved_or_gave_up():
    market, before, _ = case("vacancy-chain")
    assert refill(market, before).changes == (
        Change("a", "p", None, gains=False),
        Change("b", "q", "p", gains=True),
        Change("c", None, "q", gains=True),
    )


def test_a_holder_who_was_met_but_not_ranked_counts_as_the_report_describes_them():
    musicians = {c: {"Musician": True} for c in "ab"}
    report = program(
        "p", 3, {"a": None, "b": 1, "c": 2}, [{"name": "Musician", "max": 1}], musicians
    )
    market = market_of(document(dict.fromkeys("abc", "p"), report))
    result = refill(market, held({"a": "p"}))
    assert result.assignment == {"a": "p", "b": None, "c": "p"}
    [because] = explain(market, result)
    assert (because.candidate, because.reason, because.populations[0].members) == ("b", "quota", 1)


def test_a_reason_tells_the_seats_that_were_held_from_those_that_the_round_gave():
    market, before, _ = case("target-decides")
    [because] = explain(market, refill(market, before), candidate="c")
    seats = because.seats
    assert (because.reason, seats.taken, seats.held, seats.targets) == ("seats", 2, 1, 1)


@pytest.mark.parametrize(
    ("name", "wrong", "codes"),
    [
        ("held-seats-are-safe", {"b": None}, ["seat_lost"]),
        ("vacancy-chain", {"b": "q", "c": None}, ["could_be_added"]),
        ("vacancy-chain", {"a": "p", "b": "q", "c": None}, ["not_listed"]),
        ("rank-zero-overrides-nothing", {"b": "p"}, ["quota_broken"]),
        ("unranked-holder-counts", {"b": "p"}, ["quota_broken"]),
        ("unranked-holder-counts", {"c": "nowhere"}, ["no_such_program"]),
    ],
)
def test_the_verifier_finds_each_kind_of_fault(name, wrong, codes):
    market, before, _ = case(name)
    result = refill(market, before)
    faults = verify(market, replace(result, assignment=result.assignment | wrong), after=before)
    assert [fault.code for fault in faults] == codes
    assert all(fault.describe(language) for fault in faults for language in ("he", "en"))


def test_a_round_needs_the_seats_of_its_own_market():
    market, before, _ = case("vacancy-chain")
    with pytest.raises(InputError, match="none of this market's candidates"):
        refill(market, held({"stranger": "p"}))
    with pytest.raises(InputError, match="--after"):
        verify(market, refill(market, before))


def test_the_commands_refill_verify_and_explain(terminal, tmp_path):
    known = case("target-decides")[2]
    market, before, out = (tmp_path / f"{name}.json" for name in ("market", "held", "out"))
    market.write_text(json.dumps(known["market"]))
    known["held"]["assignment"]["gone"] = "p"
    before.write_text(json.dumps(known["held"]))
    printed = terminal("refill", market, before, "--out", out)
    assert "Newly placed: 1. Gave up a seat and got no other: 1." in printed.out
    assert "Candidate gone held a seat" in printed.err
    result = json.loads(terminal("refill", market, before, "--json").out)
    assert (result["assignment"], len(result["changes"])) == (known["expected"]["2019"], 2)
    assert "nobody is worse off" in terminal("verify", market, out, "--after", before).out
    assert "1 were already held" in terminal("explain", market, out, "--candidate", "c").out
    assert "--after" in terminal("verify", market, out, status=2).err
    out.write_text(json.dumps(result | {"assignment": result["assignment"] | {"d": None}}))
    assert "has room for them" in terminal("verify", market, out, "--after", before, status=1).out
    for suffix in ("csv", "xlsx", "html"):
        terminal("refill", market, before, "--out", tmp_path / f"round.{suffix}")
    terminal("refill", market, before, "--out", before, status=2)
