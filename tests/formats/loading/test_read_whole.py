"""A correct file is read whole, whatever its ids and names look like."""

import json
import zipfile

import pytest

from matcher_lambda import load_market, match
from tests.support.any_market import any_market, write_folder
from tests.support.markets import market_of
from tests.support.shared import ROOT, outside


def quietly(folder):
    return load_market(folder, on_warning=lambda _: None)


@pytest.mark.parametrize(("as_workbooks", "seeds"), [(False, range(300)), (True, range(300, 360))])
def test_a_valid_market_reads_back_as_itself(tmp_path, as_workbooks, seeds):
    for seed in seeds:
        document = any_market(seed)
        write_folder(document, tmp_path / str(seed), as_workbooks=as_workbooks)
        assert quietly(tmp_path / str(seed)) == market_of(document), seed


@pytest.mark.parametrize(
    "name", ["addresses-as-ids", "passport-first", "short-id-among-long", "surname-sample"]
)
def test_everyone_in_a_plain_folder_gets_their_first_choice(name):
    market = quietly(ROOT / "tests" / "formats" / "plain" / name)
    firsts = {candidate.id: candidate.ranking[0] for candidate in market.candidates}
    assert (len(firsts), match(market, seed="any").assignment) == (12, firsts)


@pytest.mark.slow
def test_real_admissions_data_gives_the_expected_assignment(tmp_path, terminal):
    with zipfile.ZipFile(outside("chile/folder.zip")) as archive:
        archive.extractall(tmp_path)
    result = json.loads(terminal("match", tmp_path / "folder", "--seed", "sae", "--json").out)
    expected = json.loads(outside("chile/expected.json").read_bytes())
    assert result["assignment"] == expected
