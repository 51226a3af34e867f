import json
from dataclasses import replace
from hashlib import sha256

import pytest

from infra.generation.market import Size, generate_market
from matcher_lambda import Change, load_market, match, verify
from matcher_lambda.formats.documents.to_market import to_market
from tests.support.markets import market_of
from tests.support.random_markets import markets, overlapping
from tests.support.reference import Reference
from tests.support.shared import CASES, WPI_YEARS, outside


@pytest.fixture(scope="module")
def knotted():
    """Generated markets in which pareto-2019 leaves blocking pairs."""
    generated = (to_market(generate_market(Size.at_scale(0.5), str(seed))) for seed in range(12))
    found = [market for market in generated if match(market).blocking_pairs]
    assert len(found) > 2
    return found


@pytest.mark.parametrize("path", sorted(CASES.glob("*.json")), ids=lambda path: path.stem)
def test_a_case_ends_stable_exactly_if_it_can(path):
    case = json.loads(path.read_text("utf-8"))
    market = market_of(case["market"])
    result = match(market, "stable")
    assert (result.blocking_pairs == ()) == case["stable_matching_exists_under_2019"]
    assert len(result.blocking_pairs) <= len(match(market).blocking_pairs)
    assert verify(market, result) == []


@pytest.mark.parametrize("year", WPI_YEARS)
def test_a_real_year_ends_stable(year):
    market = load_market(outside(f"wpi/{year}.json"))
    result = match(market, "stable")
    assert (result.blocking_pairs, verify(market, result)) == ((), [])


def test_generated_markets_end_stable_and_say_who_gains_and_who_loses(knotted):
    for market in knotted:
        before, result = match(market).assignment, match(market, "stable")
        assert (result.blocking_pairs, verify(market, result)) == ((), [])
        place = Reference(market, "2019").place
        assert list(result.changes) == [
            Change(c, before[c], after, gains=place(c, after) < place(c, before[c]))
            for c, after in result.assignment.items()
            if after != before[c]
        ]


def test_small_markets_get_the_stable_matching_that_harms_fewest():
    solved = 0
    for market in markets(3000, overlapping, candidates=6):
        start = match(market)
        if start.blocking_pairs:
            reference = Reference(market, "2019")
            harms = [
                sum(reference.place(c, at[c]) > reference.place(c, start.assignment[c]) for c in at)
                for at in reference.stable_matchings()
            ]
            result = match(market, "stable")
            assert bool(result.blocking_pairs) == (not harms)
            if harms:
                assert sum(not change.gains for change in result.changes) == min(harms)
                solved += 1
    assert solved > 5


def test_the_search_depends_on_orders_and_never_on_text(knotted):
    for market in knotted:
        ids = [candidate.id for candidate in market.candidates]
        lottery = sorted(ids, key=lambda c: sha256(f"{market.seed}:{c}".encode()).digest())
        alias = {id_: sha256(id_.encode()).hexdigest() for id_ in ids}
        candidates = [
            replace(c, id=alias[c.id], ranking=tuple(f"x{m}" for m in c.ranking))
            for c in reversed(market.candidates)
        ]
        programs = [
            replace(
                m,
                id=f"x{m.id}",
                populations=tuple(replace(p, name="?", value=None) for p in m.populations),
                ranking=tuple(replace(e, candidate=alias[e.candidate]) for e in m.ranking),
            )
            for m in market.programs
        ]
        other = type(market)(candidates, programs, "other", [alias[c] for c in lottery])
        expected = {alias[c]: m and f"x{m}" for c, m in match(market, "stable").assignment.items()}
        assert match(other, "stable").assignment == expected
