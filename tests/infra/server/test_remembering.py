"""What a process remembers never hides what another process has written or deleted."""

from contextlib import closing

import pytest

from infra.server.folder import DataFolder
from matcher_lambda.season.parties.roster import people_of
from matcher_lambda.season.state.season import Season
from tests.support.memory import MemoryWorld
from tests.support.people import NAMES, A, B


@pytest.fixture
def world():
    return MemoryWorld().with_season()


@pytest.fixture
def ours_and_theirs(world, tmp_path):
    """One season in one file, through two sets of connections."""
    ours, theirs = DataFolder(tmp_path, "http://127.0.0.1:1"), DataFolder(tmp_path)
    with closing(ours.database), closing(theirs.database):
        for key in world.season.store.keys(""):
            ours.data.write(key, world.season.store.read(key).content)
        yield [Season.load(own.deployment(), world.season.record.id) for own in (ours, theirs)]


def names_in(season):
    return {own.id: own.name for own in people_of(season).values.values()}


def test_a_large_document_is_parsed_again_only_after_a_change(ours_and_theirs):
    ours, theirs = ours_and_theirs
    assert ours.reload().record is ours.reload().record
    theirs.store.write(theirs.keys.record, theirs.record.closed_now())
    assert ours.reload().record.closed
    theirs.store.delete(theirs.keys.record)
    assert ours.store.get(ours.keys.record, type(ours.record)) is None


def test_everyone_is_listed_again_only_after_a_change(ours_and_theirs):
    ours, theirs = ours_and_theirs
    assert people_of(ours) is people_of(ours)
    first, second = (theirs.keys.candidate(theirs.candidate(id_).handle) for id_ in (A, B))
    content = theirs.store.read(first).content

    theirs.store.write(first, content.replace(NAMES[A].encode(), b"Test Renamed"))
    assert names_in(ours)[A] == "Test Renamed"
    theirs.store.delete(second)
    assert B not in names_in(ours)
    theirs.store.delete(first)
    assert A not in names_in(ours)
    theirs.store.write(first, content)
    assert names_in(ours)[A] == NAMES[A]
