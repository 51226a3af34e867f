import json

import pytest

from infra.generation.market import Size, generate_market
from matcher_lambda import load_market, match
from matcher_lambda.core.statistics import statistics_of
from matcher_lambda.formats.documents.to_market import to_market
from tests.support.command import mechinot


@pytest.mark.parametrize("seed", ["1", "2", "3"])
def test_scale_1_resembles_the_papers_last_year(seed):
    market = to_market(generate_market(Size.at_scale(1), seed))
    figures = statistics_of(market, match(market))
    assert (figures.programs, figures.seats, figures.candidates_who_ranked) == (42, 2329, 3117)
    assert figures.matched == pytest.approx(1940, abs=50)
    assert figures.first_choices / figures.matched == pytest.approx(0.84, abs=0.025)
    assert figures.blocking_pairs < 20
    assert len(match(market, "boston").blocking_pairs) == pytest.approx(150, abs=45)


def test_a_market_has_ties_rank_zero_and_overlapping_populations():
    programs = to_market(generate_market(Size.at_scale(0.2), "1")).programs
    entries = [entry for program in programs for entry in program.ranking]
    assert any(entry.rank == 0 for entry in entries)
    assert any(len(entry.populations) > 2 for entry in entries)
    assert any(len({e.rank for e in p.ranking}) < len(p.ranking) / 2 for p in programs)


def test_a_seed_gives_one_market_as_a_document_or_a_folder(tmp_path):
    for name in ("market.json", "folder"):
        mechinot("generate", "--scale", 0.1, "--seed", "x", "--out", tmp_path / name)
    written = json.loads((tmp_path / "market.json").read_text("utf-8"))
    assert written["seed"] == "generated-x"
    assert written["candidates"][0]["name"].startswith("Generated")
    one, other = (load_market(tmp_path / name) for name in ("market.json", "folder"))
    assert match(one, seed="s") == match(other, seed="s")
    assert (
        "not an empty folder" in mechinot("generate", "--out", tmp_path / "folder", status=2).stderr
    )


@pytest.mark.parametrize("scale", ["0", "-1", "nan", "1e9"])
def test_an_impossible_scale_is_refused(tmp_path, scale):
    done = mechinot("generate", f"--scale={scale}", "--out", tmp_path / "m.json", status=2)
    assert "The scale must be" in done.stderr


def test_a_dense_market_has_long_lists_and_leaves_many_blocking_pairs(tmp_path):
    mechinot("generate", "--dense", "--out", tmp_path / "dense.json")
    market = load_market(tmp_path / "dense.json")
    assert 5.5 < sum(len(c.ranking) for c in market.candidates) / len(market.candidates) <= 6
    assert len(match(market).blocking_pairs) > 20
