import json
from hashlib import sha256

import pytest

from matcher_lambda import InputError, InputWarning, load_market, match
from tests.support.markets import document, market_of, program

IDS = "abcdef"
TIED = document(dict.fromkeys(IDS, ("m",)), program("m", 1, dict.fromkeys(IDS, 1)))


def winner(result):
    [placed] = (id_ for id_, program_id in result.assignment.items() if program_id)
    return placed


@pytest.mark.parametrize("seed", ["1", "2", "זרע", ""])
def test_the_smallest_hash_wins_a_tie(seed):
    luckiest = min(IDS, key=lambda id_: sha256(f"{seed}:{id_}".encode()).hexdigest())
    assert winner(match(market_of(TIED), seed=seed)) == luckiest


def test_an_explicit_lottery_beats_any_seed():
    market = market_of({**TIED, "lottery": list("fedcba")})
    assert {winner(match(market, seed=seed)) for seed in "123"} == {"f"}


def test_a_drawn_seed_is_kept_and_repeats_the_result():
    market = market_of({**TIED, "seed": None})
    first = match(market)
    assert first.seed != match(market).seed
    assert match(market, seed=first.seed) == first


def test_an_unknown_mechanism_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match=r"no mechanism 'best'.*'pareto-2019'"):
        match(market_of(TIED), mechanism="best")


def test_a_ranked_stranger_is_a_warning_and_is_ignored(tmp_path):
    path = tmp_path / "market.json"
    path.write_text(json.dumps(document({"a": ["m"]}, program("m", 1, {"ghost": 1, "a": 2}))))
    with pytest.warns(InputWarning, match="ghost"):
        market = load_market(path)
    assert match(market).assignment == {"a": "m"}
