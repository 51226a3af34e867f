"""What every guarantee needs of S3. `make prove` runs these on SeaweedFS too."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from infra.local.storage import create_stores, loopback_s3
from matcher_lambda.season.storage.refusals import CorruptObjectError
from matcher_lambda.season.storage.store import Record


class Names(Record):
    names: frozenset[int] = frozenset()


@pytest.fixture(scope="module")
def store(s3_endpoint):
    return create_stores(loopback_s3(s3_endpoint), "of-store")[0]


def at_once(call, count=8):
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(call, range(count)))


def test_of_many_who_create_one_key_at_once_one_wins(store):
    for key in map(str, range(10)):
        won = at_once(lambda n, key=key: store.create(key, b"%d" % n))
        assert won.count(True) == 1
        assert store.read(key).content == b"%d" % won.index(True)


def test_no_update_is_lost_among_many_at_once(store):
    at_once(lambda n: store.update("all", Names, lambda old: Names(names=old.names | {n}), Names()))
    assert store.require("all", Names).names == set(range(8))


def test_a_listing_goes_past_a_page_and_gives_the_etags_that_reads_do(store):
    store.client.meta.events.register(
        "before-parameter-build.s3.ListObjectsV2", lambda params, **_: params.update(MaxKeys=3)
    )
    at_once(lambda n: store.create(f"many/{n}", b"%d" % n))
    assert store.etags("many/") == {f"many/{n}": store.read(f"many/{n}").etag for n in range(8)}


def test_purging_leaves_no_version_and_no_marker(store):
    for content in (b"first", b"second"):
        store.write("gone/key", content)
    store.delete("gone/key")
    store.purge("gone/", lambda _: True)
    listed = store.client.list_object_versions(Bucket=store.bucket, Prefix="gone/")
    assert not listed.get("Versions")
    assert not listed.get("DeleteMarkers")


@pytest.mark.parametrize(
    ("content", "code"), [(b"{broken", "object_corrupt"), (b'{"format": 2}', "object_newer")]
)
def test_what_cannot_be_read_is_named(store, content, code):
    store.write("odd", content)
    with pytest.raises(CorruptObjectError) as raised:
        store.get("odd", Names)
    [problem] = raised.value.problems
    assert (problem.code, "odd" in problem.describe()) == (code, True)
