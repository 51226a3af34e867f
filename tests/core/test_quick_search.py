"""The quick search ends where the plain one of release 0.1.0 does."""

from random import Random
from typing import get_args

import pytest

from infra.generation.market import Size, generate_market
from matcher_lambda import match
from matcher_lambda.core import stable_search, walk
from matcher_lambda.core.choice import Choice
from matcher_lambda.core.deferred_acceptance import deferred_acceptance
from matcher_lambda.core.masks import mask_of
from matcher_lambda.core.mechanisms import Matcher
from matcher_lambda.core.numbering import NumberedMarket
from matcher_lambda.core.result import ChoiceFunction, Mechanism
from matcher_lambda.formats.documents.to_market import to_market
from tests.support import plain_search
from tests.support.random_markets import markets, overlapping

every_choice = pytest.mark.parametrize("choice", get_args(ChoiceFunction))


def dense_market(seed):
    return to_market(generate_market(Size(250, 10, 180), str(seed), dense=True))


@pytest.fixture
def short_search(monkeypatch):
    """Both searches run out of steps sooner, and the quick one must often forget."""
    for module in (plain_search, stable_search):
        monkeypatch.setattr(module, "_STEPS", 100)
    monkeypatch.setattr(walk, "_MOST_REMEMBERED", 40)


def changed_by_both_alike(some_markets, choice):
    """How many of the markets the search changes. It starts from deferred acceptance, which
    leaves it more to do than the stages would."""
    changed = 0
    for market in some_markets:
        start = deferred_acceptance(NumberedMarket(market, market.seed, choice))
        plain, quick = start.copy(), start.copy()
        plain_search.search_for_stability(plain)
        stable_search.search_for_stability(quick)
        assert quick.program_of == plain.program_of, market.seed
        changed += quick.program_of != start.program_of
    return changed


@every_choice
def test_testing_everyone_at_once_agrees_with_testing_each(choice):
    random = Random(1)
    for market in markets(300, overlapping, rank_zero=True, candidates=12):
        for report in NumberedMarket(market, market.seed, choice).reports:
            everyone = range(len(report.candidates))
            group = [position for position in everyone if random.random() < 0.4]
            run = Choice(report, group)
            chosen = [p for p in everyone if p not in group and run.would_choose(p)]
            assert run.all_it_would_choose() & ~mask_of(group) == mask_of(chosen)
            assert all(position <= run.horizon() for position in chosen)


@every_choice
def test_small_markets_end_as_under_the_plain_search(choice, short_search):
    small = markets(600, overlapping, rank_zero=True, candidates=12, programs=4)
    assert changed_by_both_alike(small, choice) > 10


@every_choice
def test_dense_markets_end_as_under_the_plain_search(choice, short_search):
    assert changed_by_both_alike(map(dense_market, range(3)), choice) > 1


@pytest.mark.slow
@every_choice
def test_whole_searches_end_as_the_plain_one(choice):
    small = markets(1500, overlapping, rank_zero=True, candidates=12, programs=4)
    assert changed_by_both_alike([*small, dense_market(3)], choice) > 25


def test_mechanisms_that_share_their_first_stage_give_what_each_gives_alone(short_search):
    market = dense_market(0)
    matcher = Matcher(market, "2019", market.seed)
    for mechanism in (*reversed(get_args(Mechanism)), "stable"):
        assert matcher.run(mechanism) == match(market, mechanism)


def test_the_search_tells_its_progress(short_search):
    told = []
    match(dense_market(0), "stable", on_progress=lambda *steps: told.append(steps))
    assert len(told) > 1
    assert told == sorted(told)
    assert all(0 < done <= total == 600 for done, total in told)
