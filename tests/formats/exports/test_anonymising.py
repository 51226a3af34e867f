import json

import pytest

from infra.generation.market import Size, generate_market
from matcher_lambda import match
from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.exports.anonymising import anonymised
from tests.support.command import mechinot
from tests.support.shared import CASES, SAVED

MARKETS = {
    path.stem: json.loads(path.read_text("utf-8"))["market"] for path in CASES.glob("*.json")
}
MARKETS["generated"] = generate_market(Size.at_scale(0.4), "3").model_dump()


def by_position(market, mechanism, seed):
    numbers = {program.id: number for number, program in enumerate(market.programs)}
    return [
        numbers.get(program) for program in match(market, mechanism, seed=seed).assignment.values()
    ]


@pytest.mark.parametrize("name", sorted(MARKETS))
def test_an_anonymised_market_gives_the_same_matching_under_any_seed(name):
    document = MarketDocument.model_validate(MARKETS[name])
    market, other = to_market(document), to_market(anonymised(document, "one"))
    for mechanism in ("pareto-2019", "stable"):
        assert by_position(other, mechanism, "another") == by_position(market, mechanism, "one")


def test_the_commands_write_an_anonymous_market_and_its_reports(tmp_path):
    mechinot("anonymise", SAVED / "clean", "--out", tmp_path / "m.json")
    assert "מועמד" not in (tmp_path / "m.json").read_text("utf-8")
    for name in ("report.html", "report.xlsx"):
        mechinot("match", tmp_path / "m.json", "--out", tmp_path / name, "--language", "he")
    assert 'dir="rtl"' in (tmp_path / "report.html").read_text("utf-8")
    assert (tmp_path / "report.xlsx").read_bytes().startswith(b"PK")
