"""Data that may not be committed, and so may be absent."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "core" / "cases"
ROUNDS = ROOT / "tests" / "core" / "rounds"
SAVED = ROOT / "tests" / "formats" / "saved"
DISTRICT = ROOT / "tests" / "formats" / "district"
OFFICE = ROOT / "tests" / "formats" / "office"
TYPED = ROOT / "tests" / "formats" / "typed"
WPI_YEARS = ("2017-2018", "2018-2019")


def outside(relative):
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"{relative} is kept outside the repository, and is not here")
    return path
