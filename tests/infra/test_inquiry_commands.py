"""verify, explain and compare, and what match says of stability."""

import json

import pytest

from tests.support.command import mechinot
from tests.support.markets import document, program
from tests.support.shared import CASES


@pytest.fixture
def files(tmp_path):
    market, result = tmp_path / "market.json", tmp_path / "result.json"
    report = program("m", 1, {"007": 1, "b": 1})
    market.write_text(json.dumps(document({"007": ["m"], "b": ["m"], "c": []}, report, seed="1")))
    stated = {"format": 1, "mechanism": "da", "choice": "2019", "seed": "5", "blocking_pairs": []}
    stated |= {"assignment": {"007": None, "b": "m", "c": None}, "moves": "another maker's"}
    # Under this seed b wins the tie, and under the market's own 007 does.
    result.write_text(json.dumps(stated))
    return market, result


def case(name, tmp_path):
    path = tmp_path / "case.json"
    path.write_text(json.dumps(json.loads((CASES / f"{name}.json").read_text("utf-8"))["market"]))
    return path


def test_verify_takes_the_seed_from_the_result(files):
    assert mechinot("verify", *files).stdout.startswith("Verified")


@pytest.mark.parametrize(
    ("spoiled", "message"),
    [
        (
            '"007": "m"',
            "Groups are chosen whole: choosing from its own group, m rejects candidate 007",
        ),
        ('"007": null, "007": "m"', "One outcome each: candidate 007 appears twice"),
    ],
)
def test_verify_names_the_property_and_the_people(files, spoiled, message):
    files[1].write_text(files[1].read_text().replace('"007": null', spoiled))
    assert message in mechinot("verify", *files, status=1).stdout


def test_verify_refuses_what_is_no_result(files):
    assert (
        "mechanism: This key is missing" in mechinot("verify", files[0], files[0], status=2).stderr
    )


def test_explain_gives_json_for_programs_and_sentences_for_people(files):
    [because] = json.loads(mechinot("explain", *files, "--json").stdout)
    assert (because["candidate"], because["program"], because["reason"]) == ("007", "m", "seats")
    assert because["tie_would_help"] is True
    assert mechinot("explain", *files, "--candidate", "7").stdout.strip() == because["sentence"]
    asked = mechinot("explain", *files, "--candidate", "c", "--program", "m")
    assert asked.stdout == "m did not rank c.\n"
    assert 'no candidate "x"' in mechinot("explain", *files, "--candidate", "x", status=2).stderr


def test_compare_shows_every_mechanism_and_the_lotterys_part(files):
    compared = json.loads(mechinot("compare", files[0], "--lotteries", 12, "--json").stdout)
    assert list(compared["mechanisms"]) == ["da", "pareto-2018", "pareto-2019", "stable", "boston"]
    effect = compared["mechanisms"]["da"]["lottery"]
    assert (effect["matched"]["least"], effect["ever_changed"], effect["changed"]["most"]) == (
        1,
        2,
        2,
    )
    assert "Depend on the lottery" in mechinot("compare", files[0], "--lotteries", 2).stdout


def test_stable_says_who_gains_and_says_plainly_when_pairs_remain(tmp_path):
    solved = mechinot("match", case("stable-matching-missed", tmp_path), "--mechanism", "stable")
    assert "1 better off, 1 worse off" in solved.stdout
    unsolved = mechinot("match", case("no-stable-matching", tmp_path), "--mechanism", "stable")
    assert "One blocking pair remains" in unsolved.stdout
    assert "theorems do not promise" in unsolved.stdout
