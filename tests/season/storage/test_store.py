"""What every guarantee needs of storage: on SQLite and moto, and in `make prove` on SeaweedFS."""

import secrets
from concurrent.futures import ThreadPoolExecutor

import pytest
from flask import Flask

from infra.local.serving import WebServer
from infra.local.storage import create_stores, loopback_s3
from infra.server.folder import DataFolder
from infra.server.transfers import transfer_routes
from matcher_lambda.season.storage.refusals import CorruptObjectError
from matcher_lambda.season.storage.store import Record
from tests.support.world import http

# To a form that breaks its policy, SeaweedFS 4.18 answers with a redirect to nowhere.
REFUSED = (307, 400, 403)


class Names(Record):
    names: frozenset[int] = frozenset()


@pytest.fixture(scope="module", params=["s3", "sqlite"])
def kind(request):
    return request.param


@pytest.fixture(scope="module")
def store(kind, s3_endpoint, tmp_path_factory):
    if kind == "s3":
        store = create_stores(loopback_s3(s3_endpoint), f"of-store-{secrets.token_hex(4)}")[0]
        store.client.meta.events.register(
            "before-parameter-build.s3.ListObjectsV2", lambda params, **_: params.update(MaxKeys=3)
        )
        yield store
        return
    server, app = WebServer(0), Flask(__name__)
    folder = DataFolder(tmp_path_factory.mktemp("data"), server.url)
    app.register_blueprint(transfer_routes(folder.data, folder.signer))
    server.start(app, threads=2)
    yield folder.data
    server.stop()


@pytest.fixture
def is_strict(kind, pytestconfig):
    """moto takes any form and any address. The API checks an upload's size again."""
    return kind == "sqlite" or pytestconfig.getoption("storage") != "moto"


def at_once(call, count=8):
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(call, range(count)))


def versions(store, prefix):
    return [version for page in store.versions(prefix) for version in page]


def post(form, size, **changes):
    files = {"file": b"x" * size}
    return http.post(form.url, form.fields | changes, files=files, allow_redirects=False)


def test_of_many_who_create_one_key_at_once_one_wins(store):
    for key in map(str, range(10)):
        won = at_once(lambda n, key=key: store.create(key, b"%d" % n))
        assert won.count(True) == 1
        assert store.read(key).content == b"%d" % won.index(True)


def test_no_update_is_lost_among_many_at_once(store):
    at_once(lambda n: store.update("all", Names, lambda old: Names(names=old.names | {n}), Names()))
    assert store.require("all", Names).names == set(range(8))


def test_a_write_that_expects_another_version_changes_nothing(store):
    store.write("etag", b"first")
    first = store.read("etag").etag
    assert [store.put("etag", text, first) for text in (b"second", b"third")] == [True, False]
    assert (store.read("etag").content, store.read("etag", at_most=3).content) == (
        b"second",
        b"sec",
    )


def test_a_listing_goes_past_a_page_and_gives_the_etags_that_reads_do(store):
    at_once(lambda n: store.create(f"many/{n}", b"%d" % n))
    store.write("many0", b"beside")
    assert list(store.etags("many/").items()) == [
        (f"many/{n}", store.read(f"many/{n}").etag) for n in range(8)
    ]


def test_folders_are_those_directly_under_the_prefix(store):
    for key in ("a/1", "a/b/2", "a-b/1", "a.json", "c/1"):
        store.write(f"tree/{key}", b"any")
    assert sorted(store.folders("tree/")) == ["tree/a-b/", "tree/a/", "tree/c/"]


def test_a_deleted_object_is_absent_and_can_be_created_again(store):
    store.write("again/key", b"first")
    store.delete("again/key")
    assert (store.read("again/key"), list(store.keys("again/"))) == (None, [])
    assert store.create("again/key", b"second")
    assert store.read("again/key").content == b"second"


def test_earlier_versions_stay_on_s3_until_they_are_purged(store, kind):
    for content in (b"first", b"second"):
        store.write("old/key", content)
    kept = [version.is_latest for version in versions(store, "old/")]
    assert kept == ([True, False] if kind == "s3" else [True])
    assert store.etags_of("old/", ["old/key", "old/other"]) == store.etags("old/")
    store.purge("old/", lambda version: not version.is_latest)
    assert (len(versions(store, "old/")), store.read("old/key").content) == (1, b"second")
    store.delete("old/key")
    store.purge("old/", lambda _: True)
    assert versions(store, "old/") == []


@pytest.mark.parametrize(
    ("content", "code"), [(b"{broken", "object_corrupt"), (b'{"format": 2}', "object_newer")]
)
def test_what_cannot_be_read_is_named(store, content, code):
    store.write("odd", content)
    with pytest.raises(CorruptObjectError) as raised:
        store.get("odd", Names)
    [problem] = raised.value.problems
    assert (problem.code, "odd" in problem.describe()) == (code, True)


def test_a_form_writes_its_own_key_within_its_size_and_its_time(store, is_strict, monkeypatch):
    form, other = (store.upload_form(f"posted/{name}", 10) for name in ("own", "other"))
    if is_strict:
        for module in ("matcher_lambda.season.storage.s3", "infra.server.transfers"):
            monkeypatch.setattr(f"{module}.SIGNED_SECONDS", -2)
        wrong = [
            post(form, 10, key=other.fields["key"]),
            post(form, 10, key="posted/ownx"),
            post(form, 11),
        ]
        wrong += [post(store.upload_form("posted/own", 10), 10), post(form, 10, policy="e30=")]
        assert all(answer.status_code in REFUSED for answer in wrong)
        assert list(store.keys("posted/")) == []
    assert post(form, 10).ok
    assert store.read("posted/own").content == b"x" * 10


def test_a_download_address_opens_its_own_file_and_no_other(store, is_strict):
    for name in ("own", "other"):
        store.write(f"files/{name}", name.encode())
    address = store.download_url("files/own", "דוח.csv")
    answer = http.get(address)
    assert answer.content == b"own"
    assert answer.headers["Content-Disposition"].startswith("attachment")
    for other in (
        (address.replace("/own", "/other"), address.partition("?")[0]) if is_strict else ()
    ):
        assert http.get(other).status_code == 403
