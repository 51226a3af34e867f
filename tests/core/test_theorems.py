"""The paper's theorems, and our own promises, on seeded random markets."""

from dataclasses import replace
from itertools import permutations
from random import Random

import pytest

from benchmarks.markets import plain_market
from benchmarks.peer import peer_assignment
from infra.generation.market import Size, generate_market
from matcher_lambda import match, verify
from matcher_lambda.core.choice import Choice
from matcher_lambda.core.numbering import NumberedMarket
from matcher_lambda.core.structure import structure_of
from matcher_lambda.formats.documents.to_market import to_market
from tests.support.markets import market_of
from tests.support.random_markets import (
    laminar,
    laminar_chains,
    markets,
    no_populations,
    overlapping,
)
from tests.support.reference import Reference, subsets

CHOICES = ("2019", "2018", "prefer-more")
CONDITIONS = [(laminar, "2018"), (laminar_chains, "prefer-more")]


def with_list(market, liar, ranking):
    candidates = [replace(c, ranking=ranking) if c is liar else c for c in market.candidates]
    return replace(market, candidates=candidates)


def place(candidate, program):
    return (*candidate.ranking, program).index(program)


def profitable_lies(market, choice):
    truthful = match(market, "da", choice).assignment
    programs = [program.id for program in market.programs]
    lies = [lie for length in (1, 2, 3) for lie in permutations(programs, length)]
    for liar in market.candidates:
        if place(liar, truthful[liar.id]) > 0:
            for lie in lies:
                got = match(with_list(market, liar, lie), "da", choice).assignment[liar.id]
                if place(liar, got) < place(liar, truthful[liar.id]):
                    yield liar.id, lie


@pytest.mark.parametrize(("populations", "choice"), CONDITIONS)
def test_da_is_stable_under_the_laminar_conditions(populations, choice):
    for market in markets(500, populations):
        assert not any(structure_of(program, choice).obstacle for program in market.programs)
        assert match(market, "da", choice).blocking_pairs == ()


@pytest.mark.parametrize(("populations", "choice"), CONDITIONS)
def test_da_is_strategyproof_under_the_laminar_conditions(populations, choice):
    for market in markets(60, populations):
        assert list(profitable_lies(market, choice)) == []


@pytest.mark.parametrize(("populations", "choice"), CONDITIONS)
def test_choice_is_substitutable_under_the_laminar_conditions(populations, choice):
    for market in markets(40, populations):
        for report in NumberedMarket(market, market.seed, choice).reports:
            everyone = range(len(report.candidates))
            chosen = {
                frozenset(some): set(Choice(report, sorted(some)).chosen)
                for some in subsets(everyone)
            }
            for applicants, choice_from_all in chosen.items():
                for leaver in applicants:
                    assert choice_from_all - {leaver} <= chosen[applicants - {leaver}]


@pytest.mark.parametrize("choice", CHOICES)
def test_a_market_without_populations_is_stable_even_with_rank_zero(choice):
    for market in markets(300, no_populations, rank_zero=True):
        assert verify(market, match(market, "pareto-2019", choice)) == []


def test_wherever_the_structure_report_promises_stability_under_2019_da_is_stable():
    promised = [
        market
        for market in markets(1500, laminar, rank_zero=True, programs=2)
        if not any(structure_of(program, "2019").obstacle for program in market.programs)
    ]
    assert len(promised) > 100
    assert all(match(market, "da").blocking_pairs == () for market in promised)


@pytest.mark.parametrize("choice", CHOICES)
def test_truncating_a_list_never_wins_a_place_under_da(choice):
    for market in markets(100, overlapping, rank_zero=True):
        whole = match(market, "da", choice).assignment
        for candidate in market.candidates:
            for length in range(1, len(candidate.ranking)):
                shorter = with_list(market, candidate, candidate.ranking[:length])
                got = match(shorter, "da", choice).assignment[candidate.id]
                assert got in (None, whole[candidate.id])


@pytest.fixture(scope="module")
def unstable_markets():
    """Those in which the stages after deferred acceptance have work to do."""
    found = [
        (market, choice)
        for n, market in enumerate(markets(4000, overlapping, rank_zero=True, candidates=8))
        if match(market, "da", choice := CHOICES[n % 3]).blocking_pairs
    ]
    assert len(found) > 40
    return found


@pytest.mark.parametrize("mechanism", ["da", "pareto-2018", "pareto-2019", "stable"])
def test_a_sure_thing_is_never_lost(unstable_markets, mechanism):
    sure_things = 0
    for market, choice in unstable_markets:
        reference, result = Reference(market, choice), match(market, mechanism, choice)
        assert verify(market, result) == []
        for c, ranking in reference.lists.items():
            for m in ranking:
                if all(c in reference.choose(m, {c, *s}) for s in subsets(reference.ranked[m])):
                    assert reference.place(c, result.assignment[c]) <= reference.place(c, m)
                    sure_things += 1
    assert sure_things > 100


def test_the_mechanisms_agree_with_their_plainest_form(unstable_markets):
    ordinary = zip(markets(300, overlapping, rank_zero=True), CHOICES * 100, strict=True)
    for market, choice in [*unstable_markets, *ordinary]:
        reference = Reference(market, choice)
        da, result = match(market, "da", choice), match(market, "pareto-2019", choice)
        assert da.assignment == reference.da()
        assert match(market, "pareto-2018", choice).assignment == reference.candidate_stage(
            da.assignment
        )
        assert result.assignment == reference.pareto_2019()
        pairs = sorted((c, m) for c, m, _ in reference.blocking(result.assignment))
        assert [(pair.candidate, pair.program) for pair in result.blocking_pairs] == pairs


@pytest.mark.parametrize("mechanism", ["da", "pareto-2018", "pareto-2019", "stable", "boston"])
def test_the_order_of_the_input_changes_nothing(mechanism):
    document = generate_market(Size(candidates=600, programs=6, seats=250), "6").model_dump()
    expected, random = match(market_of(document), mechanism), Random(0)

    def shuffled(items):
        return random.sample(list(items), len(items))

    for program in document["programs"]:
        program.update({key: shuffled(program[key]) for key in ("ranking", "populations")})
    document.update({key: shuffled(document[key]) for key in ("candidates", "programs")})
    assert match(market_of(document), mechanism) == expected


@pytest.mark.parametrize("list_length", [None, 2, 6])
def test_da_agrees_with_the_matching_package_on_plain_markets(list_length):
    for candidates in range(40, 400, 40):
        market = to_market(plain_market(Size(candidates, programs=8, seats=90), list_length))
        assert match(market, "da").assignment == peer_assignment(market)
