import pytest
from hypothesis import settings

from benchmarks.seaweed import seaweed_running
from infra.local.storage import moto_running, use_dummy_aws
from tests.support.after_match import AfterMatch
from tests.support.command import Terminal
from tests.support.memory import MemoryWorld
from tests.support.world import SITE_URL, World

use_dummy_aws()
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


STORAGES = {"moto": moto_running, "seaweedfs": seaweed_running}


def pytest_addoption(parser):
    parser.addoption("--storage", choices=STORAGES, default="moto", help="The S3 under `world`.")


def pytest_collection_modifyitems(config, items):
    """Another S3 changes nothing for a test that makes its own world in memory."""
    if config.option.storage != "moto":
        items[:] = [own for own in items if {"world", "s3_endpoint"} & {*own.fixturenames}]


@pytest.fixture(scope="session")
def s3_endpoint(pytestconfig):
    with STORAGES[pytestconfig.getoption("storage")](SITE_URL) as endpoint:
        yield endpoint


@pytest.fixture
def world(request):
    """An open season in buckets of its own, in which nobody has submitted."""
    marks = {mark.name for mark in request.node.iter_markers()}
    if "in_memory" in marks and "on_s3" not in marks and request.config.option.storage == "moto":
        yield MemoryWorld().with_season()
        return
    world = World(request.getfixturevalue("s3_endpoint")).with_season()
    yield world
    assert world.roles.denied == []


@pytest.fixture
def after():
    """A released season with confirmations and waiting lists, in memory."""
    return AfterMatch.in_memory()


@pytest.fixture
def terminal(monkeypatch, capsys):
    monkeypatch.delenv("MECHINOT_LINK", raising=False)
    return Terminal(monkeypatch, capsys)
