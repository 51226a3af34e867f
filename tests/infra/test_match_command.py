import json
import os

import pytest

from infra.cli.match import match
from tests.support.command import mechinot
from tests.support.markets import document, program
from tests.support.shared import ROOT, SAVED

MARKET = document({"a": ["m"], "=b": ["m"]}, program("m", 1, {"a": 1, "=b": 2, "ghost": 3}))


@pytest.fixture
def market(tmp_path):
    path = tmp_path / "market.json"
    path.write_text(json.dumps(MARKET))
    return path


def test_json_is_alone_on_standard_output(market):
    done = mechinot("match", market, "--json", "--mechanism", "da", "--choice", "2018")
    result = json.loads(done.stdout)
    assert result["assignment"] == {"=b": None, "a": "m"}
    assert (result["format"], result["mechanism"], result["choice"]) == (1, "da", "2018")
    assert 'The ranked id "ghost" is no candidate' in done.stderr


def test_the_same_input_gives_the_same_bytes_in_any_process():
    def output(hash_seed):
        environment = {**os.environ, "PYTHONHASHSEED": hash_seed}
        return mechinot("match", SAVED / "pasted", "--seed", "s", "--json", env=environment).stdout

    assert output("1") == output("2")


def test_a_drawn_seed_is_printed_and_kept():
    done = mechinot("match", SAVED / "clean", "--json")
    assert f"--seed {json.loads(done.stdout)['seed']}" in done.stderr


def test_the_assignment_as_csv_keeps_text_as_text(market, tmp_path):
    done = mechinot("match", market, "--out", tmp_path / "out.csv")
    lines = (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()
    assert lines == ["ID,Name,Program,Program name,Choice", "'=b,,,,", "a,,m,,1"]
    assert "Matched" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.json"], "no such file"),
        (["market.json", "--out", "result.pdf"], "End its name with one of"),
        (["market.json", "--out", "market.json"], "would replace the input"),
        (["market.json", "--out", "market.json/result.json"], "cannot be written"),
        (["market.json", "--mechanism", "best"], "best"),
    ],
)
def test_bad_input_exits_with_2_and_says_why(market, arguments, message):
    done = mechinot("match", *arguments, status=2, cwd=market.parent)
    assert message in done.stderr
    assert json.loads(market.read_text()) == MARKET


@pytest.mark.parametrize(("steps", "is_shown"), [(50, False), (5_000, True)])
def test_only_a_long_search_shows_its_progress(monkeypatch, capsys, steps, is_shown):
    monkeypatch.setattr(
        "matcher_lambda.core.mechanisms.search_for_stability", lambda _, told: told(steps, 10_000)
    )
    match(ROOT / "examples/market.json", "stable", as_json=True)
    shown = capsys.readouterr()
    assert json.loads(shown.out)["mechanism"] == "stable"
    assert ("Searching for a stable match" in shown.err, "50%" in shown.err) == (is_shown, is_shown)
