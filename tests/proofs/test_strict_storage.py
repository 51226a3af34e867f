"""What only an S3 that checks signatures can show. SeaweedFS is one."""

import pytest

from benchmarks.seaweed import seaweed_running
from infra.local.stack import local_stack
from matcher_lambda.season.state.members import admit_member
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.submissions.revisions import Manifest
from tests.support.people import A
from tests.support.world import World, http

# To a form that breaks its policy, version 4.18 answers with a redirect to nowhere.
REFUSED = (307, 403)


@pytest.fixture(scope="module")
def deployment():
    with local_stack(storage=seaweed_running) as deployment:
        yield deployment


@pytest.fixture(scope="module")
def world(deployment):
    return World(deployment.data.client.meta.endpoint_url).with_season()


def post(form, size, **changes):
    fields, files = form["fields"] | changes, {"file": b"x" * size}
    return http.post(form["url"], fields, files=files, allow_redirects=False)


def test_a_ticket_writes_its_own_key_and_no_other(world):
    form, other = (world.candidate(A).ticket()["upload"] for _ in range(2))
    before = world.stored()
    for key in (world.season.keys.record, other["fields"]["key"], f"{form['fields']['key']}x"):
        assert post(form, 10, key=key).status_code in REFUSED
    borrowed = {name: other["fields"][name] for name in ("key", "policy")}
    assert post(form, 10, **borrowed).status_code == 403
    assert world.stored() == before
    assert post(form, 10).ok
    assert world.stored() == before | {form["fields"]["key"]: b"x" * 10}


def test_a_ticket_writes_no_larger_file(world):
    form = world.candidate(A).ticket()["upload"]
    assert "EntityTooLarge" in post(form, form["max_bytes"] + 1).text
    assert form["fields"]["key"] not in world.stored()
    assert post(form, form["max_bytes"]).ok


def test_a_ticket_writes_nothing_once_it_has_expired(world, monkeypatch):
    monkeypatch.setattr("matcher_lambda.season.storage.store._SIGNED_SECONDS", -1)
    form = world.candidate(A).ticket()["upload"]
    assert post(form, 10).status_code in REFUSED
    assert form["fields"]["key"] not in world.stored()


def test_a_download_address_opens_its_own_file_and_no_other(world):
    season = world.season
    address = season.store.download_url(season.keys.record, "x")
    assert http.get(address).ok
    for other in (address.replace("season.json", "lottery.json"), address.partition("?")[0]):
        assert http.get(other).status_code == 403


def test_of_simultaneous_conditional_writes_one_wins_and_none_is_lost(world):
    store, names = world.deployment.data, [str(number) for number in range(8)]
    for key in (f"race/{number}" for number in range(10)):
        won = in_parallel(lambda name, key=key: store.create(key, name.encode()), names)
        assert [names[won.index(True)].encode(), sum(won)] == [store.read(key).content, 1]

    def add(name):
        def change(old):
            return Manifest(versions=old.versions | {name: (1, 1)})

        store.update("race/all", Manifest, change, Manifest(versions={}))

    in_parallel(add, names)
    assert sorted(store.require("race/all", Manifest).versions) == names


def test_the_doctor_is_content_with_a_sound_site(deployment, terminal):
    link = admit_member(deployment, "Test Member").link(deployment.site_url, "en")
    lines = terminal("doctor", "--link", link).out.splitlines()
    assert sum(line.startswith("ok") for line in lines) == 14
    assert lines[-1] == "No check failed."
