import os

import pytest

from benchmarks.seaweed import TOOLS
from tests.proofs.wheels import OFFLINE, WHEELS


@pytest.fixture
def offline_pip(monkeypatch):
    assert WHEELS.is_dir(), "make prove downloads the wheels that this needs"
    for name, value in OFFLINE.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setenv("PATH", f"{os.environ['PATH']}{os.pathsep}{TOOLS}")  # for Lambda's Python
